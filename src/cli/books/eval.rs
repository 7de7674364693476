//! `bigstep eval`: a program goes in, and its output by one of the dynamics comes out.

use super::evaluation::EvaluationArguments;
use crate::cli::arguments::ProgramArguments;
use crate::cli::terminal::{Terminal, console};
use crate::language::source::Diagnostic;
use crate::semantics::{self, Cost, Semantics};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  bigstep eval -e 'let x be 1 + 2 in x + 3 + 4'
  bigstep eval --cost --by name -e 'let x be 1 + 2 in x + x + x'
  bigstep eval --untyped --semantics structural -e 'succ true'")]
pub struct Arguments {
    #[command(flatten)]
    program: ProgramArguments,
    /// The rules to run it by. All give the same output
    #[arg(long, default_value = "environment")]
    semantics: Semantics,
    /// Follow each value with the number of steps that it took
    #[arg(long)]
    cost: bool,
    #[command(flatten)]
    evaluation: EvaluationArguments,
}

impl Arguments {
    pub fn run(self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        let mut loaded =
            self.evaluation.load(&self.program, &mut self.evaluation.scope(), &mut terminal.sources)?;
        let inputs = self.evaluation.admit(&mut loaded, &self.program, &terminal.sources)?;
        let cost = if self.cost { Cost::Shown } else { Cost::Hidden };
        let console = &mut console(&mut terminal.input, &mut terminal.output);
        self.evaluation.with_settings(None, |settings| {
            semantics::run(&loaded.program, &inputs, self.semantics, settings, cost, console)
                .map_err(|stop| stop.diagnostic(&settings.limits, loaded.print_as))
        })
    }
}
