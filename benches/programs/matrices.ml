let rec build f i = if i > 60 then [] else let x = f i in x :: build f (i + 1)
let rec map f = function [] -> [] | x :: rest -> let y = f x in y :: map f rest
let rec zip f xs ys = match xs, ys with x :: xrest, y :: yrest -> let z = f x y in z :: zip f xrest yrest | _ -> []
let rec sum = function [] -> 0 | x :: rest -> x + sum rest
let times rows columns = map (fun row -> map (fun column -> sum (zip (fun a b -> a * b) row column) mod 10007) columns) rows
let base = build (fun i -> build (fun j -> (i * i + 3 * j) mod 11) 1) 1
let rec power k matrix = if k = 0 then matrix else power (k - 1) (times matrix base)
let main n = string_of_int (sum (map sum (power n base)))
