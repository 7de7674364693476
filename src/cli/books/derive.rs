//! `bigstep derive`: a program goes in, and a derivation tree for each of its items comes out.

use super::evaluation::{DEFAULT_FUEL, EvaluationArguments, StepArguments};
use crate::cli::arguments::ProgramArguments;
use crate::cli::terminal::{Terminal, without_output};
use crate::language::derivation::{Blank, latex, svg, text};
use crate::language::inputs::Inputs;
use crate::language::source::{Diagnostic, usage};
use crate::semantics::report::derive::{Judgement, derive};
use crate::semantics::report::trace::TraceOptions;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  bigstep derive typing -e '{+ 2 {+ 5 7}}'
  bigstep derive step -e 'pred (succ (pred 0))'
  bigstep derive environment -e '{with {x 3} {fun {y} {+ x y}}}'
  bigstep derive typing --blank judgements -e 'if true then 1 else 2'
  bigstep derive cost --format latex -e 'let x be 1 + 2 in x * x' > tree.tex")]
pub struct Arguments {
    /// What to derive
    judgement: Judgement,
    #[command(flatten)]
    program: ProgramArguments,
    /// What to write
    #[arg(long, default_value = "text")]
    format: DerivationFormat,
    /// Leave these for a student to fill in [default: rules]
    #[arg(long, value_name = "WHAT", num_args = 0..=1, default_missing_value = "rules")]
    blank: Option<Blank>,
    #[command(flatten)]
    steps: StepArguments,
    #[command(flatten)]
    evaluation: EvaluationArguments,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum DerivationFormat {
    Text,
    Latex,
    Svg,
    Json,
}

impl Arguments {
    pub fn run(self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        let extent = self.steps.extent(self.format == DerivationFormat::Latex)?;
        let (extensions, detail) =
            (&self.steps.extensions(), self.steps.detail(self.format == DerivationFormat::Json));
        if !extensions.is_empty() && self.judgement != Judgement::Step {
            return Err(usage("`--add-rule` and `--wrong` change the rules of `derive step` only"));
        }
        let mut loaded =
            self.evaluation.load(&self.program, &mut self.evaluation.scope(), &mut terminal.sources)?;
        // A typing derivation needs no inputs, and is drawn for an ill-typed program too, as far as it goes.
        let inputs = if self.judgement == Judgement::Typing {
            self.program.warn(&loaded.program.warnings, &terminal.sources).map(|()| Inputs::default())?
        } else {
            self.evaluation.admit(&mut loaded, &self.program, &terminal.sources)?
        };
        let (mut trees, failure) = self.evaluation.with_settings(Some(DEFAULT_FUEL), |settings| {
            let options = TraceOptions { extensions, detail, ..TraceOptions::new(settings, loaded.print_as) };
            derive(
                &loaded.program,
                &inputs,
                self.judgement,
                options,
                &mut without_output(&mut terminal.input),
            )
        });
        if let Some(blank) = self.blank {
            trees.iter_mut().for_each(|tree| tree.blank(blank));
        }
        if trees.is_empty()
            && let Some(failure) = failure
        {
            return Err(failure);
        }
        let width = terminal.output.width();
        let rendered = match self.format {
            DerivationFormat::Text => {
                trees.iter().map(|tree| text::render(tree, width)).collect::<Vec<_>>().join("\n")
            }
            DerivationFormat::Latex => latex::render(&trees, extent),
            DerivationFormat::Svg => svg::render(&trees),
            DerivationFormat::Json => trees.iter().map(|tree| tree.json() + "\n").collect(),
        };
        terminal.output.text(&rendered)?;
        failure.map_or(Ok(()), Err)
    }
}
