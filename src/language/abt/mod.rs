//! Abstract binding trees (PFPL, chapter 1): the one core language behind all three notations.

mod alpha;
mod few;
mod free;
mod operator;
mod program;
mod substitution;
mod term;
mod types;
mod variable;
mod view;

#[cfg(test)]
mod tests;

pub use alpha::alpha_equivalent;
pub use free::free_variables;
pub use operator::{Binary, Literal, Operator, Strategy, Unary};
pub use program::{Item, Program};
pub use substitution::{Substitution, substitute};
pub use term::{Abstractor, Form, Term};
pub use types::Type;
pub use variable::Variable;
pub use view::View;
