//! Optimisations: ANF in, better ANF out, one pass to a file. `pipeline/passes.rs` gives their order.
//!
//! Each file says why its pass keeps the meaning. Three rules hold of all:
//!
//! - No pass changes which error comes first, or the order of effects. They move, merge and drop only steps that are
//!   *total*: those that always finish, cannot fail, and neither change nor read a cell or a stream. No call is total,
//!   and no action.
//! - No pass multiplies the work of a run, or its live memory. So none does unbounded work that may not be needed.
//!   None keeps a large value alive across a call. None puts off a step past an append or a sum, which would then
//!   have to copy an operand that it could have changed in place (see `Step::may_be_overtaken`). Arithmetic is free
//!   of these rules in the version for small numbers, so each version is optimised by itself.
//! - Each limits what it copies, so code grows by a bounded factor.
//!
//! The ANF has no types, and a function may be polymorphic. What one call shows of its arguments or its result
//! holds of that call alone.

pub mod simplify;

pub mod inline;

pub mod accumulate;
pub mod arity;
pub mod base_cases;
pub mod constants;
pub mod eager;
pub mod eager_if_short;
pub mod hoist;
pub mod modulo_cons;
pub mod outline;
pub mod prune;
pub mod ranges;
pub mod sink;
pub mod specialise;
pub mod speculate;
pub mod strict;
pub mod thread;
pub mod unbox;
pub mod unroll;
