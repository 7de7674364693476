//! `bigstep trace`: a program goes in, and its steps come out; or a student's steps go in too, and are checked.

use std::path::{Path, PathBuf};

use super::evaluation::{DEFAULT_FUEL, EvaluationArguments, StepArguments};
use crate::cli::arguments::{ProgramArguments, read_source};
use crate::cli::terminal::{Terminal, without_output};
use crate::language::source::{Diagnostic, usage};
use crate::language::syntax::{self, counted};
use crate::semantics::Stepping;
use crate::semantics::report::exercise::{Exercise, Sheet};
use crate::semantics::report::foreign::{foreign_json, foreign_traces};
use crate::semantics::report::trace::{TraceOptions, traces};
use crate::semantics::report::transcript;

/// In a Racket file, the steps that are shown are few of those that are taken.
const FUEL_WITH_LIBRARY: u64 = 10_000_000;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  bigstep trace -e 'pred (succ (pred 0))'
  bigstep trace --by name --semantics contextual -e 'let x be 1 + 2 in x * x'
  bigstep trace --untyped --wrong -e 'pred (succ true)'
  bigstep trace --format latex -e '1 + 2 * 3' > steps.tex
  bigstep trace --check answer.txt -e '1 + 2 * 3'")]
#[command(mut_args(|one| if one.get_id() == "first" { one.required_unless_present("check") } else { one }))]
pub struct Arguments {
    #[command(flatten)]
    program: ProgramArguments,
    /// How a step is justified
    #[arg(long, default_value = "structural")]
    semantics: Stepping,
    /// What to write
    #[arg(long, default_value = "text")]
    format: TraceFormat,
    /// Check the steps in FILE, a term on each line. Without a PROGRAM, they start from its first line
    #[arg(long, value_name = "FILE", conflicts_with_all = ["format", "fragment"])]
    check: Option<PathBuf>,
    #[command(flatten)]
    steps: StepArguments,
    #[command(flatten)]
    evaluation: EvaluationArguments,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum TraceFormat {
    Text,
    Latex,
    Json,
}

impl Arguments {
    pub fn run(self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        if self.semantics == Stepping::Contextual && !self.steps.add_rule.is_empty() {
            return Err(usage("`--add-rule` goes with the structural dynamics"));
        }
        if let Some(path) = &self.check {
            return self.check(path, terminal);
        }
        let extent = self.steps.extent(self.format == TraceFormat::Latex)?;
        let mut loaded =
            self.evaluation.load(&self.program, &mut self.evaluation.scope(), &mut terminal.sources)?;
        let inputs = self.evaluation.admit(&mut loaded, &self.program, &terminal.sources)?;
        let fuel = if loaded.program.foreign.is_some() { FUEL_WITH_LIBRARY } else { DEFAULT_FUEL };
        self.with_options(loaded.print_as, fuel, |options| {
            let (width, console) = (terminal.output.width(), &mut without_output(&mut terminal.input));
            let (text, cut) = if let Some(source) = &loaded.program.foreign {
                let (traces, cut) = foreign_traces(&**source, options, console)?;
                let text = match self.format {
                    TraceFormat::Text => transcript::text(traces.iter().map(Into::into), width),
                    TraceFormat::Latex => transcript::latex(traces.iter().map(Into::into), extent),
                    TraceFormat::Json => traces.iter().map(|trace| foreign_json(trace) + "\n").collect(),
                };
                (text, cut)
            } else {
                let (traces, cut) = traces(&loaded.program, &inputs, options, console);
                let text = match self.format {
                    TraceFormat::Text => options.text(&traces, width),
                    TraceFormat::Latex => options.latex(&traces, extent),
                    TraceFormat::Json => traces.iter().map(|trace| options.json(trace) + "\n").collect(),
                };
                (text, cut)
            };
            terminal.output.text(&text)?;
            cut.map_or(Ok(()), |cut| Err(cut.diagnostic(&options.settings.limits, loaded.print_as)))
        })
    }

    fn check(&self, path: &Path, Terminal { sources, output, .. }: &mut Terminal) -> Result<(), Diagnostic> {
        let mut scope = self.evaluation.scope();
        let file = read_source(path, sources)?;
        let given = self.program.is_given().then(|| self.evaluation.load(&self.program, &mut scope, sources));
        let given = given.transpose()?;
        if given.as_ref().is_some_and(|given| given.program.foreign.is_some()) {
            return Err(usage("`--check` does not take a file with a `#lang` line")
                .help("write the term in the curly notation, without that line"));
        }
        let sheet = Sheet::read(sources, file, given.as_ref().map_or(&[], |given| &given.program.items));
        let mut loaded = match given {
            Some(loaded) => loaded,
            None => {
                let first = sheet.lines.first().ok_or_else(|| sheet.lacks_steps(sources))?.term;
                let (program, notation) = syntax::read_part(sources, first, self.program.notation, &scope)?;
                self.program.link(program, notation, sources)?
            }
        };
        let inputs = self.evaluation.admit(&mut loaded, &self.program, sources)?;
        let steps = self.with_options(loaded.print_as, DEFAULT_FUEL, |options| {
            Exercise::new(&sheet, sources, &scope, options).check(&loaded.program, &inputs)
        })?;
        output.line(format!("{}, all right", counted(steps, "step")))
    }

    fn with_options<T: Send>(
        &self,
        notation: syntax::Notation,
        default_fuel: u64,
        work: impl FnOnce(TraceOptions) -> T + Send,
    ) -> T {
        let (extensions, detail) =
            (&self.steps.extensions(), self.steps.detail(self.format == TraceFormat::Json));
        self.evaluation.with_settings(Some(default_fuel), |settings| {
            work(TraceOptions {
                stepping: self.semantics,
                extensions,
                detail,
                ..TraceOptions::new(settings, notation)
            })
        })
    }
}
