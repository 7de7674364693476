//! `bigstep derive`: a program goes in, and a derivation tree for each of its items comes out.

use super::evaluation::{DEFAULT_FUEL, EvaluationArguments};
use crate::cli::arguments::{LoadedProgram, ProgramArguments};
use crate::cli::terminal::Terminal;
use crate::language::derivation::{Derivation, latex, svg, text};
use crate::language::source::Diagnostic;
use crate::language::statics;
use crate::semantics::report::derive::{Judgement, derive};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  bigstep derive typing -e '{+ 2 {+ 5 7}}'
  bigstep derive step -e 'pred (succ (pred 0))'
  bigstep derive environment -e '{with {x 3} {fun {y} {+ x y}}}'
  bigstep derive cost --format latex -e 'let x be 1 + 2 in x * x' > tree.tex")]
pub struct Arguments {
    /// What to derive
    judgement: JudgementChoice,
    #[command(flatten)]
    program: ProgramArguments,
    /// What to write
    #[arg(long, default_value = "text")]
    format: DerivationFormat,
    #[command(flatten)]
    evaluation: EvaluationArguments,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum JudgementChoice {
    /// Γ ⊢ e : τ
    Typing,
    /// e → e′, for the first step
    Step,
    /// e ⇓ v
    Evaluation,
    /// e, ℰ ⇒ v
    Environment,
    /// e ⇓ᵏ v, in k steps
    Cost,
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
        let loaded = self.program.load(terminal)?;
        let (trees, failure) = self.trees(&loaded)?;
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

    /// The trees as far as they go, and why they go no further.
    fn trees(&self, loaded: &LoadedProgram) -> Result<(Vec<Derivation>, Option<Diagnostic>), Diagnostic> {
        let LoadedProgram { program, print_as, .. } = loaded;
        let judgement = match self.judgement {
            JudgementChoice::Typing => return Ok(statics::derive(program, *print_as)),
            JudgementChoice::Step => Judgement::Step,
            JudgementChoice::Evaluation => Judgement::Evaluation,
            JudgementChoice::Environment => Judgement::Environment,
            JudgementChoice::Cost => Judgement::Cost,
        };
        let inputs = self.evaluation.admit(loaded)?;
        let work = |settings| derive(program, &inputs, judgement, settings, *print_as);
        Ok(self.evaluation.with_settings(Some(DEFAULT_FUEL), work))
    }
}
