//! The names of the rules that every operator has. They are TAPL's where it has them, and in its style
//! elsewhere: `E-` for a step and `B-` for a big step.

use num_bigint::Sign;

use crate::language::abt::{Binary, Form, Literal, Operator, Term, Unary};

pub struct Names {
    /// The step that computes, for an operator that has only one.
    pub instruction: &'static str,
    /// The search rule for each argument that is evaluated.
    pub search: [&'static str; 2],
    /// The rule by which `error` leaves each of those arguments.
    pub error: [&'static str; 2],
    pub wrong: &'static str,
    pub big_step: &'static str,
}

macro_rules! names {
    (one $name:literal) => {
        names!($name, "", "")
    };
    (two $name:literal) => {
        names!($name, "1", "2")
    };
    ($name:literal, $first:literal, $second:literal) => {
        &Names {
            instruction: concat!("E-", $name),
            search: [concat!("E-", $name, $first), concat!("E-", $name, $second)],
            error: [concat!("E-", $name, "Err", $first), concat!("E-", $name, "Err", $second)],
            wrong: concat!("E-", $name, "-Wrong"),
            big_step: concat!("B-", $name),
        }
    };
}

/// The names for the term's outermost operator.
pub fn of(term: &Term) -> &'static Names {
    let Form::Operation(operator, _) = term.form() else { return names!(one "Var") };
    match operator {
        Operator::Unary(Unary::Succ) => names!(one "Succ"),
        Operator::Unary(Unary::Pred) => names!(one "Pred"),
        Operator::Unary(Unary::IsZero) => names!(one "IsZero"),
        Operator::Unary(Unary::Not) => names!(one "Not"),
        Operator::Unary(Unary::Len) => names!(one "Len"),
        Operator::Unary(Unary::Show) => names!(one "Show"),
        Operator::Unary(Unary::Fst) => names!(one "Proj1"),
        Operator::Unary(Unary::Snd) => names!(one "Proj2"),
        Operator::Binary(Binary::Plus) => names!(two "Plus"),
        Operator::Binary(Binary::Minus) => names!(two "Minus"),
        Operator::Binary(Binary::Times) => names!(two "Times"),
        Operator::Binary(Binary::Div) => names!(two "Div"),
        Operator::Binary(Binary::Rem) => names!(two "Rem"),
        Operator::Binary(Binary::Cat) => names!(two "Cat"),
        Operator::Binary(Binary::Equal) => names!(two "Equal"),
        Operator::Binary(Binary::NotEqual) => names!(two "NotEqual"),
        Operator::Binary(Binary::Less) => names!(two "Less"),
        Operator::Binary(Binary::LessEqual) => names!(two "LessEqual"),
        Operator::Binary(Binary::Greater) => names!(two "Greater"),
        Operator::Binary(Binary::GreaterEqual) => names!(two "GreaterEqual"),
        Operator::If => names!(one "If"),
        Operator::Ifz => names!(one "Ifz"),
        Operator::Let | Operator::LetLazy => names!(one "Let"),
        Operator::Ap => names!(two "App"),
        Operator::Pair => names!(two "Pair"),
        Operator::Cons => names!(two "Cons"),
        Operator::Case => names!(one "Case"),
        Operator::Error => names!(one "Error"),
        Operator::Literal(_) | Operator::Nil | Operator::Lam(_) | Operator::Rec(_) | Operator::Ascribe(_) => {
            names!(one "Value")
        }
    }
}

/// The small and the big step of one of the operators whose rules depend on the operand.
pub struct Computation {
    pub step: &'static str,
    pub big_step: &'static str,
}

macro_rules! computation {
    ($name:literal) => {
        Computation { step: concat!("E-", $name), big_step: concat!("B-", $name) }
    };
}

pub fn unary(operator: Unary, operand: &Literal) -> Computation {
    let sign = match operand {
        Literal::Num(number) => number.sign(),
        _ => Sign::NoSign,
    };
    match (operator, sign) {
        (Unary::Succ, _) => computation!("Succ"),
        (Unary::Pred, Sign::NoSign) => computation!("PredZero"),
        (Unary::Pred, Sign::Plus) => computation!("PredSucc"),
        (Unary::Pred, Sign::Minus) => computation!("PredNeg"),
        (Unary::IsZero, Sign::NoSign) => computation!("IsZeroZero"),
        (Unary::IsZero, Sign::Plus) => computation!("IsZeroSucc"),
        (Unary::IsZero, Sign::Minus) => computation!("IsZeroNeg"),
        (Unary::Not, _) if *operand == Literal::Bool(true) => computation!("NotTrue"),
        (Unary::Not, _) => computation!("NotFalse"),
        (Unary::Len, _) => computation!("LenStr"),
        (Unary::Show, _) => computation!("ShowNum"),
        (Unary::Fst | Unary::Snd, _) => unreachable!("a projection takes no constant"),
    }
}
