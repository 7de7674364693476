let rec range (low : int) high = if low > high then [] else low :: range (low + 1) high
let rec map f = function [] -> [] | x :: rest -> let y = f x in y :: map f rest
let rec pad text = if String.length text >= 9 then text else pad (" " ^ text)
let rec join = function [] -> "" | x :: rest -> (x ^ "|") ^ join rest
let main n =
  let row i = join (map (fun j -> pad (string_of_int (i * j))) (range 1 12)) in
  let rec rows i sum = if i > n then sum else rows (i + 1) (sum + String.length (row i)) in
  string_of_int (rows 1 0)
