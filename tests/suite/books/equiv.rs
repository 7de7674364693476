//! `equiv`: PFPL's definitional equivalence.

use crate::support::{Outcome, Scratch, bigstep};

fn equiv(flags: &[&str], left: &str, right: &str) -> Outcome {
    bigstep(&[&["equiv", "-e", left, "-e", right], flags].concat())
}

#[test]
fn pfpl_closed_instances_are_equivalent_and_the_general_law_is_not() {
    assert_eq!(equiv(&[], "1 + 2", "2 + 1").success(), "left:  3\nright: 3\nequivalent\n");
    equiv(&[], "let x be 1 + 2 in x + 3 + 4", "10").success();
    let general = equiv(&[], "x + y", "y + x");
    assert_eq!(
        (general.status, general.stdout.as_str()),
        (5, "left:  x + y\nright: y + x\nnot equivalent\n")
    );
}

#[test]
fn it_is_a_congruence() {
    equiv(&[], "fun x => (fun y => y + x) (1 + 2)", "fun z => 3 + z").success();
    equiv(&[], "if b then 1 + 1 else succ 2", "if b then 2 else (3 : num)").success();
    equiv(&[], "x + 2 * 3", "{+ x 6}").success();
}

#[test]
fn by_value_a_variable_is_a_value_and_an_open_sum_is_not() {
    equiv(&[], "let y be x in y * y", "x * x").success();
    equiv(&[], "let y be x + 1 in y * 2", "(x + 1) * 2").failure(5, &[]);
    equiv(&["--by", "name"], "let y be x + 1 in y * 2", "(x + 1) * 2").success();
}

#[test]
fn substitution_does_not_capture_a_free_variable() {
    equiv(&[], "(fun x => fun y => x) y", "fun z => y").success();
    equiv(&[], "(fun x => fun y => x) y", "fun y => y").failure(5, &[]);
}

#[test]
fn pred_does_not_cancel_succ_of_an_unknown_integer() {
    equiv(&[], "pred (succ x)", "x").failure(5, &[]);
}

#[test]
fn a_branch_that_is_not_taken_need_not_finish() {
    equiv(&[], "let rec f n = ifz n then 1 else n * f (n - 1) in f 5", "120").success();
}

#[test]
fn it_cannot_tell_when_fuel_runs_out() {
    let endless = "let rec f n = f n in f 0";
    equiv(&["--fuel", "100"], endless, "0").failure(4, &["cannot tell", "fuel"]);
    equiv(&["--fuel", "100"], endless, endless).success();
}

#[test]
fn alpha_compares_up_to_renaming_only() {
    equiv(&["--alpha"], "let x be 1 in x + z", "let y be 1 in y + z").success();
    equiv(&["--alpha"], "1 + 2", "3").failure(5, &[]);
    equiv(&["--alpha"], "fun x => y", "fun y => y").failure(5, &[]);
}

#[test]
fn both_terms_need_a_type_and_the_same_one() {
    equiv(&[], "1 + true", "1").failure(1, &["bool"]);
    equiv(&[], "fun (x : num) => x", "fun (x : str) => x").failure(5, &["type"]);
}

#[test]
fn files_keep_their_own_definitions_and_share_their_inputs() {
    let scratch = Scratch::new();
    scratch.write("a.e", "input n : num; let k = 2; n * k").write("b.e", "input n : num; n * (1 + 1)");
    scratch.bigstep(&["equiv", "a.e", "b.e"]).success();
    scratch.bigstep(&["equiv", "a.e", "-e", "n * k"]).failure(5, &[]);
    scratch.bigstep(&["equiv", "a.e"]).failure(2, &["two terms"]);
    scratch.bigstep(&["equiv", "a.e", "-e", "1; 2"]).failure(2, &["one expression"]);
}
