//! How each notation spells an operator, for messages and printers.

use crate::language::abt::Operator;
use crate::language::syntax::abstracted::SIGNATURE;
use crate::language::syntax::curly::{BuiltIn, FORMS};
use crate::language::syntax::notation::Notation;
use crate::language::syntax::token::spelling;

pub fn operator_name(operator: &Operator, notation: Notation) -> &'static str {
    let is_infix = notation == Notation::Infix;
    match (notation, operator) {
        (_, Operator::Unary(unary)) if is_infix || unary.row().is_in_prelude() => unary.row().infix,
        (_, Operator::Binary(binary)) if is_infix || binary.row().is_in_prelude() => binary.row().infix,
        (_, Operator::Procedure(procedure)) => {
            let row = procedure.row();
            let own = if notation == Notation::Curly { row.curly } else { row.abstracted };
            own.first().filter(|_| !is_infix).unwrap_or(&row.infix)
        }
        (Notation::Curly, _) => spelling(&FORMS, &BuiltIn::Core(operator.canonical().clone())),
        _ => spelling(&SIGNATURE, operator.canonical()),
    }
}
