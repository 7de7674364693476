//! `bigstep repl`, through a pipe and through a terminal.

#[path = "../support/mod.rs"]
pub mod support;

mod piped;
mod terminal;
