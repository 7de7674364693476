// Text building: rows of padded numbers, joined from a list.
input n : num = 150000;

let rec range low high = if low > high then [] else low :: range (low + 1) high;
let rec map f xs = case xs { [] => [] | x :: rest => f x :: map f rest };
let rec pad text = if |text| >= 9 then text else pad (" " ^ text);
let rec join xs = case xs { [] => "" | x :: rest => x ^ "|" ^ join rest };
let rec rows i sum = if i > n then sum else rows (i + 1) (sum + |join (map (fun j => pad (show (i * j))) (range 1 12))|);
rows 1 0
