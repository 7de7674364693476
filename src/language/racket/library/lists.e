// Pairs and lists. The commonest functions walk Racket's own pairs. The others take a list of the core language, which
// the translation makes for them.

let list_of (rest : list dynamic) : list dynamic = rest;

let rec ending_in (first : dynamic) (rest : list dynamic) : dynamic =
  case rest { [] => first | next :: more => cons first (ending_in next more) };

let car (at : num) (v : dynamic) : dynamic =
  case v { Cons _ a _ => a | Pair _ a _ => follow a | _ => violation at "car" "a pair" v };
let cdr (at : num) (v : dynamic) : dynamic =
  case v { Cons _ _ b => b | Pair _ _ b => follow b | _ => violation at "cdr" "a pair" v };

// `cadr` and its kin: the letters of the name are the path, from the right.
let along_path (at : num) (who : str) (v : dynamic) : dynamic =
  let rec from (letter : num) (part : dynamic) : dynamic =
    if letter == 0 then part
    else if not (is_pair part) then violation at who "pairs that are nested deeply enough" v
    else from (letter - 1) (if substring who letter (letter + 1) == "a" then car at part else cdr at part) in
  from (|who| - 2) v;

let first (at : num) (v : dynamic) : dynamic =
  case v { Cons _ a _ => a | _ => violation at "first" "a list that is not empty" v };
let others (at : num) (v : dynamic) : dynamic =
  case v { Cons _ _ b => b | _ => violation at "rest" "a list that is not empty" v };

let element (position : num) (at : num) (who : str) (v : dynamic) : dynamic =
  let rec from (left : num) (rest : dynamic) : dynamic = case rest {
      Cons _ a b => if left == 1 then a else from (left - 1) b
    | _ => violation at who ("a list of at least " ^ show position ^ " elements") v
  } in
  from position v;

let second (at : num) (v : dynamic) : dynamic = element 2 at "second" v;
let third (at : num) (v : dynamic) : dynamic = element 3 at "third" v;
let fourth (at : num) (v : dynamic) : dynamic = element 4 at "fourth" v;
let later_element (at : num) (who : str) (v : dynamic) : dynamic =
  element (case who { "fifth" => 5 | "sixth" => 6 | "seventh" => 7 | "eighth" => 8 | "ninth" => 9 | _ => 10 }) at who v;

let rec count_from (sofar : num) (v : dynamic) : num =
  case v { Cons _ _ rest => count_from (sofar + 1) rest | _ => sofar };
let length_of (at : num) (v : dynamic) : num = count_from 0 (proper at "length" v);
let last (at : num) (v : dynamic) : dynamic = element (max 1 (count_from 0 v)) at "last" v;

let not_negative (at : num) (who : str) (n : num) : num =
  if n >= 0 then n else violation at who "a natural number" (Integer n);

let list_tail (at : num) (who : str) (v : dynamic) (index : num) : dynamic =
  let rec from (left : num) (rest : dynamic) : dynamic =
    if left == 0 then rest
    else if is_pair rest then from (left - 1) (cdr at rest)
    else fault at who ("the index " ^ show index ^ " is too large for " ^ cited v) in
  from (not_negative at who index) v;

let list_ref (at : num) (who : str) (v : dynamic) (index : num) : dynamic =
  let rest = list_tail at who v index in
  if is_pair rest then car at rest else fault at who ("the index " ^ show index ^ " is too large for " ^ cited v);

let list_head (at : num) (who : str) (v : dynamic) (count : num) : dynamic =
  let rec from (left : num) (rest : dynamic) : dynamic =
    if left == 0 then null else Cons (stamp ()) (car at rest) (from (left - 1) (cdr at rest)) in
  let _ = list_tail at who v count in from count v;


let rec reversed_onto (end : dynamic) (v : dynamic) : dynamic =
  case v { Cons _ a b => reversed_onto (cons a end) b | _ => end };
let reversed (at : num) (v : dynamic) : dynamic = reversed_onto null (proper at "reverse" v);

let appended (at : num) (front : dynamic) (back : dynamic) : dynamic =
  let rec onto (v : dynamic) : dynamic = case v { Cons _ a b => Cons (stamp ()) a (onto b) | _ => back } in
  if is_list back then onto (proper at "append" front)
  else reversed_onto back (reversed_onto null (proper at "append" front));
let rec append_all (at : num) (rest : list dynamic) : dynamic =
  case rest { [] => null | [only] => only | front :: more => appended at front (append_all at more) };

let list_set (at : num) (who : str) (xs : dynamic) (index : num) (v : dynamic) : dynamic =
  let _ = list_ref at who (proper at who xs) index in
  appended at (list_head at who xs index) (cons v (list_tail at who xs (index + 1)));

let flatten (v : dynamic) : list dynamic =
  let rec before (v : dynamic) (rest : list dynamic) : list dynamic =
    case halves v { Some (a, b) => before a (before b rest) | None => if is_null v then rest else v :: rest } in
  before v [];

let build_list (at : num) (who : str) (count : num) (f : dynamic -> dynamic) : list dynamic =
  map (fun (i : num) => f (Integer i)) (range 0 (not_negative at who count));
let make_list (at : num) (who : str) (count : num) (v : dynamic) : list dynamic =
  build_list at who count (fun (_ : dynamic) => v);

let range_by (at : num) (start : dynamic) (end : dynamic) (step : dynamic) : list dynamic =
  let towards = if holds ">=" (sign at "range" step) then "<" else ">" in
  let rec from (n : dynamic) : list dynamic =
    if holds towards (order at "range" n end) then n :: from (add at n step) else [] in
  from start;
let range_between (at : num) (start : dynamic) (end : dynamic) : list dynamic = range_by at start end (Integer 1);
let range_to (at : num) (end : dynamic) : list dynamic = range_between at (Integer 0) end;

// Maps and folds

let map_one (at : num) (f : dynamic -> dynamic) (v : dynamic) : dynamic =
  let rec each_of (v : dynamic) : dynamic =
    case v { Cons _ a b => let new = f a in Cons (stamp ()) new (each_of b) | _ => null } in
  each_of (proper at "map" v);

let kept (at : num) (f : dynamic -> dynamic) (v : dynamic) : dynamic =
  let rec each_of (v : dynamic) : dynamic =
    case v { Cons _ a b => if truthy (f a) then Cons (stamp ()) a (each_of b) else each_of b | _ => null } in
  each_of (proper at "filter" v);

let fold_left (at : num) (f : dynamic -> dynamic -> dynamic) (start : dynamic) (v : dynamic) : dynamic =
  let rec from (sofar : dynamic) (v : dynamic) : dynamic = case v { Cons _ a b => from (f a sofar) b | _ => sofar } in
  from start (proper at "foldl" v);

let fold_right (f : dynamic -> dynamic -> dynamic) (start : dynamic) (xs : list dynamic) : dynamic = foldr f start xs;

// The first elements of all the lists, then the second ones, and so on. `f` must take them, and `extra` more.
let rows (at : num) (who : str) (f : dynamic) (extra : num) (lists : list dynamic) : list (list dynamic) =
  let rec across (columns : list dynamic) : list (list dynamic) =
    if all is_null columns then []
    else if any is_null columns then fault at who "the lists must have the same length"
    else map (car at) columns :: across (map (cdr at) columns) in
  let _ = taking (length lists + extra) at who f in across (map (proper at who) lists);

let map_all (at : num) (who : str) (f : dynamic) (first : dynamic) (rest : list dynamic) : list dynamic =
  map (fun (row : list dynamic) => single at (apply at f row)) (rows at who f 0 (first :: rest));
let map_two (at : num) (f : dynamic) (xs : dynamic) (ys : dynamic) : list dynamic = map_all at "map" f xs [ys];

let for_each_one (at : num) (f : dynamic) (xs : list dynamic) : unit =
  let _ = taking 1 at "for-each" f in each (fun (x : dynamic) => let _ = call1 at f x in ()) xs;
let for_each (at : num) (who : str) (f : dynamic) (first : dynamic) (rest : list dynamic) : unit =
  each (fun (row : list dynamic) => let _ = apply at f row in ()) (rows at who f 0 (first :: rest));

// `foldl` or `foldr`
let fold_all (at : num) (who : str) (f : dynamic) (start : dynamic) (first : dynamic) (rest : list dynamic) : dynamic =
  let all_rows = rows at who f 1 (first :: rest) in
  let step (sofar : dynamic) (row : list dynamic) : dynamic = single at (apply at f (append row [sofar])) in
  foldl step start (if who == "foldl" then all_rows else reverse all_rows);

// `andmap` or `ormap`
let map_until (at : num) (who : str) (f : dynamic) (first : dynamic) (rest : list dynamic) : dynamic =
  let goes_on = who == "andmap" in
  let rec from (left : list (list dynamic)) : dynamic = case left {
      [] => Boolean goes_on
    | [row] => apply at f row
    | row :: more => let v = single at (apply at f row) in if truthy v == goes_on then from more else v
  } in
  from (rows at who f 0 (first :: rest));

let append_map (at : num) (who : str) (f : dynamic) (first : dynamic) (rest : list dynamic) : dynamic =
  append_all at (map_all at who f first rest);
let filter_map (at : num) (who : str) (f : dynamic) (first : dynamic) (rest : list dynamic) : list dynamic =
  filter truthy (map_all at who f first rest);
let count (at : num) (who : str) (f : dynamic) (first : dynamic) (rest : list dynamic) : num =
  length (filter_map at who f first rest);
let filter_not (f : dynamic -> dynamic) (xs : list dynamic) : list dynamic =
  filter (fun (x : dynamic) => is_false (f x)) xs;

// Searching

// The first tail whose first element is wanted, or `#f`.
let search (at : num) (who : str) (is_wanted : dynamic -> bool) (v : dynamic) : dynamic =
  let rec from (rest : dynamic) : dynamic =
    if is_null rest then no
    else if not (is_pair rest) then violation at who "a list" v
    else if is_wanted (car at rest) then rest
    else from (cdr at rest) in
  from v;

let found_element (at : num) (tail : dynamic) : dynamic = if truthy tail then car at tail else tail;

let sameness (who : str) : dynamic -> dynamic -> bool =
  if member who ["member", "assoc", "remove"] then is_equal else is_eqv;
let by_function (f : dynamic -> dynamic -> dynamic) (a : dynamic) (b : dynamic) : bool = truthy (f a b);

let tail_with (at : num) (who : str) (x : dynamic) (v : dynamic) : dynamic = search at who (sameness who x) v;
let tail_with_by (at : num) (who : str) (x : dynamic) (v : dynamic) (f : dynamic -> dynamic -> dynamic) : dynamic =
  search at who (by_function f x) v;
let has_member (at : num) (x : dynamic) (v : dynamic) : bool = truthy (search at "member" (is_equal x) v);
let tail_where (at : num) (who : str) (f : dynamic -> dynamic) (v : dynamic) : dynamic =
  search at who (fun (x : dynamic) => truthy (f x)) v;
let first_where (at : num) (who : str) (f : dynamic -> dynamic) (v : dynamic) : dynamic =
  found_element at (tail_where at who f v);

let entry_where (at : num) (who : str) (is_wanted : dynamic -> bool) (v : dynamic) : dynamic =
  found_element at (search at who (fun (entry : dynamic) => is_wanted (fst (as_pair at who entry))) v);
let entry_with (at : num) (who : str) (key : dynamic) (v : dynamic) : dynamic = entry_where at who (sameness who key) v;
let entry_with_by (at : num) (who : str) (key : dynamic) (v : dynamic) (f : dynamic -> dynamic -> dynamic) : dynamic =
  entry_where at who (by_function f key) v;

let index_of (at : num) (who : str) (v : dynamic) (x : dynamic) : dynamic =
  let tail = search at who (fun (own : dynamic) => is_equal own x) (proper at who v) in
  if truthy tail then Integer (count_from 0 v - count_from 0 tail) else tail;

let without_first (at : num) (who : str) (is_wanted : dynamic -> bool) (v : dynamic) : dynamic =
  let tail = search at who is_wanted (proper at who v) in
  if truthy tail then appended at (list_head at who v (count_from 0 v - count_from 0 tail)) (cdr at tail) else v;
let remove (at : num) (who : str) (x : dynamic) (v : dynamic) : dynamic = without_first at who (sameness who x) v;
let remove_by (at : num) (who : str) (x : dynamic) (v : dynamic) (f : dynamic -> dynamic -> dynamic) : dynamic =
  without_first at who (by_function f x) v;

// The result shares the longest tail from which nothing is removed.
let remove_all (at : num) (who : str) (unwanted : list dynamic) (v : dynamic) : dynamic =
  let rec from (rest : dynamic) : dynamic = case rest {
      Cons _ a b =>
        let tail = from b in
        if any (is_equal a) unwanted then tail else if is_eqv tail b then rest else cons a tail
    | _ => rest
  } in
  from (proper at who v);

// Makes a function that says whether it has been given an equal value before.
let novelty (_ : unit) : dynamic -> bool =
  let seen : ref buckets = ref (0, Empty) in
  fun (x : dynamic) =>
    case look_up (snd !seen) x { Some _ => false | None => (seen := changed !seen x (Some x); true) };
let novelty_by (f : dynamic -> dynamic -> dynamic) : dynamic -> bool =
  let seen : ref (list dynamic) = ref [] in
  fun (x : dynamic) => not (any (by_function f x) !seen) and (seen := x :: !seen; true);

let first_repeat (is_new : dynamic -> bool) (xs : list dynamic) : dynamic =
  let rec from (left : list dynamic) : dynamic =
    case left { [] => no | x :: rest => if is_new x then from rest else x } in
  from xs;

let remove_duplicates (xs : list dynamic) : list dynamic = filter (novelty ()) xs;
// Racket does not look at `f` until it has two elements to compare.
let remove_duplicates_by (at : num) (xs : list dynamic) (f : dynamic) : list dynamic =
  filter (novelty_by (fun (a : dynamic) (b : dynamic) => single at (call2 at f a b))) xs;
let check_duplicates (xs : list dynamic) : dynamic = first_repeat (novelty ()) xs;
let check_duplicates_by (xs : list dynamic) (f : dynamic -> dynamic -> dynamic) : dynamic =
  first_repeat (novelty_by f) xs;

// A stable merge sort. A list that is in order already is its own result.
let sorted (at : num) (v : dynamic) (is_before : dynamic -> dynamic -> dynamic) : dynamic =
  let rec merge (left : list dynamic) (right : list dynamic) : list dynamic = case (left, right) {
      (x :: xs, y :: ys) => if truthy (is_before y x) then y :: merge left ys else x :: merge xs right
    | ([], _) => right
    | _ => left
  } in
  let rec round (runs : list (list dynamic)) : list (list dynamic) =
    case runs { a :: b :: rest => merge a b :: round rest | few => few } in
  let rec merged (runs : list (list dynamic)) : list dynamic =
    case runs { [] => [] | [all] => all | many => merged (round many) } in
  let xs = as_list at "sort" v in
  if is_chain (fun (a : dynamic) (b : dynamic) => is_false (is_before b a)) xs then v
  else of_list (merged (map (fun (x : dynamic) => [x]) xs));

// For `match`. Each is used only on a value that is known to be long enough.

let rec has_length (v : dynamic) (count : num) : bool =
  case v { Cons _ _ rest => count > 0 and has_length rest (count - 1) | Null _ => count == 0 | _ => false };
let rec reaches (v : dynamic) (count : num) : bool =
  case v { Cons _ _ rest => count <= 1 or reaches rest (count - 1) | Null _ => count == 0 | _ => false };

let rec skipping (v : dynamic) (count : num) : dynamic =
  case v { Cons _ _ rest => if count == 0 then v else skipping rest (count - 1) | _ => v };
let item (v : dynamic) (index : num) : dynamic = case skipping v index { Cons _ a _ => a | other => other };
let item_from_end (v : dynamic) (index : num) : dynamic = item v (count_from 0 v - 1 - index);
let middle (v : dynamic) (before : num) (after : num) : dynamic =
  let rest = skipping v before in
  if after == 0 then rest else of_list (take (count_from 0 rest - after) (items rest));
let rec all_match (f : dynamic -> dynamic) (v : dynamic) : bool =
  case v { Cons _ a b => truthy (f a) and all_match f b | _ => true };
