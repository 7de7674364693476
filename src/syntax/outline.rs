//! The first two stages as lines to look at: a file's tokens, and its syntax tree. Each line has its span.

use super::lexer::{Text, lex};
use super::read::likely_notation;
use super::token::Token;
use super::{Notation, Scope, abstracted, curly, infix, read};
use crate::runtime::visible;
use crate::source::{Diagnostic, FileId, Sources, Span};

pub type Lines = Vec<(String, Span)>;

/// One line for each token: its kind and its text.
pub fn tokens(sources: &Sources, file: FileId, notation: Option<Notation>) -> Result<Lines, Diagnostic> {
    let text = Text::of(sources, file);
    let lexed = lex(text, notation.unwrap_or_else(|| detect(sources, file)));
    let line = |&(token, span): &(Token, Span)| {
        let kind = match token {
            Token::Name => "name",
            Token::Number => "number",
            Token::String => "string",
            Token::Keyword(_) | Token::Prefix(_) => "keyword",
            _ => "symbol",
        };
        (format!("{kind} {}", one_line(text.at(span))), span)
    };
    lexed.fault.map_or_else(|| Ok(lexed.tokens.iter().map(line).collect()), Err)
}

/// One line for each node, indented under its parent.
pub fn tree(sources: &Sources, file: FileId, notation: Option<Notation>) -> Result<Lines, Diagnostic> {
    let text = Text::of(sources, file);
    let mut outline = Outline { text, depth: 0, lines: Vec::new() };
    match notation.unwrap_or_else(|| detect(sources, file)) {
        Notation::Infix => infix::parse(text)?.iter().for_each(|tree| tree.outline(&mut outline)),
        Notation::Abstract => abstracted::parse(text)?.iter().for_each(|tree| tree.outline(&mut outline)),
        Notation::Curly => curly::parse(text)?.iter().for_each(|tree| tree.outline(&mut outline)),
    }
    Ok(outline.lines)
}

/// These stages come before names and types, so they work on a program that is rejected later.
fn detect(sources: &Sources, file: FileId) -> Notation {
    match likely_notation(sources, file) {
        Notation::Abstract => {
            read(sources, file, None, &mut Scope::open()).map_or(Notation::Abstract, |read| read.1)
        }
        certain => certain,
    }
}

fn one_line(text: &str) -> String {
    visible(&text.replace('\n', "\\n").replace('\r', "\\r"))
}

pub struct Outline<'a> {
    text: Text<'a>,
    depth: usize,
    lines: Lines,
}

impl Outline<'_> {
    /// Deeper nodes show their depth as a number, or the output would be quadratic.
    const DEEPEST_INDENT: usize = 30;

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
