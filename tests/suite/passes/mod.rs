//! A small program for each pass, and a snapshot of what the pass makes of it.

mod translation;

use crate::support::bigstep;

const MAP: &str = "let rec map f xs = case xs { [] => [] | x :: r => f x :: map f r };";

/// The pass must matter to the program, and the program must be right with and without it.
fn check(pass: &str, strategy: &str, program: &str) {
    let with = |words: &[&str]| bigstep(&[words, &["--by", strategy, "-e", program]].concat()).success();
    assert_ne!(with(&["emit", "rc"]), with(&["emit", "rc", "--skip", pass]), "{pass} makes no difference");
    assert_eq!(with(&["run", "--verify"]), with(&["run", "--verify", "--skip", pass]));
    insta::with_settings!({ description => program, omit_expression => true }, {
        insta::assert_snapshot!(pass, with(&["emit", "opt", "--after", pass]));
    });
}

#[test]
fn simplify_folds_what_is_known() {
    check(
        "simplify",
        "value",
        "input n : num = 3; let p = (n, 2) in if snd p * 3 == 6 then fst p - 1 - 2 else error",
    );
}

#[test]
fn prune_drops_what_only_feeds_itself() {
    check(
        "prune",
        "value",
        "input n : num = 3; let rec f n unused = ifz n then 0 else f (n - 1) (n :: unused); f n []",
    );
}

#[test]
fn outline_moves_cold_branches_out_of_a_loop() {
    let program = "input n : num = 3; let rec f n a = if n == 0 then a * a * a * a * a * a * a * a * a else
        f (n - 1) (if a < 0 then a + a + a + a + a + a + a + a + a else a); f n 2";
    let with = |words: &[&str]| bigstep(&[words, &["--threshold", "outlined=16", "-e", program]].concat());
    assert_eq!(with(&["run", "--verify"]).success(), "512\n");
    insta::assert_snapshot!("outline", with(&["emit", "opt", "--after", "outline"]).success());
}

#[test]
fn inline_copies_a_small_function() {
    check("inline", "value", "input n : num = 3; let square x = x * x; square n + square (n + 1)");
}

#[test]
fn constants_reach_into_a_loop() {
    check(
        "constants",
        "value",
        "input n : num = 3; let rec f n x m = ifz n then x else f (n - 1) (x * 7 % m) m; f n 1 1000",
    );
}

#[test]
fn thread_turns_and_into_branches() {
    check("thread", "value", "input n : num = 3; if n > 1 and n < 9 then n + 1 else n * 2");
}

#[test]
fn sink_builds_a_pair_only_where_it_is_needed() {
    check("sink", "value", "input n : num = 3; fun q => let p = (n, n) in if n > 1 then p else q");
}

#[test]
fn strict_evaluates_what_is_forced_first() {
    check("strict", "name", "input n : num = 9; let rec f x = if x < 2 then x else f (x / (x - 1)); f n");
}

#[test]
fn eager_does_cheap_arithmetic_at_once() {
    check(
        "eager",
        "name",
        "input n : num = 3; let rec f n sum = ifz n then sum else f (n - 1) (sum + n); f n 0",
    );
}

#[test]
fn eager_if_short_tests_its_numbers_first() {
    let sum = "let rec f n sum = ifz n then sum else f (n - 1) (sum + n);";
    check("eager-if-short", "name", &format!("input n : num = 3; {sum} f n 100000000000000000000"));
}

#[test]
fn arity_turns_a_state_monad_into_a_loop() {
    let count =
        "let rec count n = ifz n then fun s => s else let rest = count (n - 1) in fun s => rest (s + n);";
    check("arity", "value", &format!("input n : num = 3; {count} count n 0"));
}

#[test]
fn specialise_copies_map_for_its_function() {
    check(
        "specialise",
        "value",
        &format!("input n : num = 3; {MAP} let k = n + 1 in map (fun x => x * k) [n]"),
    );
}

#[test]
fn unbox_returns_two_results() {
    check(
        "unbox",
        "value",
        "input n : num = 3; let rec f n a b = ifz n then (a, b) else f (n - 1) b (a + b); fst (f n 0 1)",
    );
}

#[test]
fn unbox_returns_an_option_with_a_flag() {
    let program =
        "input n : num = 3; let rec f n = ifz n then None else if n < 9 then Some n else f (n / 2); f n";
    let unboxed = bigstep(&["emit", "opt", "--after", "unbox", "-e", program]).success();
    assert!(unboxed.contains("return n, true"), "{unboxed}");
    assert_eq!(bigstep(&["run", "--verify", "-e", program]).success(), "Some 3\n");
}

#[test]
fn accumulate_turns_a_sum_into_a_loop() {
    check(
        "accumulate",
        "value",
        "input n : num = 3; let rec sum xs = case xs { [] => 0 | x :: r => x + sum r }; sum [n]",
    );
}

#[test]
fn unroll_inlines_a_function_into_itself() {
    check("unroll", "value", "input n : num = 3; let rec f n = ifz n then 1 else 2 * f (n - 1); f n");
}

#[test]
fn base_cases_are_tested_in_the_caller() {
    let program = "input n : num = 3; let rec f g n = ifz n then 1 else g (f g (n - 1)); let run = f (fun x => x); (run n, f)";
    check("base-cases", "value", program);
}

#[test]
fn hoist_reads_a_record_before_the_call_that_gets_a_field() {
    check("hoist", "value", "fun g p => g (fst p) + snd p");
}

#[test]
fn modulo_cons_builds_a_list_in_a_loop() {
    check(
        "modulo-cons",
        "value",
        "input n : num = 3; let rec range n = ifz n then [] else n :: range (n - 1); range n",
    );
}

#[test]
fn speculate_adds_a_version_for_small_numbers() {
    check("speculate", "value", "input n : num = 4611686018427387903; n; n + 1");
}

#[test]
fn ranges_drop_checks_that_cannot_fail() {
    check(
        "ranges",
        "value",
        "input n : num = 9; let rec f n = if n < 2 then n + 1 else f ((n - 1) / 2); f n",
    );
}

#[test]
fn ranges_move_an_offset_across_a_test_for_small_numbers_alone() {
    let program = "input n : num = 9; if n - 1 == 0 then 7 else 8";
    assert!(!bigstep(&["emit", "opt", "-e", program]).success().contains("n - 1"));
    assert!(bigstep(&["emit", "opt", "--general", "-e", program]).success().contains("n - 1"));
}

#[test]
fn ranges_narrow_an_offset_with_its_base() {
    let program = "input n : num = 9; let m = n - 5 in if m > 0 then m / 2 else m";
    let listing = bigstep(&["emit", "opt", "-e", program]).success();
    assert!(listing.contains("if n > 5") && listing.contains("m / 2 unchecked"), "{listing}");
}

#[test]
fn plain_variables_are_not_counted() {
    check("plain", "value", "input n : num = 3; let m = n + 1 in (m, m)");
    assert!(
        !bigstep(&["emit", "rc", "-e", "input n : num; let m = n + 1 in (m, m)"]).success().contains("dup")
    );
}

#[test]
fn borrow_leaves_counting_to_the_caller() {
    let last = "let rec last xs x = case xs { [] => x | y :: r => last r y };";
    check("borrow", "value", &format!("input n : num = 3; {last} let xs = [n] in (last xs 0 + 1, xs)"));
}

#[test]
fn borrow_gives_a_function_an_owning_copy_for_its_tail_calls() {
    let program = "input n : num = 3; data e = Get | Add e e | Push e;
        let rec run e stack = case e { Get => stack | Add a b => (case run a stack { [] => run b stack | _ :: r => r })
          | Push a => run a (n :: run a stack) };
        let e = Push (Add Get Get) in (run e [], e)";
    let with = |words: &[&str]| {
        bigstep(&[words, &["--skip", "unroll", "--skip", "base-cases", "-e", program]].concat()).success()
    };
    assert_eq!(with(&["run", "--verify"]), "([], Push (Add Get Get))\n");
    insta::assert_snapshot!("borrow-copy", with(&["emit", "rc"]));
}

#[test]
fn thread_passes_the_fields_of_a_new_option() {
    let program = "input n : num = 3; case (if n > 0 then Some (n / 2) else None) { None => 0 | Some half => half + 1 }";
    assert_eq!(bigstep(&["run", "--verify", "-e", program]).success(), "2\n");
    assert!(!bigstep(&["emit", "rc", "-e", program]).success().contains("Some"));
}

#[test]
fn fuse_opens_a_cell() {
    check(
        "fuse",
        "value",
        "let rec reverse xs ys = case xs { [] => ys | x :: r => reverse r (x :: ys) }; reverse [1] []",
    );
}

#[test]
fn reuse_fills_a_dead_cell_again() {
    check(
        "reuse",
        "value",
        "let rec reverse xs ys = case xs { [] => ys | x :: r => reverse r (x :: ys) }; reverse [1] []",
    );
}

#[test]
fn split_cuts_a_large_function_into_pieces() {
    let program = "input n : num = 3; let f x = (if x < 0 then x * x * x else x + x + x) - x; f n";
    let with = |words: &[&str]| {
        bigstep(&[words, &["-O0", "--threshold", "split=8,piece=4", "-e", program]].concat())
    };
    assert_eq!(with(&["run", "--verify"]).success(), "6\n");
    insta::assert_snapshot!("split", with(&["emit", "rc"]).success());
}

#[test]
fn split_turns_rows_of_drops_into_calls_that_share_their_work() {
    let program = r#"let f n a b c d e g = if n == 0 then 0 else if a == b then 1 else |c ^ d ^ e ^ g|;
        f 1 (show 1) (show 1) (show 2) (show 3) (show 4) (show 5)"#;
    let with = |words: &[&str]| {
        bigstep(&[words, &["-O0", "--threshold", "split=0,drops=2", "-e", program]].concat()).success()
    };
    assert_eq!(with(&["run", "--verify"]), "1\n");
    insta::assert_snapshot!("split-drops", with(&["emit", "rc"]));
}
