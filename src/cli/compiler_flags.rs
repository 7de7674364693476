//! The flags that say how to compile, and for which machine.

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Args, ValueEnum};

use super::arguments::StrategyArgument;
use crate::compiler::anf::Threshold;
use crate::compiler::codegen::{Processor, Target};
use crate::compiler::pipeline::{Level, Options, Passes, Tuning};
use crate::language::source::Diagnostic;

#[derive(Args)]
pub struct CompilerArguments {
    /// 0 for the plain translation, 1 for every pass
    #[arg(short = 'O', value_name = "LEVEL", default_value = "1", overrides_with = "level")]
    level: Level,
    #[command(flatten)]
    strategy: StrategyArgument,
    #[command(flatten)]
    tuning: TuningArguments,
}

#[derive(Args)]
pub struct TargetArguments {
    /// The machine to compile for, as in aarch64-unknown-linux-gnu [default: this one]
    #[arg(long, value_name = "TRIPLE")]
    target: Option<String>,
    /// Which instructions the code may use
    #[arg(long, default_value = "baseline")]
    cpu: Processor,
}

#[derive(Args)]
pub struct TuningArguments {
    /// Switch off a pass; `bigstep emit --help` says what each does
    #[arg(long, value_name = "PASS", value_delimiter = ',', value_parser = pass_names())]
    #[arg(hide_possible_values = true)]
    skip: Vec<String>,
    /// Lower a size at which the compiler changes its behaviour, as in split=0
    #[arg(long, value_name = "NAME=SIZE", value_delimiter = ',', value_parser = lowered)]
    threshold: Vec<(Threshold, usize)>,
}

impl CompilerArguments {
    pub fn options(&self) -> Options {
        Options::new(self.level, self.strategy.by).tuned(&self.tuning.get())
    }
}

impl TargetArguments {
    pub fn get(&self) -> Result<Target, Diagnostic> {
        Target::new(self.target.as_deref(), self.cpu)
    }
}

impl TuningArguments {
    pub fn get(&self) -> Tuning {
        Tuning { skipped: self.skip.clone(), lowered: self.threshold.clone() }
    }
}

pub fn pass_names() -> PossibleValuesParser {
    let described = Passes::at(Level::O1).described().into_iter();
    PossibleValuesParser::new(described.map(|(name, purpose)| PossibleValue::new(name).help(purpose)))
}

fn lowered(text: &str) -> Result<(Threshold, usize), String> {
    let (name, size) = text.split_once('=').unwrap_or((text, ""));
    let threshold = Threshold::from_str(name, false).map_err(|_| {
        let usual = |threshold: &Threshold| format!("{threshold}={}", threshold.usual());
        let all: Vec<String> = Threshold::value_variants().iter().map(usual).collect();
        format!("there is no such threshold. Their usual sizes are {}", all.join(", "))
    })?;
    let (least, usual) = (threshold.least(), threshold.usual());
    match size.parse() {
        Ok(size) if (least..=usual).contains(&size) => Ok((threshold, size)),
        _ => Err(format!("expected `{threshold}=SIZE`, with a size from {least} to {usual}")),
    }
}
