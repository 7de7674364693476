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
mod test;
mod threads;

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
    /// Compile a program in memory and run it
    Run(compile::RunArguments),
    /// Compile a program to an executable, or to an object file
    Build(compile::BuildArguments),
    /// Run the tests in programs, and count those that pass
    Test(test::Arguments),
    /// Print a program as one stage of the compiler sees it
    Emit(emit::Arguments),
    /// Write the runtime's object file, to link with what `build --object` makes
    Runtime(compile::RuntimeArguments),
    /// Print the type of each expression, without running anything
    Check(check::Arguments),
    /// Run a program on an interpreter, by one of the books' dynamics
    Eval(books::eval::Arguments),
    /// Show each step of a program, with its redex and its rules
    Trace(books::trace::Arguments),
    /// Show the derivation of a judgement as a tree
    Derive(books::derive::Arguments),
    /// Say whether two terms are definitionally equivalent
    Equiv(books::equiv::Arguments),
    /// Print a term's size, depth, constants and free variables
    Measure(books::terms::MeasureArguments),
    /// List or count TAPL's terms up to a depth
    Enumerate(books::terms::EnumerateArguments),
    /// Check the books' theorems on every small term and on random ones
    Laws(books::laws::Arguments),
    /// Compare the compiler, or your own interpreter, with the reference on many programs
    Difftest(Box<difftest::Arguments>),
    /// Write a web page that shows a program at every stage, from its tokens to its machine code
    Explore(interactive::explore::Arguments),
    /// Run terms and definitions as they are typed
    Repl(interactive::repl::Arguments),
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

/// clap's error quotes a wrong argument as it is, control characters and all. So the arguments are made safe to
/// print and parsed again. If they then parse, the fault was bytes that are not UTF-8, which clap does not quote.
fn with_visible_arguments(error: clap::Error) -> clap::Error {
    let arguments = std::env::args_os().map(|argument| visible(&argument.to_string_lossy()));
    Command::try_parse_from(arguments).err().unwrap_or(error)
}

impl Command {
    fn run(self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        match self {
            Command::Run(arguments) => arguments.run(terminal),
            Command::Build(arguments) => arguments.run(terminal),
            Command::Test(arguments) => arguments.run(terminal),
            Command::Emit(arguments) => arguments.run(terminal),
            Command::Runtime(arguments) => arguments.run(terminal),
            Command::Check(arguments) => arguments.run(terminal),
            Command::Eval(arguments) => arguments.run(terminal),
            Command::Trace(arguments) => arguments.run(terminal),
            Command::Derive(arguments) => arguments.run(terminal),
            Command::Equiv(arguments) => arguments.run(terminal),
            Command::Measure(arguments) => arguments.run(terminal),
            Command::Enumerate(arguments) => arguments.run(terminal),
            Command::Laws(arguments) => arguments.run(terminal),
            Command::Difftest(arguments) => arguments.run(terminal),
            Command::Explore(arguments) => arguments.run(terminal),
            Command::Repl(arguments) => arguments.run(terminal),
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Command::command(), "bigstep", &mut script);
                terminal.output.line(String::from_utf8_lossy(&script).trim_end())
            }
        }
    }
}
