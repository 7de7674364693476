//! The abstract notation: `let(num[3]; x.plus(x; x))`. Its grammar is `grammar/abstracted.lalrpop`.

mod resolve;
pub mod tree;

pub use resolve::resolve;

use std::sync::LazyLock;

use super::Notation;
use super::lexer::Text;
use super::token::meaning;
use crate::language::abt::{Literal, Operator, Type};
use crate::language::source::Diagnostic;

lalrpop_util::lalrpop_mod!(grammar, "/abstracted.rs");

/// Each operator's name. One that takes a type as its index stands here without it.
pub static SIGNATURE: LazyLock<Vec<(&str, Operator)>> = LazyLock::new(|| {
    let primitives = Operator::primitives().map(|(operator, row)| (row.abstracted, operator));
    primitives.chain(Operator::on_data()).chain(OTHER_OPERATORS.iter().cloned()).collect()
});

static OTHER_OPERATORS: &[(&str, Operator)] = &[
    ("true", Operator::Literal(Literal::Bool(true))),
    ("false", Operator::Literal(Literal::Bool(false))),
    ("error", Operator::Error),
    ("if", Operator::If),
    ("ifz", Operator::Ifz),
    ("let", Operator::Let),
    ("letlazy", Operator::LetLazy),
    ("lam", Operator::Lam(None)),
    ("rec", Operator::Rec(None)),
    ("ap", Operator::Ap),
    ("as", Operator::Ascribe(Type::Hole)),
];

/// The numerals and the strings, which are families of operators.
const LITERALS: [&str; 3] = ["num", "str", "z"];
const ITEMS: [&str; 4] = ["define", "definelazy", "input", "print"];

pub fn parse(text: Text<'_>) -> Result<Vec<tree::Tree>, Diagnostic> {
    let (most, last) =
        super::parse::parse(text, Notation::Abstract, |tokens| grammar::ProgramParser::new().parse(tokens))?;
    Ok(most.into_iter().chain(last).collect())
}

/// Whether the text opens with one of the notation's operators, directly followed by a bracket.
pub fn starts_with_operator(text: &str) -> bool {
    let (word, rest) = text.split_at(text.find(|c: char| !c.is_ascii_lowercase()).unwrap_or(0));
    let known = meaning(&SIGNATURE, word).is_some() || LITERALS.contains(&word) || ITEMS.contains(&word);
    known && rest.starts_with(['(', '[', '{'])
}
