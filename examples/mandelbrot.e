// The Mandelbrot set, in integers: 4096 stands for 1.
//   bigstep run examples/mandelbrot.e width=150

input width : num = 60;

let height = width / 6 * 2;
let one = 4096;

// How many rounds of z := z * z + c it takes z to escape, up to 30.
let rounds cx cy =
  let rec go x y n =
    if n == 30 or x * x + y * y > 4 * one * one then n
    else go ((x * x - y * y) / one + cx) (2 * x * y / one + cy) (n + 1)
  in
  go 0 0 0;

let shade n = if n == 30 then "@" else if n > 9 then "*" else if n > 5 then "+" else if n > 3 then "-" else ".";

// Joins `piece i` for i from 0 to `last`.
let rec join between piece last =
  if last <= 0 then piece 0 else join between piece (last - 1) ^ between ^ piece last;

let pixel row column = shade (rounds (3 * one * column / width - 9 * one / 4) ((2 * row - height) * one * 5 / 4 / height));

print join "\n" (fun row => join "" (pixel row) width) height
