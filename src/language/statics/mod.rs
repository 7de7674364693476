//! The statics: a program goes in; its types come out, or the first place where it has none.
//!
//! Inference is Hindley–Milner. `rules` has one match arm for each typing rule, and states equations between
//! types, which `solver` solves as they come. The checker also records its judgements for `derive`.

mod checker;
mod derive;
mod export;
mod ledger;
mod mismatch;
mod rules;
mod solver;

#[cfg(test)]
mod mutation;
#[cfg(test)]
mod tests;

pub use derive::{derive, types_of_parts};

use crate::language::abt::{Program, Term, Type, Variable};
use crate::language::source::Diagnostic;
use crate::language::syntax::Notation;
use checker::Checker;

/// A program that is known to be well typed. Only [`check`] and [`Context::check_more`] make one.
#[derive(Clone, Debug)]
pub struct Typed {
    program: Program,
    types: Vec<Type>,
}

impl Typed {
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The type of an item's term, or of its variable.
    pub fn item_type(&self, index: usize) -> &Type {
        &self.types[index]
    }
}

/// Messages spell types in the given notation.
pub fn check(program: Program, notation: Notation) -> Result<Typed, Diagnostic> {
    Context::default().check_more(program, notation)
}

/// The most general type of a term. A hole in the `context` is one unknown type.
pub fn infer(context: &[(Variable, Type)], term: &Term) -> Result<Type, Diagnostic> {
    let mut checker = Checker::default();
    for (variable, annotation) in context {
        checker.assume(variable, annotation);
    }
    checker.program(&Program::from(term.clone())).map(|mut types| types.remove(0))
}

/// The types of the items that have been checked so far.
#[derive(Clone, Default)]
pub struct Context(Checker);

impl Context {
    /// Checks items that follow those checked before. If they are rejected, the context stays as it was.
    pub fn check_more(&mut self, program: Program, notation: Notation) -> Result<Typed, Diagnostic> {
        let mut checker = Checker { notation, ..self.0.clone() };
        let types = checker.program(&program)?;
        self.0 = checker;
        Ok(Typed { program, types })
    }
}
