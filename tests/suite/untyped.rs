//! Untyped terms in machine code. `--verify` holds each run to the reference, down to the place where it is stuck.

use crate::support::{Outcome, Scratch, bigstep, finish};

fn run(strategy: &str, text: &str) -> Outcome {
    bigstep(&["run", "--untyped", "--verify", "--by", strategy, "-e", text])
}

#[test]
fn terms_without_a_type_have_their_values() {
    let fix = "(fun f => (fun x => f (fun y => x x y)) (fun x => f (fun y => x x y)))";
    let factorial = format!("{fix} (fun self n => if n == 0 then 1 else n * self (n - 1)) 25");
    for (text, value) in [
        (&*factorial, "15511210043330985984000000"),
        ("if false then 0 else \"a\\n\\u{1}\"", "\"a\\n\\u{1}\""),
        ("[1, true, Some (-1), {b = (), a = fun x => x}]", "[1, true, Some (-1), {a = <fun>, b = ()}]"),
        ("1 :: 2", "[1 | 2]"),
        ("compare [1, true] [2, 3]", "-1"),
        ("case [1, \"x\"] { [] => 0 | [0, 3] => 1 | _ :: rest => rest }", "[\"x\"]"),
        ("x/; (lambda y. y) x", "x"),
    ] {
        for strategy in ["value", "name"] {
            assert_eq!(run(strategy, text).success(), format!("{value}\n"), "{text} by {strategy}");
        }
    }
}

#[test]
fn a_stuck_term_fails_where_it_stands() {
    for (text, needs, place) in [
        ("pred (succ true)", "this needs a number", "1:7"),
        ("1 + (2 3)", "only a function can be applied", "1:6"),
        ("if 0 then 1 else 2", "must be a boolean", "1:1"),
        ("(fun x => x) == 1", "no function in them", "1:1"),
        ("case (1, 2) { (1, true) => 0 | _ => 1 }", "patterns' kind", "1:1"),
        ("{a = 1}.b", "a record with that field", "1:1"),
        ("1 + nobody", "nothing binds this name", "1:5"),
        ("print 1", "needs a string", "1:7"),
    ] {
        for strategy in ["value", "name"] {
            run(strategy, text).failure(3, &["stuck", needs, &format!(":{place}\n")]);
        }
    }
}

#[test]
fn only_by_value_is_an_unused_argument_stuck() {
    run("value", "(fun x => 1) (succ true)").failure(3, &["stuck"]);
    assert_eq!(run("name", "(fun x => 1) (succ true)").success(), "1\n");
}

#[test]
fn a_handler_takes_a_failure_but_no_stuck_term() {
    assert_eq!(run("value", "let r = ref 1; r := true; try 1 / 0 with m => !r").success(), "()\ntrue\n");
    run("value", "try (try succ true with m => 1) with m => 2").failure(3, &["stuck", ":1:10\n"]);
}

#[test]
fn an_executable_takes_its_inputs_and_gets_stuck() {
    let scratch = Scratch::new();
    scratch
        .bigstep(&["build", "--untyped", "-e", "input n : num; succ (ifz n then true else n)", "-o", "a"])
        .success();
    assert_eq!(finish(&mut scratch.shell("./a n=4"), b"").success(), "5\n");
    finish(&mut scratch.shell("./a n=0"), b"").failure(3, &["stuck: this needs a number"]);
}

#[test]
fn the_translation_is_a_typed_program() {
    let printed = bigstep(&["emit", "abt", "--untyped", "-e", "(fun x => x x) (fun y => 7)"]).success();
    assert_eq!(bigstep(&["run", "-e", &printed]).success(), "7\n");
}

#[test]
fn random_terms_agree_with_the_reference() {
    for strategy in ["value", "name"] {
        let report = bigstep(&["difftest", "--untyped", "--by", strategy, "--random", "40"]).success();
        assert!(report.contains("a stuck term"), "{report}");
    }
}
