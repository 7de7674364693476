//! The commands that run the books' judgements.

mod derive;
mod equiv;
mod eval;
mod laws;
mod terms;
mod trace;

use std::io::Write;

use super::Terminal;
use super::arguments::{LimitArguments, Loaded, StrategyArgument};
use super::terminal::cannot_write;
use crate::dynamics::Settings;
use crate::inputs::{self, Inputs};
use crate::limits::Limits;
use crate::source::Diagnostic;
use crate::{stack, statics};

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

/// The fuel of the commands that are for small examples, and should end whatever they are given.
const DEFAULT_FUEL: u64 = 100_000;

/// How a program is evaluated.
#[derive(clap::Args)]
struct Evaluation {
    #[command(flatten)]
    strategy: StrategyArgument,
    /// Do not check types first, so that a term may get stuck
    #[arg(long)]
    untyped: bool,
    /// The most steps that may be taken [default: 100000, but no limit for eval]
    #[arg(long, value_name = "N")]
    fuel: Option<u64>,
    #[command(flatten)]
    limits: LimitArguments,
}

impl Evaluation {
    /// Checks the program's types, unless that is declined, and gives its inputs their values.
    fn admit(&self, loaded: &Loaded) -> Result<Inputs, Diagnostic> {
        if !self.untyped {
            statics::check(loaded.program.clone(), loaded.print_as)?;
        }
        inputs::bind(&loaded.program, &loaded.assignments)
    }

    /// Does the work with the settings that were asked for, on a stack that is large enough for them.
    fn with_settings<T: Send>(
        &self,
        default_fuel: Option<u64>,
        work: impl FnOnce(Settings) -> T + Send,
    ) -> T {
        let limits = Limits { fuel: self.fuel.or(default_fuel), ..self.limits.get() };
        let settings = Settings { strategy: self.strategy.get(), limits };
        stack::with_room(settings.stack_wanted(), || work(settings))
    }
}

/// Prints text that has its own line ends.
fn print(terminal: &mut Terminal, text: &str) -> Result<(), Diagnostic> {
    terminal.output.write_all(text.as_bytes()).map_err(|error| cannot_write(&error))
}
