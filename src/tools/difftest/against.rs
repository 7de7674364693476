//! Somebody else's implementation as the rival: a shell command that is given a program in a file.

use std::io;
use std::time::Duration;

use super::audience::Audience;
use super::case::Case;
use super::outcome::{Activity, Contest, Ending, Expectation, Outcome, Purpose, Rival, Stage, Verdict};
use super::process::{self, Finished};
use crate::language::abt::Item;
use crate::language::limits::Cause;
use crate::language::source::{Diagnostic, Status};
use crate::system::leftovers;

/// The shell's statuses for a command that it cannot execute, and for one that it cannot find.
const CANNOT_START: [i32; 2] = [126, 127];

pub struct Foreign {
    /// The command, with the shell's `$1` for each `{}`.
    script: String,
    audience: Audience,
    time_limit: Duration,
}

impl Foreign {
    pub fn new(command: &str, audience: Audience, time_limit: Duration) -> Result<Foreign, Diagnostic> {
        if !command.contains("{}") {
            return Err(Diagnostic::new(Status::Usage, "the command of `--against` has no `{}`")
                .help("write `{}` where the program's file goes, as in `--against './interpreter {}'`"));
        }
        let script = with_parameter(command);
        // With `-n` the shell only reads, so a slip in the command is not taken for a disagreement.
        let read = process::run(&mut process::shell(&format!("set -n\n{script}")), b"", time_limit, 0)
            .map_err(cannot_run)?;
        match read.status {
            Some(status) if !status.success() => Err(cannot_start(&read)),
            _ => Ok(Foreign { script, audience, time_limit }),
        }
    }

    /// Shrinking must not wander into programs that the command was never meant to know.
    fn is_fair(&self, case: &Case) -> bool {
        case.source.items.iter().any(Item::prints) && case.is_within(self.audience.fragment)
    }

    fn run(&self, case: &Case, expected: &Expectation) -> io::Result<Finished> {
        let folder = leftovers::folder()?;
        let path = self.audience.write_files(case, folder.path())?;
        process::run(
            process::shell(&self.script).arg(&path),
            case.lines,
            self.time_limit,
            expected.outcome.output.len(),
        )
    }
}

impl Rival for Foreign {
    fn compare(&self, contest: Contest, _: &mut Activity) -> Result<Verdict, Diagnostic> {
        let Contest { case, expected, purpose } = contest;
        if matches!(purpose, Purpose::Shrinking(..)) && !self.is_fair(case) {
            return Ok(Verdict::Agreed);
        }
        if self.audience.is_too_slow(case, purpose) {
            return Ok(Verdict::Inconclusive(Stage::Reference, Cause::Fuel));
        }
        let finished = self.run(case, expected).map_err(cannot_run)?;
        if finished.status.and_then(|status| status.code()).is_some_and(|code| CANNOT_START.contains(&code)) {
            return Err(cannot_start(&finished));
        }
        let expected = &expected.outcome;
        let ending = match (finished.status, &expected.ending) {
            (Some(status), _) if status.success() => Ending::Finished,
            // The other implementation has its own words and statuses for errors, so any failure matches any other.
            (Some(status), Ending::Stopped(_) | Ending::Stuck(..)) if !process::crashed(status) => {
                expected.ending.clone()
            }
            _ => finished.failure(),
        };
        let mut output = finished.output;
        // The last line break may be missing.
        if expected.output.strip_suffix(b"\n") == Some(&output) && !output.is_empty() {
            output.push(b'\n');
        }
        Ok(Outcome { output, ending }.verdict(Stage::Command, expected))
    }
}

/// The path reaches the shell as a parameter and never as text, so none of its characters means anything.
/// How the parameter must be written depends on the quotes around the `{}`.
fn with_parameter(command: &str) -> String {
    let mut script = String::new();
    let mut quote = None;
    let mut characters = command.chars().peekable();
    while let Some(character) = characters.next() {
        if character == '{' && characters.next_if_eq(&'}').is_some() {
            script += match quote {
                None => r#""$1""#,
                Some('"') => "${1}",
                Some(_) => r#"'"$1"'"#,
            };
            continue;
        }
        script.push(character);
        match (character, quote) {
            ('\\', None | Some('"')) => script.extend(characters.next()),
            ('"' | '\'', None) => quote = Some(character),
            _ if quote == Some(character) => quote = None,
            _ => {}
        }
    }
    script
}

fn cannot_start(finished: &Finished) -> Diagnostic {
    Diagnostic::new(Status::Usage, "cannot start the command of `--against`")
        .help(format!("the shell said: {}", finished.last_messages()))
}

fn cannot_run(error: io::Error) -> Diagnostic {
    Diagnostic::new(Status::Usage, format!("cannot run the command of `--against`: {error}"))
}
