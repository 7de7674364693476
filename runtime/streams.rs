//! A program's input and output, across the two runs of one that outgrows its small numbers.
//!
//! The second run does all that the first did, and then more. So it is given the same lines again, and as many bytes of
//! its output are passed over as the first run wrote. Nothing is then read or written twice.

use alloc::vec::Vec;
use core::mem;

use super::contract::Reason;

/// The first run gives up once it has read this many bytes, so that a long input need not be kept.
const MOST_KEPT: usize = 4 << 20;

/// The world outside. Each method gives `None` if it has failed.
pub trait Console {
    fn write(&mut self, bytes: &[u8]) -> Option<()>;
    fn flush(&mut self) -> Option<()>;
    fn write_error(&mut self, bytes: &[u8]);
    /// What is written next, up to a newline at its end, is the value of an item.
    fn begin_value(&mut self) {}
    /// Appends the next line with its ending, or nothing at the end of the input. It may stop once `line` has more than
    /// `most` bytes. It flushes the output before it waits.
    fn read_line(&mut self, line: &mut Vec<u8>, most: usize) -> Option<()>;
}

#[derive(Default)]
pub struct Replay {
    /// Whether this is the run of the version for small numbers, which a second run may follow.
    pub may_start_again: bool,
    /// The bytes that the first run has written, and that the second has not come to yet.
    output_ahead: usize,
    errors_ahead: usize,
    /// The lines that the first run has read, and where the second is in them.
    lines: Vec<u8>,
    next: usize,
}

impl Replay {
    pub fn write(&mut self, bytes: &[u8], console: &mut dyn Console) -> Result<(), Reason> {
        console.write(unwritten(bytes, &mut self.output_ahead, self.may_start_again)).ok_or(Reason::Output)
    }

    pub fn write_error(&mut self, bytes: &[u8], console: &mut dyn Console) {
        console.write_error(unwritten(bytes, &mut self.errors_ahead, self.may_start_again));
    }

    pub fn read_line(
        &mut self,
        line: &mut Vec<u8>,
        most: usize,
        console: &mut dyn Console,
    ) -> Result<(), Reason> {
        line.clear();
        if !self.may_start_again && self.next < self.lines.len() {
            line.extend(
                self.lines[self.next..].split_inclusive(|byte| *byte == b'\n').next().unwrap_or_default(),
            );
            self.next += line.len();
            if self.next == self.lines.len() {
                drop(mem::take(&mut self.lines));
            }
            return Ok(());
        }
        console.read_line(line, most).ok_or(Reason::Input)?;
        if line.len() > most {
            return Err(Reason::Memory);
        }
        if self.may_start_again {
            self.lines.extend_from_slice(line);
        }
        if self.lines.len() > MOST_KEPT { Err(Reason::StartAgain) } else { Ok(()) }
    }
}

/// The part of the bytes that no earlier run has written.
fn unwritten<'a>(bytes: &'a [u8], ahead: &mut usize, is_first_run: bool) -> &'a [u8] {
    if is_first_run {
        *ahead += bytes.len();
        return bytes;
    }
    let repeated = bytes.len().min(*ahead);
    *ahead -= repeated;
    &bytes[repeated..]
}
