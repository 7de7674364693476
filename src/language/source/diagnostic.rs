//! A message for the user: what is wrong, where, and what might mend it.

use std::mem;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::excerpt::{WIDTH, excerpts};
use super::{Place, Sources, Span};
use crate::runtime::host::visible;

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

/// The few kinds of message that a later stage must recognise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    UnboundName,
    /// The warning about TAPL's `x/;`.
    DeclaredFree,
    /// The text ends inside a form, so more of it may mend the error.
    Unfinished,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    Plain,
    Ansi,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub status: Status,
    pub topic: Topic,
    pub message: String,
    /// Marked places. The first is the error's own; the others explain it.
    pub labels: Vec<(Span, String)>,
    pub help: Vec<String>,
    /// The item that was running, if the error's own place is not in it.
    pub running: Span,
    /// The errors of other items.
    pub others: Box<[Diagnostic]>,
}

impl Diagnostic {
    pub fn new(status: Status, message: impl Into<String>) -> Self {
        let (labels, help, others) = Default::default();
        let (message, topic, running) = (message.into(), Topic::Other, Span::NOWHERE);
        Diagnostic { status, topic, message, labels, help, running, others }
    }

    pub fn about(self, topic: Topic) -> Self {
        Diagnostic { topic, ..self }
    }

    pub fn at(mut self, span: Span, label: impl Into<String>) -> Self {
        self.labels.push((span, label.into()));
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help.push(help.into());
        self
    }

    /// Names the item that was running, unless the error's own place is in it.
    pub fn during(self, item: Span) -> Self {
        if item.contains(self.place()) { self } else { Diagnostic { running: item, ..self } }
    }

    /// If one of the `warnings` is at a place that the error marks, it is the likely cause, and has the better advice.
    pub fn explained_by(mut self, warnings: &[Diagnostic]) -> Self {
        // The two are at one place if they start together or end together. A warning about `{f}` also meets an error
        // at `f`, which starts just inside it.
        let meets = |error: &Span, warning: Span| {
            error.start == warning.start || error.end == warning.end || error.start == warning.start + 1
        };
        let is_marked = |warning: &&Diagnostic| self.labels.iter().any(|(at, _)| meets(at, warning.place()));
        if let Some(cause) = warnings.iter().find(is_marked) {
            self.help = [cause.message.clone()].into_iter().chain(cause.help.clone()).collect();
        }
        self
    }

    pub fn place(&self) -> Span {
        self.labels.first().map_or(Span::NOWHERE, |(span, _)| *span)
    }

    /// One report of this error and more, in the order of the text.
    pub fn with(self, more: impl IntoIterator<Item = Diagnostic>) -> Diagnostic {
        let mut all = Vec::from_iter([self].into_iter().chain(more).flat_map(Diagnostic::apart));
        all.sort_by_key(Diagnostic::place);
        all.dedup_by_key(|error| error.place());
        let first = all.remove(0);
        Diagnostic { others: all.into(), ..first }
    }

    /// Fails with one report of all the errors, if there are any.
    pub fn together(errors: impl IntoIterator<Item = Diagnostic>) -> Result<(), Diagnostic> {
        let mut errors = errors.into_iter();
        errors.next().map_or(Ok(()), |first| Err(first.with(errors)))
    }

    /// This error by itself, and then each of the others.
    pub fn apart(mut self) -> impl Iterator<Item = Diagnostic> {
        let others = mem::take(&mut self.others);
        [self].into_iter().chain(others)
    }

    /// The program is rejected because of what stands at `span`.
    pub fn rejected(message: impl Into<String>, span: Span, label: impl Into<String>) -> Self {
        Diagnostic::new(Status::Rejected, message).at(span, label)
    }

    /// The message as it is printed.
    pub fn render(&self, sources: &Sources, colour: Colour) -> String {
        let mut text = self.render_as(Level::ERROR, sources, colour);
        if sources.place(self.running).is_some() {
            let note = Diagnostic::new(self.status, "this item was running").at(self.running, "");
            text.extend(["\n", &note.render_as(Level::NOTE, sources, colour)]);
        }
        self.others.iter().for_each(|other| text.extend(["\n", &other.render(sources, colour)]));
        text
    }

    /// The message as a warning, for a program that is still run.
    pub fn render_warning(&self, sources: &Sources, colour: Colour) -> String {
        self.render_as(Level::WARNING, sources, colour)
    }

    /// Any part of it may quote the user, so each is made [`visible`].
    fn render_as(&self, level: Level<'_>, sources: &Sources, colour: Colour) -> String {
        let mut groups = Vec::new();
        let mut group = Group::with_title(level.clone().primary_title(visible(&self.message)));
        for excerpt in excerpts(&self.labels, sources) {
            let Place { file, line, column } = excerpt.place;
            let marks = excerpt.marks.into_iter().map(|(index, range)| {
                let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
                let label = &self.labels[index].1;
                kind.span(range).label((!label.is_empty()).then(|| visible(label)))
            });
            // The place is given apart from the text, whose columns are not the file's once it is cut.
            let origin = Origin::path(visible(sources.name(file))).line(line).char_column(column);
            groups.push(group.element(origin));
            group = Group::with_level(level.clone())
                .element(Snippet::source(excerpt.text).line_start(excerpt.first_line).annotations(marks));
        }
        groups.push(group.elements(self.help.iter().map(|help| Level::HELP.message(visible(help)))));
        let renderer = match colour {
            Colour::Plain => Renderer::plain(),
            Colour::Ansi => Renderer::styled(),
        };
        /// The columns of the line numbers, on the left of the text.
        const GUTTER: usize = 12;
        let text = renderer.term_width(GUTTER + WIDTH).render(&groups);
        // Where two groups meet, each has drawn an empty margin.
        let mut lines: Vec<&str> = text.lines().collect();
        lines.dedup();
        lines.join("\n")
    }
}

/// The command was called in a wrong way, or cannot get at a file or a stream.
pub fn usage(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Status::Usage, message)
}

pub fn cannot_write(error: impl std::fmt::Display) -> Diagnostic {
    usage(format!("cannot write the output: {error}"))
}

/// The user's text in backquotes, cut short if it is long.
pub fn cite(text: &str) -> String {
    const MOST_CHARACTERS: usize = 120;
    let line = text.split(['\n', '\r']).next().unwrap_or_default();
    let shown = &line[..line.char_indices().nth(MOST_CHARACTERS).map_or(line.len(), |(end, _)| end)];
    format!("`{shown}{}`", if shown.len() < text.len() { "..." } else { "" })
}

/// The candidate of which `word` is most likely a misspelling.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    /// The distance between two words takes quadratic time.
    const LONGEST: usize = 64;
    let length = word.chars().count();
    // With more edits than this, it is rather another word.
    let tolerance = match length {
        0..=2 => 0,
        3..=8 => 1,
        _ => 2,
    };
    let lowercase = word.to_lowercase();
    candidates
        .into_iter()
        .filter(|candidate| length <= LONGEST && candidate.chars().count().abs_diff(length) <= tolerance)
        .map(|candidate| (strsim::osa_distance(&lowercase, &candidate.to_lowercase()), candidate))
        .filter(|(distance, candidate)| *distance <= tolerance && *candidate != word)
        .min()
        .map(|(_, candidate)| candidate)
}
