//! Entries over several lines: lines go in, and an entry comes out as soon as it is whole.

use crate::language::source::Sources;
use crate::language::syntax::{self, Notation, Scope};

/// Each line means another parse, so an entry that has come this far runs on to the next empty line.
const MOST_LINES_PARSED: usize = 500;

/// The lines of an entry that is not finished.
#[derive(Default)]
pub struct UnfinishedEntry {
    lines: Vec<String>,
}

impl UnfinishedEntry {
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// The entries that this line ends. An empty line or a command ends the entry before it, finished or not.
    pub fn add(&mut self, line: &str, is_unfinished: impl Fn(&str) -> bool) -> Vec<String> {
        let is_blank = line.trim().is_empty();
        let is_command = line.strip_prefix(':').is_some_and(|name| name.starts_with(char::is_alphabetic));
        let mut entries = Vec::new();
        if is_blank || is_command {
            entries.extend(self.take());
        }
        if !is_blank {
            self.lines.push(line.to_owned());
            if self.lines.len() <= MOST_LINES_PARSED && !is_unfinished(&self.lines.join("\n")) {
                entries.extend(self.take());
            }
        }
        entries
    }

    /// The entry as it stands.
    pub fn take(&mut self) -> Option<String> {
        (!self.is_empty()).then(|| std::mem::take(&mut self.lines).join("\n"))
    }
}

/// Whether the text's only fault of syntax is that it ends.
pub fn is_unfinished(text: &str, notation: Option<Notation>, scope: &Scope) -> bool {
    let mut sources = Sources::default();
    let file = sources.add("", text.to_owned());
    let Err(fault) = syntax::tree(&sources, file, notation, scope) else { return false };
    let Some((span, _)) = fault.labels.first() else { return false };
    let within = |offset: u32| offset.saturating_sub(sources.start(file)) as usize;
    // The end of the text has an empty span. A comment that is not closed is marked at its start.
    matches!(text.get(within(span.start)..within(span.end)), Some("" | "/*"))
}
