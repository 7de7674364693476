//! Programs far deeper and longer than a small stack, or the inline translation, would bear.

use crate::support::{Scratch, large};

#[test]
fn large_programs_give_their_answers_on_every_engine() {
    const SIZE: usize = 1600;
    for shape in large::SHAPES {
        let scratch = Scratch::new();
        scratch.write("large.e", (shape.program)(SIZE));
        for engine in [&["eval"][..], &["run"], &["run", "--by", "name"]] {
            let output = scratch.bigstep(&[engine, &["large.e"]].concat()).success();
            assert_eq!(
                output.lines().last(),
                Some(&*(shape.answer)(SIZE).to_string()),
                "{} by {engine:?}",
                shape.name
            );
        }
    }
}

#[test]
fn a_function_may_capture_and_take_hundreds_of_values() {
    let names = |prefix: &str, between: &str| {
        (0..300).map(|index| format!("{prefix}{index}")).collect::<Vec<_>>().join(between)
    };
    let lets: String = (0..300).map(|index| format!("let a{index} = x + {index} in ")).collect();
    let program = format!(
        "input x : num = 1; let rec hide n f = ifz n then f else hide (n - 1) f;
         {lets} let rec sum n = ifz n then {} else let lazy later = sum (n - 1) + {} in later + later in hide x sum 1;
         hide x (fun {} => {}) {}",
        names("a", " + "),
        names("a", " - "),
        names("p", " "),
        names("p", " + "),
        names("", " ")
    );
    for flags in [["-O0", "--by=value"], ["-O1", "--by=value"], ["-O1", "--by=name"]] {
        assert_eq!(
            crate::support::bigstep(&["run", "--verify", flags[0], flags[1], "-e", &program]).success(),
            "4\n44850\n"
        );
    }
}

#[test]
fn a_function_may_take_more_arguments_than_cranelift_can_pass() {
    let parameters: String = (0..8200).map(|index| format!("a{index} ")).collect();
    let scratch = Scratch::new();
    scratch.write(
        "wide.e",
        format!("input x : num = 1; let f {parameters}= a0 - a8199; f 5 {}", "x ".repeat(8199)),
    );
    for level in ["-O0", "-O1"] {
        assert_eq!(scratch.bigstep(&["run", "--verify", level, "wide.e"]).success(), "4\n");
    }
}

#[test]
fn a_long_closure_that_makes_closures_keeps_the_heap_whole() {
    let program = format!(
        "input x : num = 1;
         let rec app fs y = case fs {{ [] => 0 | f :: r => f y + app r y }};
         let make a = [fun y =>
           let gs = [fun z => z + y] in let b = a{} in let p = b + 1 in let q = b + 2 in
           let hs = [fun z => z + b + p + q] in app gs a + app hs a];
         app (make x) 2",
        " + y".repeat(1600)
    );
    for level in ["-O0", "-O1"] {
        assert_eq!(crate::support::bigstep(&["run", "--verify", level, "-e", &program]).success(), "9610\n");
    }
}

#[test]
fn by_name_a_loop_that_is_too_large_to_optimise_piles_up_no_thunks() {
    let program = "let rec go i sum = if i == 0 then sum else go (i - 1) (sum + i); go 2000000 0";
    let flags = ["--by", "name", "--max-memory", "4M", "--threshold", "optimised=0,speculated=0"];
    assert_eq!(
        crate::support::bigstep(&[&["run", "-e", program], &flags[..]].concat()).success(),
        "2000001000000\n"
    );
}

#[test]
fn a_value_without_end_is_blamed_on_a_place() {
    let program = "let rec from n = n :: from (n + 1); from 0";
    for limit in ["5M", "7M", "20M"] {
        let run = crate::support::bigstep(&["run", "--by", "name", "--max-memory", limit, "-e", program]);
        run.failure(4, &["out of memory", "--> <text>:1:"]);
    }
}
