//! The flags that tune the compiler, `--skip` and `--threshold`.

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Args, ValueEnum};

use crate::anf::Threshold;
use crate::pipeline::{Level, Passes, Tuning};

#[derive(Args)]
pub struct TuningArguments {
    /// Switch off a pass; `bigstep emit --help` says what each does
    #[arg(long, value_name = "PASS", value_delimiter = ',', value_parser = pass_names(), hide_possible_values = true)]
    skip: Vec<String>,
    /// Lower a size at which the compiler changes its behaviour, as in compact=0
    #[arg(long, value_name = "NAME=SIZE", value_delimiter = ',', value_parser = lowered)]
    threshold: Vec<(Threshold, usize)>,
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
