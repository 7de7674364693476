//! Standard output and standard error, as every command uses them.

use std::io::{self, IsTerminal, Write};

use crate::language::source::{Colour, Diagnostic, Sources, Status};

/// What a command reads into and writes to.
#[derive(Default)]
pub struct Terminal {
    pub sources: Sources,
    pub output: StandardOutput,
}

/// Standard output. It remembers why a write failed, so a command need only stop.
#[derive(Default)]
pub struct StandardOutput {
    pub failure: Option<io::Error>,
}

impl Write for StandardOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        io::stdout().write_all(bytes).map(|()| bytes.len()).map_err(|error| self.remember(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush().map_err(|error| self.remember(error))
    }
}

impl StandardOutput {
    fn remember(&mut self, error: io::Error) -> io::Error {
        self.failure.insert(error).kind().into()
    }

    /// Prints `text` and a newline.
    pub fn line(&mut self, text: impl std::fmt::Display) -> Result<(), Diagnostic> {
        writeln!(self, "{text}").map_err(|error| cannot_write(&error))
    }

    /// The columns of the terminal, or a page's worth when the output is not one.
    pub fn width(&self) -> usize {
        terminal_size::terminal_size_of(io::stdout()).map_or(100, |(width, _)| width.0.into())
    }
}

pub fn cannot_write(error: &io::Error) -> Diagnostic {
    Diagnostic::new(Status::Usage, format!("cannot write the output: {error}"))
}

impl Terminal {
    pub fn report(&self, diagnostic: &Diagnostic) {
        // If standard error is gone too, the exit status is all that is left to say it with.
        let _ = writeln!(io::stderr(), "{}", diagnostic.render(&self.sources, colour_of(&io::stderr())));
    }
}

fn colour_of(stream: &impl IsTerminal) -> Colour {
    let declined = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    if stream.is_terminal() && !declined { Colour::Ansi } else { Colour::Plain }
}

/// Prints text that has its own line ends.
pub fn print(terminal: &mut Terminal, text: &str) -> Result<(), Diagnostic> {
    terminal.output.write_all(text.as_bytes()).map_err(|error| cannot_write(&error))
}
