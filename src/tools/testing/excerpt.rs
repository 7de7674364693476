//! Keeping a report short, however long a value or a message is.

use std::io::{self, Write};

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

/// An output for one line. It refuses what would make the line too long, which stops whoever is printing.
pub struct Excerpt {
    bytes: Vec<u8>,
    most: usize,
}

impl Excerpt {
    pub fn new(most: usize) -> Excerpt {
        Excerpt { bytes: Vec::new(), most }
    }

    /// The line without its end, after a run that finished.
    pub fn whole(&self) -> String {
        String::from_utf8_lossy(self.bytes.strip_suffix(b"\n").unwrap_or(&self.bytes)).into_owned()
    }

    /// The start of the line, after a run that was refused.
    pub fn start(&self) -> String {
        marked(&self.bytes, self.most.min(self.bytes.len()))
    }
}

impl Write for Excerpt {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let taken = bytes.len().min(self.most + "\n".len() - self.bytes.len());
        self.bytes.extend(&bytes[..taken]);
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
