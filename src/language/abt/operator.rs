//! The operator signature: every form of the language, with its arity.

use std::borrow::Cow;
use std::sync::Arc;

use super::{
    Binary, Constructor, Field, Label, Literal, Location, Pattern, PrimitiveRow, Procedure, Type, Unary,
};
use crate::language::source::Span;

/// When what is bound, passed or stored is evaluated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, clap::ValueEnum)]
#[non_exhaustive]
pub enum Strategy {
    /// At once.
    #[default]
    #[value(name = "value", help = None)]
    ByValue,
    /// When it is needed.
    #[value(name = "name", help = None)]
    ByName,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Literal(Literal),
    /// `error`, with the text that its message quotes, if it has one.
    Error(Option<Arc<str>>),
    Unary(Unary),
    Binary(Binary),
    If,
    /// An `if` that was written as `a and b` or `a or b`. It has all three arguments: `a; b; false` or `a; true; b`.
    Connective(Connective),
    Ifz,
    /// `let(e1; x.e2)`, by the program's strategy.
    Let,
    /// `let lazy`: by name under either strategy.
    LetLazy,
    /// `lam{T}(x.e)`, with the parameter's type.
    Lam(Option<Type>),
    /// `rec{T}(f.e)`, with the function's type: the function `e`, in which `f` stands for `e` itself. It is
    /// a value. `e` is a `lam`, perhaps under annotations.
    Rec(Option<Type>),
    /// `fix{T}(x.e)`, where `e` is no function: it is `e`, with the whole `fix` for `x`.
    Fix(Option<Type>),
    /// `let rec f = e1 and g = e2 in e`, with the number of its functions. `group.rs` has its shape.
    LetRec(usize),
    /// The one argument of a `LetRec`: its `GroupFunctions`, and then its body. It is not an expression.
    GroupScope,
    /// The functions of a `LetRec`, with their number. It is not an expression.
    GroupFunctions(usize),
    Ap,
    /// `pair(e1; e2)`, `nil`: an argument for each field. Until it is type-checked, a variant has a
    /// provisional constructor: see `syntax/resolve/variants.rs`.
    Construct(Constructor),
    /// A record that is not written in the order in which it prints. Its arguments are in the order of printing
    /// all the same, and these are their indices as they were written.
    Shuffle(Constructor, Arc<[usize]>),
    /// `fst(e)`
    Project(Field),
    /// `e.x`. Which field that is depends on the type of `e`.
    Select(Label),
    /// The subject, then an arm for each pattern, which binds the pattern's names.
    Case(Arc<[Pattern]>),
    /// `(e : T)`
    Ascribe(Type),
    Procedure(Procedure),
    /// `try(e1; m.e2)`: if `e1` fails, it is `e2` with the failure's text for `m`.
    Try,
    Location(Location),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Connective {
    And,
    Or,
}

impl Operator {
    pub const ERROR: Operator = Operator::Error(None);

    /// Every primitive, with its row.
    pub fn primitives() -> impl Iterator<Item = (Operator, &'static PrimitiveRow)> {
        let unary = Unary::ALL.iter().map(|&unary| (Operator::Unary(unary), unary.row()));
        unary.chain(Binary::ALL.iter().map(|&binary| (Operator::Binary(binary), binary.row())))
    }

    /// `case e { [] => e1 | x :: xs => e2 }`
    pub fn list_case(span: Span) -> Operator {
        Operator::Case([Constructor::NIL, Constructor::CONS].map(|one| Pattern::flat(one, span)).into())
    }

    /// The operator without what only messages show: that an `if` was written as a connective, and the text of an `error`.
    pub fn canonical(&self) -> &Operator {
        match self {
            Operator::Connective(_) => &Operator::If,
            Operator::Error(_) => &Operator::ERROR,
            _ => self,
        }
    }

    /// The type that is written in the operator, if there is one.
    pub fn annotation_mut(&mut self) -> Option<&mut Type> {
        match self {
            Operator::Lam(written) | Operator::Rec(written) | Operator::Fix(written) => written.as_mut(),
            Operator::Ascribe(written) => Some(written),
            _ => None,
        }
    }

    /// How many variables each argument binds: ar(let) = (0, 1).
    pub fn arity(&self) -> Cow<'static, [usize]> {
        Cow::Borrowed(match self {
            Operator::Literal(_) | Operator::Error(_) | Operator::Location(_) => &[],
            Operator::Procedure(procedure) => &[0, 0, 0][..procedure.row().operands],
            Operator::Unary(_) | Operator::Project(_) | Operator::Select(_) | Operator::Ascribe(_) => &[0],
            Operator::Binary(_) | Operator::Ap | Operator::GroupScope => &[0, 0],
            Operator::If | Operator::Connective(_) | Operator::Ifz => &[0, 0, 0],
            Operator::Let | Operator::LetLazy | Operator::Try => &[0, 1],
            Operator::Lam(_) | Operator::Rec(_) | Operator::Fix(_) => &[1],
            Operator::LetRec(functions) => return vec![*functions].into(),
            Operator::GroupFunctions(functions) => return vec![0; *functions].into(),
            Operator::Construct(constructor) | Operator::Shuffle(constructor, _) => {
                return constructor.fields().map(|_| 0).collect();
            }
            Operator::Case(patterns) => {
                return [0].into_iter().chain(patterns.iter().map(Pattern::names)).collect();
            }
        })
    }
}
