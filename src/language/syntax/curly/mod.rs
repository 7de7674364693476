//! The curly notation: `{with {x 3} {+ x x}}`. Its grammar is `grammar/curly.lalrpop`.

mod cases;
mod data;
mod declarations;
mod definitions;
mod doubts;
mod forms;
mod items;
mod patterns;
pub mod plait;
pub mod recursion;
mod resolve;
pub mod tree;
mod usage;

pub use forms::{BuiltIn, FORMS};
pub use items::resolve;

use super::Notation;
use super::lexer::{Text, lex};
use crate::language::source::Diagnostic;

lalrpop_util::lalrpop_mod!(grammar, "/curly.rs");

pub fn parse(text: Text<'_>) -> Result<Vec<tree::Tree>, Diagnostic> {
    super::parse::parse(text, lex(text, Notation::Curly), Notation::Curly, |tokens| {
        grammar::ProgramParser::new().parse(tokens)
    })
}
