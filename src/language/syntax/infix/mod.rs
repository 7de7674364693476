//! The infix notation: `let x be 3 in x + x`. Its grammar is `grammar/infix.lalrpop`.

mod resolve;
pub mod tree;

pub use resolve::resolve;

use super::Notation;
use super::lexer::Text;
use crate::language::source::Diagnostic;

// LALRPOP repeats the grammar's imports in each module that it writes, and only one of them needs `Keyword`.
lalrpop_util::lalrpop_mod!(
    #[allow(unused_imports)]
    grammar,
    "/infix.rs"
);

pub fn parse(text: Text<'_>) -> Result<Vec<tree::Statement>, Diagnostic> {
    super::parse::parse(text, Notation::Infix, |tokens| grammar::ProgramParser::new().parse(tokens))
}
