//! `bigstep test`

use serde_json::{Value, json};

use crate::support::{Scratch, bigstep};

fn results(flags: &[&str], program: &str) -> Vec<String> {
    let outcome = bigstep(&[&["test", "--format", "json", "-e", program], flags].concat());
    let report: Value = serde_json::from_str(&outcome.stdout).unwrap();
    assert_eq!(outcome.status, if report["failed"] == 0 { 0 } else { 5 });
    report["tests"]
        .as_array()
        .unwrap()
        .iter()
        .map(|test| test["result"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn it_goes_on_after_every_kind_of_failure() {
    let program =
        "let rec spin n = spin (n + 1); let rec deep n = |show (deep n)|; let rec grow s = grow (s ^ s);
        test false; test 1 / 0 == 1; test spin 0; test deep 0 == 0; test grow \"a\"; test true";
    let limits = ["--timeout", "0.5", "--max-stack", "1M", "--max-memory", "8M", "--verify"];
    assert_eq!(results(&limits, program), ["false", "error", "limit", "limit", "limit", "passed"]);
}

#[test]
fn a_definition_that_fails_takes_only_its_own_tests_along() {
    let program =
        "let rec spin n = spin n; let a = spin 0; let f x = a; let b = 2; test f 1 == 1; test b == 2; 1 / 0";
    assert_eq!(results(&["--timeout", "0.5"], program), ["limit", "passed"]);
    bigstep(&["test", "-e", "let a = 1 / 0; test true"]).failure(3, &["division by zero"]);
}

#[test]
fn the_time_limit_holds_for_the_reference_too() {
    let program = "let rec f n = ifz n then true else f (n - 1); test f 10000000; test f 10";
    assert_eq!(results(&["--timeout", "1", "--verify"], program), ["unverified", "passed"]);
}

#[test]
fn the_time_limit_ends_a_comparison_of_shared_trees() {
    let program = "data t = L | N t t; let rec d n = ifz n then L else let t = d (n - 1) in N t t;
        let a = d 60; let b = d 60; test a == b; test compare a b == 0; test true";
    assert_eq!(results(&["--timeout", "0.5"], program), ["limit", "limit", "passed"]);
}

#[test]
fn a_false_equation_shows_both_sides_as_text() {
    let outcome = bigstep(&["test", "--format", "json", "-e", "\n test Some \"\\\"\" == None"]);
    let entry = json!({
        "file": "<text>", "line": 2, "column": 7, "result": "false", "message": "this test is false",
        "left": "Some \"\\\"\"", "right": "None",
    });
    let report: Value = serde_json::from_str(&outcome.stdout).unwrap();
    assert_eq!(report, json!({ "passed": 0, "failed": 1, "tests": [entry] }));
    let long = bigstep(&["test", "-e", "test range 0 1000000 == []"]);
    assert!(long.stdout.len() < 5000 && long.stdout.contains("right: []"), "{long:?}");
}

#[test]
fn it_takes_several_programs_and_their_inputs() {
    let scratch = Scratch::new();
    scratch
        .write("a.e", "input n : num; test n == 2; test n < 3")
        .write("b.plai", "{input n : number} {test n 3}");
    let outcome = scratch.bigstep(&["test", "a.e", "b.plai", "n=2"]);
    assert_eq!((outcome.status, outcome.stdout.lines().last()), (5, Some("2 passed, 1 failed")));
    assert!(outcome.stdout.contains("b.plai:1:") && outcome.stderr.is_empty(), "{outcome:?}");
}

#[test]
fn tests_that_need_the_optimiser_start_again_and_are_reported_once() {
    // Only the optimiser makes a loop of `upto`.
    let program = "let rec upto n = ifz n then [] else n :: upto (n - 1); test false; test upto 100000 != []";
    let outcome = bigstep(&["test", "--max-stack", "64K", "-e", program]);
    assert_eq!(outcome.stdout.matches("this test is false").count(), 1, "{outcome:?}");
    assert!(outcome.stdout.ends_with("1 passed, 1 failed\n"), "{outcome:?}");
}

#[test]
fn they_also_start_again_if_only_the_printing_of_a_side_needs_the_optimiser() {
    let program = "let rec f n a = if n == 0 then a else f (n - 1) (a + 1); test (1, f 100000 0) == (2, 0)";
    let outcome = bigstep(&["test", "--by", "name", "--max-stack", "1M", "-e", program]);
    assert!(outcome.stdout.contains("left: (1, 100000)"), "{outcome:?}");
}
