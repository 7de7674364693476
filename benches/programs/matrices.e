// Powers of a matrix that is a list of rows.
input n : num = 300;

let rec build f i = if i > 60 then [] else f i :: build f (i + 1);
let rec map f xs = case xs { [] => [] | x :: rest => f x :: map f rest };
let rec zip f xs ys = case xs { [] => [] | x :: xrest => case ys { [] => [] | y :: yrest => f x y :: zip f xrest yrest } };
let rec sum xs = case xs { [] => 0 | x :: rest => x + sum rest };
let times rows columns = map (fun row => map (fun column => sum (zip (fun a b => a * b) row column) % 10007) columns) rows;
let base = build (fun i => build (fun j => (i * i + 3 * j) % 11) 1) 1;
let rec power k matrix = ifz k then matrix else power (k - 1) (times matrix base);
sum (map sum (power n base))
