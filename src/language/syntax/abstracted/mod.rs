//! The abstract notation: `let(num[3]; x.plus(x; x))`. Its grammar is `grammar/abstracted.lalrpop`.

mod data;
mod resolve;
mod signature;
mod signs;
pub mod tree;

pub use resolve::resolve;
pub use signature::SIGNATURE;
pub use signs::is_abstract;

use super::messages::syntax_errors::explain;
use super::text::Text;
use super::token::{Lexeme, for_parser};
use crate::language::source::Diagnostic;

lalrpop_util::lalrpop_mod!(grammar, "/abstracted.rs");

pub fn parse(tokens: &[Lexeme], text: Text<'_>) -> Result<Vec<tree::Tree>, Diagnostic> {
    let parsed = grammar::ProgramParser::new().parse(for_parser(tokens));
    let (most, last) = parsed.map_err(|failure| explain(failure, tokens, text))?;
    Ok(most.into_iter().chain(last).collect())
}
