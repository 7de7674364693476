type regex = Nothing | Epsilon | Char of char | Seq of regex * regex | Alt of regex * regex | Star of regex

let explode text = String.fold_right List.cons text []
let seq a b = match a, b with
  | Nothing, _ | _, Nothing -> Nothing
  | Epsilon, _ -> b
  | _, Epsilon -> a
  | _ -> Seq (a, b)
let rec choices = function Alt (a, b) -> choices a @ choices b | regex -> [regex]
let alt a b = if a = Nothing then b else if b = Nothing || List.mem b (choices a) then a else Alt (a, b)
let rec nullable = function
  | Nothing | Char _ -> false
  | Epsilon | Star _ -> true
  | Seq (a, b) -> nullable a && nullable b
  | Alt (a, b) -> nullable a || nullable b
let rec derive regex c = match regex with
  | Nothing | Epsilon -> Nothing
  | Char d -> if c = d then Epsilon else Nothing
  | Seq (a, b) -> let first = seq (derive a c) b in if nullable a then alt first (derive b c) else first
  | Alt (a, b) -> alt (derive a c) (derive b c)
  | Star a -> seq (derive a c) regex
let matches regex text = nullable (List.fold_left derive regex (explode text))

let word text = List.fold_right (fun c rest -> seq (Char c) rest) (explode text) Epsilon
let one_of text = List.fold_left (fun sofar c -> alt sofar (Char c)) Nothing (explode text)
let letter = one_of "abc"
let patterns = [
  Seq (Star letter, Seq (word "abca", Star letter));
  Seq (Star letter, Seq (Char 'a', Seq (letter, Seq (letter, letter))));
  Star (Alt (one_of "bc", Seq (Char 'a', Seq (Star (one_of "bc"), Char 'a'))))
]
let rec generate size seed =
  if size = 0 then ""
  else String.make 1 (Char.chr (97 + seed mod 3)) ^ generate (size - 1) (seed * 48271 mod 2147483647)
let score text = List.length (List.filter (fun pattern -> matches pattern text) patterns)
let main n =
  let step total seed = (total * 31 + score (generate 40 seed)) mod 1000000007 in
  string_of_int (List.fold_left step 0 (List.init n succ))
