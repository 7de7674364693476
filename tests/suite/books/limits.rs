//! The interpreters and the teaching commands keep the stated limits.

use super::{SEMANTICS, run};
use crate::support::{Scratch, bigstep};

const DEEP: &str = "let rec f n = 1 + f n in f 0";
const LOOP: &str = "let rec f n = f n in f 0";

#[track_caller]
fn all_refuse(flags: &str, program: &str, limit: &str) {
    for semantics in SEMANTICS {
        run(&format!("eval --semantics {semantics} {flags}"), program).failure(4, &[limit]);
    }
}

#[test]
fn endless_recursion_runs_out_of_stack() {
    all_refuse("--max-stack 1M", DEEP, "out of stack (the limit is 1 MiB)");
}

#[test]
fn growing_data_runs_out_of_memory() {
    let programs = [
        "let rec grow s = grow (s ^ s) in grow \"a\"",
        "let rec grow xs = grow (1 :: xs) in grow []",
        "let rec grow f = grow (fun x => f x) in grow (fun x => x)",
        "let rec grow s xs = if |s| < 9999 then grow (s ^ s) xs else grow s ((s ^ \"!\") :: xs) in grow \"a\" []",
    ];
    for program in programs {
        all_refuse("--max-memory 1M", program, "out of memory (the limit is 1 MiB)");
    }
    all_refuse("--max-memory 1M --by name", "let rec ones n = n :: ones 1 in ones 1", "memory");
}

#[test]
fn a_loop_runs_in_constant_space() {
    let program = "let rec go (n : num) : num = ifz n then 0 else go (fst (n - 1, [n, n])) in go 5000";
    for semantics in SEMANTICS {
        let output = run(&format!("eval --max-stack 64K --max-memory 64K --semantics {semantics}"), program);
        assert_eq!(output.success(), "0\n");
    }
}

#[test]
fn walking_an_endless_list_takes_constant_space() {
    let program = "let rec from n = n :: from (n + 1);
        let rec find xs = case xs { [] => 0 | x :: r => if x == 20000 then x else find r }; find (from 0)";
    assert_eq!(run("eval --by name --max-stack 64K --max-memory 64K", program).success(), "20000\n");
}

#[test]
fn fuel_also_bounds_enormous_numbers_and_outputs() {
    all_refuse("--fuel 1000", "let rec f n = f (n * n) in f 3", "fuel");
    all_refuse("--fuel 1000", &format!("let x = [] in {} x", "let x = [x, x] in ".repeat(60)), "fuel");
}

#[test]
fn a_term_that_is_large_only_when_written_out_is_no_trouble() {
    let program = format!("let f x = x; {} ifz 0 then 1 else f 0", "let f (x : num) = f (f x); ".repeat(80));
    for semantics in SEMANTICS {
        assert_eq!(run(&format!("eval --semantics {semantics}"), &program).success(), "1\n");
    }
    assert!(run("trace", &program).success().ends_with("→ 1\n"));
    run("trace --expand", &program).failure(4, &["size limit"]);
}

#[test]
fn traces_and_trees_of_endless_programs_end() {
    run("trace --fuel 50", LOOP).failure(4, &["fuel"]);
    run("trace", "let rec grow s = grow (s ^ s) in grow \"a\"").failure(4, &["size limit"]);
    for judgement in ["evaluation", "environment", "cost"] {
        run(&format!("derive {judgement}"), DEEP).failure(4, &["too large", "5000"]);
    }
}

#[test]
fn sets_that_are_too_large_are_refused() {
    bigstep(&["enumerate", "--depth", "4"]).failure(4, &["--count"]);
    bigstep(&["enumerate", "--depth", "99", "--count"]).failure(4, &["limit"]);
}

#[test]
fn every_dynamics_copes_with_a_deep_term() {
    let scratch = Scratch::new();
    scratch.write("sum.e", vec!["1"; 20_000].join(" + "));
    for semantics in SEMANTICS {
        assert_eq!(scratch.bigstep(&["eval", "--semantics", semantics, "sum.e"]).success(), "20000\n");
    }
    scratch.bigstep(&["derive", "step", "sum.e"]).failure(4, &["too large"]);
}
