//! An executable's standard input and output, with a buffer for each. A terminal gets each line as it ends.

use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use super::streams::Console;
use super::system;

const BUFFER_BYTES: usize = 64 << 10;

pub struct StandardStreams {
    output: Vec<u8>,
    is_terminal: bool,
    input: Vec<u8>,
    /// What is still unread in `input`, or `None` once the input has ended.
    unread: Option<Range<usize>>,
    /// The error number of a read or a write that failed.
    pub error: Option<i32>,
}

impl Default for StandardStreams {
    fn default() -> StandardStreams {
        // SAFETY: any descriptor may be asked about.
        let is_terminal = unsafe { libc::isatty(libc::STDOUT_FILENO) } == 1;
        StandardStreams {
            output: Vec::new(),
            is_terminal,
            input: Vec::new(),
            unread: Some(0..0),
            error: None,
        }
    }
}

impl StandardStreams {
    /// Once the output has failed, every later write fails too.
    fn send(&mut self, bytes: &[u8]) -> Option<()> {
        self.error = self.error.or_else(|| system::write(libc::STDOUT_FILENO, bytes).err());
        self.error.is_none().then_some(())
    }
}

impl Console for StandardStreams {
    fn write(&mut self, bytes: &[u8]) -> Option<()> {
        if self.output.len() + bytes.len() > BUFFER_BYTES {
            self.flush()?;
        }
        if bytes.len() > BUFFER_BYTES {
            return self.send(bytes);
        }
        self.output.extend_from_slice(bytes);
        if self.is_terminal && bytes.contains(&b'\n') { self.flush() } else { Some(()) }
    }

    fn flush(&mut self) -> Option<()> {
        let mut output = mem::take(&mut self.output);
        let sent = self.send(&output);
        output.clear();
        self.output = output;
        sent
    }

    fn write_error(&mut self, bytes: &[u8]) {
        _ = self.flush();
        _ = system::write(libc::STDERR_FILENO, bytes);
    }

    fn read_line(&mut self, line: &mut Vec<u8>, most: usize) -> Option<()> {
        while !line.ends_with(b"\n")
            && line.len() <= most
            && let Some(unread) = self.unread.clone()
        {
            if let Some(part) = self.input[unread.clone()].split_inclusive(|byte| *byte == b'\n').next() {
                line.extend_from_slice(part);
                self.unread = Some(unread.start + part.len()..unread.end);
                continue;
            }
            // If the output is broken, the next write will say so.
            _ = self.flush();
            self.input.resize(BUFFER_BYTES, 0);
            match system::read(libc::STDIN_FILENO, &mut self.input) {
                Ok(0) => self.unread = None,
                Ok(count) => self.unread = Some(0..count),
                Err(number) => {
                    self.error = Some(number);
                    return None;
                }
            }
        }
        Some(())
    }
}
