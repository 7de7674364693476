//! How a run ended, and what two runs say about each other.

use std::fmt;

use super::case::Case;
use crate::compiler::pipeline::Tuning;
use crate::language::limits::{Cause, Fault};
use crate::language::source::Diagnostic;

#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    pub output: Vec<u8>,
    pub ending: Ending,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    Finished,
    /// A checked error, or a limit.
    Stopped(Fault),
    /// No rule applies to a term, which needs this. Only an untyped program may end so, and compiled it has this fault.
    Stuck(&'static str, Fault),
    /// Something that is wrong whatever the program means, and a sentence about it.
    Wrong(Symptom, String),
}

/// The way in which a run is wrong. Shrinking keeps it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symptom {
    Output,
    /// An error that is missing, unexpected, of another kind or at another place.
    Error,
    /// An intermediate program that its verifier rejects.
    Malformed,
    /// A broken rule that an evaluator noticed, such as a use after free.
    Defect,
    Leak,
    Crash,
    Hang,
    /// Machine code runs out of stack or memory, of which the reference needed little.
    Exhaustion,
    /// The optimised program does many times the work of the plain one.
    Cost,
    /// The optimised program keeps many times as much memory alive.
    Memory,
    /// A pass panics.
    Panic,
    /// A pass never returns.
    Stall,
}

/// Something that runs programs or changes them, and so may be to blame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Reference,
    Pass(&'static str),
    /// Machine code, with the words for how it was made and run.
    Native(&'static str),
    Command,
}

#[derive(Clone, Debug)]
pub struct Difference {
    pub stage: Stage,
    pub symptom: Symptom,
    pub found: Outcome,
}

#[derive(Clone, Debug)]
pub enum Verdict {
    Agreed,
    /// A limit ended a run, so nothing is known.
    Inconclusive(Stage, Cause),
    Differed(Difference),
}

/// What the reference made of a program.
#[derive(Clone, Debug)]
pub struct Expectation {
    pub outcome: Outcome,
    /// An upper bound on the reference's steps, which is usually less than ten times too high.
    pub steps: u64,
}

/// Why a program is being compared, which decides how much is worth running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// The program has this number in a campaign, and gets each slow check only when that check's period comes round.
    Sample(u64),
    /// The user asked for this one.
    Thorough,
    /// The program is a candidate of the shrinker, and it matters only whether it goes wrong in this way.
    Shrinking(Stage, Symptom),
}

/// The stages that could have done something to a program, and whether they did.
pub type Activity = Vec<(Stage, bool)>;

/// One program to compare, with what the reference made of it.
#[derive(Clone, Copy)]
pub struct Contest<'a> {
    pub case: &'a Case,
    pub expected: &'a Expectation,
    pub purpose: Purpose,
}

/// Where a program came from.
#[derive(Clone, Debug)]
pub enum Origin {
    File(String),
    Small,
    Random { seed: u64, index: u64 },
    Mutant { seed: u64, index: u64, of: String },
}

/// What is compared with the reference.
pub trait Rival: Sync {
    /// The tunings with which a program is compared, in turn. There is at least one.
    fn tunings(&self, _origin: &Origin) -> Vec<Tuning> {
        vec![Tuning::default()]
    }

    /// An error means that the comparison could not be made at all.
    fn compare(&self, contest: Contest, activity: &mut Activity) -> Result<Verdict, Diagnostic>;

    /// How many programs it is worth giving to `agreements` at once.
    fn batch(&self) -> usize {
        1
    }

    /// A short cut for the usual case. It gives the activity of a program that agrees, and leaves any other to
    /// `compare`. It may stop before the last.
    fn agreements(&self, _contests: &[Contest]) -> Vec<Option<Activity>> {
        Vec::new()
    }
}

impl Ending {
    pub fn fault(&self) -> Option<&Fault> {
        match self {
            Ending::Stopped(fault) | Ending::Stuck(_, fault) => Some(fault),
            Ending::Finished | Ending::Wrong(..) => None,
        }
    }
}

impl Outcome {
    pub fn new(output: impl Into<Vec<u8>>, result: Result<(), Fault>) -> Outcome {
        Outcome { output: output.into(), ending: result.map_or_else(Ending::Stopped, |()| Ending::Finished) }
    }

    pub fn wrong(output: impl Into<Vec<u8>>, symptom: Symptom, what: impl Into<String>) -> Outcome {
        Outcome { output: output.into(), ending: Ending::Wrong(symptom, what.into()) }
    }

    pub fn malformed(complaint: &str) -> Outcome {
        Outcome::wrong("", Symptom::Malformed, format!("is rejected by the verifier: {complaint}"))
    }

    pub fn exhausted(limit: Cause) -> Outcome {
        let room = if limit == Cause::Stack { "stack" } else { "memory" };
        let what = format!("runs out of {room}, of which the reference needs little");
        Outcome::wrong("", Symptom::Exhaustion, what)
    }

    pub fn signalled(output: impl Into<Vec<u8>>, signal: i32) -> Outcome {
        Outcome::wrong(output, Symptom::Crash, format!("is ended by signal {signal}"))
    }

    /// The limit that cut the run short, if one did.
    pub fn limit(&self) -> Option<Cause> {
        match &self.ending {
            Ending::Stopped(fault) if !fault.cause.is_checked_error() => Some(fault.cause),
            _ => None,
        }
    }

    /// Judges this outcome of `stage`, given that of a reference run that met no limit.
    pub fn verdict(self, stage: Stage, expected: &Outcome) -> Verdict {
        let symptom = match (&self.ending, self.limit()) {
            (Ending::Wrong(symptom, _), _) => *symptom,
            // What it printed before the limit must still be right.
            (_, Some(limit)) if expected.output.starts_with(&self.output) => {
                return Verdict::Inconclusive(stage, limit);
            }
            (ending, None) if ending.fault() != expected.ending.fault() => Symptom::Error,
            _ if self.output != expected.output => Symptom::Output,
            _ => return Verdict::Agreed,
        };
        Verdict::Differed(Difference { stage, symptom, found: self })
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Origin::File(name) => formatter.write_str(name),
            Origin::Small => formatter.write_str("a small program"),
            Origin::Random { seed, index } => write!(formatter, "program {index} of seed {seed}"),
            Origin::Mutant { seed, index, of } => {
                write!(formatter, "mutant {index} of seed {seed}, made from {of}")
            }
        }
    }
}

impl fmt::Display for Stage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Stage::Reference => formatter.write_str("the reference"),
            Stage::Pass(name) => write!(formatter, "the pass `{name}`"),
            Stage::Native(words) => formatter.write_str(words),
            Stage::Command => formatter.write_str("the command"),
        }
    }
}
