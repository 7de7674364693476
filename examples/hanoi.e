// The towers of Hanoi.
//   bigstep run examples/hanoi.e discs=5

input discs : num = 3;

let rec moves n from to spare =
  ifz n then ""
  else
    moves (n - 1) from spare to
    ^ "disc " ^ show n ^ ": " ^ from ^ " -> " ^ to ^ "\n"
    ^ moves (n - 1) spare to from;

print moves discs "A" "C" "B" ^ "done"
