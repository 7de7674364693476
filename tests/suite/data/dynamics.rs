//! Every engine gives the same value for the forms of data, and every dynamics the same cost.

use crate::support::bigstep;

const SEMANTICS: [&str; 4] = ["environment", "evaluation", "structural", "contextual"];

/// Gives the value and the cost under each strategy.
#[track_caller]
fn check(program: &str, by_value: Option<(&str, u32)>, by_name: (&str, u32)) {
    for (strategy, expected) in [("value", by_value), ("name", Some(by_name))] {
        let Some((value, cost)) = expected else { continue };
        for semantics in SEMANTICS {
            let outcome =
                bigstep(&["eval", "--cost", "--by", strategy, "--semantics", semantics, "-e", program]);
            assert_eq!(
                outcome.stdout,
                format!("{value}\ncost: {cost}\n"),
                "{semantics} by {strategy}: {outcome:?}"
            );
        }
        for level in ["-O0", "-O1"] {
            let outcome = bigstep(&["run", level, "--verify", "--by", strategy, "-e", program]);
            assert_eq!((outcome.status, outcome.stdout), (0, format!("{value}\n")), "{level} by {strategy}");
        }
    }
}

#[test]
fn building_costs_nothing_and_taking_apart_one_step() {
    check("Some {b = 1 + 1, a = ()}", Some(("Some {a = (), b = 2}", 1)), ("Some {a = (), b = 2}", 1));
    check("{a = 1 + 1, b = 2 * 2}.b", Some(("4", 3)), ("4", 2));
    check("case Some (1, [2]) { Some (_, [x]) => x | _ => 0 }", Some(("2", 1)), ("2", 1));
    check("(fun (a, _, c) => a + c) (1, 2, 3)", Some(("4", 10)), ("4", 9));
}

#[test]
fn by_name_a_part_is_evaluated_once_for_its_case_and_only_if_it_is_tested() {
    check("case (1 + 1, 2 * 2) { (0, _) => 0 | (1, _) => 1 | (n, _) => n * n }", Some(("4", 4)), ("4", 3));
    check("case (1 + 1, 2 * 2) { (0, 0) => (0, 0) | whole => whole }", Some(("(2, 4)", 3)), ("(2, 4)", 3));
    check("let x = 1 + 1 in case (x, x) { (2, 2) => 0 | _ => 1 }", Some(("0", 3)), ("0", 4));
    check("case (error, [1 + 1]) { (_, []) => 0 | (_, [2]) => 1 | (0, _) => 2 | _ => 3 }", None, ("1", 2));
}

#[test]
fn by_name_an_arm_that_cannot_match_still_evaluates_what_comes_first() {
    let program = "case (1 / 0, 2) { (_, 1) => 0 | (0, 1) => 1 | _ => 2 }";
    for engine in [&["run", "-O0"][..], &["run"], &["eval"], &["eval", "--semantics", "structural"]] {
        bigstep(&[engine, &["--by", "name", "-e", program]].concat()).failure(3, &["division by zero"]);
    }
}

#[test]
fn a_comparison_goes_as_far_as_the_first_difference() {
    check("[1 + 1, 2 + 2] == [3, 4 + 4]", Some(("false", 4)), ("false", 2));
    check("compare {b = error, a = 1} {a = 2, b = 1 / 0}", None, ("-1", 1));
    check("compare (Some 100000000000000000000) (Some 1)", Some(("1", 1)), ("1", 1));
}

#[test]
fn a_group_is_one_let_and_a_fix_is_a_step_at_each_use() {
    check("let rec f n = ifz n then 0 else g 0 and g n = f n in f 1", Some(("0", 6)), ("0", 6));
    check(
        "(rec r : {f : num -> num} => {f = fun n => ifz n then 7 else r.f 0}).f 1",
        Some(("7", 8)),
        ("7", 8),
    );
}

#[test]
fn without_types_a_case_or_a_comparison_may_be_stuck() {
    for program in
        ["case Some 1 { Some true => 0 | _ => 1 }", "case 1 { 0 => 0 }", "[abs] == [abs]", "{a = 1}.b"]
    {
        for semantics in SEMANTICS {
            bigstep(&["eval", "--untyped", "--semantics", semantics, "-e", program]).failure(3, &["stuck"]);
        }
        let trace = bigstep(&["trace", "--untyped", "--wrong", "-e", program]);
        assert!(trace.stdout.ends_with("→ wrong\n"), "{trace:?}");
    }
}

#[test]
fn equiv_reduces_the_forms_of_data() {
    let equivalent = |left: &str, right: &str| bigstep(&["equiv", "-e", left, "-e", right]).status == 0;
    assert!(equivalent("{b = 1 + 1, a = x}", "{a = x, b = 2}"));
    assert!(equivalent(
        "data t = A num | B; case A 1 { A n => A (n + 1) | B => B }",
        "data t = A num | B; A 2"
    ));
    assert!(!equivalent("{a = 1, b = 2}", "{a = 2, b = 1}"));
}
