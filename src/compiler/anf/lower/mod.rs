//! Lowering: a typed program in, ANF out. Every intermediate result gets a name, in the order of evaluation.
//! A function may still use the variables around it.
//!
//! ```text
//! f (x + 1) * 2     ⟹     t1 = x + 1
//!                         t2 = apply f(t1)
//!                         t3 = t2 * 2
//! ```

mod builder;
mod decisions;
mod effects;
mod entry;
mod forcing;
mod format;
mod items;
mod order;
mod patterns;
mod terms;

pub use entry::{Earlier, lower_entry};
pub use items::lower;
