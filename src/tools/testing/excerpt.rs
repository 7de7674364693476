//! Keeping a report short, however long a value or a message is.

use std::io::{self, Write};

use crate::language::console::Console;
use crate::language::limits::{Cause, Fault};

/// The most bytes that are shown of a message, or of one side of an `==`.
pub const LONGEST_SHOWN: usize = 4000;
const MARK: &str = "...";

/// The text, or as many whole characters of it as may be shown, and a mark.
pub fn cut(text: &str) -> String {
    if text.len() <= LONGEST_SHOWN { text.to_owned() } else { marked(text.as_bytes(), LONGEST_SHOWN) }
}

fn marked(bytes: &[u8], most: usize) -> String {
    let whole_characters = bytes[..most].utf8_chunks().next().map_or("", |chunk| chunk.valid());
    [whole_characters, MARK].concat()
}

/// What came of running an entry.
#[derive(PartialEq)]
pub struct Reply {
    /// The value that it printed, or how it stopped.
    pub answer: Result<String, Fault>,
    /// The start of what the program wrote before that.
    pub written: String,
}

/// A console for one entry. It refuses what would make the value too long, which stops whoever is printing.
pub struct Excerpt<'a> {
    input: &'a mut dyn Console,
    written: Vec<u8>,
    value: Option<Vec<u8>>,
    most: usize,
}

impl<'a> Excerpt<'a> {
    pub fn new(input: &'a mut dyn Console, most: usize) -> Excerpt<'a> {
        Excerpt { input, written: Vec::new(), value: None, most }
    }

    pub fn reply(self, ending: Result<(), Fault>) -> Reply {
        let value = self.value.unwrap_or_default();
        let answer = match ending {
            Ok(()) => Ok(String::from_utf8_lossy(value.strip_suffix(b"\n").unwrap_or(&value)).into_owned()),
            Err(fault) if fault.cause == Cause::Output => Ok(marked(&value, self.most.min(value.len()))),
            Err(fault) => Err(fault),
        };
        Reply { answer, written: cut(&String::from_utf8_lossy(&self.written)) }
    }
}

impl Write for Excerpt<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Some(value) = &mut self.value else {
            // One byte more is kept than is shown, to tell that there are more.
            self.written.extend(bytes.iter().take(LONGEST_SHOWN + 1 - self.written.len()));
            return Ok(bytes.len());
        };
        let taken = bytes.len().min(self.most + "\n".len() - value.len());
        value.extend(&bytes[..taken]);
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Console for Excerpt<'_> {
    fn read_line(&mut self, line: &mut Vec<u8>, most: usize) -> io::Result<()> {
        self.input.read_line(line, most)
    }

    fn begin_value(&mut self) {
        self.value = Some(Vec::new());
    }
}
