//! What a program means, said in each of the books' ways.
//!
//! `docs/rules.md` lists the rules, and the fine points on which they all agree.

// Lowest first: a module imports only from the groups above its own.
mod common;

pub mod reference;
mod substitution;

pub mod report;
mod run;

pub use common::items::Cost;
pub use common::presenter::Detail;
pub use common::settings::RunSettings;
pub use common::stop::{Stop, is_wrong};
pub use run::{Semantics, run};
pub use substitution::equivalence::normal_form;
pub use substitution::rewriter::{Demand, Extension, Rewriter};
pub use substitution::step::Transition;
pub use substitution::stepper::Stepping;
pub use substitution::store::Store;
