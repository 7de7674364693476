//! Which rules belong to a term.

use num_bigint::Sign;

use crate::language::abt::{
    Form, Literal, Operator, Pattern, PatternForm, RuleNames, Term, Unary, rule_names,
};

/// The names for the term's outermost operator.
pub fn of(term: &Term) -> &'static RuleNames {
    let Form::Operation(operator, _) = term.form() else { return rule_names!(one "Var") };
    match operator {
        Operator::Unary(unary) => unary.row().rules,
        Operator::Binary(binary) => binary.row().rules,
        Operator::If | Operator::Connective(_) => rule_names!(one "If"),
        Operator::Ifz => rule_names!(one "Ifz"),
        Operator::Let | Operator::LetLazy => rule_names!(one "Let"),
        Operator::Ap => rule_names!(two "App"),
        Operator::LetRec(_) | Operator::GroupScope | Operator::GroupFunctions(_) => rule_names!(one "LetRec"),
        Operator::Fix(_) => rule_names!(one "Fix"),
        Operator::Construct(constructor) | Operator::Shuffle(constructor, _) => {
            constructor.row().rules.building
        }
        Operator::Select(_) => rule_names!(one "Proj"),
        Operator::Project(field) => field.projection().rules,
        Operator::Case(_) => rule_names!(one "Case"),
        Operator::Error(_) => rule_names!(one "Error"),
        Operator::Procedure(procedure) => procedure.row().rules,
        Operator::Try => rule_names!(one "Try"),
        Operator::Literal(_)
        | Operator::Location(_)
        | Operator::Lam(_)
        | Operator::Rec(_)
        | Operator::Ascribe(_) => {
            rule_names!(one "Value")
        }
    }
}

/// The names for a `case` that takes an arm with this pattern.
pub fn of_arm(pattern: &Pattern) -> &'static RuleNames {
    match &pattern.form {
        PatternForm::Name => rule_names!(one "CaseName"),
        PatternForm::Literal(_) => rule_names!(one "CaseConst"),
        PatternForm::Construct(constructor, _) => constructor.row().rules.matching,
    }
}

/// The names for a unary operator on this constant.
pub fn unary(operator: Unary, operand: &Literal) -> &'static RuleNames {
    let sign = match operand {
        Literal::Num(number) => number.sign(),
        _ => Sign::NoSign,
    };
    match (operator, sign) {
        (Unary::Pred, Sign::NoSign) => rule_names!(one "PredZero"),
        (Unary::Pred, Sign::Plus) => rule_names!(one "PredSucc"),
        (Unary::Pred, Sign::Minus) => rule_names!(one "PredNeg"),
        (Unary::IsZero, Sign::NoSign) => rule_names!(one "IsZeroZero"),
        (Unary::IsZero, Sign::Plus) => rule_names!(one "IsZeroSucc"),
        (Unary::IsZero, Sign::Minus) => rule_names!(one "IsZeroNeg"),
        (Unary::Not, _) if *operand == Literal::Bool(true) => rule_names!(one "NotTrue"),
        (Unary::Not, _) => rule_names!(one "NotFalse"),
        (Unary::Len, _) => rule_names!(one "LenStr"),
        (Unary::Show, _) => rule_names!(one "ShowNum"),
        // Any other operator has one rule, which its row names.
        _ => operator.row().rules,
    }
}
