//! `bigstep derive`: a program goes in, and a derivation tree for each of its items comes out.

use super::evaluation::{DEFAULT_FUEL, EvaluationArguments};
use crate::cli::arguments::ProgramArguments;
use crate::cli::terminal::Terminal;
use crate::language::derivation::{latex, svg, text};
use crate::language::inputs::Inputs;
use crate::language::source::Diagnostic;
use crate::semantics::report::derive::{Judgement, derive};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  bigstep derive typing -e '{+ 2 {+ 5 7}}'
  bigstep derive step -e 'pred (succ (pred 0))'
  bigstep derive environment -e '{with {x 3} {fun {y} {+ x y}}}'
  bigstep derive cost --format latex -e 'let x be 1 + 2 in x * x' > tree.tex")]
pub struct Arguments {
    /// What to derive
    judgement: Judgement,
    #[command(flatten)]
    program: ProgramArguments,
    /// What to write
    #[arg(long, default_value = "text")]
    format: DerivationFormat,
    #[command(flatten)]
    evaluation: EvaluationArguments,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum DerivationFormat {
    Text,
    Latex,
    Svg,
    Json,
}

impl Arguments {
    pub fn run(self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        let mut loaded = self.program.load(terminal)?;
        // A typing derivation needs no inputs, and is drawn for an ill-typed program too, as far as it goes.
        let is_typing = self.judgement == Judgement::Typing;
        let inputs =
            if is_typing { Inputs::default() } else { self.evaluation.admit(&mut loaded, terminal)? };
        let work = |settings| derive(&loaded.program, &inputs, self.judgement, settings, loaded.print_as);
        let (trees, failure) = self.evaluation.with_settings(Some(DEFAULT_FUEL), work);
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
            DerivationFormat::Latex => latex::render(&trees),
            DerivationFormat::Svg => svg::render(&trees),
            DerivationFormat::Json => trees.iter().map(|tree| tree.json() + "\n").collect(),
        };
        terminal.output.text(&rendered)?;
        failure.map_or(Ok(()), Err)
    }
}
