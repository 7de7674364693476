//! The state of the generator. The other files give it its rules.
//!
//! The weights, percentages and sizes in those rules are a matter of taste: they decide only how often each
//! kind of program comes up. Changing one, or the order of two draws, changes the programs that a seed gives.

use super::dice::Dice;
use super::entry::Entry;
use super::fragment::Fragment;
use crate::language::abt::{Datatype, Strategy, Variable};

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
    /// Whether there may be effects in the fragment `all`. By name there never are.
    pub effects: bool,
}

impl Default for Recipe {
    fn default() -> Self {
        Recipe {
            fragment: Fragment::All,
            strategy: Strategy::ByValue,
            size: 60,
            recursion: true,
            inputs: true,
            effects: true,
        }
    }
}

/// How large a program's literals and inputs may be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Magnitude {
    /// Far from any edge.
    Modest,
    /// Up to the largest that fits a tagged word, so that any overflow happens at run time.
    Edges,
    Big,
}

/// What multiplies the weight of each kind of effect. In a program without effects, all are 0.
#[derive(Clone, Copy, Default)]
pub struct EffectWeights {
    pub cells: u32,
    pub handlers: u32,
    pub streams: u32,
}

impl EffectWeights {
    /// These have dice of their own, so that a program without effects does not depend on whether it could have some.
    fn draw(seed: u64, index: u64, recipe: &Recipe) -> EffectWeights {
        let mut dice = Dice::new(seed, !index);
        let mut weight = || *dice.pick(&[0, 1, 1, 2]);
        let weights = EffectWeights { cells: weight(), handlers: weight(), streams: weight() };
        match recipe.fragment {
            Fragment::Bcfae => EffectWeights { cells: 2, ..EffectWeights::default() },
            Fragment::All if recipe.effects && recipe.strategy == Strategy::ByValue && dice.chance(50) => {
                weights
            }
            _ => EffectWeights::default(),
        }
    }

    pub fn total(self) -> u32 {
        self.cells + self.handlers + self.streams
    }
}

/// The steps that one call may be expected to take, counting every time that it is repeated.
pub const BUDGET: u32 = 12_000;

/// One way to make something at random.
pub type Draw<T> = fn(&mut Generator) -> T;

/// A program's bulky values. A number or a string is made from the definition of this variable.
#[derive(Clone)]
pub enum Bulk {
    Number(Variable),
    Text(Variable),
    /// A list of characters. The version for small numbers can run a program that has only these.
    List,
}

pub struct Generator {
    pub dice: Dice,
    pub recipe: Recipe,
    /// The innermost variable is last.
    pub scope: Vec<Entry>,

    // Drawn once for each program (swarm testing: Groce and others, 2012). If every program had some of
    // everything, nearly all would stop at an early error, and none would be free of big numbers.
    pub numbers: Magnitude,
    /// The weight of a term that fails, against about 100 for all others.
    pub failures: u32,
    /// The percentage of places that get an annotation.
    pub annotations: u32,
    /// The percentage of functions that pass on values of any type.
    pub polymorphism: u32,
    /// What multiplies the weight of each form that only the fragment `all` has.
    pub data: u32,
    /// What multiplies the weight of calls of the prelude.
    pub library: u32,
    pub effects: EffectWeights,
    /// The types that the program declares.
    pub datatypes: Vec<Datatype>,
    pub bulk: Option<Bulk>,

    /// How often the term being made is expected to run.
    pub repeats: u32,
    /// The steps that all terms so far are expected to take.
    pub work: u32,
    pub type_variables: u32,
}

impl Generator {
    pub fn new(seed: u64, index: u64, recipe: &Recipe) -> Generator {
        let mut dice = Dice::new(seed, index);
        let is_full = matches!(recipe.fragment, Fragment::Full | Fragment::All);
        Generator {
            numbers: dice.weighted(&[(40, Magnitude::Modest), (35, Magnitude::Edges), (25, Magnitude::Big)]),
            failures: dice.weighted(&[(70, 0), (16, 3), (14, 10)]),
            annotations: if is_full { *dice.pick(&[0, 0, 5, 40]) } else { 0 },
            polymorphism: if is_full { *dice.pick(&[0, 0, 10, 80, 80]) } else { 0 },
            data: if recipe.fragment == Fragment::All { *dice.pick(&[0, 0, 1, 1, 1, 2, 2]) } else { 0 },
            library: 0,
            effects: EffectWeights::draw(seed, index, recipe),
            datatypes: Vec::new(),
            bulk: None,
            dice,
            recipe: *recipe,
            scope: Vec::new(),
            repeats: 1,
            work: 0,
            type_variables: 0,
        }
    }

    pub fn program_size(&mut self) -> usize {
        self.recipe.size / 2 + self.dice.index(self.recipe.size + 1)
    }

    /// Whether the generator may use all the forms of the fragment `full`.
    pub fn is_full(&self) -> bool {
        matches!(self.recipe.fragment, Fragment::Full | Fragment::All)
    }

    pub fn has_data(&self) -> bool {
        self.data > 0
    }

    /// A program that has effects can have no `lazy`.
    pub fn has_effects(&self) -> bool {
        self.effects.total() > 0
    }

    /// Lets some programs call the prelude. A single term cannot, since the definitions are items.
    pub fn open_library(&mut self) {
        if self.recipe.fragment == Fragment::All && self.recipe.recursion {
            self.library = *self.dice.pick(&[0, 0, 0, 1, 2]);
        }
    }

    /// Makes something that runs `times` as often as its surroundings.
    pub fn repeated<T>(&mut self, times: u32, make: impl FnOnce(&mut Self) -> T) -> T {
        self.repeated_in_all(self.repeats.saturating_mul(times), make)
    }

    pub fn repeated_in_all<T>(&mut self, repeats: u32, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.repeats, repeats);
        let made = make(self);
        self.repeats = outer;
        made
    }

    /// Notes that this place takes `steps` each time that it runs.
    pub fn spend(&mut self, steps: u32) {
        self.work = self.work.saturating_add(steps.saturating_mul(self.repeats));
    }

    /// Makes something whose bindings end with it.
    pub fn scoped<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.len();
        let made = make(self);
        self.scope.truncate(outer);
        made
    }
}
