//! Which rules belong to a term.

use num_bigint::Sign;

use crate::language::abt::{Form, Literal, Operator, RuleNames, Term, Unary, rule_names};

/// The names for the term's outermost operator.
pub fn of(term: &Term) -> &'static RuleNames {
    let Form::Operation(operator, _) = term.form() else { return rule_names!(one "Var") };
    match operator {
        Operator::Unary(unary) => unary.row().rules,
        Operator::Binary(binary) => binary.row().rules,
        Operator::If => rule_names!(one "If"),
        Operator::Ifz => rule_names!(one "Ifz"),
        Operator::Let | Operator::LetLazy => rule_names!(one "Let"),
        Operator::Ap => rule_names!(two "App"),
        Operator::Construct(constructor) => constructor.row().rules,
        Operator::Project(field) => field.projection().rules,
        Operator::Case(_) => rule_names!(one "Case"),
        Operator::Error => rule_names!(one "Error"),
        Operator::Literal(_) | Operator::Lam(_) | Operator::Rec(_) | Operator::Ascribe(_) => {
            rule_names!(one "Value")
        }
    }
}

/// The small and the big step of a unary operator on a constant.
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
        // Unless the books split an operator's rule into cases, or name it after its operand, its row names it.
        _ => Computation { step: operator.row().rules.instruction, big_step: operator.row().rules.big_step },
    }
}
