//! Writing the prompt's answers, for as long as the user has not pressed Ctrl-C.

use std::io::Write;
use std::sync::atomic::Ordering;

use crate::language::source::{Diagnostic, Status, cannot_write};
use crate::tools::entries::INTERRUPTED;

/// Writes the lines of `text`, until the user has seen enough.
pub fn say(output: &mut dyn Write, text: &str) -> Result<(), Diagnostic> {
    for line in text.lines() {
        if INTERRUPTED.load(Ordering::Relaxed) {
            return Err(Diagnostic::new(Status::Failed, "interrupted"));
        }
        writeln!(output, "{line}").map_err(cannot_write)?;
    }
    Ok(())
}
