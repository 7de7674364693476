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

use std::ffi::{OsStr, OsString};
use std::io::{ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::error::{ContextKind, ContextValue};
use clap::{CommandFactory, Parser, Subcommand};

use crate::language::source::{Diagnostic, cannot_write};
use crate::language::stack;
use crate::runtime::host::visible;
use crate::system::signals;
use terminal::Terminal;

const EXAMPLES: &str = "Examples:
  bigstep run examples/queens.e
  bigstep build examples/queens.e -o queens
  bigstep trace -e 'let x be 1 + 2 in x + x'
  bigstep explore examples/pfpl.e -o page.html

PROGRAM is a file, - for standard input, or -e TEXT. `bigstep PROGRAM` runs it.
`bigstep COMMAND --help` says more.";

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
    signals::survive_the_limit_on_files();
    let mut terminal = Terminal::default();
    let command = match parse(std::env::args_os().collect()) {
        Ok(command) => command,
        // To clap, the help and the version are errors too.
        Err(answer) => match answer.print() {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                return fail(&cannot_write(error), &mut terminal);
            }
            _ => return ExitCode::from(answer.exit_code() as u8),
        },
    };
    crate::runtime::host::spare_address_space();
    let result = stack::with_room(0, || command.run(&mut terminal));
    let _ = terminal.output.flush();
    let result = match &terminal.output.failure {
        Some(error) if error.kind() != ErrorKind::BrokenPipe => {
            terminal.has_said_why = false;
            Err(cannot_write(error))
        }
        // The reader has seen all that it wants, as `head` has.
        Some(_) if !terminal.has_verdict => Ok(()),
        _ => result,
    };
    result.map_or_else(|diagnostic| fail(&diagnostic, &mut terminal), |()| ExitCode::SUCCESS)
}

fn fail(diagnostic: &Diagnostic, terminal: &mut Terminal) -> ExitCode {
    terminal.report(diagnostic);
    ExitCode::from(diagnostic.status as u8)
}

/// What other tools call some of the commands.
const OTHER_NAMES: [(&str, &[&str]); 5] = [
    ("build", &["compile", "make", "link"]),
    ("run", &["exec", "execute"]),
    ("check", &["type", "typecheck", "lint"]),
    ("trace", &["step", "steps"]),
    ("repl", &["shell", "prompt", "interactive"]),
];

fn parse(mut arguments: Vec<OsString>) -> Result<Command, clap::Error> {
    if arguments.get(1).is_some_and(|first| is_program(first)) {
        arguments.insert(1, "run".into());
    }
    let error = match Command::try_parse_from(&arguments) {
        Ok(command) => return Ok(command),
        Err(error) => error,
    };
    // clap's error quotes a wrong argument as it is, control characters and all. So the arguments are made safe to
    // print and parsed again. If they then parse, the fault was bytes that are not UTF-8, which clap does not quote.
    let arguments = Vec::from_iter(arguments.iter().map(|argument| visible(&argument.to_string_lossy())));
    let mut error = Command::try_parse_from(&arguments).err().unwrap_or(error);
    let is_called = |names: &[&str]| arguments.get(1).is_some_and(|first| names.contains(&first.as_str()));
    if let Some((meant, _)) = OTHER_NAMES.iter().find(|(_, names)| is_called(names)) {
        error.insert(ContextKind::SuggestedSubcommand, ContextValue::String(meant.to_string()));
    }
    Err(error)
}

/// `bigstep FILE` is short for `bigstep run FILE`. No command has a dot or a slash in its name.
fn is_program(first: &OsStr) -> bool {
    let word = first.to_string_lossy();
    let is_command = word == "help" || Command::has_subcommand(&word);
    let is_path = word.contains(['.', '/']) || Path::new(first).is_file();
    word == "-e" || word == "-" || !is_command && !word.starts_with('-') && is_path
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
