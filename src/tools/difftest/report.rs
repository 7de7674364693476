//! A difference goes in, and out comes all that is needed to work on it.

use super::case::{Case, WIDTH};
use super::contrast::{contrast, count};
use super::outcome::{Difference, Expectation, Origin, Stage, Symptom};
use super::trial::Trial;
use crate::compiler::pipeline::Tuning;
use crate::language::source::{Diagnostic, FileId, Status};
use crate::language::syntax::print_program;
use crate::tools::generate::LIBRARY_NAME;

/// A longer program would not fit in a command line.
const LONGEST_QUOTED: usize = 10_000;

pub struct Finding {
    pub origin: Origin,
    pub original_size: usize,
    /// The shrunk program, with its two results.
    pub case: Case,
    pub expected: Expectation,
    pub difference: Difference,
}

/// The parts of a command line that the report has to write.
pub struct Invocation {
    /// `bigstep difftest`, and the options that decide how a program is compared.
    pub comparison: String,
    /// The options that decide which programs a seed gives.
    pub generation: String,
}

impl Finding {
    pub fn of(Trial { origin, case, expected, .. }: Trial, difference: Difference) -> Finding {
        Finding { origin, original_size: case.source.size(), case, expected, difference }
    }

    pub fn report(&self, invocation: &Invocation) -> String {
        let Difference { stage, found, .. } = &self.difference;
        let size = self.case.source.size();
        let original = self.original_size;
        let nodes = if size < original {
            format!("shrunk from {original} nodes to {size}")
        } else {
            count(size, "node")
        };
        let [of_reference, of_rival] = contrast([&self.expected.outcome, found], Some(&self.case.sources));
        let mut report = section(&format!("A difference in {} ({nodes})", self.origin), self.case.text());
        if self.case.unlinked.is_some() {
            report += &section(&format!("Linked for `{LIBRARY_NAME}`"), self.case.sources.text(FileId(1)));
        }
        if *stage != Stage::Reference {
            report += &section("The reference", &of_reference);
        }
        report += &section(&format!("The first to differ is {stage}"), &of_rival);
        report + &section("To repeat it", &self.commands(invocation))
    }

    fn commands(&self, Invocation { comparison, generation }: &Invocation) -> String {
        let text = print_program(&self.case.program(), self.case.notation, WIDTH);
        let notation = format!("{:?}", self.case.notation).to_lowercase();
        // No notation minds a space for a line break, and a printed string holds no raw one.
        let line = text.lines().map(str::trim).collect::<Vec<_>>().join(" ");
        let tuned = format!("{comparison}{}", flags(&self.case.tuning));
        let shrunk = (line.len() <= LONGEST_QUOTED && self.case.unlinked.is_none())
            .then(|| format!("{tuned} --notation {notation} -e {}", quote(&line)));
        let original = match &self.origin {
            Origin::Random { seed, index } | Origin::Mutant { seed, index, .. } => {
                Some(format!("{comparison}{generation} --seed {seed} --start {index} --random 1"))
            }
            Origin::File(path) if shrunk.is_none() => Some(format!("{comparison} {}", quote(path))),
            Origin::File(_) | Origin::Small => None,
        };
        shrunk.into_iter().chain(original).collect::<Vec<_>>().join("\n")
    }

    pub fn diagnostic(&self) -> Diagnostic {
        headline(self.difference.stage, self.difference.symptom)
    }
}

fn section(heading: &str, body: &str) -> String {
    format!("{heading}:\n    {}\n\n", body.trim_end().replace('\n', "\n    "))
}

pub fn headline(stage: Stage, symptom: Symptom) -> Diagnostic {
    let what = match symptom {
        Symptom::Output => "changes the output",
        Symptom::Error => "changes whether, how or where the program fails",
        Symptom::Malformed => "makes a malformed program",
        Symptom::Defect => "breaks a rule that the code after it relies on",
        Symptom::Leak => "leaks memory",
        Symptom::Crash => "crashes",
        Symptom::Hang => "makes the program run without end",
        Symptom::Exhaustion => "runs out of room",
        Symptom::Cost => "multiplies the program's work",
        Symptom::Memory => "multiplies the program's live memory",
        Symptom::Panic => "panics",
        Symptom::Stall => "never returns",
    };
    Diagnostic::new(Status::Difference, format!("found a difference: {stage} {what}"))
}

/// The word as a shell would need it written.
pub fn quote(word: &str) -> String {
    // Only a NUL cannot be quoted, and neither an argument nor a printed program holds one.
    shlex::try_quote(word).map_or_else(|_| word.to_owned(), Into::into)
}

/// The flags that ask for a tuning, each after a space.
pub fn flags(Tuning { skipped, lowered }: &Tuning) -> String {
    let sizes: Vec<String> = lowered.iter().map(|(threshold, size)| format!("{threshold}={size}")).collect();
    let flag = |name: &str, values: &[String]| match values {
        [] => String::new(),
        _ => format!(" --{name} {}", values.join(",")),
    };
    flag("skip", skipped) + &flag("threshold", &sizes)
}
