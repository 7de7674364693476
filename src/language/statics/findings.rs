//! What the checker finds out about some terms, beyond that they have a type, and that the compiler needs.

use rustc_hash::FxHashMap;

use crate::language::abt::{Field, Term, Type};

/// Terms are known by their addresses, so this is only good for as long as their program lives.
#[derive(Clone, Debug, Default)]
pub struct Findings {
    pub(super) selected: FxHashMap<usize, Field>,
    pub(super) compared: FxHashMap<usize, Type>,
}

impl Findings {
    /// The field that an `e.x` means.
    pub fn selected_by(&self, selection: &Term) -> Field {
        self.selected[&selection.address()]
    }

    /// The type of a primitive's operands, if they may have parts, as those of an `==` on lists have. It has a hole
    /// for what is not known.
    pub fn data_compared_by(&self, operation: &Term) -> Option<&Type> {
        self.compared.get(&operation.address()).filter(|of| !matches!(of, Type::Num | Type::Str | Type::Bool))
    }
}
