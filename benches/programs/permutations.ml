let rec range (low : int) high = if low > high then [] else low :: range (low + 1) high
let rec append xs ys = match xs with [] -> ys | x :: rest -> x :: append rest ys
let rec map f = function [] -> [] | x :: rest -> let y = f x in y :: map f rest
let rec gather f = function [] -> [] | x :: rest -> let ys = f x in append ys (gather f rest)
let rec remove (y : int) = function [] -> [] | x :: rest -> if x = y then rest else x :: remove y rest
let rec orders = function [] -> [[]] | xs -> gather (fun x -> map (fun p -> x :: p) (orders (remove x xs))) xs
let rec moved i = function [] -> true | x :: rest -> x <> i && moved (i + 1) rest
let rec count keep = function [] -> 0 | x :: rest -> let here = if keep x then 1 else 0 in here + count keep rest
let main n =
  let rec rounds k sum = if k = 0 then sum else rounds (k - 1) (sum + count (moved k) (orders (range 1 n))) in
  string_of_int (rounds 4 0)
