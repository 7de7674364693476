//! PFPL's abstract binding trees: the one core language behind all three notations.

mod alpha;
pub mod build;
mod data;
mod declare;
mod foreign;
mod free;
mod free_cache;
mod group;
mod label;
mod literal;
mod operator;
mod pattern;
mod primitives;
mod procedures;
mod program;
mod rule_names;
mod stuck;
mod substitution;
mod term;
mod types;
mod variable;
mod variants;
mod view;

#[cfg(test)]
mod tests;

pub use alpha::alpha_equivalent;
pub use data::{Constructor, DataKind, Field, PROJECTIONS};
pub use declare::{Alternative, DYNAMIC, Declaration, declare};
pub use foreign::{Log, Purpose, ShownStep, ShownTrace, ShownType};
pub use free::free_variables;
pub use group::Group;
pub use label::Label;
pub use literal::Literal;
pub use operator::{Connective, Operator, Strategy};
pub use pattern::{Pattern, PatternForm, are_list_arms};
pub use primitives::{Binary, PrimitiveRow, Sort, Unary};
pub use procedures::{Location, Procedure};
pub use program::{
    Foreign, Item, Program, entries_of, has_type_variables, needed_by, without_type_variables,
};
pub use rule_names::RuleNames;
pub(crate) use rule_names::rule_names;
pub use stuck::{PRINT_NEEDS, stuck_message};
pub use substitution::{Substitution, substitute};
pub use term::{Abstractor, Form, Term};
pub use types::{Datatype, Type};
pub use variable::{Origin, Variable, WRONG};
pub use variants::with_variant_types;
pub use view::View;
