//! The passes run in child processes too, so that one which crashes or never returns is only a difference.
//!
//! A child may end at any moment, so it notes what it does in a file as it goes.

use std::io::{self, Write};

use super::outcome::{Activity, Outcome, Stage, Symptom};
use super::process::read_text;
use super::stages::compile_verified;
use crate::compiler::codegen::{self, Crash};
use crate::compiler::pipeline::Options;
use crate::language::statics::Typed;

/// Compiles a program in a child. If that does not come back: the name of the pass that was running, and how.
pub fn fatal_pass(typed: &Typed, levels: &[Options], seconds: u64) -> io::Result<Option<(String, Outcome)>> {
    let mut log = tempfile::tempfile()?;
    let ending = codegen::in_child(seconds, || {
        let mut note = |pass: &str| {
            let _ = log.write_all(format!("{pass}\n").as_bytes());
        };
        // A panic or a refusal does the parent no harm, so it is left to find them itself.
        for options in levels {
            let _ = compile_verified(typed, options, &mut note);
        }
        true
    })?;
    let outcome = match ending {
        Ok(_) | Err(Crash::NotCompiled) => return Ok(None),
        Err(Crash::Signal(signal)) => Outcome::signalled("", signal),
        Err(Crash::Hung | Crash::Blocked) => {
            Outcome::wrong("", Symptom::Stall, format!("has not returned after {seconds} s"))
        }
    };
    Ok(read_text(log, u64::MAX)?.lines().last().map(|pass| (pass.to_owned(), outcome)))
}

/// The results of `compare` on each program, all in one child, for as long as that lives. The child writes a line
/// of JSON for each, in which a stage is its position in `stages`.
pub fn compare_together<P>(
    programs: &[P],
    stages: &[Stage],
    seconds: u64,
    compare: impl Fn(&P) -> Option<Activity>,
) -> io::Result<Vec<Option<Activity>>> {
    type Note = Option<Vec<(usize, bool)>>;
    let position = |(stage, is_active): (Stage, bool)| {
        stages.iter().position(|known| *known == stage).map(|position| (position, is_active))
    };
    let mut log = tempfile::tempfile()?;
    let _ = codegen::in_child(seconds, || {
        programs.iter().all(|program| {
            let note: Note =
                compare(program).and_then(|activity| activity.into_iter().map(position).collect());
            serde_json::to_string(&note).is_ok_and(|line| log.write_all((line + "\n").as_bytes()).is_ok())
        })
    })?;
    let activity = |line: &str| {
        let note = serde_json::from_str::<Note>(line).ok()??;
        note.into_iter().map(|(position, is_active)| Some((*stages.get(position)?, is_active))).collect()
    };
    Ok(read_text(log, u64::MAX)?.lines().map(activity).collect())
}
