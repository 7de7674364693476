//! The three notations. Text goes in and binding trees come out; the printers go the other way.
//!
//! ```text
//! text ─ lexer ─▶ tokens ─ grammar/ ─▶ syntax tree ─ resolve ─▶ abstract binding tree
//! ```
//!
//! `read.rs` is that line. Each notation has a folder with its syntax tree and the meaning of its forms. `resolve/` has
//! what they share, and `messages/` what is said of a faulty text.

mod abstracted;
mod choice;
mod curly;
mod infix;
mod lexer;
mod literal;
mod messages;
mod nesting;
mod notation;
mod outline;
mod prelude;
mod print;
mod read;
mod resolve;
pub mod sugar;
mod text;
mod token;

#[cfg(test)]
pub mod tests;

pub use literal::{number, print_literal, quote};
pub use messages::scope_errors::counted;
pub use messages::warnings::untyped_warnings;
pub use nesting::check_depth;
pub use notation::Notation;
pub use outline::{indented, tokens, tree};
pub use print::{
    location_name, operator_name, print_as_written, print_folded, print_marked, print_pattern, print_program,
    print_term, print_type, subscript,
};
pub use read::{read, read_part, read_with_errors};
pub use resolve::scope::Scope;
#[cfg(any(target_family = "wasm", test))]
pub use {choice::notation_of, token::keywords};
