//! The commands for watching the compiler work: `explore` and `repl`.

mod explore;
mod input;
mod repl;

use super::terminal::Terminal;
use crate::language::source::Diagnostic;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Write a web page that shows a program at every stage, from its tokens to its machine code
    Explore(explore::Arguments),
    /// Run terms and definitions as they are typed
    Repl(repl::Arguments),
}

impl Command {
    pub fn run(self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        match self {
            Command::Explore(arguments) => arguments.run(terminal),
            Command::Repl(arguments) => arguments.run(terminal),
        }
    }
}
