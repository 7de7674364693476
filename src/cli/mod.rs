//! The command line: arguments, files, the terminal and exit statuses.

mod arguments;
mod books;
mod check;
mod difftest;
mod terminal;

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use clap::Parser;

use crate::source::Diagnostic;
use crate::stack;
use terminal::Terminal;

#[derive(Parser)]
#[command(name = "bigstep", version, about)]
enum Command {
    #[command(flatten)]
    Check(check::Command),
    #[command(flatten)]
    Books(books::Command),
    #[command(flatten)]
    Difftest(difftest::Command),
}

/// The whole of the `bigstep` command.
pub fn main() -> ExitCode {
    let command = Command::parse();
    let mut terminal = Terminal::default();
    let result = stack::with_room(0, || command.run(&mut terminal));
    let _ = terminal.output.flush();
    let result = match &terminal.output.failure {
        // The reader has seen all that it wants, as `head` has.
        Some(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        Some(error) => Err(terminal::cannot_write(error)),
        None => result,
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(diagnostic) => {
            terminal.report(&diagnostic);
            ExitCode::from(diagnostic.status as u8)
        }
    }
}

impl Command {
    fn run(self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        match self {
            Command::Check(command) => command.run(terminal),
            Command::Books(command) => command.run(terminal),
            Command::Difftest(command) => command.run(terminal),
        }
    }
}
