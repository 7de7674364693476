//! `bigstep repl`, through a pipe and through a terminal.

mod piped;
mod terminal;
