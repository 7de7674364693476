//! `bigstep repl`: lines come from a terminal or a pipe, and each entry is answered at once.

use std::io::{self, IsTerminal, Write};

use super::input::{Editor, Reading, read_piped};
use crate::cli::arguments::{LimitArguments, load_file};
use crate::cli::compiler_flags::CompilerArguments;
use crate::cli::terminal::{Terminal, console, warn};
use crate::language::limits::Limits;
use crate::language::source::{Diagnostic, cannot_write, usage};
use crate::language::syntax::{Notation, Scope};
use crate::system::signals;
use crate::tools::entries::interrupt;
use crate::tools::prompt::{Next, Prompt, UnfinishedEntry};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  bigstep repl
  echo 'let x = 6; x * 7' | bigstep repl

At the prompt, :help lists the commands.")]
pub struct Arguments {
    /// The notation of the entries [default: by how each starts]
    #[arg(long)]
    notation: Option<Notation>,
    /// Do not check types: entries are interpreted, and may get stuck
    #[arg(long)]
    untyped: bool,
    #[command(flatten)]
    compiler: CompilerArguments,
    /// The most steps that :trace and :derive may take
    #[arg(long, value_name = "N", default_value = "1000")]
    fuel: u64,
    #[command(flatten)]
    limits: LimitArguments,
}

impl Arguments {
    pub fn run(self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        let limits = Limits { fuel: Some(self.fuel), ..self.limits.get() };
        let scope = Scope::for_program(self.untyped);
        let mut prompt = Prompt::new(self.compiler.options(), limits, self.notation, scope, load_file)?;
        signals::on_ctrl_c(interrupt).map_err(|error| usage(format!("cannot catch Ctrl-C: {error}")))?;
        let mut editor = io::stdin().is_terminal().then(Editor::new).transpose()?;
        if editor.is_some() {
            let version = env!("CARGO_PKG_VERSION");
            terminal.output.line(format!("bigstep {version}. Enter a term, or :help. Ctrl-D leaves."))?;
        }
        let mut pending = UnfinishedEntry::default();
        loop {
            let input = match &mut editor {
                Some(editor) => {
                    editor.read(if pending.is_empty() { "> " } else { ". " }, prompt.names(), terminal)?
                }
                None => read_piped(terminal)?,
            };
            let entries = match &input {
                Reading::Line(line) => pending.add(line, |entry| prompt.is_unfinished(entry)),
                Reading::End => Vec::from_iter(pending.take()),
                Reading::Cancelled => {
                    pending = UnfinishedEntry::default();
                    continue;
                }
            };
            for entry in entries {
                if let Some(editor) = &mut editor {
                    editor.remember(&entry);
                }
                if answer(&mut prompt, &entry, terminal)? == Next::Quit {
                    return Ok(());
                }
            }
            if let Reading::End = input {
                return Ok(());
            }
        }
    }
}

/// An entry's error is reported, and the prompt goes on. Only output that cannot be written ends it.
fn answer(prompt: &mut Prompt, entry: &str, terminal: &mut Terminal) -> Result<Next, Diagnostic> {
    let width = terminal.output.width();
    let next = prompt.enter(entry, &mut console(&mut terminal.input, &mut terminal.output), width);
    terminal.output.flush().map_err(cannot_write)?;
    warn(prompt.warnings(), prompt.sources());
    next.or_else(|failure| {
        if terminal.output.failure.is_some() {
            return Err(failure);
        }
        terminal.sources = prompt.sources().clone();
        terminal.report(&failure);
        Ok(Next::Continue)
    })
}
