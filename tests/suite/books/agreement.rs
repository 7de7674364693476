//! `eval`: the fine points, on which every dynamics must say the same.

use super::{SEMANTICS, run};

#[track_caller]
fn all_print(flags: &str, program: &str, expected: &str) {
    for semantics in SEMANTICS {
        assert_eq!(
            run(&format!("eval --semantics {semantics} {flags}"), program).success(),
            expected,
            "{semantics}"
        );
    }
}

#[track_caller]
fn all_fail(flags: &str, program: &str, status: i32, words: &[&str]) {
    for semantics in SEMANTICS {
        run(&format!("eval --semantics {semantics} {flags}"), program).failure(status, words);
    }
}

#[test]
fn values_annotations_and_succ_cost_nothing() {
    all_print("--cost", "((succ (succ 1) : num), [fun x => x + 1])", "(3, [<fun>])\ncost: 0\n");
    all_print("--cost", "succ (1 + 1) * pred (succ (-1))", "0\ncost: 3\n");
}

#[test]
fn a_definition_costs_nothing_by_value_and_its_steps_at_each_use_by_name() {
    let program = "let x = 1 + 2; x * x; print show x";
    all_print("--cost --by value", program, "9\ncost: 1\n3\ncost: 1\n");
    all_print("--cost --by name", program, "9\ncost: 3\n3\ncost: 2\n");
}

#[test]
fn by_name_the_cost_includes_printing_the_parts() {
    all_print("--cost --by name", "let x = 1 + 2 in (x, [fst (x, error)])", "(3, [3])\ncost: 4\n");
}

#[test]
fn the_reference_counts_a_cost_that_it_does_not_pay() {
    let program = "let rec double n = ifz n then 1 else let x = double (n - 1) in x + x; double";
    let cost = |n: u32| {
        let output = run("eval --cost --by name", &format!("{program} {n}")).success();
        output.split_once("cost: ").expect("a cost").1.trim_end().to_owned()
    };
    all_print("--cost --by name", &format!("{program} 4"), &format!("16\ncost: {}\n", cost(4)));
    assert!(cost(200).len() > 60);
}

#[test]
fn an_error_keeps_its_cause_and_place() {
    all_fail("--by value", "let f x = 7 % x in\n[1, 2 + f 0, error]", 3, &["division by zero", ":1:11"]);
    all_fail("--by name", "let x = 1 / 0 in\n(error, x)", 3, &["`error`", ":2:2"]);
}

#[test]
fn operands_are_evaluated_before_their_kinds_matter() {
    all_fail("--untyped", "true + 1 / 0", 3, &["division by zero"]);
    all_fail("--untyped", "1 + (\"a\" + 2)", 3, &["stuck", "`\"a\" + 2`", ":1:6"]);
    all_fail("--untyped --by name", "1 error", 3, &["stuck"]);
    all_fail("--untyped", "print 1", 3, &["stuck", "string"]);
    all_print("--untyped", "1 :: true :: 2", "[1, true | 2]\n");
}

#[test]
fn fuel_is_exactly_the_number_of_steps() {
    let program = "let x be 1 + 2 in x + 3 + 4";
    all_print("--fuel 4", program, "10\n");
    all_fail("--fuel 3", program, 4, &["fuel"]);
}

#[test]
fn a_variable_is_found_far_down_a_long_environment() {
    let lets: String = (1..=200).map(|i| format!("let a{i} = a{} + a0 in ", i - 1)).collect();
    let uses: String = (0..=200).rev().map(|i| format!("a{i} + ")).collect();
    all_print("--by value", &format!("let a0 = 1 in {lets} {uses} 0"), &format!("{}\n", 201 * 202 / 2));
}
