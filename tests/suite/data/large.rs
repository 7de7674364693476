//! Large types and `case`s give their result, or meet a stated limit.

use crate::support::{Outcome, Scratch};

fn run(program: String) -> Outcome {
    Scratch::new().write("large.e", program).bigstep(&["run", "large.e"])
}

fn joined(count: usize, between: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(between)
}

#[test]
fn a_case_may_have_ten_thousand_arms() {
    let arms = joined(10_000, " | ", |at| format!("{at} => {}", 3 * at));
    assert_eq!(run(format!("input k : num = 7777; case k {{ {arms} | _ => 0 }}")).success(), "23331\n");
}

#[test]
fn arms_that_look_at_different_parts_are_not_multiplied() {
    let arms = joined(2_000, " | ", |at| {
        if at % 2 == 0 { format!("({at}, y) => y") } else { format!("(x, {at}) => -x") }
    });
    assert_eq!(run(format!("input k : num = 1999; case (5, k) {{ {arms} | _ => 0 }}")).success(), "-5\n");
    // A tree that tested no place twice would have 2²⁴ leaves.
    let arms = joined(24, " | ", |arm| {
        format!("({}) => {arm}", joined(48, ", ", |at| if at % 24 == arm { "true" } else { "_" }.into()))
    });
    let subject = joined(48, ", ", |at| format!("k > {}", (at + 4) % 48));
    assert_eq!(run(format!("input k : num = 2; case ({subject}) {{ {arms} | _ => -1 }}")).success(), "-1\n");
}

#[test]
fn a_type_may_have_a_thousand_constructors() {
    let data = joined(1_000, " | ", |at| if at % 2 == 0 { format!("C{at}") } else { format!("C{at} num") });
    let arms =
        joined(
            1_000,
            " | ",
            |at| if at % 2 == 0 { format!("C{at} => {at}") } else { format!("C{at} n => n") },
        );
    let program = format!(
        "data t = {data}; input k : num = 5; let all = [C999 k, C998, C1 2]; let every x = case x {{ {arms} }};
         map every all; map (fun x => case x {{ C998 => 1 | C999 n => n | _ => 0 }}) all; sort all"
    );
    assert_eq!(run(program).success(), "[5, 998, 2]\n[5, 1, 0]\n[C1 2, C998, C999 5]\n");
}

#[test]
fn a_pattern_may_be_deep_but_not_endlessly_wide() {
    let [open, close] = ["Some (", ")"].map(|text| text.repeat(20_000));
    let outcome = Scratch::new()
        .write("deep.e", format!("case None {{ {open}_{close} => 1 | _ => 0 }}"))
        .bigstep(&["eval", "deep.e"]);
    assert_eq!(outcome.success(), "0\n");
    run(format!("fun r => case r {{ {{{}}} => 1 | _ => 0 }}", joined(2_001, ", ", |at| at.to_string())))
        .failure(4, &["too wide"]);
}

#[test]
fn each_test_of_a_wide_record_may_fail_without_naming_every_field() {
    let [pattern, record] = ["0", "k"].map(|field| joined(500, ", ", |_| field.to_owned()));
    let function = format!("fun r => case r {{ {{{pattern}}} => 1 | other => 0 }}");
    assert_eq!(
        run(format!("let make k = {{{record}}}; map ({function}) (map make [0, 7])")).success(),
        "[1, 0]\n"
    );
}

#[test]
fn what_would_never_be_checked_meets_a_limit() {
    let aliases = joined(60, "", |at| format!("type t{} = t{at} * t{at};", at + 1));
    run(format!("type t0 = num; {aliases}")).failure(4, &["a type is too large"]);
    run(format!("data t = {}", joined(65_537, " | ", |at| format!("C{at}"))))
        .failure(4, &["too many constructors"]);

    // Twelve pigeons, eleven holes: one is in none, or two share one. No search by cases shows that quickly.
    let arm = |wanted: &[usize], truth: &str| {
        format!(
            "({}) => 0",
            joined(12 * 11, ", ", |at| if wanted.contains(&at) { truth } else { "_" }.into())
        )
    };
    let homeless = (0..12).map(|pigeon| arm(&Vec::from_iter(11 * pigeon..11 * (pigeon + 1)), "false"));
    let places = (0..12 * 11).flat_map(|at| (at + 11..12 * 11).step_by(11).map(move |other| [at, other]));
    let arms = Vec::from_iter(homeless.chain(places.map(|two| arm(&two, "true")))).join(" | ");
    run(format!("fun p => case p {{ {arms} }}")).failure(4, &["too intricate"]);
}
