//! The part of the language that each book defines.

use num_traits::Zero;

use crate::language::abt::{Binary, DataKind, Form, Literal, Operator, Term, Unary, are_list_arms};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Fragment {
    /// PFPL: numbers, strings, + * / ^ |e|, let, ifz, error
    E,
    /// TAPL: true, false, if, 0, succ, pred, iszero
    Arith,
    /// PLAI: numbers, + -, with, fun, application
    Fae,
    /// The whole language
    Full,
}

impl Fragment {
    pub fn holds(self, term: &Term) -> bool {
        let Form::Operation(operator, arguments) = term.form() else { return true };
        self.has(operator) && arguments.iter().all(|argument| self.holds(&argument.body))
    }

    pub fn has(self, operator: &Operator) -> bool {
        match self {
            Fragment::E => matches!(
                operator,
                Operator::Literal(Literal::Num(_) | Literal::Str(_))
                    | Operator::Binary(Binary::Plus | Binary::Times | Binary::Div | Binary::Cat)
                    | Operator::Unary(Unary::Len)
                    | Operator::Let
                    | Operator::Ifz
                    | Operator::Error(_)
            ),
            Fragment::Arith => match operator {
                Operator::Literal(Literal::Num(number)) => number.is_zero(),
                Operator::Literal(Literal::Bool(_)) | Operator::If => true,
                _ => matches!(operator, Operator::Unary(Unary::Succ | Unary::Pred | Unary::IsZero)),
            },
            Fragment::Fae => matches!(
                operator,
                Operator::Literal(Literal::Num(_))
                    | Operator::Binary(Binary::Plus | Binary::Minus)
                    | Operator::Let
                    | Operator::Lam(None)
                    | Operator::Ap
            ),
            Fragment::Full => match operator {
                Operator::Construct(constructor) => constructor.kind() == DataKind::BuiltIn,
                Operator::Case(patterns) => are_list_arms(patterns),
                Operator::Unary(unary) => !unary.row().is_in_prelude(),
                Operator::Binary(binary) => !binary.row().is_in_prelude(),
                Operator::Fix(_) | Operator::LetRec(_) | Operator::Shuffle(..) | Operator::Select(_) => false,
                _ => true,
            },
        }
    }
}
