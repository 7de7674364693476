//! Variables, which are told apart by their binders.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, LazyLock};

use crate::language::source::Span;

/// A variable is its binder, not its spelling: two called `x` are different unless one is a clone of the
/// other. So a new variable is always fresh, and only a printer has to think about names.
#[derive(Clone)]
pub struct Variable(Arc<BindingSite>);

struct BindingSite {
    name: Box<str>,
    span: Span,
    origin: Origin,
}

/// Who wrote a variable's definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Program,
    Prelude,
    /// The library of dynamic values. Unlike the prelude, it is printed with the program, since other files do not have it.
    Library,
}

/// TAPL's `wrong` is no part of the typed language, so it is a variable that no program can bind.
pub static WRONG: LazyLock<Variable> = LazyLock::new(|| Variable::fresh("wrong", Span::NOWHERE));

impl Variable {
    pub fn fresh(name: &str, binder: Span) -> Variable {
        Variable::supplied(Origin::Program, name, binder)
    }

    /// For a definition that is added to a program because of the use at `span`.
    pub fn supplied(origin: Origin, name: &str, span: Span) -> Variable {
        Variable(Arc::new(BindingSite { name: name.into(), span, origin }))
    }

    pub fn origin(&self) -> Origin {
        self.0.origin
    }

    /// Whether the user did not write it.
    pub fn is_supplied(&self) -> bool {
        self.0.origin != Origin::Program
    }

    /// Whether the user wrote it, and can write it again. `_` also names the pair that `let (x, y)` takes apart.
    pub fn is_written(&self) -> bool {
        self.name() != "_" && !self.is_supplied()
    }

    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The span of the variable's binder.
    pub fn span(&self) -> Span {
        self.0.span
    }
}

impl PartialEq for Variable {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Variable {}

/// A variable is hashed by its address, which differs from run to run. So the order of a hash table must never reach
/// the output.
impl Hash for Variable {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Arc::as_ptr(&self.0).hash(state);
    }
}

impl fmt::Debug for Variable {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}
