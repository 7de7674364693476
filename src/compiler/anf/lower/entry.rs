//! Lowering an entry at the prompt. It finds the earlier entries' definitions in globals, and leaves its own there.

use super::builder::{Location, Lowering};
use crate::compiler::anf::{Global, Handlers, Program, Thresholds};
use crate::language::abt::{self, Item, Strategy, Variable, free_variables};
use crate::language::persistent::PersistentMap;
use crate::language::statics::Typed;

/// What the entries so far have left.
#[derive(Clone, Default)]
pub struct Earlier {
    handlers: Handlers,
    globals: usize,
    /// Where each definition lives, and by which strategy it was bound.
    definitions: PersistentMap<Variable, (Location, Strategy)>,
}

impl Earlier {
    /// For entries of which any may come to run under the `try` of another.
    pub fn with_handlers() -> Earlier {
        Earlier { handlers: Handlers::OfAnyEntry, ..Earlier::default() }
    }

    /// For the entries that this program will be cut into.
    pub fn for_items_of(program: &abt::Program) -> Earlier {
        if program.has_handlers() { Earlier::with_handlers() } else { Earlier::default() }
    }

    /// What is left if an entry fails, but its globals must stay: a cell may hold a function that uses them.
    pub fn with_globals_of(&self, later: &Earlier) -> Earlier {
        Earlier { globals: later.globals, ..self.clone() }
    }
}

/// Also gives what will have been left once the entry has run, if it defines anything.
pub fn lower_entry(
    typed: &Typed,
    strategy: Strategy,
    thresholds: Thresholds,
    earlier: &Earlier,
) -> (Program, Earlier) {
    let items = &typed.program().items;
    let mut lowering = Lowering::new(strategy, thresholds);
    lowering.program.handlers = earlier.handlers;
    lowering.program.globals.resize(earlier.globals, Global::Earlier);
    for variable in items.iter().filter_map(Item::term).flat_map(free_variables) {
        if let Some(&(location, bound)) = earlier.definitions.get(&variable) {
            lowering.lazy.extend((bound == Strategy::ByName).then(|| variable.clone()));
            lowering.locations.insert(variable, location);
        }
    }
    lowering.items(typed);

    let mut later = earlier.clone();
    for variable in items.iter().flat_map(Item::variables) {
        if let Location::Local(atom) = lowering.locations[variable] {
            lowering.make_global(variable, atom);
        }
        let bound = if lowering.lazy.contains(variable) { Strategy::ByName } else { Strategy::ByValue };
        later.definitions.insert(variable.clone(), (lowering.locations[variable], bound));
    }
    later.globals = lowering.program.globals.len();
    (lowering.finish(), later)
}
