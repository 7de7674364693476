//! Where the prompt's lines come from: a pipe, or a line editor with history and completion.

use std::collections::VecDeque;
use std::io::{BufRead, ErrorKind, Read};
use std::path::PathBuf;
use std::{env, fs};

use rustyline::completion::{Completer, FilenameCompleter};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context, Helper, Highlighter, Hinter, Validator};

use crate::cli::terminal::Terminal;
use crate::language::limits::{self, SOURCE_SIZE};
use crate::language::source::{Diagnostic, Status, usage};
use crate::tools::prompt;

/// The entries that the history keeps.
const HISTORY: usize = 1000;
const BYTE_ORDER_MARK: char = '\u{feff}';

pub enum Reading {
    Line(String),
    /// Ctrl-C, or a line that is not text: the unfinished entry is given up.
    Cancelled,
    End,
}

pub fn read_piped(terminal: &mut Terminal) -> Result<Reading, Diagnostic> {
    let mut bytes = Vec::new();
    let read = terminal.input.by_ref().take(SOURCE_SIZE as u64 + 1).read_until(b'\n', &mut bytes);
    let length = read.map_err(cannot_read)?;
    if length > SOURCE_SIZE {
        let message = format!("a line is too long (the size limit is {})", limits::size(SOURCE_SIZE));
        return Err(Diagnostic::new(Status::Limit, message));
    }
    Ok(match String::from_utf8(bytes) {
        Ok(_) if length == 0 => Reading::End,
        Ok(line) => {
            Reading::Line(line.trim_start_matches(BYTE_ORDER_MARK).trim_end_matches(['\n', '\r']).to_owned())
        }
        Err(_) => not_text(terminal),
    })
}

pub struct Editor {
    editor: rustyline::Editor<Completion, FileHistory>,
    history: Option<PathBuf>,
    /// A block that is pasted or recalled is edited as one text. These are its lines that are still to come.
    waiting: VecDeque<String>,
}

impl Editor {
    pub fn new() -> Result<Editor, Diagnostic> {
        let config = Config::builder().completion_type(CompletionType::List).max_history_size(HISTORY);
        let mut editor =
            rustyline::Editor::with_config(config.map_err(cannot_read)?.build()).map_err(cannot_read)?;
        let history = history_file();
        if let Some(path) = &history {
            // The prompt works as well without the history of earlier days.
            let _ = editor.load_history(path);
        }
        Ok(Editor { editor, history, waiting: VecDeque::new() })
    }

    /// Gives one line, however many the user entered at once. Tab completes the `names`.
    pub fn read(
        &mut self,
        sign: &str,
        names: Vec<String>,
        terminal: &Terminal,
    ) -> Result<Reading, Diagnostic> {
        if let Some(line) = self.waiting.pop_front() {
            return Ok(Reading::Line(line));
        }
        self.editor.set_helper(Some(Completion { names }));
        match self.editor.readline(sign) {
            Ok(text) => {
                let mut lines = text.split('\n').map(str::to_owned);
                let first = lines.next().unwrap_or_default();
                self.waiting.extend(lines);
                Ok(Reading::Line(first))
            }
            Err(ReadlineError::Interrupted) => Ok(Reading::Cancelled),
            Err(ReadlineError::Eof) => Ok(Reading::End),
            Err(ReadlineError::Io(error)) if error.kind() == ErrorKind::InvalidData => Ok(not_text(terminal)),
            Err(error) => Err(cannot_read(error)),
        }
    }

    pub fn remember(&mut self, entry: &str) {
        if let (Ok(true), Some(path)) = (self.editor.add_history_entry(entry), &self.history) {
            let _ = self.editor.append_history(path);
        }
    }
}

/// Where the XDG Base Directory Specification puts a history, if that folder can be made.
fn history_file() -> Option<PathBuf> {
    let chosen = env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|state| state.is_absolute());
    let folder = chosen.or_else(|| Some(env::home_dir()?.join(".local/state")))?.join("bigstep");
    fs::create_dir_all(&folder).ok().map(|()| folder.join("history"))
}

#[derive(Helper, Highlighter, Hinter, Validator)]
struct Completion {
    names: Vec<String>,
}

impl Completer for Completion {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        if let Some(words) = prompt::completions(&line[..cursor], &self.names) {
            return Ok(words);
        }
        let (start, files) = FilenameCompleter::new().complete_path(line, cursor)?;
        // The editor prints a candidate as it is, and the terminal would obey a control character in it.
        let names = files.into_iter().map(|file| file.replacement);
        Ok((start, names.filter(|name| !name.contains(char::is_control)).collect()))
    }
}

fn not_text(terminal: &Terminal) -> Reading {
    terminal.report(&Diagnostic::new(Status::Rejected, "a line is not UTF-8, so its entry is skipped"));
    Reading::Cancelled
}

fn cannot_read(error: impl std::fmt::Display) -> Diagnostic {
    usage(format!("cannot read the input: {error}"))
}
