//! `difftest --against`: other implementations, right, wrong and broken.

use std::process::Command;
use std::{fs, thread};

use super::interpreter::{self, Mistake};
use super::{run_shell, section};
use crate::support::{Outcome, Scratch, bigstep, finish};

pub const EVAL: &str = concat!("'", env!("CARGO_BIN_EXE_bigstep"), "' eval");

/// Tests the student's interpreter. It runs in this process, and the command talks to it by two named pipes.
pub fn student(mistakes: &[Mistake], flags: &str) -> Outcome {
    let mistakes = mistakes.to_vec();
    let scratch = Scratch::new();
    let pipes = ["request", "reply"].map(|name| scratch.path().join(name));
    finish(Command::new("mkfifo").args(&pipes), b"").success();
    let serve = move || {
        while let Ok(program) = fs::read_to_string(&pipes[0]) {
            let reply = interpreter::run(&program, &mistakes).unwrap_or_default();
            fs::write(&pipes[1], reply).expect("the command waits for a reply");
        }
    };
    thread::Builder::new().stack_size(256 << 20).spawn(serve).expect("a thread");
    // `grep` fails on an empty reply.
    let command = "cat {} > request; grep -a '' < reply";
    let options = Vec::from_iter(flags.split_whitespace().chain(["--print-as", "curly", "--jobs", "1"]));
    scratch.bigstep(&[&["difftest", "--against", command], &options[..]].concat())
}

/// The shrunk program, which must be one short line.
#[track_caller]
pub fn witness(outcome: Outcome) -> String {
    let program = section(&outcome.stdout, "A difference in");
    outcome.failure(5, &["found a difference: the command"]);
    assert!(matches!(&program[..], [line] if line.len() <= 80), "{program:?}");
    program.concat()
}

#[test]
fn a_linked_program_is_given_whole() {
    let script = "bigstep difftest --random 30 --fragment all --against 'bigstep eval {}'";
    finish(&mut Scratch::new().shell(script), b"").success();
}

#[test]
fn each_classic_mistake_is_found_and_shrunk_to_one_line() {
    for (mistake, fragment, sign) in [
        (Mistake::RoundsDown, "e", "{/ "),
        (Mistake::Overflows, "e", "{"),
        (Mistake::CountsBytes, "e", "{len "),
        (Mistake::LazyLet, "e", "{with "),
        (Mistake::DynamicScope, "fae", "{fun "),
        (Mistake::NegativePred, "arith", "{pred 0}"),
    ] {
        let program = witness(student(&[mistake], &format!("--fragment {fragment}")));
        println!("{mistake:?}: {program}");
        assert!(program.contains(sign), "{mistake:?}: {program}");
    }
}

#[test]
fn a_wrong_boundary_of_a_comparison_is_found_and_shrunk_to_one_line() {
    let command = format!("sed 's/ <= / < /g' {{}} | {EVAL} --fuel 1000000 -");
    let program = witness(bigstep(&["difftest", "--against", &command]));
    assert!(program.contains(" <= "), "{program}");
}

#[test]
fn an_interpreter_of_one_book_is_given_only_what_it_knows() {
    for fragment in ["e", "arith", "fae"] {
        let summary = student(&[], &format!("--fragment {fragment} --random 100")).success();
        assert!(summary.starts_with("100 programs: 100 agreed"), "{summary}");
    }
}

#[test]
fn nothing_is_found_against_the_reference_itself() {
    for (notation, strategy) in [("infix", "value"), ("abstract", "name"), ("curly", "value")] {
        let command = format!("{EVAL} --by {strategy} {{}}");
        let options = ["--random", "40", "--print-as", notation, "--by", strategy];
        let summary = bigstep(&[&["difftest", "--against", &command], &options[..]].concat()).success();
        assert!(summary.contains(" 0 differed"), "{summary}");
    }
}

#[test]
fn the_command_is_given_the_whole_language_only_on_request() {
    let list =
        |options: &[&str]| bigstep(&[&["difftest", "--list", "--random", "20"], options].concat()).success();
    let given = list(&["--against", "true"]);
    assert_eq!(given, list(&["--against", "true", "--fragment", "full"]));
    assert!(list(&["--against", "true", "--fragment", "all"]).contains("data "));
    assert!(list(&[]).contains("data ") && !given.contains("data "));
}

#[test]
fn the_command_is_given_no_inputs() {
    let command = format!("! grep input {{}} && {EVAL} {{}}");
    bigstep(&["difftest", "--against", &command, "-e", "input n : num; n * n", "n=12"]).success();
}

#[test]
fn the_commands_in_a_report_repeat_the_difference() {
    let command = format!("sed 's/pred/succ/g' {{}} | {EVAL} -");
    let first =
        bigstep(&["difftest", "--against", &command, "--fragment", "arith", "--seed", "9", "--size", "9"]);
    let commands = section(&first.stdout, "To repeat it");
    assert_eq!(commands.len(), 2, "{first:?}");
    let program = witness(first);
    commands.iter().for_each(|command| assert_eq!(witness(run_shell(command)), program));
}

#[test]
fn the_path_is_passed_whole_however_it_is_quoted_and_is_removed_afterwards() {
    let scratch = Scratch::new();
    let folder = scratch.path().join("it's a \"folder\" $HOME; `x` *");
    fs::create_dir(&folder).expect("the folder is made");
    for argument in ["{}", "'{}'", "\"{}\"", "- < {}"] {
        let mut command =
            scratch.command(&["difftest", "--random", "2", "--against", &format!("{EVAL} {argument}")]);
        finish(command.env("TMPDIR", &folder), b"").success();
    }
    assert_eq!(fs::read_dir(&folder).expect("the folder is there").count(), 0);
}

#[test]
fn a_command_that_cannot_start_is_no_difference() {
    let scratch = Scratch::new();
    scratch.write("not-executable", "");
    for command in ["./missing {}", "./not-executable {}", "cat {} |", "cat '{}"] {
        scratch.bigstep(&["difftest", "--against", command]).failure(2, &["cannot start"]);
    }
    scratch.bigstep(&["difftest", "--against", "cat"]).failure(2, &["has no `{}`"]);
}

#[test]
fn a_command_that_fails_crashes_hangs_or_floods_differs() {
    for (command, program, words) in [
        ("echo oops >&2; false {}", "0", "oops"),
        ("true {}", "error", "finishes"),
        ("kill -s SEGV $$ # {}", "error", "SIGSEGV"),
        ("sleep 100 | cat # {}", "", "has to be stopped"),
        ("yes {}", "", "has to be stopped"),
    ] {
        let outcome = bigstep(&["difftest", "--against", command, "--timeout", "1", "-e", program]);
        assert!(section(&outcome.stdout, "The first to differ").concat().contains(words), "{outcome:?}");
        outcome.failure(5, &[]);
    }
}

#[test]
fn a_signal_ends_the_command_and_removes_its_files() {
    for signals in ["kill -s TERM $PPID", "kill -s HUP $PPID", "while kill -s INT $PPID; do :; done"] {
        let scratch = Scratch::new();
        // The reader of the pipe ends only when the command and its own child have let go of it.
        let command = format!("exec 3> alive; sleep 1000 & {signals}; wait # {{}}");
        let script = format!(
            "mkdir tmp; mkfifo alive; cat alive &
            TMPDIR=$PWD/tmp bigstep difftest --timeout 1000 -e 0 --against '{command}' > /dev/null; wait; ls -A tmp"
        );
        assert_eq!(finish(&mut scratch.shell(&script), b"").stdout, "", "{signals}");
    }
}

#[test]
fn the_command_is_given_the_files_that_a_program_requires() {
    let scratch = Scratch::new();
    scratch
        .write(
            "homework/main.rkt",
            "#lang plait\n(require \"parts/a.rkt\")\n(require \"program.plai\")\n(+ a c)",
        )
        .write("homework/parts/a.rkt", "#lang plait\n(require \"../../b.rkt\")\n(define a (+ b 1))")
        .write("homework/program.plai", "#lang plait\n(define c 3)")
        .write("b.rkt", "#lang plait\n(define b 1)");
    for place in ["bigstep difftest homework/main.rkt", "cd homework; bigstep difftest main.rkt"] {
        let script = format!("{place} --against 'cd /; bigstep eval {{}}'");
        assert!(finish(&mut scratch.shell(&script), b"").success().contains("1 agreed"));
    }
}

#[test]
fn the_list_has_just_what_the_command_would_get() {
    for options in [
        &["--random", "30"][..],
        &["--random", "30", "--fuel", "20", "--print-as", "abstract"],
        &["--random", "5", "--fragment", "arith"],
        &["-e", "input n : num; n * n", "n=12"],
        &["-e", "1   +   1 // as written\n"],
    ] {
        let scratch = Scratch::new();
        let command = format!("(cat {{}}; echo) >> given; {EVAL} {{}}");
        let arguments = [&["difftest", "--jobs", "1", "--against", &command], options].concat();
        let listed = scratch.bigstep(&[&arguments[..], &["--list"]].concat()).success();
        assert!(!scratch.path().join("given").exists());
        scratch.bigstep(&arguments).success();
        assert_eq!(listed, fs::read_to_string(scratch.path().join("given")).expect("the command has run"));
    }
}
