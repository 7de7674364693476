//! A message for the user: what is wrong, where, and what might mend it.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Sources, Span};

/// What kind of thing went wrong. Each has an exit status of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The program is rejected: its encoding, syntax, scope or types.
    Rejected = 1,
    /// The call is wrong: a flag, a file, an input or the linker.
    Usage = 2,
    /// The program ran and failed, or an untyped term is stuck.
    Failed = 3,
    /// A stated limit was reached.
    Limit = 4,
    /// A comparison found a difference.
    Difference = 5,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    Plain,
    Ansi,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub status: Status,
    pub message: String,
    /// Marked places. The first is the error's own; the others explain it.
    pub labels: Vec<(Span, String)>,
    pub help: Vec<String>,
}

impl Diagnostic {
    pub fn new(status: Status, message: impl Into<String>) -> Self {
        Diagnostic { status, message: message.into(), labels: Vec::new(), help: Vec::new() }
    }

    pub fn at(mut self, span: Span, label: impl Into<String>) -> Self {
        self.labels.push((span, label.into()));
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help.push(help.into());
        self
    }

    pub fn render(&self, sources: &Sources, colour: Colour) -> String {
        let mut group = Group::with_title(Level::ERROR.primary_title(&self.message));
        for (index, (span, label)) in self.labels.iter().enumerate() {
            let Some(file) = sources.file_of(*span) else { continue };
            let start = sources.start(file);
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            let mark = kind.span((span.start - start) as usize..(span.end - start) as usize).label(label);
            group =
                group.element(Snippet::source(sources.text(file)).path(sources.name(file)).annotation(mark));
        }
        let group = group.elements(self.help.iter().map(|help| Level::HELP.message(help)));
        match colour {
            Colour::Plain => Renderer::plain().render(&[group]),
            Colour::Ansi => Renderer::styled().render(&[group]),
        }
    }
}
