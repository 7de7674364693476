//! Abstract binding trees (PFPL, chapter 1): the one core language behind all three notations.

mod operator;
mod program;
mod term;
mod types;
mod view;

pub use operator::{Binary, Literal, Operator, Strategy, Unary};
pub use program::{Item, Program};
pub use term::{Abstractor, Form, Term, Variable};
pub use types::Type;
pub use view::View;
