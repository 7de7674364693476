//! The programs of a campaign, before they are made: given, listed, drawn at random, or mutated.

use std::sync::Arc;

use super::case::{Case, Typing, WIDTH, linked, standard_input};
use super::outcome::Origin;
use super::reference;
use crate::language::abt::{Program, Strategy};
use crate::language::inputs;
use crate::language::statics;
use crate::language::syntax::{Notation, print_program};
use crate::tools::generate::{self, Fragment, Linkable, Recipe};

/// The steps that a program may take if it is to be mutated, and that its mutants may. Every pass's result is
/// evaluated, so many short runs find more than a few long ones.
const STEPS_OF_ORIGINAL: u64 = 3000;
const STEPS_OF_MUTANT: u64 = 10_000;
/// One random program in so many is in two files.
const LINKED_EVERY: u64 = 13;

pub enum Job {
    Given(Box<Case>),
    Small(Program),
    Random { seed: u64, index: u64, recipe: Recipe, typing: Typing },
    Mutant { seed: u64, index: u64, original: Arc<Original> },
}

/// A program that mutants are made from.
pub struct Original {
    name: String,
    program: Program,
    recipe: Recipe,
}

impl Job {
    pub fn origin(&self) -> Origin {
        match self {
            Job::Given(case) => Origin::File(case.name()),
            Job::Small(_) => Origin::Small,
            &Job::Random { seed, index, .. } => Origin::Random { seed, index },
            &Job::Mutant { seed, index, ref original } => {
                Origin::Mutant { seed, index, of: original.name.clone() }
            }
        }
    }

    /// The two files, if it is a program that has a library.
    pub fn linkable(&self) -> Option<Linkable> {
        let Job::Random { seed, index, recipe, typing: Typing::Checked } = self else { return None };
        let is_linked =
            recipe.fragment == Fragment::All && recipe.inputs && index % LINKED_EVERY == LINKED_EVERY - 1;
        is_linked.then(|| generate::linkable(*seed, *index, recipe))
    }

    /// The program as one file, with its library linked in.
    pub fn program(&self) -> Program {
        if let Some(files) = self.linkable() {
            return statics::typed_if_possible(linked(&files).expect("the library fits its inputs"));
        }
        match self {
            Job::Given(case) => case.program(),
            Job::Small(program) => program.clone(),
            Job::Random { seed, index, recipe, typing: Typing::Checked } => {
                generate::program(*seed, *index, recipe)
            }
            Job::Random { seed, index, recipe, typing: Typing::Untyped } => {
                generate::untyped_program(*seed, *index, recipe)
            }
            Job::Mutant { seed, index, original } => {
                let Original { program, recipe, .. } = &**original;
                let is_quick = |mutant: &Program| ends_within(STEPS_OF_MUTANT, mutant, recipe.strategy);
                generate::mutant(*seed, *index, program, recipe, is_quick)
            }
        }
    }

    /// The program in this notation, or else in its own or infix.
    pub fn text(&self, notation: Option<Notation>) -> String {
        let own = if let Job::Given(case) = self { case.notation } else { Notation::Infix };
        print_program(&self.program(), notation.unwrap_or(own), WIDTH)
    }
}

impl Original {
    /// None if the program has no term to change, or runs for long even when its numbers are made small.
    pub fn new(case: &Case, recipe: Recipe) -> Option<Original> {
        let program = generate::with_small_numbers(&case.program(), |small| {
            ends_within(STEPS_OF_ORIGINAL, small, recipe.strategy)
        })?;
        (program.size() > 0).then(|| Original { name: case.name(), program, recipe })
    }
}

fn ends_within(steps: u64, program: &Program, strategy: Strategy) -> bool {
    let Ok(inputs) = inputs::bind(program, &[]) else { return false };
    reference::run(program, &inputs, standard_input(program), strategy, reference::brief(steps))
        .limit()
        .is_none()
}
