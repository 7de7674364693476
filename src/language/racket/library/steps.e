// What a traced program reports as it runs: see `steps/mod.rs`. The records have the form of those in `testing.e`.

// A procedure goes by its name, or else by its stamp.
let step_text (v : dynamic) : str =
  case v {
      Procedure own name _ => if name == "" then "#<procedure> " ^ show own else name
    | Values all => foldl (fun (text : str) (one : dynamic) => text ^ " " ^ excerpt one) "(values" all ^ ")"
    | _ => excerpt v
  };

// `rest` has the values of the variables in the expression.
let stepping (site : num) (body : unit -> dynamic) (rest : list dynamic) : dynamic = (
  each (fun (v : dynamic) => record "value" site (step_text v) "") rest;
  record "starts" site "" "";
  case attempt body {
      Returned v => (record "gives" site (step_text v) ""; v)
    | thrown => (record "is-left" site "" ""; finish thrown)
  });
