// An association list that is searched and rebuilt, and a quicksort that shares its input.
input n : num = 600;

let rec random count seed = ifz count then [] else seed % 200 :: random (count - 1) (seed * 48271 % 2147483647);
let rec find key table = case table { [] => 0 | entry :: rest => if fst entry == key then snd entry else find key rest };
let rec store key value table = case table {
    [] => [(key, value)]
  | entry :: rest => if fst entry == key then (key, value) :: rest else entry :: store key value rest
};
let rec fold f total xs = case xs { [] => total | x :: rest => fold f (f total x) rest };
let rec filter keep xs = case xs { [] => [] | x :: rest => if keep x then x :: filter keep rest else filter keep rest };
let rec append xs ys = case xs { [] => ys | x :: rest => x :: append rest ys };
let rec sort xs = case xs {
    [] => []
  | pivot :: rest => append (sort (filter (fun x => x < pivot) rest)) (pivot :: sort (filter (fun x => x >= pivot) rest))
};
let round seed =
  let keys = random 1000 seed in
  let table = fold (fun table key => store key (find key table + 1) table) [] keys in
  fold (fun sum key => (sum * 7 + find key table) % 1000003) 0 (sort keys);
let rec rounds i sum = if i > n then sum else rounds (i + 1) (sum + round i);
rounds 1 0
