//! What an executable knows about its program besides the code: its files' names, its inputs and literals.
//!
//! The compiler writes these as records of a letter, a length and a text; the executable reads them back.

use super::contract::Site;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Record {
    /// The name of a source file.
    File = b'F' as isize,
    /// The name of the input that the next global is.
    Input = b'I' as isize,
    /// Like `Input`, for one without a default. The next global gives only its type.
    RequiredInput = b'R' as isize,
    /// Each of these four is a global, in order.
    Number = b'n' as isize,
    Text = b's' as isize,
    Bool = b'b' as isize,
    Unset = b'u' as isize,
    /// Objects come from `malloc`.
    Malloc = b'M' as isize,
}

const PLACE_BITS: u32 = 27;

#[cfg(not(standalone))]
pub fn write(manifest: &mut alloc::vec::Vec<u8>, record: Record, text: &str) {
    manifest.push(record as u8);
    manifest.extend((text.len() as u32).to_le_bytes());
    manifest.extend(text.as_bytes());
}

#[cfg(any(standalone, test))]
pub fn read(mut manifest: &[u8]) -> impl Iterator<Item = (Record, &str)> {
    use Record::*;
    core::iter::from_fn(move || {
        let ([letter, length @ ..], rest) = manifest.split_first_chunk::<5>()?;
        let (text, rest) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
        manifest = rest;
        let records = [File, Input, RequiredInput, Number, Text, Bool, Unset, Malloc];
        Some((records.into_iter().find(|record| *record as u8 == *letter)?, str::from_utf8(text).ok()?))
    })
}

/// An executable's sites need no table: each is a file's number, a line and a column.
impl Site {
    #[cfg(not(standalone))]
    pub fn at(file: usize, line: usize, column: usize) -> Site {
        Site(((file as u64) << PLACE_BITS | line as u64) << PLACE_BITS | column as u64)
    }

    #[cfg(any(standalone, test))]
    pub fn place(self) -> Option<(usize, usize, usize)> {
        let (site, mask) = (self.0 as usize, (1 << PLACE_BITS) - 1);
        (site != 0).then_some((site >> (2 * PLACE_BITS), site >> PLACE_BITS & mask, site & mask))
    }
}
