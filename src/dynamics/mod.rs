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
mod run;
mod settings;
mod sizes;
mod step;
mod stop;
mod store;
mod structural;
pub mod trace;
pub mod transcript;
mod values;

pub use items::Cost;
pub use machine::Stepping;
pub use rewriter::{Demand, Extension, Rewriter};
pub use run::{Semantics, run};
pub use settings::Settings;
pub use step::Step;
pub use stop::{Stop, is_wrong};
