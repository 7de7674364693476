//! How each notation spells an operator, for messages and printers.

use super::Notation;
use super::abstracted::SIGNATURE;
use super::curly::{FORMS, Form};
use super::token::{RESERVED, SYMBOLS, Token, spelling};
use crate::language::abt::{Operator, Unary};

/// How a notation spells a unary or a binary operator.
pub fn operator_name(operator: &Operator, notation: Notation) -> &'static str {
    match (notation, operator) {
        (Notation::Infix, Operator::Unary(Unary::Len)) => "|...|",
        (Notation::Infix, Operator::Unary(unary)) => spelling(RESERVED, &Token::Prefix(*unary)),
        (Notation::Infix, Operator::Binary(binary)) => spelling(&SYMBOLS, binary),
        (Notation::Curly, _) => spelling(FORMS, &Form::Core(operator.clone())),
        _ => spelling(SIGNATURE, operator),
    }
}
