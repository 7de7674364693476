//! `bigstep trace`: a program goes in, and its steps come out.

use super::evaluation::{DEFAULT_FUEL, EvaluationArguments};
use crate::cli::arguments::ProgramArguments;
use crate::cli::terminal::Terminal;
use crate::language::source::Diagnostic;
use crate::semantics::report::trace::{TraceOptions, traces};
use crate::semantics::report::transcript::Style;
use crate::semantics::{Extension, Stepping};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  bigstep trace -e 'pred (succ (pred 0))'
  bigstep trace --by name --semantics contextual -e 'let x be 1 + 2 in x * x'
  bigstep trace --untyped --wrong -e 'pred (succ true)'
  bigstep trace --format latex -e '1 + 2 * 3' > steps.tex")]
pub struct Arguments {
    #[command(flatten)]
    program: ProgramArguments,
    /// How a step is justified
    #[arg(long, default_value = "structural")]
    semantics: Stepping,
    /// Step to `wrong` where the term would be stuck (TAPL 3.5.16)
    #[arg(long, requires = "untyped")]
    wrong: bool,
    /// What to write
    #[arg(long, default_value = "text")]
    format: TraceFormat,
    #[command(flatten)]
    evaluation: EvaluationArguments,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum TraceFormat {
    Text,
    Latex,
    Json,
}

impl Arguments {
    pub fn run(self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        let mut loaded = self.program.load(terminal)?;
        let inputs = self.evaluation.admit(&mut loaded, terminal)?;
        let stepping = self.semantics;
        let extension = self.wrong.then_some(Extension::Wrong);
        let style = Style { notation: loaded.print_as, stepping };
        self.evaluation.with_settings(Some(DEFAULT_FUEL), |settings| {
            let options = TraceOptions { stepping, extension, ..TraceOptions::new(settings) };
            let (traces, cut) = traces(&loaded.program, &inputs, options);
            let text = match self.format {
                TraceFormat::Text => style.text(&traces, terminal.output.width()),
                TraceFormat::Latex => style.latex(&traces),
                TraceFormat::Json => traces.iter().map(|trace| style.json(trace) + "\n").collect(),
            };
            terminal.output.text(&text)?;
            cut.map_or(Ok(()), |cut| Err(cut.diagnostic(&settings.limits, loaded.print_as)))
        })
    }
}
