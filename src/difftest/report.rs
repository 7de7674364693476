//! A difference goes in, and out comes all that is needed to work on it.

use std::fmt::Write;

use super::campaign::Origin;
use super::case::{Case, WIDTH};
use super::outcome::{Difference, Ending, Expected, Outcome, Stage, Symptom};
use crate::limits::{Cause, Fault};
use crate::source::{Diagnostic, Sources, Status};
use crate::syntax::print_program;

/// How much of an output is shown, from the first line that differs.
const LINES_SHOWN: usize = 8;
const CHARACTERS_SHOWN: usize = 300;
/// A longer program would not fit in a command line.
const LONGEST_QUOTED: usize = 10_000;

pub struct Finding {
    pub origin: Origin,
    pub original_size: usize,
    /// The shrunk program, with its two results.
    pub case: Case,
    pub expected: Expected,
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
    pub fn report(&self, invocation: &Invocation) -> String {
        let Difference { stage, found, .. } = &self.difference;
        let (size, original) = (self.case.typed.program().size(), self.original_size);
        let nodes = if size < original {
            format!("shrunk from {original} nodes to {size}")
        } else {
            count(size, "node")
        };
        let common = common_lines(&self.expected.outcome, found);
        let mut sections = vec![
            (format!("A difference in {} ({nodes})", self.origin), self.case.text().to_owned()),
            ("The reference".to_owned(), describe(&self.expected.outcome, common, Some(&self.case.sources))),
            (format!("The first to differ is {stage}"), describe(found, common, Some(&self.case.sources))),
            ("To repeat it".to_owned(), self.commands(invocation)),
        ];
        if *stage == Stage::Reference {
            sections.remove(1);
        }
        let mut report = String::new();
        for (heading, body) in sections {
            let _ = writeln!(report, "{heading}:");
            body.trim_end().split('\n').for_each(|line| report.extend(["    ", line, "\n"]));
            report.push('\n');
        }
        report
    }

    fn commands(&self, Invocation { comparison, generation }: &Invocation) -> String {
        let text = print_program(&self.case.program(), self.case.notation, WIDTH);
        let notation = format!("{:?}", self.case.notation).to_lowercase();
        // No notation minds a space for a line break, and a printed string holds no raw one.
        let line = text.lines().map(str::trim).collect::<Vec<_>>().join(" ");
        let shrunk = (line.len() <= LONGEST_QUOTED)
            .then(|| format!("{comparison} --notation {notation} -e {}", quote(&line)));
        let original = match &self.origin {
            Origin::Random { seed, index } => {
                Some(format!("{comparison}{generation} --seed {seed} --start {index} --random 1"))
            }
            Origin::File(path) if shrunk.is_none() => Some(format!("{comparison} {}", quote(path))),
            Origin::File(_) | Origin::Small => None,
        };
        shrunk.into_iter().chain(original).collect::<Vec<_>>().join("\n")
    }

    pub fn diagnostic(&self) -> Diagnostic {
        headline(&self.difference)
    }
}

pub fn headline(Difference { stage, symptom, .. }: &Difference) -> Diagnostic {
    let what = match symptom {
        Symptom::Output => "changes the output",
        Symptom::Error => "changes whether, how or where the program fails",
        Symptom::Malformed => "makes a malformed program",
        Symptom::Defect => "breaks a rule that the code after it relies on",
        Symptom::Leak => "leaks memory",
        Symptom::Crash => "crashes",
        Symptom::Hang => "makes the program run without end",
        Symptom::Panic => "panics",
    };
    Diagnostic::new(Status::Difference, format!("found a difference: {stage} {what}"))
}

/// The word as a shell would need it written.
pub fn quote(word: &str) -> String {
    // Only a NUL cannot be quoted, and neither an argument nor a printed program holds one.
    shlex::try_quote(word).map_or_else(|_| word.to_owned(), Into::into)
}

pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// How many lines the outputs start with that are the same, if they are too many to show.
pub fn common_lines(one: &Outcome, other: &Outcome) -> usize {
    let lines = |outcome| Outcome::lines(outcome);
    let common = lines(one).zip(lines(other)).take_while(|(one, other)| one == other).count();
    if common > LINES_SHOWN / 2 { common } else { 0 }
}

/// What a run printed after its first `skipped` lines, and how it ended.
pub fn describe(outcome: &Outcome, skipped: usize, sources: Option<&Sources>) -> String {
    let mut lines = Vec::new();
    if skipped > 0 {
        lines.push(format!("prints {skipped} lines on which both agree"));
    }
    let mut printed = outcome.lines().skip(skipped);
    lines.extend(printed.by_ref().take(LINES_SHOWN).map(|line| format!("prints {}", visible(line))));
    match printed.count() {
        0 => {}
        more => lines.push(format!("prints {}", count(more, "more line"))),
    }
    lines.push(match &outcome.ending {
        Ending::Finished if outcome.output.is_empty() => "finishes, and prints nothing".to_owned(),
        Ending::Finished => "finishes".to_owned(),
        Ending::Stopped(fault) => stop(*fault, sources),
        Ending::Wrong(_, what) => {
            what.lines().map(|line| visible(line.as_bytes())).collect::<Vec<_>>().join("\n")
        }
    });
    lines.join("\n")
}

/// A line of somebody's output, cut short, and with nothing in it that a terminal would act on.
fn visible(line: &[u8]) -> String {
    let line = String::from_utf8_lossy(line.strip_suffix(b"\n").unwrap_or(line));
    let mut shown = String::new();
    for character in line.chars().take(CHARACTERS_SHOWN) {
        if character.is_control() { shown.extend(character.escape_debug()) } else { shown.push(character) }
    }
    if line.chars().nth(CHARACTERS_SHOWN).is_some() { shown + "..." } else { shown }
}

fn stop(fault: Fault, sources: Option<&Sources>) -> String {
    let place = sources.and_then(|sources| sources.place(fault.span));
    let place = place.map(|place| format!(" at {}:{}", place.line, place.column)).unwrap_or_default();
    format!("stops with {}{place}", cause(fault.cause))
}

pub fn cause(cause: Cause) -> &'static str {
    match cause {
        Cause::DivisionByZero => "division by zero",
        Cause::Error => "`error`",
        Cause::Stack => "no stack left",
        Cause::Memory => "no memory left",
        Cause::Fuel => "no fuel left",
        Cause::Interrupted => "an interruption",
        Cause::Output => "too much output",
    }
}

impl Outcome {
    fn lines(&self) -> impl Iterator<Item = &[u8]> {
        self.output.split_inclusive(|&byte| byte == b'\n')
    }
}

impl std::fmt::Display for Origin {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Origin::File(name) => formatter.write_str(name),
            Origin::Small => formatter.write_str("a small program"),
            Origin::Random { seed, index } => write!(formatter, "program {index} of seed {seed}"),
        }
    }
}
