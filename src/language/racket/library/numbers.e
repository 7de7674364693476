// Racket's tower of integers, fractions and floats. A result is a float if an operand is, except that an exact zero
// stays exact where it decides the result. `who` is the name of the operation, and in some functions it also
// chooses it.

let number (at : num) (who : str) (v : dynamic) : dynamic = if is_number v then v else violation at who "a number" v;
let by_zero (at : num) (who : str) : dynamic = raise_error at ZeroDivisor (who ^ ": division by zero");

let is_exact_zero (v : dynamic) : bool = case v { Integer 0 => true | _ => false };
let is_float (v : dynamic) : bool = case v { Float _ => true | _ => false };
let is_rational (v : dynamic) : bool = case v { Float bits => is_finite bits | _ => is_number v };
let is_integer (v : dynamic) : bool = case v {
    Float bits => is_finite bits and (let (n, d) = exactly v in n % d == 0)
  | _ => is_exact_integer v
};

// The four operations

let exact_result (who : str) (a : dynamic) (b : dynamic) : dynamic =
  let ((m, c), (n, d)) = (exactly a, exactly b) in
  case who {
      "+" => ratio (m * d + n * c) (c * d)
    | "-" => ratio (m * d - n * c) (c * d)
    | "*" => ratio (m * n) (c * d)
    | _ => ratio (m * d) (c * n)
  };

let float_result (who : str) (a : dynamic) (b : dynamic) : dynamic =
  let (x, y) = (inexactly a, inexactly b) in
  let scales = who == "*" or who == "/" in
  let is_ordinary (v : dynamic) : bool = is_rational v and fst (exactly v) != 0 in
  if is_exact_zero a then (if scales then a else if who == "+" then b else Float (negated y))
  else if is_exact_zero b then (if scales then b else a)
  // An exact operand may be too large for a float, and the result need not be.
  else if scales and not (is_finite x and is_finite y) and is_ordinary a and is_ordinary b then
    Float (inexactly (exact_result who a b))
  else Float (on_floats who x y);

let arithmetic (at : num) (who : str) (a : dynamic) (b : dynamic) : dynamic =
  case (number at who a, number at who b) {
      (Float _, _) => float_result who a b
    | (_, Float _) => float_result who a b
    | (Fraction _ _, _) => exact_result who a b
    | (_, Fraction _ _) => exact_result who a b
    | _ => a
  };

let add (at : num) (a : dynamic) (b : dynamic) : dynamic =
  case (a, b) { (Integer m, Integer n) => Integer (m + n) | _ => arithmetic at "+" a b };
let subtract (at : num) (a : dynamic) (b : dynamic) : dynamic =
  case (a, b) { (Integer m, Integer n) => Integer (m - n) | _ => arithmetic at "-" a b };
let multiply (at : num) (a : dynamic) (b : dynamic) : dynamic =
  case (a, b) { (Integer m, Integer n) => Integer (m * n) | _ => arithmetic at "*" a b };
let divide (at : num) (a : dynamic) (b : dynamic) : dynamic = case (number at "/" a, b) {
    (_, Integer 0) => by_zero at "/"
  | (Integer m, Integer n) => ratio m n
  | _ => arithmetic at "/" a b
};

let add_all (at : num) (rest : list dynamic) : dynamic = foldl (add at) (Integer 0) rest;
let multiply_all (at : num) (rest : list dynamic) : dynamic = foldl (multiply at) (Integer 1) rest;
let subtract_all (at : num) (first : dynamic) (rest : list dynamic) : dynamic =
  case rest { [] => subtract at (Integer 0) first | _ => foldl (subtract at) first rest };
let divide_all (at : num) (first : dynamic) (rest : list dynamic) : dynamic =
  case rest { [] => divide at (Integer 1) first | _ => foldl (divide at) first rest };

let add1 (at : num) (v : dynamic) : dynamic = add at (number at "add1" v) (Integer 1);
let sub1 (at : num) (v : dynamic) : dynamic = subtract at (number at "sub1" v) (Integer 1);
let square (at : num) (v : dynamic) : dynamic = multiply at (number at "sqr" v) v;

// Order

// -1, 0 or 1; or 2 if either is a NaN. A float is compared with an exact number exactly.
let order (at : num) (who : str) (a : dynamic) (b : dynamic) : num =
  let exact_order (_ : unit) : num = let ((m, c), (n, d)) = (exactly a, exactly b) in compare (m * d) (n * c) in
  case (number at who a, number at who b) {
      (Float x, Float y) => on_floats "compare" x y
    | (Float x, _) => if is_finite x then exact_order () else on_floats "compare" x 0
    | (_, Float y) => if is_finite y then exact_order () else on_floats "compare" 0 y
    | _ => exact_order ()
  };

let holds (relation : str) (found : num) : bool = case relation {
    "<" => found == -1 | "<=" => found <= 0 | ">" => found == 1 | ">=" => found == 0 or found == 1 | _ => found == 0
};

let related (at : num) (who : str) (a : dynamic) (b : dynamic) : bool = holds who (order at who a b);

let equals (at : num) (a : dynamic) (b : dynamic) : bool =
  case (a, b) { (Integer m, Integer n) => m == n | _ => related at "=" a b };
let less (at : num) (a : dynamic) (b : dynamic) : bool =
  case (a, b) { (Integer m, Integer n) => m < n | _ => related at "<" a b };
let greater (at : num) (a : dynamic) (b : dynamic) : bool =
  case (a, b) { (Integer m, Integer n) => m > n | _ => related at ">" a b };
let at_most (at : num) (a : dynamic) (b : dynamic) : bool =
  case (a, b) { (Integer m, Integer n) => m <= n | _ => related at "<=" a b };
let at_least (at : num) (a : dynamic) (b : dynamic) : bool =
  case (a, b) { (Integer m, Integer n) => m >= n | _ => related at ">=" a b };

// Whether each stands in the relation to the next.
let rec is_chain (relates : 'a -> 'a -> bool) (xs : list 'a) : bool =
  case xs { a :: b :: rest => relates a b and is_chain relates (b :: rest) | _ => true };

let all_related (at : num) (who : str) (first : dynamic) (rest : list dynamic) : bool =
  is_chain (related at who) (map (number at who) (first :: rest));

let sign (at : num) (who : str) (v : dynamic) : num =
  case v { Integer n => compare n 0 | _ => order at who v (Integer 0) };
let is_zero (at : num) (v : dynamic) : bool = case v { Integer n => n == 0 | _ => sign at "zero?" v == 0 };
let is_positive (at : num) (v : dynamic) : bool = sign at "positive?" v == 1;
let is_negative (at : num) (v : dynamic) : bool = sign at "negative?" v == -1;

let chosen_float (found : num) (chosen : dynamic) : dynamic =
  Float (if found == 2 then not_a_number else inexactly chosen);

// `min` or `max`
let extreme (at : num) (who : str) (a : dynamic) (b : dynamic) : dynamic =
  let found = order at who a b in
  let chosen = if found == (if who == "min" then -1 else 1) then a else b in
  case (a, b) { (Float _, _) => chosen_float found chosen | (_, Float _) => chosen_float found chosen | _ => chosen };

let extreme_of_all (at : num) (who : str) (first : dynamic) (rest : list dynamic) : dynamic =
  foldl (extreme at who) (number at who first) rest;

let absolute (at : num) (v : dynamic) : dynamic = case v {
    Float bits => Float (magnitude bits)
  | _ => if sign at "abs" v < 0 then subtract at (Integer 0) v else v
};

// Whole numbers

// `floor`, `ceiling`, `truncate` or `round`
let rounded (at : num) (who : str) (v : dynamic) : dynamic =
  let whole (_ : unit) : num =
    let (n, d) = exactly v in
    case who { "floor" => floored n d | "ceiling" => -(floored (-n) d) | "truncate" => n / d | _ => nearest n d } in
  case number at who v {
      Fraction _ _ => Integer (whole ())
    | Float bits =>
        // A zero keeps the sign.
        let size = float_of (abs (whole ())) 1 in
        if is_finite bits then Float (if bits < 0 then negated size else size) else v
    | _ => v
  };

let whole (at : num) (who : str) (v : dynamic) : num =
  if is_integer v then (let (n, d) = exactly v in n / d) else violation at who "an integer" v;

let floor_remainder (m : num) (n : num) : num = let r = m % n in if r != 0 and (r < 0) != (n < 0) then r + n else r;

// `quotient`, `remainder` or `modulo` of whole numbers, one of which is a float. The other is first rounded to one.
let divide_floats (at : num) (who : str) (a : dynamic) (b : dynamic) : dynamic =
  let rounded_to_float (v : dynamic) : num =
    let near = Float (inexactly v) in whole at who (if is_rational near then near else v) in
  if who == "quotient" then rounded at "truncate" (float_result "/" a b)
  else if is_exact_zero a or is_exact_integer b and abs (whole at who b) == 1 then Integer 0
  else if not (is_finite (inexactly a)) then Float not_a_number
  else
    let (m, n) = (rounded_to_float a, rounded_to_float b) in
    Float (float_of (if who == "modulo" then floor_remainder m n else m % n) 1);

// `quotient`, `remainder` or `modulo`, where the operands are not two integers with a divisor other than 0.
let divide_wholes (at : num) (who : str) (a : dynamic) (b : dynamic) : dynamic =
  // Only `modulo` looks at the dividend before it sees a divisor of 0.
  let _ = if is_exact_zero b and who != "modulo" then by_zero at who else b in
  let (_, n) = (whole at who a, whole at who b) in
  if n == 0 then by_zero at who
  else case (a, b) { (Float _, _) => divide_floats at who a b | (_, Float _) => divide_floats at who a b | _ => a };

let quotient (at : num) (a : dynamic) (b : dynamic) : dynamic = case (a, b) {
    (Integer m, Integer n) => if n != 0 then Integer (m / n) else by_zero at "quotient"
  | _ => divide_wholes at "quotient" a b
};
let remainder (at : num) (a : dynamic) (b : dynamic) : dynamic = case (a, b) {
    (Integer m, Integer n) => if n != 0 then Integer (m % n) else by_zero at "remainder"
  | _ => divide_wholes at "remainder" a b
};
let modulo (at : num) (a : dynamic) (b : dynamic) : dynamic = case (a, b) {
    (Integer m, Integer n) => if n != 0 then Integer (floor_remainder m n) else by_zero at "modulo"
  | _ => divide_wholes at "modulo" a b
};

let is_even (at : num) (v : dynamic) : bool = case v { Integer n => n | _ => whole at "even?" v } % 2 == 0;
let is_odd (at : num) (v : dynamic) : bool = case v { Integer n => n | _ => whole at "odd?" v } % 2 != 0;

// `gcd` or `lcm`
let common (at : num) (who : str) (rest : list dynamic) : num =
  let exact (v : dynamic) : num =
    if is_rational v and not (is_exact_integer v) then unsupported at ("`" ^ who ^ "` of a float or a fraction")
    else as_integer at who v in
  let lcm (m : num) (n : num) : num = if m == 0 then 0 else abs (m * n) / gcd m n in
  if who == "gcd" then foldl gcd 0 (map exact rest) else foldl lcm 1 (map exact rest);

// Exactness

let is_exact (at : num) (v : dynamic) : bool = not (is_float (number at "exact?" v));
let is_inexact (at : num) (v : dynamic) : bool = is_float (number at "inexact?" v);
let to_inexact (at : num) (who : str) (v : dynamic) : dynamic = Float (inexactly (number at who v));
let to_exact (at : num) (who : str) (v : dynamic) : dynamic =
  if is_rational v then (let (n, d) = exactly v in ratio n d) else violation at who "a finite number" v;

// `numerator` or `denominator`
let term_of_fraction (at : num) (who : str) (v : dynamic) : dynamic =
  let (n, d) = exactly (to_exact at who v) in
  let wanted = if who == "numerator" then n else d in
  case v { Float _ => if wanted == 0 then v else Float (float_of wanted 1) | _ => Integer wanted };

let pi : dynamic = Float 4614256656552045848;

// Roots and powers

// Newton's method, from above.
let integer_root (n : num) : num =
  let rec improve (x : num) : num = let next = (x + n / x) / 2 in if next >= x then x else improve next in
  if n == 0 then 0 else improve (pow 2 (bit_length n / 2 + 1));

let square_root (at : num) (v : dynamic) : dynamic =
  let (n, d) = exactly (number at "sqrt" v) in
  let (top, bottom) = (integer_root (abs n), integer_root d) in
  if sign at "sqrt" v == -1 then unsupported at "a complex number, such as the root of a negative one,"
  else if not (is_rational v) or n == 0 then v
  else if not (is_float v) and top * top == n and bottom * bottom == d then ratio top bottom
  else
    let near = Float (inexactly v) in
    let (n, d) = exactly (if is_rational near then near else v) in
    // The root gets 64 more bits, and one that says whether there are others. That is enough to round it rightly.
    let widened = n * d * pow 2 128 in
    let root = integer_root widened in
    Float (float_of (2 * root + (if root * root == widened then 0 else 1)) (d * pow 2 65));

// The float nearest to the exact power.
let float_power (at : num) (bits : num) (k : num) : num =
  let (n, d) = exactly (Float (magnitude bits)) in
  let common = gcd n d in
  let size =
    if k == 0 or n == d then float_of 1 1
    else if bits == not_a_number then bits
    else if n == 0 or not (is_finite bits) or abs k > 2000 and (n >= 2 * d or 2 * n <= d) then
      (if (n > d) == (k > 0) then infinity else 0)
    else if abs k > 100000 then unsupported at "a float to so high a power"
    else if k > 0 then float_of (pow (n / common) k) (pow (d / common) k)
    else float_of (pow (d / common) (-k)) (pow (n / common) (-k)) in
  if bits < 0 and k % 2 != 0 then negated size else size;

let power (at : num) (base : dynamic) (exponent : dynamic) : dynamic =
  let (n, d) = exactly (number at "expt" base) in
  let direction = sign at "expt" exponent in
  let is_half = is_rational exponent and (let (top, bottom) = exactly exponent in 2 * top == bottom) in
  case (base, exponent) {
      (_, Integer 0) => Integer 1
    | (Integer 1, _) => base
    | (Integer 0, _) =>
        case direction { 1 => base | 0 => Float (float_of 1 1) | 2 => exponent | _ => by_zero at "expt" }
    | (Float bits, Integer k) => Float (float_power at bits k)
    | (_, Integer k) => if k > 0 then ratio (pow n k) (pow d k) else ratio (pow d (-k)) (pow n (-k))
    | _ =>
        if is_integer exponent then Float (float_power at (inexactly base) (whole at "expt" exponent))
        else if is_half and is_float exponent then absolute at (square_root at (Float (inexactly base)))
        else if is_half then square_root at base
        else unsupported at "an exponent that is neither whole nor a half"
  };

// Text

let number_to_text (at : num) (v : dynamic) : str = displayed (number at "number->string" v);

let number_in_radix (at : num) (v : dynamic) (radix : num) : str = case number at "number->string" v {
    Integer n =>
      if member radix [2, 8, 10, 16] then in_radix radix "0123456789abcdef" n
      else violation at "number->string" "2, 8, 10 or 16" (Integer radix)
  | _ => if radix == 10 then displayed v else unsupported at "writing a fraction or a float in another radix"
};

let text_to_number (at : num) (text : str) : dynamic = case number_of text {
    Some v => v
  | None =>
      let has_prefix = any (fun (letter : str) => starts_with text ("#" ^ letter)) (explode "bodxeiBODXEI") in
      if has_prefix or is_complex_numeral text then unsupported at ("reading the number `" ^ text ^ "`") else no
};
