//! An executable's standard input and output, with a buffer for each. A terminal gets each line as it ends.

use alloc::vec::Vec;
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
    fn noting<T>(&mut self, result: Result<T, i32>) -> Option<T> {
        result.map_err(|number| self.error = Some(number)).ok()
    }
}

impl Console for StandardStreams {
    fn write(&mut self, bytes: &[u8]) -> Option<()> {
        if self.output.len() + bytes.len() > BUFFER_BYTES {
            self.flush()?;
        }
        if bytes.len() > BUFFER_BYTES {
            return self.noting(system::write(libc::STDOUT_FILENO, bytes));
        }
        self.output.extend_from_slice(bytes);
        if self.is_terminal && bytes.contains(&b'\n') { self.flush() } else { Some(()) }
    }

    fn flush(&mut self) -> Option<()> {
        let written = system::write(libc::STDOUT_FILENO, &self.output);
        self.output.clear();
        self.noting(written)
    }

    fn read_line(&mut self, line: &mut Vec<u8>, most: usize) -> Option<()> {
        while let Some(unread) = self.unread.clone().filter(|_| !line.ends_with(b"\n") && line.len() <= most)
        {
            if let Some(part) = self.input[unread.clone()].split_inclusive(|byte| *byte == b'\n').next() {
                line.extend_from_slice(part);
                self.unread = Some(unread.start + part.len()..unread.end);
                continue;
            }
            self.flush()?;
            self.input.resize(BUFFER_BYTES, 0);
            let read = system::read(libc::STDIN_FILENO, &mut self.input);
            self.unread = Some(0..self.noting(read)?).filter(|unread| !unread.is_empty());
        }
        Some(())
    }
}
