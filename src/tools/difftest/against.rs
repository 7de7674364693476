//! Somebody else's implementation as the rival: a shell command that is given a program in a file.

use std::time::Duration;
use std::{fs, io};

use super::case::{Case, WIDTH};
use super::outcome::{Activity, Contest, Ending, Expectation, Outcome, Purpose, Rival, Stage, Verdict};
use super::process::{self, Finished};
use super::reference;
use crate::language::abt::{Item, Strategy};
use crate::language::limits::Cause;
use crate::language::source::{Diagnostic, Status};
use crate::language::syntax::{Notation, print_program};
use crate::semantics::generate::Fragment;
use crate::semantics::generate::build::literal;
use crate::semantics::{self, Cost, RunSettings, Semantics};

/// The shell's statuses for a command that it cannot execute, and for one that it cannot find.
const CANNOT_START: [i32; 2] = [126, 127];

pub struct Foreign {
    /// The command, with the shell's `$1` for each `{}`.
    script: String,
    fragment: Fragment,
    strategy: Strategy,
    /// None: each program's own.
    notation: Option<Notation>,
    time_limit: Duration,
}

impl Foreign {
    pub fn new(
        command: &str,
        fragment: Fragment,
        strategy: Strategy,
        notation: Option<Notation>,
        time_limit: Duration,
    ) -> Result<Foreign, Diagnostic> {
        if !command.contains("{}") {
            return Err(Diagnostic::new(Status::Usage, "the command of `--against` has no `{}`")
                .help("write `{}` where the program's file goes, as in `--against './interpreter {}'`"));
        }
        let script = with_parameter(command);
        // With `-n` the shell only reads, so a slip in the command is not taken for a disagreement.
        let read = process::run(&mut process::shell(&format!("set -n\n{script}")), time_limit, 0)
            .map_err(cannot_run)?;
        match read.status {
            Some(status) if !status.success() => Err(cannot_start(&read)),
            _ => Ok(Foreign { script, fragment, strategy, notation, time_limit }),
        }
    }

    /// Shrinking must not wander into programs that the command was never meant to know.
    fn is_fair(&self, case: &Case) -> bool {
        case.source.items.iter().any(Item::prints) && case.is_within(self.fragment)
    }

    fn run(&self, case: &Case, expected: &Expectation) -> io::Result<Finished> {
        let notation = self.notation.unwrap_or(case.notation);
        let name = match (notation, self.fragment) {
            (Notation::Infix, Fragment::Arith) => "program.f",
            (Notation::Infix, _) => "program.e",
            (Notation::Abstract, _) => "program.abt",
            (Notation::Curly, _) => "program.plai",
        };
        let folder = tempfile::tempdir()?;
        let path = folder.path().join(name);
        fs::write(&path, closed_text(case, notation, self.fragment))?;
        process::run(process::shell(&self.script).arg(&path), self.time_limit, expected.outcome.output.len())
    }
}

impl Rival for Foreign {
    fn compare(&self, contest: Contest, _: &mut Activity) -> Result<Verdict, Diagnostic> {
        let Contest { case, expected, purpose } = contest;
        if matches!(purpose, Purpose::Shrinking(..)) && !self.is_fair(case) {
            return Ok(Verdict::Agreed);
        }
        if self.strategy == Strategy::ByName && purpose != Purpose::Thorough && is_slow_without_sharing(case)
        {
            return Ok(Verdict::Inconclusive(Stage::Reference, Cause::Fuel));
        }
        let finished = self.run(case, expected).map_err(cannot_run)?;
        if finished.status.and_then(|status| status.code()).is_some_and(|code| CANNOT_START.contains(&code)) {
            return Err(cannot_start(&finished));
        }
        let expected = &expected.outcome;
        let ending = match (finished.status, &expected.ending) {
            (Some(status), _) if status.success() => Ending::Finished,
            // It has its own words and statuses for errors, so any failure matches any other.
            (Some(status), Ending::Stopped(_) | Ending::Stuck(_)) if !process::crashed(status) => {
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

/// By name, the reference evaluates an argument once. An interpreter that does so at each use, as the books do, is right
/// too, but may take exponential time.
fn is_slow_without_sharing(case: &Case) -> bool {
    const MOST_STEPS: u64 = 100_000;
    let settings = RunSettings { strategy: Strategy::ByName, limits: reference::brief(MOST_STEPS) };
    let run = semantics::run(
        &case.source,
        &case.inputs,
        Semantics::Evaluation,
        settings,
        Cost::Hidden,
        &mut io::sink(),
    );
    run.is_err_and(|stop| stop.is_limit())
}

/// The program with a definition in place of each input.
fn closed_text(case: &Case, notation: Notation, fragment: Fragment) -> String {
    if case.inputs.0.is_empty() && notation == case.notation && fragment != Fragment::Arith {
        return case.text().to_owned();
    }
    let mut program = case.program();
    for item in &mut program.items {
        if let Item::Input { variable, default: Some(value), .. } = item {
            *item = Item::Let(variable.clone(), literal(value.clone()));
        }
    }
    let text = print_program(&program, notation, WIDTH);
    // TAPL's checkers want a `;` after the last term too.
    let ends_open = notation == Notation::Infix && matches!(program.items.last(), Some(Item::Expression(_)));
    if fragment == Fragment::Arith && ends_open { format!("{};\n", text.trim_end()) } else { text }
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
        .help(format!("the shell said: {}", finished.last_words()))
}

fn cannot_run(error: io::Error) -> Diagnostic {
    Diagnostic::new(Status::Usage, format!("cannot run the command of `--against`: {error}"))
}
