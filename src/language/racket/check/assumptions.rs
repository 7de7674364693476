//! What the checker knows of the variables in scope.

use std::sync::Arc;

use super::solver::{Context, TypeId};
use crate::language::abt::Variable;
use crate::language::racket::tree::{Expression, Type};
use crate::language::source::Span;

/// What is assumed of a variable in scope.
#[derive(Clone)]
pub enum Assumption {
    Single(TypeId),
    /// A function that comes with a `define-type`.
    Generated(Scheme),
    /// An index among the polymorphic definitions.
    Polymorphic(usize),
}

#[derive(Clone)]
pub struct Scheme {
    pub generic: Vec<TypeId>,
    pub body: TypeId,
}

/// The type variables in scope, by name.
pub type TypeVariables = Vec<(Arc<str>, TypeId)>;

#[derive(Clone)]
pub struct Polymorphic {
    pub variable: Variable,
    pub context: Context,
    /// This is all that a use has to go by, until the value has been `found` to have a type.
    pub signature: Signature,
    pub found: Option<TypeId>,
    pub uses: Vec<Instance>,
}

/// What is written of a definition's type, and the type variables in scope there.
#[derive(Clone)]
pub struct Signature {
    pub annotation: Option<Type>,
    pub value: Option<Expression>,
    pub outer: TypeVariables,
}

/// One use of a polymorphic definition, with the type that it needs there.
#[derive(Clone)]
pub struct Instance {
    pub needed: TypeId,
    pub span: Span,
    /// The call, if the use is at the head of one.
    pub call: Option<Expression>,
}
