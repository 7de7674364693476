//! bigstep compiles the languages of PFPL, TAPL and PLAI to native code.

#![deny(unsafe_code)]

extern crate alloc;

// Lowest first: each module imports only from those above it in this list.
#[allow(unsafe_code)]
#[path = "../runtime/mod.rs"]
mod runtime;

mod source;

mod limits;
mod stack;

mod abt;

mod syntax;

mod derivation;

mod statics;

mod inputs;
mod link;

mod dynamics;

mod anf;

mod opt;
mod rc;

mod codegen;

mod pipeline;

mod generate;

mod difftest;
mod explore;
mod laws;
mod prompt;

mod cli;

/// What the `bigstep` command needs. It is no part of the library's promise.
#[doc(hidden)]
pub mod internal {
    pub use crate::cli::main as command_line;
    pub use crate::runtime::system::Allocator;
}
