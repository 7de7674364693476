//! The flags that say how the books' commands evaluate a program.

use crate::cli::arguments::{LimitArguments, LoadedProgram, StrategyArgument};
use crate::cli::terminal::Terminal;
use crate::language::inputs::{self, Inputs};
use crate::language::limits::Limits;
use crate::language::source::Diagnostic;
use crate::language::{stack, statics};
use crate::semantics::RunSettings;

/// The fuel of the commands that are for small examples, and should end whatever they are given.
pub const DEFAULT_FUEL: u64 = 100_000;

/// How a program is evaluated.
#[derive(clap::Args)]
pub struct EvaluationArguments {
    #[command(flatten)]
    strategy: StrategyArgument,
    /// Do not check types first, so that a term may get stuck
    #[arg(long)]
    pub untyped: bool,
    /// The most steps that may be taken [default: 100000, but no limit for eval]
    #[arg(long, value_name = "N")]
    fuel: Option<u64>,
    #[command(flatten)]
    limits: LimitArguments,
}

impl EvaluationArguments {
    /// Checks the program's types, unless that is declined, and gives its inputs their values.
    pub fn admit(&self, loaded: &mut LoadedProgram, terminal: &Terminal) -> Result<Inputs, Diagnostic> {
        let program = &mut loaded.program;
        if self.untyped
            && !program.variants().is_empty()
            && statics::check(program.clone(), loaded.print_as).is_err()
        {
            program.merge_variants();
        }
        if !self.untyped {
            terminal.check(loaded.program.clone(), loaded.print_as, self.strategy.by)?;
        }
        inputs::bind(&loaded.program, &loaded.assignments)
    }

    /// Does the work with the settings that were asked for, on a stack that is large enough for them.
    pub fn with_settings<T: Send>(
        &self,
        default_fuel: Option<u64>,
        work: impl FnOnce(RunSettings) -> T + Send,
    ) -> T {
        let limits = Limits { fuel: self.fuel.or(default_fuel), ..self.limits.get() };
        let settings = RunSettings { strategy: self.strategy.by, limits };
        stack::with_room(settings.stack_wanted(), || work(settings))
    }
}
