// A filter: it sums the numbers on each line of standard input, in constant memory however many lines there are.
//
//     printf '1 2 3\n40 x\n' | bigstep run examples/totals.e

let number word = case to_num word { Some n => n | None => fail ("`" ^ word ^ "` is no number") };

let total line = sum (map number (filter (fun word => word != "") (split " " line)));

let rec filter_lines count = case read_line () {
    None => count
  | Some line => (print (try show (total line) with why => why); filter_lines (count + 1))
};

print show (filter_lines 0) ^ " lines"
