//! The commands for watching the compiler work: `explore` and `repl`.

pub mod explore;
mod input;
pub mod repl;
