//! The store of the environment dynamics. A cell is shared like any value, and freed once nothing holds it. Cells that
//! hold each other in a cycle last until the run ends.

use super::heap::{Shared, Weak};
use super::values::{Cells, Value};
use crate::language::abt::{Datatype, Location};

#[derive(Default)]
pub struct Store {
    made: usize,
    /// All the cells that are live, among some that have been freed.
    cells: Vec<Weak<Cells>>,
    /// Where a derivation or a diagram is to show the store, this has every cell, as the books' store does.
    shown: Option<Vec<Shared<Cells>>>,
}

impl Store {
    /// A store that keeps every cell, to be shown.
    pub fn to_be_shown() -> Store {
        Store { made: 0, cells: Vec::new(), shown: Some(Vec::new()) }
    }

    /// A new cell, which has one value, or a new array.
    pub fn allocate(&mut self, datatype: Datatype, contents: Vec<Value>) -> Value {
        let cells = Cells::new(Location { number: self.made, datatype }, contents);
        self.made += 1;
        if self.cells.len() == self.cells.capacity() {
            self.cells.retain(|cells| cells.upgrade().is_some());
            self.cells.reserve(self.cells.len());
        }
        self.cells.push(cells.downgrade());
        self.shown.iter_mut().for_each(|shown| shown.push(cells.clone()));
        Value::Cells(cells)
    }

    pub fn shown(&self) -> &[Shared<Cells>] {
        self.shown.as_deref().unwrap_or_default()
    }
}

/// Emptying every cell breaks every cycle.
impl Drop for Store {
    fn drop(&mut self) {
        self.cells.iter().filter_map(Weak::upgrade).for_each(|cells| drop(cells.contents.take()));
    }
}
