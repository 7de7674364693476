//! `trace`, on the books' worked examples.

use super::{array, json_lines, run, string};

/// Each term of the last item's trace, after the rules that led to it.
#[track_caller]
fn check(flags: &str, program: &str, status: i32, expected: &[&str]) {
    let outcome = run(format!("trace --format json {flags}").trim_end(), program);
    assert_eq!(outcome.status, status, "{outcome:?}");
    let trace = json_lines(&outcome.stdout).pop().expect("a trace");
    let line = |step: &serde_json::Value| {
        let rules: Vec<&str> = array(&step["rules"]).iter().map(string).collect();
        format!("{} | {}", rules.join(" "), string(&step["term"]))
    };
    assert_eq!(array(&trace).iter().skip(1).map(line).collect::<Vec<_>>(), expected);
    assert!(array(&trace[0]["rules"]).is_empty());
}

#[test]
fn tapl_pred_succ_takes_two_steps() {
    check("", "pred (succ (pred 0))", 0, &["E-Pred E-Succ E-PredZero | pred (succ 0)", "E-PredSucc | 0"]);
}

#[test]
fn tapl_first_examples_reach_their_values() {
    check("", "if false then 0 else 1", 0, &["E-IfFalse | 1"]);
    check("", "iszero (pred (succ 0))", 0, &["E-IsZero E-PredSucc | iszero 0", "E-IsZeroZero | true"]);
    check("", "succ (succ (succ 0))", 0, &[]);
}

#[test]
fn tapl_takes_no_step_inside_a_branch() {
    let outer = "if true then (if false then false else false) else true";
    check("", outer, 0, &["E-IfTrue | if false then false else false", "E-IfFalse | false"]);
    check("", "if true then true else (if false then false else false)", 0, &["E-IfTrue | true"]);
}

#[test]
fn tapl_dubious_terms_are_stuck_or_go_wrong() {
    for stuck in ["succ true", "succ false", "if 0 then 0 else 0"] {
        run("trace --untyped", stuck).failure(3, &["stuck", &format!("`{stuck}`")]);
        run("trace", stuck).failure(1, &[]);
    }
    let steps = ["E-If E-Succ-Wrong | if wrong then 0 else 0", "E-If-Wrong | wrong"];
    check("--untyped --wrong", "if succ true then 0 else 0", 3, &steps);
}

#[test]
fn pfpl_worked_example_takes_four_steps() {
    let program = "let(plus(num[1]; num[2]); x.plus(plus(x; num[3]); num[4]))";
    let steps = [
        "E-Let E-Plus | let(num[3]; x.plus(plus(x; num[3]); num[4]))",
        "E-LetV | plus(plus(num[3]; num[3]); num[4])",
        "E-Plus1 E-Plus | plus(num[6]; num[4])",
        "E-Plus | num[10]",
    ];
    check("", program, 0, &steps);
}

#[test]
fn pfpl_errors_leave_one_operator_at_each_step() {
    check("", "div(num[3]; num[0])", 3, &["E-DivZero | error"]);
    let steps =
        ["E-Plus1 E-Plus2 E-DivZero | 1 + error + 2", "E-Plus1 E-PlusErr2 | error + 2", "E-PlusErr1 | error"];
    check("", "1 + 3 / 0 + 2", 3, &steps);
    run("trace", "1 + 3 / 0").failure(3, &["division by zero", ":1:5"]);
}

#[test]
fn by_name_a_term_is_copied_and_printing_evaluates_the_parts() {
    let steps = ["E-LetN | (1 + 2, 1 + 2)", "E-Pair1 E-Plus | (3, 1 + 2)", "E-Pair2 E-Plus | (3, 3)"];
    check("--by name", "let x be 1 + 2 in (x, x)", 0, &steps);
}

#[test]
fn an_annotation_has_no_rule() {
    check("", "((1 + 2 : num) * (4 : num) : num)", 0, &["E-Times1 E-Plus | 3 * (4 : num)", "E-Times | 12"]);
}

#[test]
fn definitions_are_substituted_and_every_item_has_a_line() {
    let program = "input n : num = 2; let y = n + 1; y * y";
    check("", program, 0, &["E-Times | 9"]);
    assert_eq!(json_lines(&run("trace --format json", program).success()).len(), 3);
}

#[test]
fn text_marks_the_redex_by_columns_and_says_what_was_substituted() {
    let expected = "  |\"语\"| + let x be 1 in x
  ^^^^^^ E-Plus1, E-LenStr
→ 1 + let x be 1 in x
      ^^^^^^^^^^^^^^^ E-Plus2, E-LetV
    substituting x ← 1
";
    let text = run("trace", "|\"语\"| + let x be 1 in x").success();
    assert!(text.starts_with(expected), "{text}");
}

#[test]
fn contextual_text_shows_the_context_and_the_instruction() {
    let text = run("trace --semantics contextual", "plus(plus(num[3]; num[3]); num[4])").success();
    assert!(
        text.contains("context: plus(∘; num[4])\n    instruction: plus(num[3]; num[3]) ⇝ num[6]"),
        "{text}"
    );
}

#[test]
fn every_term_of_a_trace_reads_back_with_the_same_value() {
    let programs = [
        "let rec f (n : num) : num = ifz n then 1 else n * f (n - 1) in f 2",
        "let x = 1 in let f = fun y => x - y in let x = -5 in (f x, show (pred (succ x)) ^ \"\\n\")",
        "let lazy e = error in case [2 * 3] { [] => e | x :: r => (fun x => x :: r) (x + 1) }",
        "let (a, b) = (not true, succ 0) in if a or b == 1 then \"é\" else \"\"",
    ];
    for (program, by) in programs.iter().flat_map(|program| [(program, "value"), (program, "name")]) {
        let value = run(&format!("eval --by {by}"), program).success();
        for notation in ["infix", "abstract", "curly"] {
            let trace =
                run(&format!("trace --format json --by {by} --print-as {notation}"), program).success();
            for step in array(&json_lines(&trace)[0]) {
                let again = run(&format!("eval --by {by} --notation {notation}"), string(&step["term"]));
                assert_eq!(again.success(), value, "{step}");
            }
        }
    }
}
