// The first values of a function that another program supplies:
//   bigstep run examples/table.e --link f=examples/factorial.plai

input f : num -> num;
input last : num = 10;

let rec table n = if n > last then [] else f n :: table (n + 1);

table 0
