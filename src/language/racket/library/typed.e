// What only plait and plai-typed have. In plait an S-expression and a tuple are values of their own. In plai-typed they
// are the bare datum and a vector.

// The first two variants are those of `Optionof`, which each of the two languages declares before all else.
let none (_ : unit) : dynamic = Instance (stamp ()) 1 (Integer 0) (Integer 0) (Integer 0);
let some (v : dynamic) : dynamic = Instance (stamp ()) 2 v (Integer 0) (Integer 0);

// Tuples

let tuple (rest : list dynamic) : dynamic = Tuple (stamp ()) rest;
let tuple_pair (a : dynamic) (b : dynamic) : dynamic = tuple [a, b];
let vector_pair (a : dynamic) (b : dynamic) : dynamic = constant_vector [a, b];

let components (at : num) (who : str) (v : dynamic) : list dynamic =
  case v { Tuple _ all => all | Vector _ Immutable all => to_list all | _ => violation at who "a tuple" v };

let component (index : num) (at : num) (who : str) (v : dynamic) : dynamic =
  case drop index (components at who v) { x :: _ => x | [] => violation at who "a longer tuple" v };
let first_component (at : num) (v : dynamic) : dynamic = component 0 at "fst" v;
let second_component (at : num) (v : dynamic) : dynamic = component 1 at "snd" v;

let exactly_components (at : num) (count : num) (v : dynamic) : list dynamic =
  exactly_results at count (fun (_ : unit) =>
    case components at "define-values" v { [only] => only | all => Values all });

// Hash tables

// `hash` or `make-hash`
let hash_of_tuples (at : num) (who : str) (tuples : list dynamic) : dynamic =
  let entry (v : dynamic) : dynamic * dynamic = (component 0 at who v, component 1 at who v) in
  hash_of_pairs (if who == "hash" then Immutable else Mutable) (map entry tuples);

let hash_option (at : num) (who : str) (v : dynamic) (key : dynamic) : dynamic =
  case hash_find at who v key { Some found => some found | None => none () };

// S-expressions

let s_exp (datum : dynamic) : dynamic = SExp (stamp ()) datum;
let content (at : num) (v : dynamic) : dynamic =
  case v { SExp _ datum => datum | _ => violation at "s-exp-content" "an S-expression" v };
let contents_of (at : num) (all : list dynamic) : list dynamic = map (content at) all;

let holds_symbol (at : num) (v : dynamic) : bool = is_symbol (content at v);
let holds_number (at : num) (v : dynamic) : bool = is_number (content at v);
let holds_string (at : num) (v : dynamic) : bool = is_string (content at v);
let holds_boolean (at : num) (v : dynamic) : bool = is_boolean (content at v);
let holds_list (at : num) (v : dynamic) : bool = is_list (content at v);

// The datum, if it is of the kind that ends the name of `s-exp->symbol` or one of its kin.
let of_kind (at : num) (who : str) (is_right : bool) (v : dynamic) (datum : dynamic) : dynamic =
  if is_right then datum else program_error at (who ^ ": not a " ^ after (|"s-exp->"|) who ^ ": " ^ cited v);

let bare_symbol (at : num) (who : str) (v : dynamic) : dynamic = of_kind at who (is_symbol v) v v;
let bare_number (at : num) (who : str) (v : dynamic) : dynamic = of_kind at who (is_number v) v v;
let bare_string (at : num) (who : str) (v : dynamic) : dynamic = of_kind at who (is_string v) v v;
let bare_boolean (at : num) (who : str) (v : dynamic) : dynamic = of_kind at who (is_boolean v) v v;
let bare_list (at : num) (who : str) (v : dynamic) : dynamic = of_kind at who (is_list v) v v;

let held_symbol (at : num) (who : str) (v : dynamic) : dynamic = of_kind at who (holds_symbol at v) v (content at v);
let held_number (at : num) (who : str) (v : dynamic) : dynamic = of_kind at who (holds_number at v) v (content at v);
let held_string (at : num) (who : str) (v : dynamic) : dynamic = of_kind at who (holds_string at v) v (content at v);
let held_boolean (at : num) (who : str) (v : dynamic) : dynamic = of_kind at who (holds_boolean at v) v (content at v);
let held_list (at : num) (who : str) (v : dynamic) : dynamic =
  map_one at s_exp (of_kind at who (holds_list at v) v (content at v));

let list_to_s_exp (at : num) (all : list dynamic) : dynamic = s_exp (of_list (contents_of at all));

let read_bare (at : num) : dynamic =
  case read at { Eof _ => program_error at "read: input is not an s-expression: #<eof>" | v => v };
let read_s_exp (at : num) : dynamic = s_exp (read_bare at);

// `s-exp-match?`

let is_dots (v : dynamic) : bool = case v { Symbol _ name _ => name == "..." | _ => false };

// Only plait's patterns may hold a number, a string or a boolean.
let rec check_pattern (at : num) (takes_constants : bool) (pattern : dynamic) : unit =
  let wrong (why : str) : unit = raise_error at ProgramError why in
  let rec each_of (patterns : dynamic) (has_dots : bool) : unit = case patterns {
      Cons _ part rest =>
        if is_pair rest and is_dots (item rest 0) then
          (if has_dots then wrong "s-exp-shape?: multiple `...' in pattern" else each_of (skipping rest 1) true)
        else (check_pattern at takes_constants part; each_of rest has_dots)
    | _ => ()
  } in
  if is_list pattern then each_of pattern false
  else if is_dots pattern then wrong "s-exp-shape?: misplaced `...' in pattern"
  else if is_symbol pattern or takes_constants then ()
  else wrong ("s-exp-match?: bad pattern: " ^ printed pattern);

let rec fits (at : num) (pattern : dynamic) (v : dynamic) : bool = case pattern {
    Symbol _ "ANY" _ => true
  | Symbol _ "SYMBOL" _ => is_symbol v
  | Symbol _ "NUMBER" _ => is_number v
  | Symbol _ "STRING" _ => is_string v
  | Cons _ part rest =>
      if is_pair rest and is_dots (item rest 0) then
        let later = skipping rest 1 in
        let repeats = count_from 0 v - count_from 0 later in
        is_list v and repeats >= 0 and all (fits at part) (take repeats (items v))
        and fits at later (skipping v repeats)
      else case v { Cons _ a b => fits at part a and fits at rest b | _ => false }
  | String _ text _ => case v { String _ other _ => text == other | _ => false }
  | _ => if is_number pattern then is_number v and equals at pattern v else is_eqv pattern v
};

let bare_match (at : num) (pattern : dynamic) (v : dynamic) : bool =
  (check_pattern at false pattern; fits at pattern v);
let held_match (at : num) (pattern : dynamic) (v : dynamic) : bool =
  (check_pattern at true (content at pattern); fits at (content at pattern) (content at v));
