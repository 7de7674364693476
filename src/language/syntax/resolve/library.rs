//! The library of plait, once it has been read: terms that use its constructors and its definitions.

use super::imports::Imports;
use super::scope::{Prelude, Scope};
use crate::language::abt::{Constructor, Datatype, Item, Operator, Term, Type};
use crate::language::source::Span;

/// The name of the type of what a function without parameters is given.
pub const NO_ARGUMENT: &str = "no-argument";

pub struct Library {
    /// What a file sees of it.
    pub offered: Prelude,
    pub whole: Scope,
    /// The items that declare its datatypes.
    pub declarations: Vec<Item>,
}

impl Library {
    /// That of a file of plait, which has the library in place of the prelude.
    pub fn scope(&'static self) -> Scope {
        Scope::over(&self.offered)
    }

    /// One of its constructors, with its fields.
    pub fn construct(&self, name: &str, fields: impl IntoIterator<Item = Term>, span: Span) -> Term {
        Term::new(Operator::Construct(self.constructor(name)), fields, span)
    }

    pub fn constructor(&self, name: &str) -> Constructor {
        match self.whole.find_operator(name) {
            Some(&Operator::Construct(constructor)) => constructor,
            _ => unreachable!("the library has a constructor `{name}`"),
        }
    }

    pub fn datatype(&self, name: &str) -> Datatype {
        match self.whole.find_type(name).map(|named| &named.body) {
            Some(&Type::Data(datatype, _)) => datatype,
            _ => unreachable!("the library has a datatype `{name}`"),
        }
    }

    /// A use of one of its definitions, whatever a program has done with that name. The definition joins the `imports`.
    pub fn import(&self, name: &str, imports: &mut Imports, span: Span) -> Term {
        let imported =
            self.whole.find(name).and_then(|variable| imports.import(&self.offered, variable, span));
        Term::variable(imported.expect("the library defines it"), span)
    }
}
