//! The commands that run the books' judgements.

mod derive;
mod equiv;
mod eval;
mod evaluation;
mod laws;
mod terms;
mod trace;

use super::terminal::Terminal;
use crate::language::source::Diagnostic;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Run a program on an interpreter, by one of the books' dynamics
    Eval(eval::Arguments),
    /// Show each step of a program, with its redex and its rules
    Trace(trace::Arguments),
    /// Show the derivation of a judgement as a tree
    Derive(derive::Arguments),
    /// Say whether two terms are definitionally equivalent
    Equiv(equiv::Arguments),
    /// Print a term's size, depth, constants and free variables
    Measure(terms::Measure),
    /// List or count TAPL's terms up to a depth
    Enumerate(terms::Enumerate),
    /// Check the books' theorems on every small term and on random ones
    Laws(laws::Arguments),
}

impl Command {
    pub fn run(self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        match self {
            Command::Eval(arguments) => arguments.run(terminal),
            Command::Trace(arguments) => arguments.run(terminal),
            Command::Derive(arguments) => arguments.run(terminal),
            Command::Equiv(arguments) => arguments.run(terminal),
            Command::Measure(arguments) => arguments.run(terminal),
            Command::Enumerate(arguments) => arguments.run(terminal),
            Command::Laws(arguments) => arguments.run(terminal),
        }
    }
}
