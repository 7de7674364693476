// Dynamic programming, a row of the table at a time.
input n : num = 2000;

let rec repeat count x = ifz count then [] else x :: repeat (count - 1) x;
let max a b = if a > b then a else b;
let rec improve value behind row = case row {
    [] => []
  | best :: rest => case behind { [] => [] | before :: more => max best (before + value) :: improve value more rest }
};
let rec add weight value whole row =
  ifz weight then improve value whole row
  else case row { [] => [] | best :: rest => best :: add (weight - 1) value whole rest };
let rec pack i row = if i > n then row else pack (i + 1) (add (i * 37 % 91 + 1) (i * 53 % 97) row row);
let rec last xs before = case xs { [] => before | x :: rest => last rest x };
last (pack 1 (repeat 20000 0)) 0
