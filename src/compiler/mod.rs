//! From a typed program to machine code. `pipeline` has the chain; start there.

// Lowest first: a module imports only from the groups above its own.
mod graph;

pub mod anf;

mod handlers;
mod integers;
mod interruptible;
pub mod opt;
pub mod rc;
mod split;

pub mod codegen;

pub mod pipeline;
