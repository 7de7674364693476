//! The command `difftest`, as a user runs it. The wrong passes are tested in `src/tools/difftest/tests/`.

mod against;
mod cost;
mod grading;
mod interpreter;

use std::fs;
use std::process::Command;

use crate::support::{Outcome, Scratch, bigstep, finish};

/// The lines under one heading of a report.
fn section(report: &str, heading: &str) -> Vec<String> {
    let lines = report.lines().skip_while(|line| !line.starts_with(heading)).skip(1);
    lines.map_while(|line| line.strip_prefix("    ")).map(str::to_owned).collect()
}

/// Runs a command line in which `bigstep` is the one under test.
fn run_shell(line: &str) -> Outcome {
    let script = format!("bigstep() {{ \"$0\" \"$@\"; }}; {line}");
    finish(Command::new("sh").args(["-c", &script, env!("CARGO_BIN_EXE_bigstep")]), b"")
}

#[test]
fn an_executable_may_show_a_control_character_in_its_message_as_a_picture() {
    let report = bigstep(&["difftest", "-e", r#"fail "a\u{0}""#]).success();
    assert!(report.starts_with("1 program: 1 agreed"), "{report}");
}

#[test]
fn the_summary_does_not_depend_on_the_number_of_threads() {
    let [one, four] = ["1", "4"]
        .map(|jobs| bigstep(&["difftest", "--random", "24", "--seed", "5", "--jobs", jobs]).success());
    assert_eq!(one, four);
    for words in
        ["24 programs: ", " 0 differed", "By construct", "Changed by each pass", "1 by an executable at -O1"]
    {
        assert!(one.contains(words), "{one}");
    }
}

#[test]
fn a_program_can_be_had_again_by_its_seed_and_number() {
    let list = |options: &[&str]| bigstep(&[&["difftest", "--list"], options].concat()).success();
    let third = list(&["--seed", "4", "--start", "2", "--random", "1"]);
    assert!(list(&["--seed", "4", "--random", "3"]).ends_with(&third));
    assert_ne!(list(&["--seed", "5", "--start", "2", "--random", "1"]), third);
}

#[test]
fn a_file_may_have_data_tests_and_the_prelude() {
    let scratch = Scratch::new();
    scratch.write("tested.e", "data t = A | B num; test nth [A] 0 == B 1; map B (sort [2, 1]); chr (-1)");
    let summary = scratch.bigstep(&["difftest", "tested.e"]).success();
    assert!(summary.starts_with("1 program: 1 agreed"), "{summary}");
    let summary = scratch.bigstep(&["difftest", "--mutate", "tested.e", "--random", "20"]).success();
    assert!(summary.starts_with("20 programs: 20 agreed"), "{summary}");
}

#[test]
fn mutants_are_compared_and_can_be_had_again() {
    let scratch = Scratch::new();
    scratch.write(
        "fib.e",
        "input n : num = 41; let rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2); fib n",
    );
    scratch
        .write("linked.e", "input f : num -> list str; f 1")
        .write("loop.e", "let rec loop n = loop n; loop 0");
    let summary = scratch.bigstep(&["difftest", "--mutate", "fib.e", "linked.e", "--random", "20"]).success();
    assert!(summary.starts_with("20 programs: 20 agreed"), "{summary}");

    let list = |options: &[&str]| {
        scratch.bigstep(&[&["difftest", "--list", "--mutate", "fib.e"], options].concat()).success()
    };
    let third = list(&["--start", "2", "--random", "1"]);
    assert!(list(&["--random", "3"]).ends_with(&third));
    assert_ne!(list(&["--start", "3", "--random", "1"]), third);

    scratch
        .bigstep(&["difftest", "--mutate", "loop.e"])
        .failure(4, &["`loop.e` is left out", "no program is left"]);
    scratch.bigstep(&["difftest", "--mutate", "-e", ""]).failure(4, &["is left out"]);
    scratch.bigstep(&["difftest", "--mutate"]).failure(2, &["PROGRAM"]);
}

#[test]
fn a_program_that_waits_to_be_linked_is_given_something() {
    let summary = bigstep(&["difftest", "-e", "input f : num -> num; input n : num; f n", "n=3"]).success();
    assert!(summary.starts_with("1 program: 1 agreed"), "{summary}");
    let summary = bigstep(&["difftest", "-e", r#"input f : ? -> ?; f true ^ "a""#]).success();
    assert!(summary.contains("1 on a value"), "{summary}");
}

#[test]
fn a_threshold_can_be_lowered_but_not_raised() {
    let clif =
        |threshold: &str| bigstep(&["emit", "clif", "--threshold", threshold, "-e", "input n : num; n; n"]);
    assert!(clif("split=0,piece=1").success().contains("main_piece"));
    assert!(!clif("piece=1").success().contains("main_piece"));
    clif("piece=0").failure(2, &["from 1 to 250"]);
    clif("split=9999").failure(2, &["from 0 to 1500"]);
    clif("splits=1").failure(2, &["split=1500"]);
}

#[test]
fn every_small_program_is_compared() {
    // Three constants, three operators on `0`, and the same on `succ 0` and on `pred 0`.
    let summary = bigstep(&["difftest", "--fragment", "arith", "--exhaustive", "3"]).success();
    assert!(summary.starts_with("12 programs: 12 agreed"), "{summary}");
    let summary = bigstep(&["difftest", "--exhaustive", "2"]).success();
    assert!(summary.contains(" 0 inconclusive, 0 differed"), "{summary}");
}

#[test]
fn files_and_folders_are_compared_with_their_errors_and_inputs() {
    let scratch = Scratch::new();
    fs::create_dir_all(scratch.path().join("all/more")).expect("the folders are made");
    scratch.write("all/a.e", "input n : num; 1; 7 / n").write("all/more/b.PLAI", "{+ 1 2}");
    scratch.write("all/notes.txt", "no program").write("c", "plus(num[1]; error)");
    let summary = scratch.bigstep(&["difftest", "all", "c", "n=0"]).success();
    assert!(summary.starts_with("3 programs: 3 agreed"), "{summary}");
    assert!(summary.contains("1 on `error`, 1 on a value, 1 on division by zero"), "{summary}");
    assert!(summary.contains("3 by an executable at -O0"), "{summary}");
}

#[test]
fn a_run_that_meets_a_limit_is_never_agreement() {
    let scratch = Scratch::new();
    scratch.write("loop.e", "let rec loop n = loop n; loop 0").write("fine.e", "1");
    let outcome = scratch.bigstep(&["difftest", "loop.e", "--fuel", "1000"]);
    assert!(outcome.stdout.starts_with("1 program: 0 agreed, 1 inconclusive"), "{outcome:?}");
    outcome.failure(4, &["--fuel"]);
    let summary = scratch.bigstep(&["difftest", "loop.e", "fine.e", "--fuel", "1000"]).success();
    assert!(summary.contains("1 with no fuel left in the reference (first: loop.e)"), "{summary}");
}

#[test]
fn without_a_linker_the_rest_is_still_compared() {
    let summary =
        finish(Scratch::new().command(&["difftest", "-e", "1"]).env("CC", "./missing"), b"").success();
    assert!(summary.contains("1 agreed") && summary.contains("No executables were tested"), "{summary}");
}

#[test]
fn bad_programs_and_calls_get_their_messages() {
    let scratch = Scratch::new();
    fs::create_dir(scratch.path().join("empty")).expect("the folder is made");
    scratch.write("good.e", "1").write("bad.e", "1 + true").write("needs.e", "input n : num; n");
    scratch.bigstep(&["difftest", "good.e", "bad.e"]).failure(1, &["bad.e:1:5"]);
    scratch.bigstep(&["difftest", "needs.e"]).failure(2, &["`n` has no value"]);
    scratch.bigstep(&["difftest", "good.e", "n=1"]).failure(2, &["no program has such an input"]);
    scratch.bigstep(&["difftest", "missing.e"]).failure(2, &["missing.e"]);
    scratch.bigstep(&["difftest", "empty"]).failure(2, &["no programs in `empty`"]);
    scratch.bigstep(&["difftest", "--jobs", "0"]).failure(2, &["--jobs"]);
}
