//! A file's bytes go in, its text comes out. A byte-order mark says which encoding; without one it is UTF-8.

use encoding_rs::UTF_8;

use super::{Diagnostic, FileId, Sources, Span};

impl Sources {
    /// Adds a file as it was saved. If it cannot be decoded, the error points at the first bad character.
    pub fn decode(&mut self, name: &str, bytes: &[u8]) -> Result<FileId, Diagnostic> {
        let (text, _, is_malformed) = UTF_8.decode(bytes);
        let file = self.add(name, text.into_owned());
        if !is_malformed {
            return Ok(file);
        }
        let start = self.start(file) + self.text(file).find(char::REPLACEMENT_CHARACTER).unwrap_or(0) as u32;
        Err(Diagnostic::rejected(
            "the file is not valid UTF-8",
            Span { start, end: start },
            "this cannot be read",
        )
        .help("save the file as UTF-8 (in Notepad: File, Save As, Encoding)"))
    }
}
