// Memoisation: an array remembers each result, so the work is linear and not exponential.

input n : num = 200;

// `step` is given the function to use for its recursive calls.
let memoised (limit : num) (step : (num -> 'a) -> num -> 'a) : num -> 'a =
  let known = array (limit + 1) None in
  let rec lookup k = case known.[k] {
      Some result => result
    | None => let result = step lookup k in (known.[k] := Some result; result)
  } in
  lookup;

let calls = ref 0;
let fib = memoised n (fun fib k => (calls := !calls + 1; if k < 2 then k else fib (k - 1) + fib (k - 2)));

fib n;
print show !calls ^ " calls"
