// Places n queens so that none attacks another, draws one way, and counts them all.
//   bigstep run examples/queens.e n=11

input n : num = 6;

// A board is the columns of its queens, the latest row first.
let rec safe column distance board =
  case board {
    [] => true
    | queen :: rest =>
      queen != column and queen - column != distance and column - queen != distance
        and safe column (distance + 1) rest
  };

// `found` is how many boards have been finished, and the latest of them.
let rec search row column board found =
  if row == n then (fst found + 1, board)
  else if column == n then found
  else
    let found = if safe column 1 board then search (row + 1) 0 (column :: board) found else found in
    search row (column + 1) board found;

let rec draw_row queen column =
  if column == n then "" else (if column == queen then " Q" else " .") ^ draw_row queen (column + 1);

let rec draw board = case board { [] => "" | queen :: rest => draw_row queen 0 ^ "\n" ^ draw rest };

let (count, board) = search 0 0 [] (0, []);

print draw board ^ show count ^ " solutions"
