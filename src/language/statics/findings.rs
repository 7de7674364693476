//! What the checker finds out about some terms, beyond that they have a type, and that the compiler needs.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::abt::{Field, Term};

/// Terms are known by their addresses, so this is only good for as long as their program lives.
#[derive(Clone, Debug, Default)]
pub struct Findings {
    pub(super) selected: FxHashMap<usize, Field>,
    pub(super) comparing_data: FxHashSet<usize>,
}

impl Findings {
    /// The field that an `e.x` means.
    pub fn selected_by(&self, selection: &Term) -> Field {
        self.selected[&selection.address()]
    }

    /// Whether the operands of a primitive may have parts, as those of an `==` on lists have.
    pub fn compares_data(&self, operation: &Term) -> bool {
        self.comparing_data.contains(&operation.address())
    }
}
