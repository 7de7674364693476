//! Writing the prompt's answers, for as long as the user has not pressed Ctrl-C.

use std::io::{self, Write};
use std::sync::atomic::Ordering;

use crate::language::source::{Diagnostic, Status};
use crate::tools::entries::INTERRUPTED;

/// Writes the lines of `text`, until the user has seen enough.
pub fn say(output: &mut dyn Write, text: &str) -> Result<(), Diagnostic> {
    for line in text.lines() {
        if INTERRUPTED.load(Ordering::Relaxed) {
            return Err(Diagnostic::new(Status::Failed, "interrupted"));
        }
        writeln!(output, "{line}").map_err(unwritable)?;
    }
    Ok(())
}

pub fn unwritable(error: io::Error) -> Diagnostic {
    Diagnostic::new(Status::Usage, format!("cannot write the output: {error}"))
}
