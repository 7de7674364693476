//! A tree as lines of text, each indented under its parent, and each with its span.

use super::lexer::Text;
use crate::language::source::Span;
use crate::runtime::host::visible;

pub type Lines = Vec<(String, Span)>;

pub fn one_line(text: &str) -> String {
    visible(&text.replace('\n', "\\n").replace('\r', "\\r"))
}

pub struct Outline<'a> {
    pub text: Text<'a>,
    depth: usize,
    pub lines: Lines,
}

impl<'a> Outline<'a> {
    /// Deeper nodes show their depth as a number, or the output would be quadratic.
    const DEEPEST_INDENT: usize = 30;

    pub fn new(text: Text<'a>) -> Outline<'a> {
        Outline { text, depth: 0, lines: Vec::new() }
    }

    pub fn node(&mut self, label: &str, span: Span, children: impl FnOnce(&mut Self)) {
        let indent = "  ".repeat(self.depth.min(Self::DEEPEST_INDENT));
        let depth =
            if self.depth > Self::DEEPEST_INDENT { format!("[{}] ", self.depth) } else { String::new() };
        self.lines.push((format!("{indent}{depth}{label}"), span));
        self.depth += 1;
        children(self);
        self.depth -= 1;
    }

    /// A node that is shown with its text.
    pub fn leaf(&mut self, label: &str, span: Span) {
        self.node(&format!("{label} {}", one_line(self.text.at(span))), span, |_| ());
    }
}
