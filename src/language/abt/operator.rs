//! The operator signature: every form of the language, with its arity.

use std::borrow::Cow;
use std::sync::Arc;

use num_bigint::BigInt;

use super::{Binary, Constructor, Datatype, Field, PROJECTIONS, PrimitiveRow, Type, Unary};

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
    /// `pair(e1; e2)`, `nil`: an argument for each field.
    Construct(Constructor),
    /// `fst(e)`
    Project(Field),
    /// `case(e; e1; x.xs.e2)`: the subject, then an arm for each constructor, which binds its fields.
    Case(Datatype),
    /// `(e : T)`
    Ascribe(Type),
}

impl Operator {
    /// Every primitive, with its row.
    pub fn primitives() -> impl Iterator<Item = (Operator, &'static PrimitiveRow)> {
        let unary = Unary::ALL.iter().map(|&unary| (Operator::Unary(unary), unary.row()));
        unary.chain(Binary::ALL.iter().map(|&binary| (Operator::Binary(binary), binary.row())))
    }

    /// Every operator on data, with its name in the abstract notation.
    pub fn on_data() -> Vec<(&'static str, Operator)> {
        let mut operators =
            Vec::from_iter(PROJECTIONS.iter().map(|row| (row.name, Operator::Project(row.field))));
        for &datatype in Datatype::ALL {
            for constructor in datatype.constructors() {
                operators.push((constructor.row().name, Operator::Construct(constructor)));
            }
            if let Some(name) = datatype.row().case {
                operators.push((name, Operator::Case(datatype)));
            }
        }
        operators
    }

    /// How many variables each argument binds: ar(let) = (0, 1).
    pub fn arity(&self) -> Cow<'static, [usize]> {
        Cow::Borrowed(match self {
            Operator::Literal(_) | Operator::Error => &[],
            Operator::Unary(_) | Operator::Project(_) | Operator::Ascribe(_) => &[0],
            Operator::Binary(_) | Operator::Ap => &[0, 0],
            Operator::If | Operator::Ifz => &[0, 0, 0],
            Operator::Let | Operator::LetLazy => &[0, 1],
            Operator::Lam(_) | Operator::Rec(_) => &[1],
            Operator::Construct(constructor) => return constructor.fields().map(|_| 0).collect(),
            Operator::Case(datatype) => {
                let arms = datatype.constructors().map(|constructor| constructor.fields().len());
                return [0].into_iter().chain(arms).collect();
            }
        })
    }
}
