//! `bigstep laws`: checks the books' theorems, and prints a line for each.

use clap::builder::RangedU64ValueParser;

use crate::cli::terminal::Terminal;
use crate::cli::threads;
use crate::language::abt::Strategy;
use crate::language::source::{Diagnostic, Status};
use crate::language::syntax::{Notation, print_term};
use crate::semantics::Extension;
use crate::system::child::usable_cores;
use crate::tools::laws::sets::DEEPEST_LISTED;
use crate::tools::laws::{Counterexample, Law, LawCheck, LawReport, Population};

/// The terms of this size number over a million.
const LARGEST_SIZE: usize = 5;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  bigstep laws
  bigstep laws --random 100000 --seed 7
  bigstep laws --add-rule funny1")]
pub struct Arguments {
    /// How many random terms to try, after the small ones
    #[arg(long, value_name = "N", default_value_t = 1000)]
    random: usize,
    /// Which series of random terms
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Add a rule of TAPL's exercise 3.5.13 to the structural dynamics
    #[arg(long, value_name = "RULE")]
    add_rule: Option<Extension>,
    /// Try all of TAPL's terms up to this depth
    #[arg(long, value_name = "N", default_value_t = DEEPEST_LISTED, value_parser = up_to(DEEPEST_LISTED))]
    depth: usize,
    /// Try all closed terms up to this size, with no data but pairs and lists
    #[arg(long, value_name = "N", default_value_t = 4, value_parser = up_to(LARGEST_SIZE))]
    size: usize,
}

fn up_to(most: usize) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(..=most as u64)
}

impl Arguments {
    pub fn run(self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        let Arguments { random, seed, depth, size, .. } = self;
        let check = LawCheck::new(Population { depth, size, random, seed }, self.add_rule);
        let shares = usable_cores();
        let reports = check.conclude(threads::each(shares, |share| check.examine(share, shares)));
        let width = reports.iter().map(|report| report.law.name.chars().count()).max().unwrap_or(0);
        for LawReport { law, tested, undecided, counterexample } in &reports {
            let verdict = match (counterexample, tested) {
                (Some(_), _) => "FAILS",
                (None, 0) => "untried",
                (None, _) => "holds",
            };
            let undecided =
                if *undecided > 0 { format!(" ({undecided} more ran too long)") } else { String::new() };
            let Law { name, place, .. } = law;
            terminal.verdict(format!("{verdict:7} {name:width$}  {place:21} {tested:7} terms{undecided}"));
            if let Some(Counterexample { term, strategy, reason, .. }) = counterexample {
                let strategy = if *strategy == Strategy::ByName { ", by name" } else { "" };
                let term = print_term(term, Notation::Infix);
                terminal.verdict(format!("          smallest counterexample{strategy}: {term}"));
                terminal.verdict(format!("          {reason}"));
            }
        }
        let fallen = reports.iter().filter(|report| report.counterexample.is_some()).count();
        if fallen > 0 {
            let message = format!("{fallen} of the {} laws do not hold", reports.len());
            return Err(Diagnostic::new(Status::Difference, message));
        }
        Ok(())
    }
}
