//! The curly notation: `{with {x 3} {+ x x}}`. Its grammar is `grammar/curly.lalrpop`.

mod arity;
mod cases;
mod data;
mod declarations;
mod definitions;
mod forms;
mod items;
mod patterns;
mod recursion;
mod resolve;
mod signs;
pub mod tree;
mod usage;

pub use forms::{BuiltIn, FORMS};
pub use items::resolve;
pub use signs::curly_or_infix;

use super::messages::syntax_errors::explain;
use super::text::Text;
use super::token::{Lexeme, for_parser};
use crate::language::source::Diagnostic;

lalrpop_util::lalrpop_mod!(grammar, "/curly.rs");

pub fn parse(tokens: &[Lexeme], text: Text<'_>) -> Result<Vec<tree::Tree>, Diagnostic> {
    let parsed = grammar::ProgramParser::new().parse(for_parser(tokens));
    parsed.map_err(|failure| explain(failure, tokens, text))
}
