//! PFPL's abstract binding trees: the one core language behind all three notations.

mod alpha;
mod data;
mod few;
mod free;
mod operator;
mod primitives;
mod program;
mod rule_names;
mod substitution;
mod term;
mod types;
mod variable;
mod view;

#[cfg(test)]
mod tests;

pub use alpha::alpha_equivalent;
pub use data::{Constructor, Field, PROJECTIONS};
pub use free::free_variables;
pub use operator::{Literal, Operator, Strategy};
pub use primitives::{Binary, PrimitiveRow, Sort, Unary};
pub use program::{Item, Program};
pub use rule_names::RuleNames;
pub(crate) use rule_names::rule_names;
pub use substitution::{Substitution, substitute};
pub use term::{Abstractor, Form, Term};
pub use types::{Datatype, Type};
pub use variable::Variable;
pub use view::View;
