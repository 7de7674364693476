// Contracts. A `Contract` has whether it is flat, a test, and a function that wraps a value which has passed the test.
// Only a flat contract is settled by its test. A predicate is a flat contract too, and so is a constant.

let accepts (at : num) (contract : dynamic) (v : dynamic) : bool = case contract {
    Contract _ _ is_acceptable _ => is_acceptable at v
  | Procedure _ _ _ => truthy (single at (call1 at contract v))
  | _ => if is_number contract then is_number v and equals at contract v else is_equal contract v
};

let is_flat (contract : dynamic) : bool = case contract { Contract _ flat _ _ => flat | _ => true };
let wrapped (at : num) (contract : dynamic) (v : dynamic) : dynamic =
  case contract { Contract _ false _ wrap => wrap at v | _ => v };

let as_contract (at : num) (who : str) (v : dynamic) : dynamic =
  let is_constant = is_symbol v or is_number v or is_boolean v or is_string v or is_character v or is_null v in
  if is_constant or takes v 1 or not (is_flat v) then v else violation at who "a contract" v;

// The value, if it keeps the contract, which the program has written as `wanted`.
let guard (at : num) (name : str) (wanted : str) (contract : dynamic) (v : dynamic) : dynamic =
  if accepts at (as_contract at name contract) v then wrapped at contract v else violation at name wanted v;

// A contract that is flat if its parts are.
let combined (parts : list dynamic) (is_acceptable : num -> dynamic -> bool)
    (wrap : num -> dynamic -> dynamic) : dynamic =
  Contract (stamp ()) (all is_flat parts) is_acceptable wrap;

let unwrapped (_ : num) (v : dynamic) : dynamic = v;

let anything : dynamic = combined [] (fun (_ : num) (_ : dynamic) => true) unwrapped;

// `listof` or `non-empty-listof`
let list_contract (at : num) (who : str) (element : dynamic) : dynamic =
  let is_acceptable (at : num) (v : dynamic) : bool =
    is_list v and (who == "listof" or is_pair v) and all (accepts at element) (items v) in
  let wrap (at : num) (v : dynamic) : dynamic = of_list (map (wrapped at element) (items v)) in
  combined [as_contract at who element] is_acceptable wrap;

let pair_contract (at : num) (who : str) (left : dynamic) (right : dynamic) : dynamic =
  let is_acceptable (at : num) (v : dynamic) : bool =
    is_pair v and accepts at left (car at v) and accepts at right (cdr at v) in
  let wrap (at : num) (v : dynamic) : dynamic = cons (wrapped at left (car at v)) (wrapped at right (cdr at v)) in
  combined (map (as_contract at who) [left, right]) is_acceptable wrap;
let tuple_contract (at : num) (who : str) (rest : list dynamic) : dynamic =
  foldr (pair_contract at who) (combined [] (fun (_ : num) (v : dynamic) => is_null v) unwrapped) rest;

let either_contract (at : num) (who : str) (rest : list dynamic) : dynamic =
  let wrap (at : num) (v : dynamic) : dynamic =
    let fitting = filter (fun (one : dynamic) => accepts at one v) rest in
    case fitting {
        [only] => wrapped at only v
      | _ => if any is_flat fitting then v else violation at who "a value that fits one contract" v
    } in
  let is_acceptable (at : num) (v : dynamic) : bool = any (fun (one : dynamic) => accepts at one v) rest in
  combined (map (as_contract at who) rest) is_acceptable wrap;

let both_contract (at : num) (who : str) (rest : list dynamic) : dynamic =
  let wrap (at : num) (v : dynamic) : dynamic =
    foldl (fun (sofar : dynamic) (one : dynamic) => wrapped at one sofar) v rest in
  let is_acceptable (at : num) (v : dynamic) : bool = all (fun (one : dynamic) => accepts at one v) rest in
  combined (map (as_contract at who) rest) is_acceptable wrap;

let opposite_contract (at : num) (who : str) (contract : dynamic) : dynamic =
  if is_flat (as_contract at who contract) then
    combined [] (fun (at : num) (v : dynamic) => not (accepts at contract v)) unwrapped
  else violation at who "a flat contract" contract;

let box_contract (at : num) (who : str) (content : dynamic) : dynamic =
  let _ = as_contract at who content in
  let is_acceptable (at : num) (v : dynamic) : bool =
    case v { Box _ _ cell => accepts at content !cell | _ => false } in
  let wrap (_ : num) (v : dynamic) : dynamic =
    case v { Box s access cell => Box s (Checked content access) cell | _ => v } in
  Contract (stamp ()) false is_acceptable wrap;

// A contract for functions, which checks their arguments and passes what they give through `checked`.
let around_calls (at : num) (parts : list dynamic) (checked : num -> str -> dynamic -> dynamic) : dynamic =
  let count = length (map (as_contract at "->") parts) in
  let wrap (_ : num) (f : dynamic) : dynamic =
    let name = case f { Procedure _ name _ => name | _ => "" } in
    let code (at : num) (arguments : list dynamic) : dynamic =
      let check (one : dynamic * dynamic) : dynamic =
        guard at name "an argument that keeps its contract" (fst one) (snd one) in
      checked at name (apply at f (map check (zip parts arguments))) in
    Procedure (stamp ()) name (Any count (Some count) code) in
  Contract (stamp ()) false (fun (_ : num) (f : dynamic) => takes f count) wrap;

// `(-> argument ... any)`
let arguments_contract (at : num) (rest : list dynamic) : dynamic =
  around_calls at rest (fun (_ : num) (_ : str) (results : dynamic) => results);

// `(-> argument ... result)`
let function_contract (at : num) (rest : list dynamic) : dynamic =
  let count = length rest - 1 in
  let wanted = as_contract at "->" (nth rest count) in
  around_calls at (take count rest) (fun (at : num) (name : str) (result : dynamic) =>
    guard at name "a result that keeps its contract" wanted (single at result));
