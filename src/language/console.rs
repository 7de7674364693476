//! Where a run writes, and where `read_line` gets its lines.

use std::io::{self, BufRead, Stderr, Write};

/// An output by itself is a console whose input is empty.
pub trait Console: Write {
    /// Puts the next line with its ending into the empty `line`, or nothing at the end of the input. It stops early once `line` has more
    /// than `most` bytes.
    fn read_line(&mut self, _line: &mut Vec<u8>, _most: usize) -> io::Result<()> {
        Ok(())
    }

    /// Is told that the value of an item is written next, for whoever keeps that apart from what the program writes.
    fn begin_value(&mut self) {}

    /// Takes what `write_error` writes. If that cannot be written, there is nowhere left to say so.
    fn write_error(&mut self, _bytes: &[u8]) {}
}

impl Console for Vec<u8> {}
impl Console for io::Sink {}

impl<C: Console + ?Sized> Console for &mut C {
    fn read_line(&mut self, line: &mut Vec<u8>, most: usize) -> io::Result<()> {
        (**self).read_line(line, most)
    }

    fn begin_value(&mut self) {
        (**self).begin_value();
    }

    fn write_error(&mut self, bytes: &[u8]) {
        (**self).write_error(bytes);
    }
}

/// An input and an output. The output is flushed whenever reading may have to wait.
pub struct Streams<R, W> {
    input: R,
    pub output: W,
    errors: Option<Stderr>,
    /// The bytes that the input is known to have at hand, or `None` once it has ended. A terminal could go on after its
    /// end, but a run that starts again must meet the same end.
    at_hand: Option<usize>,
}

impl<R: BufRead, W: Write> Streams<R, W> {
    pub fn new(input: R, output: W) -> Streams<R, W> {
        Streams { input, output, errors: None, at_hand: Some(0) }
    }

    pub fn with_standard_error(self) -> Streams<R, W> {
        Streams { errors: Some(io::stderr()), ..self }
    }
}

impl<R, W: Write> Write for Streams<R, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.output.write(bytes)
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}

impl<R: BufRead, W: Write> Console for Streams<R, W> {
    fn write_error(&mut self, bytes: &[u8]) {
        if let Some(errors) = &mut self.errors {
            _ = self.output.flush();
            _ = errors.write_all(bytes);
        }
    }

    fn read_line(&mut self, line: &mut Vec<u8>, most: usize) -> io::Result<()> {
        while let Some(at_hand) = self.at_hand.filter(|_| !line.ends_with(b"\n") && line.len() <= most) {
            if at_hand == 0 {
                // If the output is broken, the next write will say so.
                _ = self.output.flush();
            }
            let mut buffer = self.input.fill_buf()?;
            let taken = buffer.read_until(b'\n', line)?;
            self.at_hand = (taken > 0).then_some(buffer.len());
            self.input.consume(taken);
        }
        Ok(())
    }
}

/// A console that keeps what passes through it, so that a second run can be given the same lines.
pub struct Tape<'a> {
    console: &'a mut (dyn Console + Send),
    pub lines: Vec<u8>,
    /// Where the next line starts. Only at the end of `lines` is the console itself asked.
    pub position: usize,
    pub written: Vec<u8>,
}

impl<'a> Tape<'a> {
    pub fn new(console: &'a mut (dyn Console + Send)) -> Tape<'a> {
        Tape { console, lines: Vec::new(), position: 0, written: Vec::new() }
    }
}

impl Write for Tape<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.console.write_all(bytes)?;
        self.written.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.console.flush()
    }
}

impl Console for Tape<'_> {
    fn write_error(&mut self, bytes: &[u8]) {
        self.console.write_error(bytes);
    }

    fn read_line(&mut self, line: &mut Vec<u8>, most: usize) -> io::Result<()> {
        if self.position == self.lines.len() {
            self.console.read_line(line, most)?;
            self.lines.extend_from_slice(line);
        } else {
            (&self.lines[self.position..]).read_until(b'\n', line)?;
        }
        self.position += line.len();
        Ok(())
    }
}

/// What a foreign program tells a tool by one `write_error`: `word place length` and then two texts, of which the first has
/// so many characters.
pub struct Record<'a> {
    pub word: &'a str,
    pub place: usize,
    pub texts: [&'a str; 2],
}

impl Record<'_> {
    pub fn read(bytes: &[u8]) -> Record<'_> {
        let read = || {
            let mut parts = str::from_utf8(bytes).ok()?.splitn(4, ' ');
            let (word, place, length, both) =
                (parts.next()?, parts.next()?.parse().ok()?, parts.next()?.parse().ok()?, parts.next()?);
            let middle = both.char_indices().nth(length).map_or(both.len(), |(at, _)| at);
            Some(Record { word, place, texts: both.split_at(middle).into() })
        };
        read().expect("only the library writes records")
    }
}
