//! `difftest --against --untyped`: the faults that no typed program shows, and the scores for them.

use serde_json::Value;

use super::against::{EVAL, student, witness};
use super::interpreter::Mistake::{self, AppliesNumbers, Lazy, LeaksCallersVariables, UnboundIsZero};
use crate::support::{Scratch, bigstep};

fn grade(mistakes: &[Mistake], flags: &str) -> crate::support::Outcome {
    student(mistakes, &format!("--fragment fae --untyped --random 300 {flags}"))
}

#[test]
fn each_fault_alone_is_found_within_300_programs() {
    assert!(!witness(grade(&[UnboundIsZero], "")).contains('{'));
    assert_eq!(witness(grade(&[AppliesNumbers], "")), "{0 0}");
    assert!(witness(grade(&[LeaksCallersVariables], "")).contains("{fun "));
    witness(grade(&[], "--by name"));
    witness(grade(&[Lazy], "--by value"));
}

#[test]
fn a_right_interpreter_passes() {
    assert!(grade(&[], "").success().starts_with("300 programs: 300 agreed"));
    assert!(grade(&[Lazy], "--by name").success().contains(" 0 differed"));
    for (fragment, notation) in [("e", "abstract"), ("arith", "infix"), ("full", "curly"), ("all", "infix")] {
        let command = format!("{EVAL} --untyped {{}}");
        let flags = ["--untyped", "--random", "40", "--fragment", fragment, "--print-as", notation];
        assert!(
            bigstep(&[&["difftest", "--against", &command], &flags[..]].concat())
                .success()
                .contains("stuck term")
        );
    }
}

#[test]
fn four_faults_together_get_an_example_each() {
    let outcome = grade(
        &[UnboundIsZero, AppliesNumbers, LeaksCallersVariables],
        "--by name --keep-going --format json",
    );
    let report: Value = serde_json::from_str(&outcome.stdout).unwrap();
    outcome.failure(5, &["differences"]);
    let mut kinds = Vec::from_iter(
        report["faults"].as_array().unwrap().iter().map(|fault| fault["kind"].as_str().unwrap()),
    );
    kinds.sort_unstable();
    assert_eq!(kinds, ["open", "open", "strategy", "stuck"], "{report}");
    let scores = report["kinds"].as_object().unwrap();
    assert_eq!(scores.values().map(|score| score["programs"].as_u64().unwrap()).sum::<u64>(), 300);
    assert_eq!(scores["value"]["differed"], 0);
}

#[test]
fn a_teachers_file_may_be_stuck_or_open() {
    let scratch = Scratch::new();
    scratch.write("open.plai", "{+ 1 x}");
    let against =
        |command: &str| scratch.bigstep(&["difftest", "--untyped", "open.plai", "--against", command]);
    against("false {}").success();
    against("echo 1 # {}").failure(5, &[]);
    scratch.bigstep(&["difftest", "open.plai", "--against", "false {}"]).failure(1, &["not defined"]);
    let of_prelude =
        ["difftest", "--untyped", "--fragment", "fae", "-e", "{+ 1 sum}", "--against", "false {}"];
    scratch.bigstep(&of_prelude).failure(2, &["prelude"]);
}

#[test]
fn a_command_that_fails_at_once_is_told_of_the_notations() {
    let command = format!("{EVAL} --notation curly {{}}");
    for flags in [&["--random", "5"][..], &["--random", "5", "--keep-going"]] {
        let arguments = [&["difftest", "--fragment", "arith", "--against", &command], flags].concat();
        bigstep(&arguments).failure(5, &["--print-as curly"]);
    }
}

#[test]
fn a_program_tells_the_strategies_apart_though_the_other_takes_long_or_never_ends() {
    for (by, program) in [
        ("value", "let rec s n = if n == 0 then 0 else s (n - 1); let u = 1 / 0 in s 200"),
        ("name", "{with {u {{fun {x} {x x}} {fun {x} {x x}}}} 1}"),
    ] {
        let command = format!("{EVAL} --untyped --by {by} {{}}");
        let flags = ["--untyped", "--keep-going", "--by", by, "-e", program, "--against", &command];
        let card = bigstep(&[&["difftest"], &flags[..]].concat()).success();
        assert!(card.contains("tell by value from by name      1 of 1"), "{card}");
    }
}
