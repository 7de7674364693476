//! Lowering an entry at the prompt. It finds the earlier entries' definitions in globals, and leaves its own there.

use rustc_hash::{FxHashMap, FxHashSet};

use super::builder::{Home, Lowering};
use crate::compiler::anf::{Global, Program, Thresholds};
use crate::language::abt::{Item, Strategy, Variable};
use crate::language::statics::Typed;

/// What the entries so far have left.
#[derive(Clone, Default)]
pub struct Earlier {
    globals: usize,
    homes: FxHashMap<Variable, Home>,
    waiting: FxHashSet<Variable>,
}

/// Also gives what will have been left once the entry has run, if it defines anything.
pub fn lower_entry(
    typed: &Typed,
    strategy: Strategy,
    thresholds: Thresholds,
    earlier: &Earlier,
) -> (Program, Earlier) {
    let mut lowering = Lowering::new(typed.findings(), strategy, thresholds);
    lowering.program.globals.resize(earlier.globals, Global::Earlier);
    lowering.homes = earlier.homes.clone();
    lowering.waiting = earlier.waiting.clone();
    lowering.items(typed);

    let mut later = earlier.clone();
    for variable in typed.program().items.iter().flat_map(Item::variables) {
        if let Home::Local(atom) = lowering.homes[variable] {
            lowering.make_global(variable, atom);
        }
        later.homes.insert(variable.clone(), lowering.homes[variable]);
        later.waiting.extend(lowering.waiting.get(variable).cloned());
    }
    later.globals = lowering.program.globals.len();
    (lowering.finish(), later)
}
