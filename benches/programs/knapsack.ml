let rec repeat count x = if count = 0 then [] else x :: repeat (count - 1) x
let max (a : int) b = if a > b then a else b
let rec improve value behind row = match row, behind with
  | best :: rest, before :: more -> let here = max best (before + value) in here :: improve value more rest
  | _ -> []
let rec add weight value whole row =
  if weight = 0 then improve value whole row
  else match row with [] -> [] | best :: rest -> best :: add (weight - 1) value whole rest
let rec last xs before = match xs with [] -> before | x :: rest -> last rest x
let main n =
  let rec pack i row = if i > n then row else pack (i + 1) (add (i * 37 mod 91 + 1) (i * 53 mod 97) row row) in
  string_of_int (last (pack 1 (repeat 20000 0)) 0)
