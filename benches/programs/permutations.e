// Search by lists of successes: counts the permutations that move every element.
input n : num = 9;

let rec range low high = if low > high then [] else low :: range (low + 1) high;
let rec append xs ys = case xs { [] => ys | x :: rest => x :: append rest ys };
let rec map f xs = case xs { [] => [] | x :: rest => f x :: map f rest };
let rec gather f xs = case xs { [] => [] | x :: rest => append (f x) (gather f rest) };
let rec remove y xs = case xs { [] => [] | x :: rest => if x == y then rest else x :: remove y rest };
let rec orders xs = case xs { [] => [[]] | _ :: _ => gather (fun x => map (fun p => x :: p) (orders (remove x xs))) xs };
let rec moved i xs = case xs { [] => true | x :: rest => x != i and moved (i + 1) rest };
let rec count keep xs = case xs { [] => 0 | x :: rest => (if keep x then 1 else 0) + count keep rest };
let rec rounds k sum = ifz k then sum else rounds (k - 1) (sum + count (moved k) (orders (range 1 n)));
rounds 4 0
