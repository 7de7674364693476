// Between floats and exact numbers, and between numbers and their text. A float is the signed integer of its 64 bits.

let sign_bit = 9223372036854775808;
let hidden_bit = 4503599627370496;
let infinity = 9218868437227405312;
let not_a_number = 9221120237041090560;

let magnitude (bits : num) : num = if bits < 0 then bits + sign_bit else bits;
let negated (bits : num) : num =
  if bits == not_a_number then bits else if bits < 0 then bits + sign_bit else bits - sign_bit;
let is_finite (bits : num) : bool = magnitude bits < infinity;

let rec gcd (a : num) (b : num) : num = if b == 0 then abs a else gcd b (a % b);

// n/d, where d is not 0.
let ratio (n : num) (d : num) : dynamic =
  let common = if d < 0 then -(gcd n d) else gcd n d in
  if d == common then Integer (n / common) else Fraction (n / common) (d / common);

// n/d times two to the power of `exponent`, as a numerator and a denominator.
let scaled (n : num) (d : num) (exponent : num) : num * num =
  if exponent >= 0 then (n * pow 2 exponent, d) else (n, d * pow 2 (-exponent));

// These two take a positive d. A half goes to the even neighbour.
let floored (n : num) (d : num) : num = if n % d < 0 then n / d - 1 else n / d;
let nearest (n : num) (d : num) : num =
  let up = floored (2 * n + d) (2 * d) in
  if (2 * n + d) % (2 * d) == 0 and up % 2 != 0 then up - 1 else up;

let bit_length (n : num) : num =
  let rec above (bits : num) : num = if n < pow 2 bits then bits else above (2 * bits) in
  let rec between (low : num) (high : num) : num =
    let middle = (low + high) / 2 in
    if low == high then low else if n < pow 2 middle then between low middle else between (middle + 1) high in
  between 0 (above 64);

// The float nearest to n/d, for a positive d.
let rec float_of (n : num) (d : num) : num =
  if abs n <= hidden_bit and d <= hidden_bit then on_floats "/" (on_floats "of" n 0) (on_floats "of" d 0)
  else if n < 0 then negated (float_of (-n) d)
  else
    let guess = bit_length n - bit_length d in
    let (top, bottom) = scaled n d (-guess) in
    let exponent = max (-1022) (if top >= bottom then guess else guess - 1) in
    let (top, bottom) = scaled n d (52 - exponent) in
    if n == 0 then 0 else min infinity ((exponent + 1022) * hidden_bit + nearest top bottom);

// The exact value of a finite number, as a numerator and a denominator.
let exactly (v : dynamic) : num * num = case v {
    Integer n => (n, 1)
  | Fraction n d => (n, d)
  | Float bits =>
      let (exponent, fraction) = (magnitude bits / hidden_bit, magnitude bits % hidden_bit) in
      let whole = if exponent == 0 then fraction else fraction + hidden_bit in
      scaled (if bits < 0 then -whole else whole) 1 (max exponent 1 - 1075)
  | _ => (0, 1)
};

let inexactly (v : dynamic) : num = case v { Float bits => bits | _ => let (n, d) = exactly v in float_of n d };

let rec repeated (text : str) (times : num) : str = if times <= 0 then "" else text ^ repeated text (times - 1);

// The shortest digits that read back as the float. Racket writes an exponent where that saves more than a few zeros.
let rec text_of_float (bits : num) : str =
  if bits == not_a_number then "+nan.0"
  else if not (is_finite bits) then (if bits < 0 then "-inf.0" else "+inf.0")
  else if bits < 0 then "-" ^ text_of_float (magnitude bits)
  else
    let parts = split "e" (float_text bits) in
    let digits = join "" (split "." (nth parts 0)) in
    let exponent = case to_num (nth parts 1) { Some n => n | None => 0 } in
    let zeros = exponent + 1 - |digits| in
    if exponent < -4 then nth parts 0 ^ "e" ^ show exponent
    else if exponent >= 14 and zeros > 3 then nth parts 0 ^ "e+" ^ show exponent
    else if exponent < 0 then "0." ^ repeated "0" (-exponent - 1) ^ digits
    else if zeros >= 0 then digits ^ repeated "0" zeros ^ ".0"
    else substring digits 0 (exponent + 1) ^ "." ^ substring digits (exponent + 1) (|digits|);

let rec in_radix (radix : num) (alphabet : str) (n : num) : str =
  if n < 0 then "-" ^ in_radix radix alphabet (-n)
  else (if n < radix then "" else in_radix radix alphabet (n / radix)) ^ substring alphabet (n % radix) (n % radix + 1);

// Reading

let contains (text : str) (part : str) : bool = part == "" or length (split part text) > 1;
let starts_with (text : str) (start : str) : bool = |start| <= |text| and substring text 0 (|start|) == start;
let after (count : num) (text : str) : str = substring text count (|text|);
let replaced (old : str) (new : str) (text : str) : str = join new (split old text);

let natural (digits : str) : option num = if starts_with digits "-" then None else to_num digits;
let signed (text : str) : option num = if starts_with text "+" then natural (after 1 text) else to_num text;

// What the text of a real number says: a sign, then n/d times a power of ten.
data numeral = Exact bool num num | Inexact bool num num num | Special num | NoNumeral;

let numeral (written : str) : numeral =
  let lower (c : str) : str = if 65 <= ord c and ord c <= 90 then chr (ord c + 32) else c in
  let text = join "" (map lower (explode written)) in
  let is_negative = starts_with text "-" in
  let unsigned = if is_negative or starts_with text "+" then after 1 text else text in
  // Racket has five letters for an exponent, and reads `#` as a digit that is not known.
  let as_e (sofar : str) (letter : str) : str = replaced letter "e" sofar in
  let plain = foldl as_e (replaced "#" "0" unsigned) ["d", "f", "s", "l"] in
  let with_exponent (mantissa : str) (exponent : num) (is_exact : bool) : numeral =
    let make (n : option num) (d : option num) (places : num) (is_exact : bool) : numeral = case (n, d) {
        (Some n, Some d) => if is_exact then Exact is_negative n d else Inexact is_negative n d (exponent - places)
      | _ => NoNumeral
    } in
    case (split "/" mantissa, split "." mantissa) {
        ([n], [_]) => make (natural n) (Some 1) 0 is_exact
      | ([n, d], [_]) => make (natural n) (natural d) 0 is_exact
      | ([_], [whole, part]) => make (natural (whole ^ part)) (Some 1) (|part|) false
      | _ => NoNumeral
    } in
  if member text ["+inf.0", "-inf.0", "+inf.f", "-inf.f"] then
    Special (if is_negative then negated infinity else infinity)
  else if member text ["+nan.0", "-nan.0", "+nan.f", "-nan.f"] then Special not_a_number
  else if starts_with unsigned "#" or starts_with unsigned ".#" or contains unsigned "/#" then NoNumeral
  else if any (fun (digit : str) => contains unsigned ("#" ^ digit)) (explode "0123456789") then NoNumeral
  else case split "e" plain {
      [mantissa] => with_exponent mantissa 0 (not (contains unsigned "#"))
    | [mantissa, exponent] => case signed exponent { Some n => with_exponent mantissa n false | None => NoNumeral }
    | _ => NoNumeral
  };

let is_real_numeral (text : str) : bool = case numeral text { NoNumeral => false | _ => true };

// Such as `1+2i`, `-i` and `1@2`.
let is_complex_numeral (text : str) : bool =
  let is_imaginary_from (sign : num) : bool =
    let (real, imaginary) = (substring text 0 sign, substring text sign (|text| - 1)) in
    contains "+-" (substring text sign (sign + 1))
      and (real == "" or is_real_numeral real) and (|imaginary| == 1 or is_real_numeral imaginary) in
  case split "@" text {
      [length, angle] => is_real_numeral length and is_real_numeral angle
    | _ => text != "" and contains "iI" (after (|text| - 1) text) and any is_imaginary_from (range 0 (|text| - 1))
  };

let number_of (text : str) : option dynamic = case numeral text {
    Exact is_negative n d => if d == 0 then None else Some (ratio (if is_negative then -n else n) d)
  | Inexact is_negative n d exponent =>
      // Beyond this the float is 0 or infinite anyway.
      let far = 400 + |text| in
      let ten = pow 10 (min far (abs exponent)) in
      let bits =
        if d == 0 then (if n == 0 then not_a_number else infinity)
        else if exponent < 0 then float_of n (d * ten) else float_of (n * ten) d in
      Some (Float (if is_negative then negated bits else bits))
  | Special bits => Some (Float bits)
  | NoNumeral => None
};
