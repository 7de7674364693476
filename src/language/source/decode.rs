//! A file's bytes go in, its text comes out. A byte-order mark says which encoding; without one it is UTF-8.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::{Diagnostic, FileId, Sources, Span};

const LEGACY: &str =
    "the file is not valid UTF-8: its encoding may be a legacy code page, such as Windows-1252";
/// So many bytes from the start are enough to recognise UTF-16.
const SAMPLE: usize = 4096;
const CURE: &str = "save the file as UTF-8 (in Notepad: File, Save As, Encoding)";

impl Sources {
    /// Adds a file as it was saved. An encoding that would have to be guessed is refused.
    pub fn decode(&mut self, name: &str, bytes: &[u8]) -> Result<FileId, Diagnostic> {
        let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((UTF_8, 0));
        if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
            return Err(self.refuse(name, "".into(), "the file is saved as UTF-32"));
        }
        if mark == 0
            && let Some(encoding) = unmarked_utf16(bytes)
        {
            let text = encoding.decode_without_bom_handling(bytes).0;
            return Err(self.refuse(name, text, "the file seems to be UTF-16 without a byte-order mark"));
        }
        match encoding.decode_without_bom_handling(&bytes[mark..]) {
            (text, false) => Ok(self.add(name, text.into_owned())),
            (text, true) if encoding == UTF_8 => Err(self.refuse(name, text, LEGACY)),
            (text, true) => Err(self.refuse(name, text, "the file is marked as UTF-16 but is damaged")),
        }
    }

    /// Points at the first character that could not be decoded.
    fn refuse(&mut self, name: &str, text: Cow<'_, str>, cause: &str) -> Diagnostic {
        let offset = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0) as u32;
        let file = self.add(name, text.into_owned());
        let start = self.start(file) + offset;
        Diagnostic::rejected(cause, Span { start, end: start }, "this cannot be read as UTF-8").help(CURE)
    }
}

/// In UTF-16, each ASCII character has a zero byte, always on the same side. So most pairs of bytes have one
/// there, and few have one on the other side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let zeros = |side: usize| sample.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(side, _)| zeros(side) * 4 > sample.len() && zeros(1 - side) * 4 < zeros(side))
        .map(|(_, encoding)| encoding)
}
