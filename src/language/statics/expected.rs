//! What a term's place calls for, and why. A message can then say where an expectation came from.

use super::solver::TypeId;
use crate::language::abt::{Constructor, Operator, Term, Variable};
use crate::language::source::Span;

/// The type that a term's place calls for, and why. A function or a construction is told this beforehand.
/// That changes no type, but a mismatch is then found at the part that is wrong and not at the whole.
#[derive(Clone, Copy)]
pub struct Expected<'a>(pub TypeId, pub Reason<'a>);

/// Why a place calls for a type.
#[derive(Clone, Copy)]
pub enum Reason<'a> {
    /// It is one of these operands of this operator.
    Operand(&'a Operator, &'a [&'a Term]),
    /// It is an operand of `and` or `or`.
    Connective,
    /// It is compared with the term here.
    Compared(Span),
    Condition,
    /// The other branch is here.
    Branch(Span),
    /// It is applied to this term.
    Applied(&'a Term),
    /// It is passed to this function, of this type.
    Argument(&'a Term, TypeId),
    /// The list's first element is here.
    Element(Span),
    /// It follows the head that is here.
    Tail(Span),
    /// It is a field of this constructor.
    Field(Constructor),
    /// A `case` looks at it with the pattern here.
    Examined(Span),
    /// It is a pattern, for values of that type.
    Pattern,
    /// It is a record's field, which has been used at that type.
    Used,
    Annotation(Span),
    /// It is the result of this recursive function.
    Recursion(&'a Variable),
    Print,
    Test,
    /// It is an input's default.
    Default,
}
