//! How each notation spells an operator, for messages and printers.

use super::Notation;
use super::abstracted::SIGNATURE;
use super::curly::{BuiltIn, FORMS};
use super::token::spelling;
use crate::language::abt::Operator;

pub fn operator_name(operator: &Operator, notation: Notation) -> &'static str {
    match (notation, operator) {
        (Notation::Infix, Operator::Unary(unary)) => unary.row().infix,
        (Notation::Infix, Operator::Binary(binary)) => binary.row().infix,
        (Notation::Curly, _) => spelling(&FORMS, &BuiltIn::Core(operator.clone())),
        _ => spelling(&SIGNATURE, operator),
    }
}
