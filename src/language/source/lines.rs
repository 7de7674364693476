//! An index of a text: an offset goes in, its line and column come out, in logarithmic time.

use std::ops::Range;

/// Characters are counted ahead once in so many bytes, so that a column on a huge line is cheap too.
const BLOCK: usize = 128;

#[derive(Clone, Debug)]
pub struct LineIndex {
    /// The offset at which each line starts. A line ends with LF, CRLF or CR.
    starts: Vec<u32>,
    /// The number of characters before each block.
    characters: Vec<u32>,
}

impl LineIndex {
    pub fn of(text: &str) -> LineIndex {
        let bytes = text.as_bytes();
        let ends_line =
            |&at: &usize| bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
        let later_starts = (0..bytes.len()).filter(ends_line).map(|at| at as u32 + 1);
        let totals = bytes.chunks(BLOCK).scan(0, |total, block| {
            *total += count_characters(block) as u32;
            Some(*total)
        });
        LineIndex {
            starts: [0].into_iter().chain(later_starts).collect(),
            characters: [0].into_iter().chain(totals).collect(),
        }
    }

    /// The line and the column, both from 1.
    pub fn locate(&self, text: &str, offset: usize) -> Option<(usize, usize)> {
        if !text.is_char_boundary(offset) {
            return None;
        }
        let before = |offset: usize| {
            self.characters[offset / BLOCK] as usize
                + count_characters(&text.as_bytes()[offset / BLOCK * BLOCK..offset])
        };
        let line = self.starts.partition_point(|&start| start as usize <= offset);
        Some((line, before(offset) - before(self.starts[line - 1] as usize) + 1))
    }

    pub fn range(&self, text: &str, line: usize) -> Range<usize> {
        let start = self.starts[line - 1] as usize;
        let end = self.starts.get(line).map_or(text.len(), |&next| next as usize);
        start..start + text[start..end].trim_end_matches(['\n', '\r']).len()
    }
}

/// In UTF-8, every byte starts a character unless it is `10xxxxxx`.
fn count_characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte >> 6 != 0b10).count()
}
