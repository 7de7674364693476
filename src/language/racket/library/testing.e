// PLAI's tests. `run` tells a person of each that fails. Under `bigstep test` each `write_error` is instead a record
// for `tools/testing/foreign.rs`: a word, a place, the length of a first text, that text, and a second one.

data verdict =
    Passed
  | Differs str str          // what was given, and what was expected
  | Refuted
  | NoError str              // with the text that was expected
  | OtherError num str str   // the place and the text of the error, and the text that was expected
  | Stopped num str;

// The runner has the numbers of the tests to skip, since they have met a limit in an earlier run.
data audience = Person | Runner (list num);

let audience = ref Person;

let tests_begun = ref 0;

// As much of a value as a report shows.
let excerpt (v : dynamic) : str = text_within 4000 Print v;

let record (word : str) (at : num) (first : str) (second : str) : unit =
  write_error (word ^ " " ^ show at ^ " " ^ show (|first|) ^ " " ^ first ^ second);

// The runner is told the place of each error, so the program needs no `fail` of its own for every place.
let report_to_runner (skipped : list num) : unit =
  (audience := Runner skipped; blame := fun (at : num) (_ : str) => record "blamed" at "" "");

let tell_runner (at : num) (verdict : verdict) : unit = case verdict {
    Passed => record "passed" at "" ""
  | Differs given expected => record "differs" at given expected
  | Refuted => record "refuted" at "" ""
  | NoError part => record "no-error" at part ""
  | OtherError place text part => record "other-error" place text part
  | Stopped place text => record "stopped" place text ""
};

let tell_person (line : num) (verdict : verdict) : unit =
  let fails (why : str) : unit = write_error ("the test at line " ^ show line ^ " fails: " ^ why ^ "\n") in
  case verdict {
      Passed => ()
    | Differs given expected => fails ("it expects " ^ expected ^ ", but is given " ^ given)
    | Refuted => fails "its predicate does not hold"
    | NoError _ => fails "it expects an error, and there is none"
    | OtherError _ text _ => fails ("it expects another error than " ^ text)
    | Stopped _ text => fails text
  };

// An exception in a test is that test's failure, and stops nothing else.
let run_test (at : num) (line : num) (judge : unit -> verdict) : unit =
  let verdict (_ : unit) : verdict = case attempt judge {
      Thrown place text (Raised (Exception _ _ _)) => Stopped place text
    | Returned own => own
    | other => (case !audience { Runner _ => record "abandoned" at "" "" | _ => () }; finish other)
  } in
  case !audience {
      Runner skipped => (
        record "begun" at "" "";
        if member (setbox tests_begun (!tests_begun + 1)) skipped then record "skipped" at "" ""
        else tell_runner at (verdict ()))
    | _ => tell_person line (verdict ())
  };

// The value of the tested expression, or the error that the program has raised in it. Any other exception goes on.
let tested (at : num) (body : unit -> dynamic) : outcome dynamic = case attempt body {
    Thrown place text (Raised (Exception s ProgramError message)) =>
      Thrown place text (Raised (Exception s ProgramError message))
  | other => Returned (single at (finish other))
};

// Floats may differ by less than 0.01. A `Float` holds the number's IEEE 754 bits.
let tolerance : dynamic = Float 4576918229304087675;

let is_near (at : num) (a : dynamic) (b : dynamic) : bool =
  is_number a and is_number b and less at (absolute at (subtract at a b)) tolerance;

let is_close (at : num) (a : dynamic) (b : dynamic) : bool =
  compared true a b or case (a, b) { (Float _, _) => is_near at a b | (_, Float _) => is_near at a b | _ => false };

// `side` gives the tested value for `#t`, and the expected one for `#f`.
let test_equal (at : num) (line : num) (side : dynamic -> dynamic) : unit = run_test at line (fun (_ : unit) =>
  let result = tested at (fun (_ : unit) => side yes) in
  let (expected, given) = (side no, finish result) in
  if is_close at given expected then Passed else Differs (excerpt given) (excerpt expected));

let test_predicate (at : num) (line : num) (body : unit -> dynamic)
    (predicate : unit -> dynamic) : unit = run_test at line (fun (_ : unit) =>
  let given = single at (body ()) in
  if truthy (call1 at (predicate ()) given) then Passed else Refuted);

let test_error (at : num) (line : num) (body : unit -> dynamic)
    (expected : unit -> dynamic) : unit = run_test at line (fun (_ : unit) =>
  let result = tested at body in
  let part = expected () in
  case result {
      Returned _ => NoError (displayed part)
    | Thrown place text _ =>
        if contains text (as_text at "test/exn" part) then Passed else OtherError place text (displayed part)
  });

// A test that passes is never shown here.
let print_only_errors (at : num) (who : str) (rest : list dynamic) : unit = case rest {
    [] => ()
  | [v] => if is_boolean v then () else violation at who "a boolean" v
  | _ => ignore_all [wrong_arguments at who (length rest)]
};
