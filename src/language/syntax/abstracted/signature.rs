//! The words of the abstract notation.

use std::sync::LazyLock;

use crate::language::abt::{Constructor, Field, Literal, Operator, Procedure, Type};
use crate::language::source::Span;
use crate::language::syntax::token::meaning;

/// Each operator's name. One that takes a type as its index stands here without it.
pub static SIGNATURE: LazyLock<Vec<(&str, Operator)>> = LazyLock::new(|| {
    let primitives = Operator::primitives().filter(|(_, row)| !row.is_in_prelude());
    let mut signature = Vec::from_iter(primitives.map(|(operator, row)| (row.abstracted, operator)));
    for &procedure in Procedure::ALL {
        signature
            .extend(procedure.row().abstracted.iter().map(|&word| (word, Operator::Procedure(procedure))));
    }
    signature.extend([
        ("try", Operator::Try),
        ("fst", Operator::Project(Field::FIRST)),
        ("snd", Operator::Project(Field::SECOND)),
        ("pair", Operator::Construct(Constructor::PAIR)),
        ("nil", Operator::Construct(Constructor::NIL)),
        ("cons", Operator::Construct(Constructor::CONS)),
        ("case", Operator::list_case(Span::NOWHERE)),
        ("true", Operator::Literal(Literal::Bool(true))),
        ("false", Operator::Literal(Literal::Bool(false))),
        ("error", Operator::ERROR),
        ("if", Operator::If),
        ("ifz", Operator::Ifz),
        ("let", Operator::Let),
        ("letlazy", Operator::LetLazy),
        ("lam", Operator::Lam(None)),
        ("rec", Operator::Rec(None)),
        ("ap", Operator::Ap),
        ("as", Operator::Ascribe(Type::Hole)),
    ]);
    signature
});

/// The numerals and the strings, which are families of operators.
pub const LITERALS: [&str; 3] = ["num", "str", "z"];
/// The other families, and the operators with parts that are no terms.
pub const DATA_OPERATORS: [&str; 9] =
    ["triv", "record", "get", "inj", "pr", "match", "fix", "letrec", "catch"];
pub const ITEMS: [&str; 4] = ["define", "definelazy", "input", "print"];
pub const DATA_ITEMS: [&str; 4] = ["data", "type", "test", "definerec"];

pub fn is_operator(word: &str) -> bool {
    let others = [&LITERALS[..], &DATA_OPERATORS, &ITEMS, &DATA_ITEMS];
    meaning(&SIGNATURE, word).is_some() || others.iter().any(|words| words.contains(&word))
}
