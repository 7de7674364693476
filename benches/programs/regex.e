// Matching by derivatives: exploded strings, and constructors that simplify with `==` and `member`.
input n : num = 24000;

data regex = Nothing | Epsilon | Char str | Seq regex regex | Alt regex regex | Star regex;

let seq a b = case (a, b) {
    (Nothing, _) => Nothing
  | (_, Nothing) => Nothing
  | (Epsilon, _) => b
  | (_, Epsilon) => a
  | _ => Seq a b
};
let rec choices regex = case regex { Alt a b => append (choices a) (choices b) | _ => [regex] };
let alt a b = if a == Nothing then b else if b == Nothing or member b (choices a) then a else Alt a b;
let rec nullable regex = case regex {
    Nothing => false
  | Epsilon => true
  | Char _ => false
  | Seq a b => nullable a and nullable b
  | Alt a b => nullable a or nullable b
  | Star _ => true
};
let rec derive regex c = case regex {
    Nothing => Nothing
  | Epsilon => Nothing
  | Char d => if c == d then Epsilon else Nothing
  | Seq a b => let first = seq (derive a c) b in if nullable a then alt first (derive b c) else first
  | Alt a b => alt (derive a c) (derive b c)
  | Star a => seq (derive a c) regex
};
let matches regex text = nullable (foldl derive regex (explode text));

let word text = foldr (fun c rest => seq (Char c) rest) Epsilon (explode text);
let one_of text = foldl (fun sofar c => alt sofar (Char c)) Nothing (explode text);
let letter = one_of "abc";
let patterns = [
  Seq (Star letter) (Seq (word "abca") (Star letter)),
  Seq (Star letter) (Seq (Char "a") (Seq letter (Seq letter letter))),
  Star (Alt (one_of "bc") (Seq (Char "a") (Seq (Star (one_of "bc")) (Char "a"))))
];
let rec generate size seed =
  if size == 0 then "" else chr (97 + seed % 3) ^ generate (size - 1) (seed * 48271 % 2147483647);
let score text = length (filter (fun pattern => matches pattern text) patterns);
foldl (fun total seed => (total * 31 + score (generate 40 seed)) % 1000000007) 0 (range 1 (n + 1))
