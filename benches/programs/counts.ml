let rec random count seed = if count = 0 then [] else seed mod 200 :: random (count - 1) (seed * 48271 mod 2147483647)
let rec find (key : int) = function [] -> 0 | (k, v) :: rest -> if k = key then v else find key rest
let rec store (key : int) value = function
  | [] -> [(key, value)]
  | entry :: rest -> if fst entry = key then (key, value) :: rest else entry :: store key value rest
let rec fold f total = function [] -> total | x :: rest -> fold f (f total x) rest
let rec filter keep = function [] -> [] | x :: rest -> if keep x then x :: filter keep rest else filter keep rest
let rec append xs ys = match xs with [] -> ys | x :: rest -> x :: append rest ys
let rec sort : int list -> int list = function
  | [] -> []
  | pivot :: rest -> append (sort (filter (fun x -> x < pivot) rest)) (pivot :: sort (filter (fun x -> x >= pivot) rest))
let round seed =
  let keys = random 1000 seed in
  let table = fold (fun table key -> store key (find key table + 1) table) [] keys in
  fold (fun sum key -> (sum * 7 + find key table) mod 1000003) 0 (sort keys)
let main n =
  let rec rounds i sum = if i > n then sum else rounds (i + 1) (sum + round i) in
  string_of_int (rounds 1 0)
