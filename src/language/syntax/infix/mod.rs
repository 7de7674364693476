//! The infix notation: `let x be 3 in x + x`. Its grammar is `grammar/infix.lalrpop`.

mod context;
mod defined_names;
mod parse;
mod patterns;
mod resolve;
mod tapl;
pub mod tree;
mod types;

pub use parse::{items, parse};
pub use resolve::resolve;
