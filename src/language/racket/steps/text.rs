//! An S-expression on one line, with values in the place of some of its parts.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::language::racket::syntax::{Datum, Syntax};
use crate::language::source::{Sources, Span};

const ABBREVIATIONS: [(&str, &str); 4] =
    [("quote", "'"), ("quasiquote", "`"), ("unquote", ","), ("unquote-splicing", ",@")];

pub struct Progress<'a> {
    pub sources: &'a Sources,
    pub syntax: &'a Syntax,
    /// The text of each variable's value, and of each part that has been evaluated, by its place.
    pub variables: FxHashMap<Span, String>,
    pub parts: FxHashMap<Span, String>,
}

struct Line {
    text: String,
    wanted: Span,
    found: Option<Range<usize>>,
}

impl Progress<'_> {
    /// The text, and the bytes of the part at the `wanted` place if there is one.
    pub fn text(&self, wanted: Span) -> (String, Option<Range<usize>>) {
        let mut line = Line { text: String::new(), wanted, found: None };
        self.write(self.syntax, &mut line);
        (line.text, line.found)
    }

    fn write(&self, syntax: &Syntax, line: &mut Line) {
        let start = line.text.len();
        match &syntax.datum {
            _ if let Some(value) = self.parts.get(&syntax.span) => line.text += value,
            Datum::Symbol(_) if let Some(value) = self.variables.get(&syntax.span) => line.text += value,
            Datum::Symbol(name) => line.text += &name.text,
            Datum::List(parts)
                if let [head, quoted] = &parts[..]
                    && let Some((_, mark)) = ABBREVIATIONS.iter().find(|(word, _)| *word == head.word()) =>
            {
                line.text += mark;
                self.write(quoted, line);
            }
            Datum::List(parts) | Datum::Dotted(parts) => {
                let [open, close] = match self.sources.at(syntax.span).chars().next() {
                    Some('[') => ['[', ']'],
                    Some('{') => ['{', '}'],
                    _ => ['(', ')'],
                };
                line.text.push(open);
                for (index, part) in parts.iter().enumerate() {
                    let is_tail = index + 1 == parts.len() && matches!(syntax.datum, Datum::Dotted(_));
                    line.text += if is_tail {
                        " . "
                    } else if index > 0 {
                        " "
                    } else {
                        ""
                    };
                    self.write(part, line);
                }
                line.text.push(close);
            }
            _ => line.text += &self.sources.at(syntax.span).replace('\n', "\\n"),
        }
        if syntax.span == line.wanted {
            line.found = Some(start..line.text.len());
        }
    }
}
