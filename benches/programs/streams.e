// Lazy streams: the nth prime, by a sieve on an endless list. Runs with --by name.
input n : num = 4000;

let rec from k = k :: from (k + 1);
let rec filter keep xs = case xs { [] => [] | x :: rest => if keep x then x :: filter keep rest else filter keep rest };
let rec sieve xs = case xs { [] => [] | p :: rest => p :: sieve (filter (fun x => x % p != 0) rest) };
let rec nth k xs = case xs { [] => error | x :: rest => ifz k then x else nth (k - 1) rest };
nth n (sieve (from 2))
