//! Files of plait under the other commands, and across files. `tests/cases/plait.toml` has their tests' counts.

use crate::support::{Scratch, bigstep, finish};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[test]
fn a_file_keeps_its_tests_in_every_notation() {
    for (file, counts) in [("library", "51 passed, 0 failed"), ("scopes", "11 passed, 4 failed")] {
        for notation in ["infix", "abstract", "curly"] {
            let path = format!("{ROOT}/tests/cases/plait/{file}.rkt");
            let scratch = Scratch::new();
            scratch.write("printed", bigstep(&["emit", "abt", "--print-as", notation, &path]).success());
            let outcome = scratch.bigstep(&["test", "--notation", notation, "printed"]);
            assert_eq!(outcome.stdout.lines().last(), Some(counts), "{file} as {notation}: {outcome:?}");
        }
    }
}

#[test]
fn every_command_takes_a_file() {
    let (scratch, path) = (Scratch::new(), format!("{ROOT}/examples/arithmetic.rkt"));
    assert_eq!(scratch.bigstep(&["run", "--verify", &path]).success(), "42\n");
    scratch.bigstep(&["build", &path, "-o", "built"]).success();
    assert_eq!(finish(&mut scratch.shell("./built"), b"").success(), "42\n");
    scratch.bigstep(&["explore", &path, "-o", "page.html"]).success();
    assert!(std::fs::read_to_string(scratch.path().join("page.html")).unwrap().contains("plusE"));
    let trace = bigstep(&["trace", "-e", "#lang plait (second (list 1 (add1 1)))"]).success();
    assert!(trace.ends_with("→ 2\n"), "{trace}");
}

#[test]
fn a_requirement_that_is_missing_circular_or_foreign_is_named() {
    let scratch = Scratch::new();
    let requiring = |other: &str| format!("#lang plait\n(require \"{other}\")");
    scratch
        .write("a.rkt", requiring("b.rkt"))
        .bigstep(&["run", "a.rkt"])
        .failure(1, &["`b.rkt`", "no such file", "a.rkt:2:10"]);
    scratch
        .write("b.rkt", requiring("a.rkt"))
        .bigstep(&["run", "a.rkt"])
        .failure(1, &["`a.rkt`", "cycle", "b.rkt:2:10"]);
    scratch
        .write("b.rkt", "#lang racket")
        .bigstep(&["run", "a.rkt"])
        .failure(1, &["`b.rkt`", "`#lang plait`"]);
}

#[test]
fn a_file_does_not_pass_on_what_it_requires() {
    let scratch = Scratch::new();
    scratch.write("c.rkt", "#lang plait (define hidden 1)");
    scratch.write("b.rkt", "#lang plait (require \"c.rkt\") (define shown hidden)");
    let run = |term: &str| {
        scratch.write("a.rkt", format!("#lang plait (require \"b.rkt\") {term}")).bigstep(&["run", "a.rkt"])
    };
    assert_eq!(run("shown").success(), "1\n");
    run("hidden").failure(1, &["`hidden` is not defined"]);
}

#[test]
fn what_the_tests_require_is_not_in_scope_at_the_top() {
    let scratch = Scratch::new();
    scratch.write("b.rkt", "#lang plait (define (first list) 7)");
    let tests = "(module+ test (require \"b.rkt\") (test (f) 1) (test (first 0) 7))";
    scratch.write("a.rkt", format!("#lang plait (define (f) (first '(1))) {tests}"));
    assert_eq!(scratch.bigstep(&["test", "a.rkt"]).success(), "2 passed, 0 failed\n");
}
