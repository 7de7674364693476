//! The three notations. Text goes in and binding trees come out; the printers go the other way.
//!
//! ```text
//! text ─ lexer ─▶ tokens ─ grammar/ ─▶ syntax tree ─ resolve ─▶ abstract binding tree
//! ```

mod abstracted;
mod atoms;
mod curly;
mod doubts;
mod guess;
mod habits;
mod imports;
mod infix;
mod lexer;
mod library;
mod literal;
mod nesting;
mod operators;
mod outline;
mod parse;
mod patterns;
mod prelude;
mod print;
mod read;
mod records;
mod recovery;
mod refusals;
mod resolver;
mod scope;
mod slips;
pub mod sugar;
mod token;
mod types;
mod unexpected;
mod unsupported;
mod variants;
mod words;

#[cfg(test)]
pub mod tests;

pub use curly::plait::module::{Choices, Level, Module, Part, ResolvedModule};
pub use curly::recursion::in_order;
pub use doubts::untyped_warnings;
pub use guess::dialect;
pub use imports::Imports;
pub use library::Library;
pub use literal::{number, print_literal, quote};
pub use nesting::check_depth;
pub use operators::operator_name;
pub use outline::{tokens, tree};
pub use print::{
    print_as_written, print_folded, print_marked, print_pattern, print_plait_type, print_program, print_term,
    print_type, subscript,
};
pub use read::{Unread, read, read_all, read_part, read_respelled};
pub use refusals::counted;
pub use resolver::Strictness;
pub use scope::Scope;
#[cfg(any(target_family = "wasm", test))]
pub use {outline::detect, token::keywords};

/// One of the ways to write the one core language.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// PFPL's concrete syntax and TAPL's: `let x be 3 in x + x`.
    #[default]
    Infix,
    /// PFPL's abstract binding trees: `let(num[3]; x.plus(x; x))`.
    Abstract,
    /// PLAI's: `{with {x 3} {+ x x}}`.
    Curly,
}
