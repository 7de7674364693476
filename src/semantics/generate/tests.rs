//! What holds of every generated program.

use rustc_hash::FxHashMap;

use super::*;
use crate::language::abt::{Strategy, View};
use crate::language::statics;
use crate::language::syntax::{Notation, print_program};

const FRAGMENTS: [Fragment; 4] = [Fragment::E, Fragment::Arith, Fragment::Fae, Fragment::Full];

#[test]
fn a_fragment_uses_only_its_own_forms() {
    for fragment in FRAGMENTS {
        for index in 0..300 {
            let term = term(1, index, &Recipe { fragment, ..Recipe::default() });
            assert!(fragment.holds(&term), "{fragment:?} {index}");
        }
    }
}

#[test]
fn small_terms_are_all_there() {
    // Three constants; three operators on each smaller term; and at size 4, an `if` of three constants.
    assert_eq!(small_terms(4, Fragment::Arith).count(), 3 + 9 + 27 + (81 + 27));
    // Three numerals, then a function of each and of its own parameter.
    assert_eq!(small_terms(2, Fragment::Fae).count(), 3 + 4);
}

#[test]
fn every_program_is_well_typed() {
    for (fragment, strategy) in
        FRAGMENTS.map(|it| (it, Strategy::ByValue)).into_iter().chain([(Fragment::Full, Strategy::ByName)])
    {
        for index in 0..200 {
            let program = program(2, index, &Recipe { fragment, strategy, ..Recipe::default() });
            let text = print_program(&program, Notation::Infix, 100);
            assert_eq!(statics::check(program, Notation::Infix).err(), None, "{text}");
        }
    }
}

#[test]
fn a_recipe_can_rule_out_recursion_and_inputs() {
    for index in 0..200 {
        let program = program(3, index, &Recipe { recursion: false, inputs: false, ..Recipe::default() });
        let text = print_program(&program, Notation::Infix, 100);
        assert!(!text.contains("rec ") && !text.contains("input "), "{text}");
    }
}

/// If the generator is changed on purpose, so is this snapshot. It must not differ between machines.
#[test]
fn a_seed_gives_the_same_programs_everywhere() {
    let programs =
        (0..3).map(|index| print_program(&program(7, index, &Recipe::default()), Notation::Infix, 100));
    insta::assert_snapshot!(programs.collect::<Vec<_>>().join("\n"));
}

#[test]
fn many_programs_use_one_definition_at_several_types() {
    fn is_used_at_several_types(program: &Program) -> bool {
        let mut seen = FxHashMap::default();
        statics::types_of_parts(program).iter().any(|(part, type_)| match part.view() {
            View::Variable(variable) if !types::has_variable(type_) => {
                *seen.entry(variable.clone()).or_insert(type_.clone()) != *type_
            }
            _ => false,
        })
    }
    let programs = (0..500).map(|index| program(4, index, &Recipe::default()));
    let count = programs.filter(is_used_at_several_types).count();
    assert!(count >= 50, "fewer than one in ten: {count}");
}
