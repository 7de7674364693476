//! The operator signature: every form of the language, with its arity.

use std::sync::Arc;

use num_bigint::BigInt;

use super::{Binary, Row, Type, Unary};

/// When what is bound, passed or stored is evaluated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// At once.
    #[default]
    ByValue,
    /// When it is needed.
    ByName,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    Num(BigInt),
    Str(Arc<str>),
    Bool(bool),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Literal(Literal),
    Error,
    Unary(Unary),
    Binary(Binary),
    If,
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
    Ap,
    Pair,
    Nil,
    Cons,
    /// `case(e; e1; x.xs.e2)`
    Case,
    /// `(e : T)`
    Ascribe(Type),
}

impl Operator {
    /// Every primitive, with its row.
    pub fn primitives() -> impl Iterator<Item = (Operator, &'static Row)> {
        let unary = Unary::ALL.iter().map(|&unary| (Operator::Unary(unary), unary.row()));
        unary.chain(Binary::ALL.iter().map(|&binary| (Operator::Binary(binary), binary.row())))
    }

    /// How many variables each argument binds: ar(let) = (0, 1).
    pub fn arity(&self) -> &'static [usize] {
        match self {
            Operator::Literal(_) | Operator::Error | Operator::Nil => &[],
            Operator::Unary(_) | Operator::Ascribe(_) => &[0],
            Operator::Binary(_) | Operator::Ap | Operator::Pair | Operator::Cons => &[0, 0],
            Operator::If | Operator::Ifz => &[0, 0, 0],
            Operator::Let | Operator::LetLazy => &[0, 1],
            Operator::Lam(_) | Operator::Rec(_) => &[1],
            Operator::Case => &[0, 0, 2],
        }
    }
}
