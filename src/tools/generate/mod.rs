//! Programs to test with: a seed goes in, and a closed, well-typed program that finishes comes out.
//!
//! The generator reads the typing rules backwards (Pałka, Claessen, Russo and Hughes, 2011): to make a term
//! of a type, it picks a rule with that conclusion and makes a term for each premise. The terms have no
//! spans; print a program and read it back to give it some.

mod bulk;
mod cases;
mod data;
mod declarations;
mod dice;
mod effects;
mod entry;
mod failures;
mod fragment;
mod functions;
mod generator;
mod groups;
mod items;
mod library;
mod linking;
mod lists;
mod literals;
mod mutate;
mod operations;
mod patterns;
mod polymorphism;
mod recursion;
mod roles;
mod scope;
mod small;
mod small_numbers;
mod state;
mod steps;
mod terms;
mod trees;
pub(super) mod types;
mod untyped;
mod walks;

#[cfg(test)]
mod tests;

pub use dice::Dice;
pub use fragment::Fragment;
pub use generator::Recipe;
pub use linking::{LIBRARY_NAME, Linkable, linkable};
pub use mutate::{mutant, with_inputs_supplied};
pub use roles::Role;
pub use small::small_terms;
pub use small_numbers::with_small_numbers;
pub use untyped::untyped_program;

use crate::language::abt::{Program, Term};
use generator::{BUDGET, Draw, Generator};

/// One program in so many has bulky values: see `bulk.rs`.
const BULKY_PERIOD: u64 = 10;

/// Program number `index` of the series that `seed` names, the same on every machine. In a book's fragment
/// it is a single expression.
pub fn program(seed: u64, index: u64, recipe: &Recipe) -> Program {
    match recipe.fragment {
        Fragment::All if recipe.recursion && index % BULKY_PERIOD == BULKY_PERIOD - 1 => {
            Generator::new(seed, index, recipe).bulky_program()
        }
        Fragment::Full | Fragment::All => Generator::new(seed, index, recipe).worthwhile_program(),
        Fragment::E | Fragment::Arith | Fragment::Fae | Fragment::Bcfae => term(seed, index, recipe).into(),
    }
}

/// Like [`program`], but always one closed term. No item declares its constructors, and it has nothing from the
/// prelude but primitives.
pub fn term(seed: u64, index: u64, recipe: &Recipe) -> Term {
    let mut generator = Generator::new(seed, index, recipe);
    generator.declare_types();
    let goal = generator.printable_type();
    let size = generator.program_size();
    generator.term(&goal, size)
}
