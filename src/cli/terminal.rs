//! The standard streams, as every command uses them.

use std::io::{self, BufReader, BufWriter, IsTerminal, Stdin, Write};

use crate::language::console::{Console, Streams};
use crate::language::source::{Colour, Diagnostic, Sources, cannot_write};

/// The columns of an output that is not a terminal.
pub const PAGE_WIDTH: usize = 100;
const BUFFER_BYTES: usize = 64 << 10;

/// What a command reads into and writes to.
pub struct Terminal {
    pub sources: Sources,
    pub input: BufReader<Stdin>,
    pub output: TerminalOutput,
    /// Whether the output already tells why the command fails, so that only the status is left to give.
    pub has_said_why: bool,
    /// Whether the command's status is a verdict, which stands even if nobody reads the output.
    pub has_verdict: bool,
}

impl Default for Terminal {
    fn default() -> Terminal {
        Terminal {
            sources: Sources::default(),
            input: BufReader::with_capacity(BUFFER_BYTES, io::stdin()),
            output: TerminalOutput::default(),
            has_said_why: false,
            has_verdict: false,
        }
    }
}

/// The console for one run of a program. A terminal gets each line as it ends.
pub fn console(input: &mut BufReader<Stdin>, output: &mut TerminalOutput) -> impl Console + Send {
    let capacity = if io::stdout().is_terminal() { 0 } else { BUFFER_BYTES };
    Streams::new(input, BufWriter::with_capacity(capacity, output)).with_standard_error()
}

/// The console for a command that shows something else than a program's output.
pub fn without_output(input: &mut BufReader<Stdin>) -> impl Console + Send {
    Streams::new(input, io::sink())
}

/// Standard output. It remembers why a write failed, so a command need only stop.
#[derive(Default)]
pub struct TerminalOutput {
    pub failure: Option<io::Error>,
}

impl Write for TerminalOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        io::stdout().write_all(bytes).map(|()| bytes.len()).map_err(|error| self.remember(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush().map_err(|error| self.remember(error))
    }
}

impl TerminalOutput {
    fn remember(&mut self, error: io::Error) -> io::Error {
        self.failure.insert(error).kind().into()
    }

    /// Prints `text` and a newline.
    pub fn line(&mut self, text: impl std::fmt::Display) -> Result<(), Diagnostic> {
        writeln!(self, "{text}").map_err(cannot_write)
    }

    /// Prints text that has its own line ends.
    pub fn text(&mut self, text: &str) -> Result<(), Diagnostic> {
        self.write_all(text.as_bytes()).map_err(cannot_write)
    }

    /// The columns of the terminal.
    pub fn width(&self) -> usize {
        terminal_size::terminal_size_of(io::stdout()).map_or(PAGE_WIDTH, |(width, _)| width.0.into())
    }
}

impl Terminal {
    /// Prints a line of a verdict. If that fails, the command still goes on to its status.
    pub fn verdict(&mut self, text: impl std::fmt::Display) {
        self.has_verdict = true;
        let _ = self.output.line(text);
    }

    pub fn report(&self, diagnostic: &Diagnostic) {
        if !self.has_said_why {
            complain(&diagnostic.render(&self.sources, colour()));
        }
    }
}

pub fn warn(warnings: &[Diagnostic], sources: &Sources) {
    /// More warnings would bury whatever else is said.
    const MOST_SHOWN: usize = 20;
    for warning in warnings.iter().take(MOST_SHOWN) {
        complain(&warning.render_warning(sources, colour()));
    }
    if warnings.len() > MOST_SHOWN {
        complain(&format!("warning: and {} more", warnings.len() - MOST_SHOWN));
    }
}

fn colour() -> Colour {
    let is_declined = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    if io::stderr().is_terminal() && !is_declined { Colour::Ansi } else { Colour::Plain }
}

fn complain(text: &str) {
    // If standard error is gone too, only the exit status can tell of an error.
    let _ = writeln!(io::stderr(), "{text}");
}
