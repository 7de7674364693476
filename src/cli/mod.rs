//! The command line: arguments, files, the terminal and exit statuses.

mod arguments;
mod books;
mod check;
mod compile;
mod compiler_flags;
mod difftest;
mod emit;
mod files;
mod interactive;
mod stopwatch;
mod terminal;

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::language::source::Diagnostic;
use crate::language::stack;
use crate::runtime::host::visible;
use terminal::Terminal;

const EXAMPLES: &str = "Examples:
  bigstep run examples/queens.e
  bigstep build examples/queens.e -o queens
  bigstep trace -e 'let x be 1 + 2 in x + x'
  bigstep explore examples/pfpl.e -o page.html

PROGRAM is a file, - for standard input, or -e TEXT. `bigstep COMMAND --help` says more.";

#[derive(Parser)]
#[command(name = "bigstep", bin_name = "bigstep", version, about, after_help = EXAMPLES)]
enum Command {
    #[command(flatten)]
    Compile(compile::Command),
    #[command(flatten)]
    Check(check::Command),
    #[command(flatten)]
    Books(books::Command),
    #[command(flatten)]
    Difftest(difftest::Command),
    #[command(flatten)]
    Interactive(interactive::Command),
    /// Print a script that completes bigstep's commands and flags in a shell
    #[command(after_help = "Example:\n  source <(bigstep completions bash)")]
    Completions { shell: clap_complete::Shell },
}

/// The whole of the `bigstep` command.
pub fn main() -> ExitCode {
    let command = Command::try_parse().unwrap_or_else(|error| with_visible_arguments(error).exit());
    crate::runtime::host::spare_address_space();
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

/// clap quotes a wrong argument as it is, amid its own colours. So it is asked again, about arguments that are
/// safe to quote. If those are right, the fault was bytes that are not UTF-8, and that error quotes nothing.
fn with_visible_arguments(error: clap::Error) -> clap::Error {
    let arguments = std::env::args_os().map(|argument| visible(&argument.to_string_lossy()));
    Command::try_parse_from(arguments).err().unwrap_or(error)
}

impl Command {
    fn run(self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        match self {
            Command::Compile(command) => command.run(terminal),
            Command::Check(command) => command.run(terminal),
            Command::Books(command) => command.run(terminal),
            Command::Difftest(command) => command.run(terminal),
            Command::Interactive(command) => command.run(terminal),
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Command::command(), "bigstep", &mut script);
                terminal.output.line(String::from_utf8_lossy(&script).trim_end())
            }
        }
    }
}
