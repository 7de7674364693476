// A cell inside a closure. Each call of `counter` makes a new one, and copies of the closure share it.

let counter () =
  let count = ref 0 in
  fun () => (count := !count + 1; !count);

let first = counter ();
let second = counter ();
let alias = first;

[first (), first (), second (), alias ()];

test first () == 1;
test alias () == 2;
test second () == 1
