//! The passes run in child processes too, so that one which crashes or never returns is only a difference.
//!
//! A child may end at any moment, so it notes what it does in a file as it goes.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::panic::resume_unwind;

use super::outcome::{Activity, Outcome, Stage, Symptom};
use super::panics;
use crate::compiler::codegen::{self, Crash};
use crate::compiler::pipeline::{self, Observer, Options};
use crate::language::statics::Typed;

/// Compiles a program in a child. If that does not come back: the name of the pass that was running, and how.
pub fn fatal_pass(typed: &Typed, levels: &[Options], seconds: u64) -> io::Result<Option<(String, Outcome)>> {
    let diary = tempfile::tempfile()?;
    let ending = codegen::in_child(seconds, || {
        // A panic or a refusal does the parent no harm, so it is left to find them itself.
        for options in levels {
            let _ = panics::catch(|| pipeline::compile(typed, options, &mut Diarist(&diary)));
        }
        true
    })?;
    let outcome = match ending {
        Ok(_) | Err(Crash::NotCompiled) => return Ok(None),
        Err(Crash::Signal(signal)) => {
            Outcome::wrong("", Symptom::Crash, format!("is ended by signal {signal}"))
        }
        Err(Crash::Hung | Crash::Blocked) => {
            Outcome::wrong("", Symptom::Stall, format!("has not returned after {seconds} s"))
        }
    };
    Ok(read(diary)?.lines().last().map(|pass| (pass.to_owned(), outcome)))
}

/// Notes each pass as it starts.
struct Diarist<'a>(&'a File);

impl Observer for Diarist<'_> {
    fn before(&mut self, name: &'static str) {
        let _ = self.0.write_all(format!("{name}\n").as_bytes());
    }

    /// A pass is not to blame for what it does with a malformed program.
    fn after(&mut self, _: &'static str, stage: pipeline::Ir) {
        if stage.verify().is_err() {
            resume_unwind(Box::new(()));
        }
    }
}

/// The results of `compare` on each program, all in one child, for as long as that lives. An activity has only
/// `stages` in it, and comes back as their positions.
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
    let mut diary = tempfile::tempfile()?;
    let _ = codegen::in_child(seconds, || {
        programs.iter().all(|program| {
            let note: Note =
                compare(program).and_then(|activity| activity.into_iter().map(position).collect());
            serde_json::to_string(&note).is_ok_and(|line| diary.write_all((line + "\n").as_bytes()).is_ok())
        })
    })?;
    let activity = |line: &str| {
        let note = serde_json::from_str::<Note>(line).ok()??;
        note.into_iter().map(|(position, is_active)| Some((*stages.get(position)?, is_active))).collect()
    };
    Ok(read(diary)?.lines().map(activity).collect())
}

fn read(mut diary: File) -> io::Result<String> {
    let mut text = String::new();
    diary.rewind()?;
    diary.read_to_string(&mut text)?;
    Ok(text)
}
