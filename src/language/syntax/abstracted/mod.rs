//! The abstract notation: `let(num[3]; x.plus(x; x))`. Its grammar is `grammar/abstracted.lalrpop`.

mod data;
mod resolve;
pub mod tree;

pub use resolve::resolve;

use std::sync::LazyLock;

use super::Notation;
use super::lexer::{Text, continues_name, lex};
use super::token::meaning;
use crate::language::abt::{Constructor, Field, Literal, Operator, Type};
use crate::language::source::{Diagnostic, Span};

lalrpop_util::lalrpop_mod!(grammar, "/abstracted.rs");

/// Each operator's name. One that takes a type as its index stands here without it.
pub static SIGNATURE: LazyLock<Vec<(&str, Operator)>> = LazyLock::new(|| {
    let primitives = Operator::primitives().filter(|(_, row)| !row.is_in_prelude());
    let mut signature = Vec::from_iter(primitives.map(|(operator, row)| (row.abstracted, operator)));
    signature.extend([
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
const LITERALS: [&str; 3] = ["num", "str", "z"];
const ITEMS: [&str; 4] = ["define", "definelazy", "input", "print"];
/// These are free variables in an open term, if it can be read so.
const DATA_OPERATORS: [&str; 8] = ["triv", "record", "get", "inj", "pr", "match", "fix", "letrec"];
const DATA_ITEMS: [&str; 4] = ["data", "type", "test", "definerec"];

pub fn parse(text: Text<'_>) -> Result<Vec<tree::Tree>, Diagnostic> {
    let (most, last) =
        super::parse::parse(text, lex(text, Notation::Abstract), Notation::Abstract, |tokens| {
            grammar::ProgramParser::new().parse(tokens)
        })?;
    Ok(most.into_iter().chain(last).collect())
}

/// Whether the text opens with one of the notation's operators, directly followed by a bracket.
pub fn starts_with_operator(text: &str) -> bool {
    let (word, rest) = text.split_at(text.find(|c: char| !c.is_ascii_lowercase()).unwrap_or(0));
    let known = meaning(&SIGNATURE, word).is_some() || LITERALS.contains(&word) || ITEMS.contains(&word);
    known && rest.starts_with(['(', '[', '{'])
}

/// Whether it opens with any name that a bracket follows directly, or with `triv`, the one operator for data that has none.
pub fn starts_with_call(text: &str) -> bool {
    let rest = text.trim_start_matches(continues_name);
    rest.len() < text.len() && rest.starts_with(['(', '[', '{']) || text.starts_with("triv")
}
