//! The dynamics: what a program means, said in each of the books' ways.
//!
//! | File | Judgement | In the books |
//! |---|---|---|
//! | `environment` | e, ℰ ⇒ v | PLAI 23. The reference for every other engine. |
//! | `structural` | e → e′ | PFPL 10.1, TAPL 3.5 |
//! | `contextual` | ℰ{e₀} → ℰ{e₀′} | PFPL 10.2 |
//! | `evaluation` | e ⇓ v | PFPL 7.1, TAPL 3.5.17 |
//! | `cost` | e ⇓ᵏ v | PFPL 7.4 |
//! | `equivalence` | e ≡ e′ | PFPL 10.3 |
//!
//! `docs/rules.md` lists the rules, and the fine points on which they all agree.

mod contextual;
mod cost;
pub mod derive;
pub mod environment;
pub mod equivalence;
mod evaluation;
mod heap;
mod instruction;
mod items;
mod machine;
mod meter;
mod names;
mod primitives;
mod recorder;
mod rewriter;
mod step;
mod stop;
mod store;
mod structural;
pub mod trace;
pub mod transcript;
mod values;

use std::io::Write;

pub use instruction::is_wrong;
pub use items::Cost;
pub use machine::Stepping;
pub use rewriter::{Demand, Extension, Rewriter, replace};
pub use step::Step;
pub use stop::Stop;

use crate::abt::{Program, Strategy};
use crate::inputs::Inputs;
use crate::limits::Limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Semantics {
    Environment,
    Evaluation,
    Steps(Stepping),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    pub strategy: Strategy,
    pub limits: Limits,
}

impl Settings {
    /// The stack on which a run can use all that its limit allows: see `stack::with_room`.
    pub fn stack_wanted(&self) -> usize {
        self.limits.stack.saturating_add(self.limits.stack / 4)
    }
}

/// Runs the program by one of the dynamics, and writes a line for each expression.
pub fn run(
    program: &Program,
    inputs: &Inputs,
    semantics: Semantics,
    settings: Settings,
    cost: Cost,
    output: &mut dyn Write,
) -> Result<(), Stop> {
    let items = items::items(program, inputs, settings.strategy);
    let result = match semantics {
        Semantics::Environment => {
            items::run_items(environment::Evaluator::new(settings, cost), items, cost, output)
        }
        Semantics::Evaluation => {
            items::run_items(evaluation::Evaluator::new(settings, cost), items, cost, output)
        }
        Semantics::Steps(stepping) => {
            items::run_items(machine::Machine::new(settings, stepping, None), items, cost, output)
        }
    };
    result.map_err(|stop| *stop)
}
