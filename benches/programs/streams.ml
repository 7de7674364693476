type stream = Cons of int * stream Lazy.t
let rec from k = Cons (k, lazy (from (k + 1)))
let rec filter keep (Cons (x, rest)) =
  if keep x then Cons (x, lazy (filter keep (Lazy.force rest))) else filter keep (Lazy.force rest)
let rec sieve (Cons (p, rest)) = Cons (p, lazy (sieve (filter (fun x -> x mod p <> 0) (Lazy.force rest))))
let rec nth k (Cons (x, rest)) = if k = 0 then x else nth (k - 1) (Lazy.force rest)
let main n = string_of_int (nth n (sieve (from 2)))
