//! Steps that can be read: functions keep their names, and long terms are folded.

use super::run;
use crate::support;

const FACT: &str = "let rec fact n = if n == 0 then 1 else n * fact (n - 1);";

/// The terms of a trace.
fn terms(command: &str, program: &str) -> Vec<String> {
    let text = run(command, program).success();
    let first = text.lines().next().map(str::trim);
    first
        .into_iter()
        .chain(text.lines().filter_map(|line| line.strip_prefix("→ ")))
        .map(String::from)
        .collect()
}

#[test]
fn the_trace_of_a_factorial_fits_a_terminal_and_that_of_queens_is_small() {
    let text = run("trace", &format!("{FACT} fact 3")).success();
    assert!(text.lines().all(|line| line.chars().count() <= 80) && !text.contains('…'), "{text}");
    assert!(text.contains("→ 3 * (2 * fact 1)\n"), "{text}");
    let queens = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/queens.e");
    assert!(support::bigstep(&["trace", queens, "n=4"]).success().len() < 500_000);
}

#[test]
fn a_name_stands_for_one_function() {
    let groups = "let rec even n = n == 0 or odd (n - 1) and odd n = n != 0 and even (n - 1); even 1";
    assert_eq!(
        terms("trace", groups)[..4],
        ["even 1", "1 == 0 or odd (1 - 1)", "false or odd (1 - 1)", "odd (1 - 1)"]
    );
    assert_eq!(terms("trace", "let f x = 1; let g = f; let f x = 2; f g")[0], "f₂ f");
    assert_eq!(terms("trace", "let f x = x; let g y = fun f => y; g f")[1], "fun f1 => f");
    assert_eq!(
        terms("trace", "(rec f x => if x then 0 else f true) false")[..2],
        ["(rec f x => if x then 0 else f true) false", "if false then 0 else f true"]
    );
    let twice = terms("trace", "let t n = let rec go k = k in go n; t 0 + t 1");
    assert!(twice.contains(&"0 + let rec go k = k in go 1".to_owned()), "{twice:?}");
    let hiding = terms("trace", "let foldl x = x; foldl (length [1])");
    assert!(hiding[0] == "foldl (length [1])" && hiding[1].starts_with("foldl (foldl₂ "), "{hiding:?}");
    let local = terms("trace", "let g n = abs n; let rec abs n = 7 in abs 1 + g 2");
    assert!(local[1] == "abs₂ 1 + g 2" && local.contains(&"7 + abs 2".to_owned()), "{local:?}");
    let computed = run("trace", "let k y = fun x => x; let a = k 1; let b = k 2; b 3; k 5").success();
    assert!(computed.contains("  b 3\n") && computed.ends_with("→ fun x => x\n"), "{computed}");
    assert_eq!(terms("trace --by name", "abs (abs 1)")[0], "abs (abs 1)");
}

#[test]
fn derivations_and_latex_have_the_names_and_json_and_expand_the_bodies() {
    let program = format!("{FACT} fact 0 == 1 and true");
    let bodies = |command: &str| run(command, &program).success().matches("rec").count();
    for command in ["trace", "trace --format latex", "derive step", "derive evaluation", "derive environment"]
    {
        assert!(bodies(&format!("{command} --expand")) > bodies(command), "{command}");
    }
    assert_eq!(bodies("trace"), 0);
    for command in ["trace --format json", "derive step --format json", "derive cost --format json"] {
        let json = run(command, &program).success();
        assert!(json.contains("if (rec fact n => ") && !json.contains(" and "), "{json}");
    }
}

#[test]
fn connectives_are_as_written_and_a_condition_that_is_an_if_has_brackets() {
    for term in [
        "(true or false) and (false or true and true)",
        "if (if true then false else true) then 1 else 2",
        "if true then false else false",
        "{or {and true false} true}",
    ] {
        assert_eq!(terms("trace", term)[0], term);
    }
}

#[test]
fn a_long_term_is_folded_around_its_redex_and_a_value_never() {
    let program = "let rec down n = if n == 0 then [] else n :: down (n - 1); down 40";
    let folded = terms("trace", program);
    let (value, before) = folded.split_last().unwrap();
    assert!(
        before.iter().all(|term| term.chars().count() <= 100)
            && value.starts_with("[40, 39")
            && !value.contains('…')
    );
    assert!(
        before.iter().any(|term| term.starts_with("… (… :: ") && term.contains("2 :: down 1")),
        "{before:?}"
    );
    assert!(!terms("trace --expand", program).concat().contains('…'));
}

#[test]
fn an_unbound_name_is_stuck_only_when_it_is_reached_and_wrong_reads_back() {
    for semantics in super::SEMANTICS {
        let outcome = run(&format!("eval --untyped --semantics {semantics}"), "if true then abs 1 else y; y");
        assert_eq!(outcome.stdout, "1\n");
        outcome.failure(3, &["stuck", "nothing binds"]);
    }
    assert_eq!(run("eval --untyped --by name", "{with {x y} 1}").success(), "1\n");
    run("eval", "y").failure(1, &["not defined", "--untyped"]);
    let steps = run("trace --untyped --wrong", "pred wrong");
    assert!(steps.stdout.contains("E-Pred-Wrong\n→ wrong"), "{steps:?}");
    assert_eq!(run("eval --untyped", "let wrong = 1; wrong").success(), "1\n");
}

#[test]
fn a_funny_rule_is_taken_and_the_other_steps_are_shown() {
    let text = run("trace --add-rule funny1", "if true then 0 else 1").success();
    assert!(text.contains("E-Funny1\n    or by E-IfTrue → 0\n→ 1"), "{text}");
    let trees = run("derive step --add-rule funny2", "if true then pred 0 else 1").success();
    assert!(trees.contains("E-Funny2") && trees.contains("E-IfTrue"), "{trees}");
    run("derive cost --add-rule funny1", "0").failure(2, &["`derive step`"]);
}
