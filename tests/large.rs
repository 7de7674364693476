//! Programs far deeper and longer than a small stack, or the inline translation, would bear.

#[path = "support/large.rs"]
pub mod large;
pub mod support;

use support::Scratch;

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
            support::bigstep(&["run", "--verify", flags[0], flags[1], "-e", &program]).success(),
            "4\n44850\n"
        );
    }
}
