// The primes, as an endless list. It only works by name:
//   bigstep run examples/sieve.e --by name count=100

input count : num = 15;

let rec from n = n :: from (n + 1);

let rec filter keep xs =
  case xs { [] => [] | x :: rest => if keep x then x :: filter keep rest else filter keep rest };

let rec sieve xs =
  case xs { [] => [] | p :: rest => p :: sieve (filter (fun n => n % p != 0) rest) };

let rec take n xs =
  ifz n then [] else case xs { [] => [] | x :: rest => x :: take (n - 1) rest };

take count (sieve (from 2))
