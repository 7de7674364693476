// Errors, handlers, calls and escapes. All that leaves a computation early is a `fail` of the core language, and
// `pending` says what it is for. `at` is always the number of a place in the program.

data cause =
    Raised dynamic
  | Escape num dynamic   // to the `let/cc` with this stamp
  | Fatal;               // no handler takes this

data outcome 'a = Returned 'a | Thrown num str cause;

let pending : ref (num * cause) = ref (0, Fatal);

// Fails at a place. The translation puts a function here that has a `fail` for each of the program's places.
let blame : ref (num -> str -> unit) = ref (fun (_ : num) (_ : str) => ());

let throw (at : num) (text : str) (cause : cause) : 'a = (pending := (at, cause); !blame at text; fail text);

let attempt (body : unit -> 'a) : outcome 'a =
  try Returned (body ()) with text => Thrown (fst !pending) text (snd !pending);

let finish (result : outcome 'a) : 'a = case result { Returned v => v | Thrown at text cause => throw at text cause };

let raise_error (at : num) (kind : exception) (text : str) : 'a =
  throw at text (Raised (Exception (stamp ()) kind text));
let fault (at : num) (who : str) (text : str) : 'a = raise_error at Violation (who ^ ": " ^ text);
let violation (at : num) (who : str) (wanted : str) (given : dynamic) : 'a =
  fault at who ("expected " ^ wanted ^ ", but was given " ^ cited given);
let unsupported (at : num) (what : str) : 'a = throw at (what ^ " is not supported") Fatal;

// For a procedure that can take more arguments in Racket than it can here.
let more_arguments (at : num) (who : str) (rest : list dynamic) : dynamic =
  unsupported at ("`" ^ who ^ "` with this number of arguments");

let raise (at : num) (v : dynamic) : dynamic =
  throw at (case v { Exception _ _ text => text | _ => "uncaught exception: " ^ cited v }) (Raised v);

let is_exception (v : dynamic) : bool = case v { Exception _ _ _ => true | _ => false };
let is_program_error (v : dynamic) : bool = case v { Exception _ ProgramError _ => true | _ => false };
let is_user_error (v : dynamic) : bool = case v { Exception _ UserError _ => true | _ => false };
let is_zero_divisor (v : dynamic) : bool = case v { Exception _ ZeroDivisor _ => true | _ => false };
let is_violation (v : dynamic) : bool = case v { Exception _ Violation _ => true | _ => is_zero_divisor v };
let exception_message (at : num) (v : dynamic) : str =
  case v { Exception _ _ text => text | _ => violation at "exn-message" "an exception" v };

// The faults of the forms

// A variable that may be read before its definition has run is a cell that starts with `None`.
let defined (at : num) (name : str) (cell : ref (option dynamic)) : dynamic =
  case !cell { Some v => v | None => fault at name "it is used before its definition has run" };
let redefine (at : num) (name : str) (cell : ref (option dynamic)) (v : dynamic) : unit =
  let _ = defined at name cell in cell := Some v;

let wrong_arguments (at : num) (name : str) (given : num) : dynamic =
  let who = if name == "" then "this function" else name in
  fault at who ("it cannot take " ^ show given ^ (if given == 1 then " argument" else " arguments"));

let wrong_variant (at : num) (name : str) (wanted : str) (given : dynamic) : dynamic = violation at name wanted given;
let wrong_type (at : num) (name : str) (given : dynamic) : dynamic =
  raise_error at Failure ("type-case: expected a value from type " ^ name ^ ", got: " ^ cited given);
let wrong_type_displayed (at : num) (name : str) (given : dynamic) : dynamic =
  raise_error at Failure ("type-case: expected a value from type " ^ name ^ ", got: " ^ displayed given);
let no_match (at : num) (v : dynamic) : dynamic = raise_error at Failure ("match: no matching clause for " ^ cited v);
let program_error (at : num) (text : str) : dynamic = raise_error at ProgramError text;

// Several values

let values (rest : list dynamic) : dynamic = case rest { [only] => only | _ => Values rest };
let results (v : dynamic) : list dynamic = case v { Values all => all | _ => [v] };

let wrong_results (at : num) (wanted : num) (v : dynamic) : dynamic =
  fault at "result arity mismatch" ("expected " ^ show wanted ^ ", but received " ^ show (length (results v)));
let single (at : num) (v : dynamic) : dynamic = case v { Values _ => wrong_results at 1 v | _ => v };

// The results, as a list that must be `count` long.
let exactly_results (at : num) (count : num) (body : unit -> dynamic) : list dynamic =
  let v = body () in
  if length (results v) == count then results v else [wrong_results at count v];

// Calls

let takes (f : dynamic) (count : num) : bool = case f {
    Procedure _ _ code => case code {
        Zero _ => count == 0
      | One _ => count == 1
      | Two _ => count == 2
      | Three _ => count == 3
      | Any least most _ => least <= count and case most { Some most => count <= most | None => true }
      | Parameter _ => count <= 1
    }
  | Contract _ is_flat _ _ => is_flat and count == 1
  | _ => false
};

let apply (at : num) (f : dynamic) (arguments : list dynamic) : dynamic =
  let refuse (_ : unit) : dynamic = case f {
      Procedure _ name _ => wrong_arguments at name (length arguments)
    | _ => violation at "application" "a procedure" f
  } in
  case (f, arguments) {
      (Procedure _ _ (Zero g), []) => g at
    | (Procedure _ _ (One g), [a]) => g at a
    | (Procedure _ _ (Two g), [a, b]) => g at a b
    | (Procedure _ _ (Three g), [a, b, c]) => g at a b c
    | (Procedure _ _ (Any _ _ g), _) => if takes f (length arguments) then g at arguments else refuse ()
    | (Procedure _ _ (Parameter cell), []) => !cell
    | (Procedure _ _ (Parameter cell), [v]) => (cell := v; void)
    | (Contract _ true accepts _, [v]) => Boolean (accepts at v)
    | _ => refuse ()
  };

let call1 (at : num) (f : dynamic) (a : dynamic) : dynamic =
  case f { Procedure _ _ (One g) => g at a | _ => apply at f [a] };
let call2 (at : num) (f : dynamic) (a : dynamic) (b : dynamic) : dynamic =
  case f { Procedure _ _ (Two g) => g at a b | _ => apply at f [a, b] };
let call3 (at : num) (f : dynamic) (a : dynamic) (b : dynamic) (c : dynamic) : dynamic =
  case f { Procedure _ _ (Three g) => g at a b c | _ => apply at f [a, b, c] };

let after_first (arguments : list dynamic) : list dynamic = drop 1 arguments;

// The adapters. A parameter of a procedure here may have a plainer type than `dynamic`. The translation then passes the
// argument through the adapter for that type.

let as_integer (at : num) (who : str) (v : dynamic) : num =
  case v { Integer n => n | _ => violation at who "an exact integer" v };
let as_text (at : num) (who : str) (v : dynamic) : str =
  case v { String _ text _ => text | _ => violation at who "a string" v };

let proper (at : num) (who : str) (v : dynamic) : dynamic = if is_list v then v else violation at who "a list" v;
let as_list (at : num) (who : str) (v : dynamic) : list dynamic = items (proper at who v);

let taking (count : num) (at : num) (who : str) (f : dynamic) : dynamic =
  if takes f count then f
  else violation at who ("a procedure of " ^ show count ^ (if count == 1 then " argument" else " arguments")) f;

let as_function0 (at : num) (who : str) (v : dynamic) : unit -> dynamic =
  let f = taking 0 at who v in fun (_ : unit) => apply at f [];
let as_function1 (at : num) (who : str) (v : dynamic) : dynamic -> dynamic =
  let f = taking 1 at who v in fun (a : dynamic) => single at (call1 at f a);
let as_function2 (at : num) (who : str) (v : dynamic) : dynamic -> dynamic -> dynamic =
  let f = taking 2 at who v in fun (a : dynamic) (b : dynamic) => single at (call2 at f a b);

// Procedures on procedures

let spread (at : num) (f : dynamic) (first : dynamic) (rest : list dynamic) : dynamic =
  let rec flat (argument : dynamic) (more : list dynamic) : list dynamic =
    case more { [] => as_list at "apply" argument | next :: later => argument :: flat next later } in
  apply at f (flat first rest);

let call_with_values (at : num) (producer : unit -> dynamic) (consumer : dynamic) : dynamic =
  apply at consumer (results (producer ()));

let variadic (name : str) (code : num -> list dynamic -> dynamic) : dynamic =
  Procedure (stamp ()) name (Any 0 None code);

let as_procedure (at : num) (who : str) (f : dynamic) : dynamic =
  if is_procedure f then f else violation at who "a procedure" f;

// The least and the most arguments of a procedure. A contract is a predicate.
let arity (f : dynamic) : num * option num = case f {
    Procedure _ _ (Zero _) => (0, Some 0)
  | Procedure _ _ (Two _) => (2, Some 2)
  | Procedure _ _ (Three _) => (3, Some 3)
  | Procedure _ _ (Any least most _) => (least, most)
  | Procedure _ _ (Parameter _) => (0, Some 1)
  | _ => (1, Some 1)
};

let compose (at : num) (first : dynamic) (rest : list dynamic) : dynamic =
  let both (outer : dynamic) (inner : dynamic) : dynamic =
    let code (at : num) (arguments : list dynamic) : dynamic = apply at outer (results (apply at inner arguments)) in
    let (least, most) = arity (as_procedure at "compose" inner) in
    Procedure (stamp ()) "composed" (Any least most code) in
  foldl both (as_procedure at "compose" first) rest;

let constantly (v : dynamic) : dynamic = variadic "const" (fun (_ : num) (_ : list dynamic) => v);

// `handlers` has a test and then its handler, for each clause.
let with_handlers (at : num) (handlers : list dynamic) (body : unit -> dynamic) : dynamic =
  let result = attempt body in
  let rec choose (clauses : list dynamic) (raised : dynamic) : dynamic = case clauses {
      accepts :: handler :: rest =>
        if truthy (call1 at accepts raised) then call1 at handler raised else choose rest raised
    | _ => finish result
  } in
  case result { Thrown _ _ (Raised v) => choose handlers v | _ => finish result };

// plait's `try`
let or_else (body : unit -> dynamic) (otherwise : unit -> dynamic) : dynamic =
  let result = attempt body in
  case result { Thrown _ _ (Raised (Exception _ _ _)) => otherwise () | _ => finish result };

let call_with_escape (at : num) (f : dynamic) : dynamic =
  let (own, is_running, f) = (stamp (), ref true, taking 1 at "call/cc" f) in
  let escape (at : num) (arguments : list dynamic) : dynamic =
    if !is_running then throw at "" (Escape own (values arguments))
    else unsupported at "entering a continuation again after it has returned" in
  let result = attempt (fun (_ : unit) => call1 at f (variadic "" escape)) in (
    is_running := false;
    case result { Thrown _ _ (Escape target v) => if target == own then v else finish result | _ => finish result });

let make_parameter (v : dynamic) : dynamic = Procedure (stamp ()) "parameter-procedure" (Parameter (ref v));
let parameter_value (at : num) (parameter : dynamic) : dynamic = apply at parameter [];
let set_parameter (at : num) (parameter : dynamic) (v : dynamic) : dynamic = call1 at parameter v;

// Each binding is a pair of a parameter and its value.
let parameterize (at : num) (bindings : list dynamic) (body : unit -> dynamic) : dynamic =
  let setting (binding : dynamic) : ref dynamic * dynamic = case halves binding {
      Some (Procedure _ _ (Parameter cell), v) => (cell, v)
    | Some (other, _) => violation at "parameterize" "a parameter" other
    | None => violation at "parameterize" "a binding" binding
  } in
  let settings = map setting bindings in
  let before = map (fun (one : ref dynamic * dynamic) => (fst one, !(fst one))) settings in
  let install = each (fun (one : ref dynamic * dynamic) => fst one := snd one) in
  let result = (install settings; attempt body) in
  (install before; finish result);

// The core language has no clock, since every engine must write the same output. So no time is seen to pass.
let time (body : unit -> dynamic) : dynamic = let v = body () in (print "cpu time: 0 real time: 0 gc time: 0"; v);
