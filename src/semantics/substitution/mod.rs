//! The dynamics that substitute terms for variables, as PFPL and TAPL do.
//!
//! | File | Judgement | In the books |
//! |---|---|---|
//! | `structural` | e → e′ | PFPL 10.1, TAPL 3.5 |
//! | `contextual` | ℰ{e₀} → ℰ{e₀′} | PFPL 10.2 |
//! | `evaluation` | e ⇓ v | PFPL 12.1, TAPL 3.5.17 |
//! | `evaluation`, with `common/cost` | e ⇓ᵏ v | PFPL 12.4 |
//! | `effects`, for each of those | e \| μ → e′ \| μ′ | TAPL 13.3 |
//! | `equivalence` | e ≡ e′ | PFPL 10.3 |

mod contextual;
mod effects;
pub mod equivalence;
pub mod evaluation;
mod inspection;
pub mod instruction;
mod live_terms;
pub mod rewriter;
pub mod step;
pub mod stepper;
pub mod store;
mod structural;
