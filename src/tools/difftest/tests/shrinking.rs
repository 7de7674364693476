//! The shrinker by itself, where the "fault" is something in a program's text.

use super::case;
use crate::language::abt::Program;
use crate::language::stack;
use crate::language::syntax::Notation;
use crate::tools::difftest::Case;
use crate::tools::difftest::Typing;
use crate::tools::difftest::shrink::shrink;
use crate::tools::generate::{self, Recipe};

/// The text of the smallest well-typed program that is found to have all the `marks`.
fn shrunk(program: Program, marks: &[&str]) -> Option<String> {
    let mut smallest = None;
    stack::with_room(0, || {
        shrink(program, |candidate| {
            let Ok(case) = Case::printed(candidate, Notation::Infix, Typing::Checked) else { return false };
            let fails = marks.iter().all(|mark| case.text().contains(mark));
            if fails {
                smallest = Some(case.text().trim_end().to_owned());
            }
            fails
        });
    });
    smallest
}

#[test]
fn arms_fields_members_and_declarations_are_dropped() {
    let cases: [(&str, &[&str]); 6] = [
        ("data t = A | B num t; case B 1 A { A => 1 | B 0 _ => 2 | B n (B 77 A) => n | _ => 3 }", &["77"]),
        (
            "input n : num = 1; case (n, (n, n)) { (0, (1, _)) => 1 | (_, (77, 2)) => 2 | _ => 3 }",
            &["77", "("],
        ),
        ("data t = A and u = B; data v = C; {y = A, x = 77, z = C}", &["x = 77"]),
        ("let rec f x = g x and g y = h 77 and h z = f z; f 1; h 2", &["77", "and"]),
        ("1 + (let rec f x = g x and g y = h 77 and h z = f z in f 1)", &["77", "rec"]),
        ("sum (map (fun x => x + 1) (range 1 (length (77 :: range 1 2))))", &["77", "::"]),
    ];
    let results = cases.map(|(text, marks)| shrunk(case(text).program(), marks).expect("it shrinks"));
    insta::assert_snapshot!(results.join("\n\n"));
}

#[test]
fn random_programs_shrink_around_each_form() {
    for mark in ["\nand ", "case ", "}).", "compare", "T1 "] {
        let programs = (0..).map(|index| generate::program(5, index, &Recipe::default()));
        let cases = programs.map(|program| {
            Case::printed(&program, Notation::Infix, Typing::Checked).expect("it is well typed")
        });
        for original in cases.filter(|case| case.text().contains(mark)).take(4) {
            let smaller = shrunk(original.program(), &[mark]).expect("it shrinks");
            assert!(case(&smaller).program().size() <= 30, "{smaller}");
        }
    }
}
