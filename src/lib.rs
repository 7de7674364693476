//! bigstep compiles the languages of PFPL, TAPL and PLAI to native code.

#![deny(unsafe_code)]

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

mod generate;

mod difftest;
mod laws;

mod cli;

#[doc(hidden)]
pub use cli::main as command_line;
