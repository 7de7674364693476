//! The infix notation: `let x be 3 in x + x`. Its grammar is `grammar/infix.lalrpop`.

mod context;
mod patterns;
mod resolve;
pub mod tree;
mod types;

pub use resolve::resolve;

use super::lexer::{Text, lex};
use super::{Notation, Scope};
use crate::language::source::Diagnostic;

// LALRPOP repeats the grammar's imports in each module that it writes, and only one of them needs `Keyword`.
lalrpop_util::lalrpop_mod!(
    #[allow(unused_imports)]
    grammar,
    "/infix.rs"
);

pub fn parse(text: Text<'_>, scope: &Scope) -> Result<Vec<tree::Statement>, Diagnostic> {
    let mut lexed = lex(text, Notation::Infix);
    context::tell_apart(&mut lexed.tokens, text, scope);
    super::parse::parse(text, lexed, Notation::Infix, |tokens| grammar::ProgramParser::new().parse(tokens))
}
