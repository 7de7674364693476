// The prelude: these names are in scope in every program, unless it hides them.
//
// A program has each definition that it uses once. The exception is one that can fail: that stands again at each use, so
// that its failure has the user's place. Such a definition is therefore only a check, around an earlier one that does the
// work, and no other definition uses it. A name with a prime is for this file alone.
//
// `compare`, `explode` and `fail` are primitives. So are the first `ord` and `chr`. The names for cells, arrays, input
// and output are in the table of procedures.

data option 'a = None | Some 'a;

// Numbers

let min (a : num) (b : num) : num = if b < a then b else a;
let max (a : num) (b : num) : num = if b > a then b else a;
let abs (n : num) : num = if n < 0 then -n else n;

let rec pow' (n : num) (k : num) : num =
  if k == 0 then 1
  else
    let half = pow' n (k / 2) in
    if k % 2 == 0 then half * half else half * half * n;

let pow (n : num) (k : num) : num =
  if k < 0 then error "`pow` needs an exponent that is not negative" else pow' n k;

// Lists

let rec map (f : 'a -> 'b) (xs : list 'a) : list 'b = case xs { [] => [] | x :: rest => f x :: map f rest };

let rec filter (p : 'a -> bool) (xs : list 'a) : list 'a = case xs {
    [] => []
  | x :: rest => if p x then x :: filter p rest else filter p rest
};

let rec all (p : 'a -> bool) (xs : list 'a) : bool = case xs { [] => true | x :: rest => p x and all p rest };
let rec any (p : 'a -> bool) (xs : list 'a) : bool = case xs { [] => false | x :: rest => p x or any p rest };

let rec foldl (f : 'b -> 'a -> 'b) (sofar : 'b) (xs : list 'a) : 'b = case xs {
    [] => sofar
  | x :: rest => foldl f (f sofar x) rest
};

let rec foldr (f : 'a -> 'b -> 'b) (start : 'b) (xs : list 'a) : 'b = case xs {
    [] => start
  | x :: rest => f x (foldr f start rest)
};

let rec append (xs : list 'a) (ys : list 'a) : list 'a = case xs { [] => ys | x :: rest => x :: append rest ys };
let concat (xss : list (list 'a)) : list 'a = foldr append [] xss;
let reverse (xs : list 'a) : list 'a = foldl (fun sofar x => x :: sofar) [] xs;
let length (xs : list 'a) : num = foldl (fun sofar _ => sofar + 1) 0 xs;
let sum (xs : list num) : num = foldl (fun sofar x => sofar + x) 0 xs;

let rec zip (xs : list 'a) (ys : list 'b) : list ('a * 'b) = case xs {
    [] => []
  | x :: xs => case ys { [] => [] | y :: ys => (x, y) :: zip xs ys }
};

let rec take (n : num) (xs : list 'a) : list 'a =
  if n <= 0 then [] else case xs { [] => [] | x :: rest => x :: take (n - 1) rest };

let rec drop (n : num) (xs : list 'a) : list 'a =
  if n <= 0 then xs else case xs { [] => [] | _ :: rest => drop (n - 1) rest };

let nth (xs : list 'a) (i : num) : 'a =
  case (if i < 0 then [] else drop i xs) { [] => error "`nth` is outside the list" | x :: _ => x };

let rec range (a : num) (b : num) : list num = if a < b then a :: range (a + 1) b else [];

let rec member (wanted : ''a) (xs : list ''a) : bool = case xs {
    [] => false
  | x :: rest => wanted == x or member wanted rest
};

let rec lookup (wanted : ''a) (pairs : list (''a * 'b)) : option 'b = case pairs {
    [] => None
  | (key, value) :: rest => if wanted == key then Some value else lookup wanted rest
};

// A merge sort: each round merges the runs in pairs, until one is left.
let sort (xs : list ''a) : list ''a =
  let rec merge left right = case (left, right) {
      ([], _) => right
    | (_, []) => left
    | (x :: xs, y :: ys) => if compare x y <= 0 then x :: merge xs right else y :: merge left ys
  } in
  let rec round runs = case runs { a :: b :: rest => merge a b :: round rest | few => few } in
  let rec finish runs = case runs { [] => [] | [sorted] => sorted | many => finish (round many) } in
  finish (map (fun x => [x]) xs);

// Loops and arrays

let rec each (f : 'a -> unit) (xs : list 'a) : unit = case xs {
    [] => ()
  | x :: rest => case f x { () => each f rest }
};

let rec for (a : num) (b : num) (f : num -> unit) : unit = if a < b then case f a { () => for (a + 1) b f } else ();

let to_list (a : array 'a) : list 'a =
  let rec before i rest = if i == 0 then rest else before (i - 1) (a.[i - 1] :: rest) in
  before (size a) [];

// Strings

let join (between : str) (texts : list str) : str = case texts {
    [] => ""
  | first :: rest => foldl (fun sofar text => sofar ^ between ^ text) first rest
};

let ord (s : str) : num = if |s| == 1 then ord s else error "`ord` needs a string of one character";

let chr (n : num) : str =
  let s = chr n in
  if |s| == 1 then s else error "`chr` needs the code point of a character";
