//! The files of a program, laid end to end so that two offsets name any piece of any of them.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize, Serializer};

use super::lines::LineIndex;

/// A range of bytes among all the [`Sources`]. Offset 0 is in no file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Deserialize)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The span of a term that was built, not read.
    pub const NOWHERE: Span = Span { start: 0, end: 0 };

    /// From the start of `self` to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }

    pub fn contains(self, inner: Span) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }
}

/// A span is written as `[start, end]`. The explorer's scripts only compare spans, and never index text by them.
impl Serialize for Span {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.start, self.end).serialize(serializer)
    }
}

/// One of the [`Sources`], by the order in which they were added.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FileId(pub usize);

/// A position as people count it: from 1, and columns in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub file: FileId,
    pub line: usize,
    pub column: usize,
}

#[derive(Debug)]
struct File {
    name: String,
    text: String,
    start: u32,
    lines: LineIndex,
}

/// Every text that has been read: a program, the files linked into it, the entries at a prompt.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    /// Clones share them.
    files: imbl::Vector<Arc<File>>,
}

impl Sources {
    pub fn add(&mut self, name: &str, text: String) -> FileId {
        // The gap of one byte keeps the end of a file apart from the start of the next.
        let start = self.files.last().map_or(0, |file| file.start + file.text.len() as u32) + 1;
        self.files.push_back(Arc::new(File {
            name: name.to_owned(),
            lines: LineIndex::of(&text),
            text,
            start,
        }));
        FileId(self.files.len() - 1)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.files.iter().map(|file| file.name.as_str())
    }

    pub fn name(&self, file: FileId) -> &str {
        &self.files[file.0].name
    }

    pub fn text(&self, file: FileId) -> &str {
        &self.files[file.0].text
    }

    /// The offset of the file's first byte.
    pub fn start(&self, file: FileId) -> u32 {
        self.files[file.0].start
    }

    pub fn file_of(&self, span: Span) -> Option<FileId> {
        let found = self.files.binary_search_by_key(&span.start, |file| file.start);
        found.map_or_else(|later| later.checked_sub(1), Some).map(FileId)
    }

    /// The text at a span, which is empty if that is nowhere.
    pub fn at(&self, span: Span) -> &str {
        let Some(file) = self.file_of(span) else { return "" };
        let [start, end] = [span.start, span.end].map(|offset| (offset - self.start(file)) as usize);
        self.text(file).get(start..end).unwrap_or_default()
    }

    /// Where the span starts.
    pub fn place(&self, span: Span) -> Option<Place> {
        let file = self.file_of(span)?;
        let File { text, start, lines, .. } = &*self.files[file.0];
        let (line, column) = lines.locate(text, (span.start - start) as usize)?;
        Some(Place { file, line, column })
    }

    /// The bytes of a line in its file's text, without the line's end.
    pub(super) fn line(&self, file: FileId, line: usize) -> Range<usize> {
        self.files[file.0].lines.range(self.text(file), line)
    }
}
