//! Programs to test with: a seed goes in, and a closed, well-typed program that finishes comes out.
//!
//! The generator reads the typing rules backwards (Pałka, Claessen, Russo and Hughes, 2011): to make a term
//! of a type, it picks a rule with that conclusion and makes a term for each premise. The terms have no
//! spans; print a program and read it back to give it some.

mod build;
mod dice;
mod fragment;
mod functions;
mod items;
mod lists;
mod literals;
mod mutate;
mod operations;
mod polymorphism;
mod recursion;
mod scope;
mod small;
mod steps;
mod tame;
mod terms;
mod types;

#[cfg(test)]
mod tests;

pub use dice::Dice;
pub use fragment::Fragment;
pub use mutate::{mutant, with_inputs_supplied};
pub use small::small_terms;
pub use tame::tamed;

use crate::abt::{Program, Strategy, Term};
use literals::Numbers;
use scope::Scope;

/// What kind of program to make.
#[derive(Clone, Copy, Debug)]
pub struct Recipe {
    pub fragment: Fragment,
    /// The strategy under which the program must finish. By name it may have endless lists.
    pub strategy: Strategy,
    /// Roughly how many nodes to spend. Some programs come out several times as large.
    pub size: usize,
    /// Whether there may be a `rec`.
    pub recursion: bool,
    /// Whether there may be inputs. Each has a default.
    pub inputs: bool,
}

impl Default for Recipe {
    fn default() -> Self {
        Recipe {
            fragment: Fragment::Full,
            strategy: Strategy::ByValue,
            size: 60,
            recursion: true,
            inputs: true,
        }
    }
}

/// Program number `index` of the series that `seed` names, the same on every machine. In a book's fragment
/// it is a single expression.
pub fn program(seed: u64, index: u64, recipe: &Recipe) -> Program {
    match recipe.fragment {
        Fragment::Full => Generator::new(seed, index, recipe).worthwhile_program(),
        Fragment::E | Fragment::Arith | Fragment::Fae => term(seed, index, recipe).into(),
    }
}

/// Like [`program`], but always one closed term.
pub fn term(seed: u64, index: u64, recipe: &Recipe) -> Term {
    let mut generator = Generator::new(seed, index, recipe);
    let goal = generator.printable_type();
    let size = generator.program_size();
    generator.term(&goal, size)
}

/// The steps that one call may be expected to take, counting every time that it is repeated.
const BUDGET: u32 = 12_000;

/// One way to make something at random.
type Draw<T> = fn(&mut Generator) -> T;

struct Generator {
    dice: Dice,
    recipe: Recipe,
    scope: Scope,

    // Drawn once for each program (swarm testing: Groce and others, 2012). If every program had some of
    // everything, nearly all would stop at an early error, and none would be free of big numbers.
    numbers: Numbers,
    /// The weight of a term that fails, against about 100 for all others.
    failures: u32,
    /// The percentage of places that get an annotation.
    annotations: u32,
    /// The percentage of functions that pass on values of any type.
    polymorphism: u32,

    /// How often the term being made is expected to run.
    repeats: u32,
    /// The steps that all terms so far are expected to take.
    work: u32,
    type_variables: u32,
}

impl Generator {
    fn new(seed: u64, index: u64, recipe: &Recipe) -> Generator {
        let mut dice = Dice::new(seed, index);
        let numbers = dice.weighted(&[(40, Numbers::Modest), (35, Numbers::Edges), (25, Numbers::Big)]);
        let failures = dice.weighted(&[(70, 0), (16, 3), (14, 10)]);
        let annotations = if recipe.fragment == Fragment::Full { *dice.pick(&[0, 0, 5, 40]) } else { 0 };
        let polymorphism =
            if recipe.fragment == Fragment::Full { *dice.pick(&[0, 0, 10, 80, 80]) } else { 0 };
        let (recipe, scope) = (*recipe, Scope::default());
        Generator {
            dice,
            recipe,
            scope,
            numbers,
            failures,
            annotations,
            polymorphism,
            repeats: 1,
            work: 0,
            type_variables: 0,
        }
    }

    fn program_size(&mut self) -> usize {
        self.recipe.size / 2 + self.dice.index(self.recipe.size + 1)
    }

    fn is_full(&self) -> bool {
        self.recipe.fragment == Fragment::Full
    }

    /// Makes something that runs `times` as often as its surroundings.
    fn repeated<T>(&mut self, times: u32, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.repeats;
        self.repeats = outer.saturating_mul(times);
        let made = make(self);
        self.repeats = outer;
        made
    }

    /// Notes that this place takes `steps` each time that it runs.
    fn spend(&mut self, steps: u32) {
        self.work = self.work.saturating_add(steps.saturating_mul(self.repeats));
    }

    /// Makes something whose bindings end with it.
    fn scoped<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.len();
        let made = make(self);
        self.scope.truncate(outer);
        made
    }
}
