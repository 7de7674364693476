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
    /// The term is one of these operands of this operator.
    Operand(&'a Operator, &'a [&'a Term]),
    /// The term is an operand of `and` or `or`.
    Connective,
    /// The term is compared with the term at this span.
    Compared(Span),
    Condition,
    /// The other branch is here.
    Branch(Span),
    /// The term is the handler of the `try` whose body is here.
    Handled(Span),
    /// The term is stored in the cell or the array here.
    Stored(Span),
    /// The term is applied to this argument.
    Applied(&'a Term),
    /// The term is passed to this function, which has this type.
    Argument(&'a Term, TypeId),
    /// The list's first element is here.
    Element(Span),
    /// The term is the tail of a list whose head is at this span.
    Tail(Span),
    /// The term is a field of this constructor.
    Field(Constructor),
    /// A `case` looks at it with the pattern here.
    Examined(Span),
    /// A pattern must have the type of the subject.
    Pattern,
    /// The term is a record's field, which has already been used at the expected type.
    Used,
    Annotation(Span),
    /// The term is the result of this recursive function.
    Recursion(&'a Variable),
    Print,
    Test,
    /// The term is an input's default.
    Default,
}
