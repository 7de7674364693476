//! A text that is being read, and the classes of its characters.

use super::notation::Notation;
use crate::language::abt::Variable;
use crate::language::source::{FileId, Sources, Span};

/// A file's text, addressed by spans, and the notation that it is in.
#[derive(Clone, Copy, Default)]
pub struct Text<'a> {
    pub all: &'a str,
    /// The offset of its first byte.
    pub start: u32,
    pub notation: Notation,
}

impl<'a> Text<'a> {
    pub fn of(sources: &'a Sources, file: FileId, notation: Notation) -> Text<'a> {
        Text { all: sources.text(file), start: sources.start(file), notation }
    }

    /// What stands at `span`, as a text of its own.
    pub fn part(self, span: Span) -> Text<'a> {
        Text { all: self.at(span), start: span.start, ..self }
    }

    pub fn span(self) -> Span {
        Span { start: self.start, end: self.start + self.all.len() as u32 }
    }

    pub fn at(self, span: Span) -> &'a str {
        &self.all[(span.start - self.start) as usize..(span.end - self.start) as usize]
    }

    /// Whether the span is in this text, and not in another file.
    pub fn holds(self, span: Span) -> bool {
        self.span().contains(span)
    }

    pub fn before(self, span: Span) -> &'a str {
        &self.all[..(span.start - self.start) as usize]
    }

    pub fn after(self, span: Span) -> &'a str {
        &self.all[(span.end - self.start) as usize..]
    }

    /// A new variable for the name at `span`.
    pub fn binder(self, span: Span) -> Variable {
        Variable::fresh(self.at(span), span)
    }
}

pub const LINE_ENDS: [char; 2] = ['\n', '\r'];

pub fn starts_name(c: char) -> bool {
    c == '_' || unicode_ident::is_xid_start(c) && !is_invisible(c)
}

/// Subscripts and primes count, so that the books' `x₁` and `e′` are names.
pub fn continues_name(c: char) -> bool {
    matches!(c, '\'' | '′' | '₀'..='₉') || unicode_ident::is_xid_continue(c) && !is_invisible(c)
}

/// Whether it may stand in a name or a number of the curly notation.
pub fn is_in_atom(c: char) -> bool {
    !(c.is_whitespace() || "()[]{}\",;`".contains(c) || is_invisible(c) || look_alike(c).is_some())
}

/// Control characters, and those that only join, fill, reorder or restyle their neighbours.
pub fn is_invisible(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{115f}' | '\u{1160}' | '\u{180e}' | '\u{3164}')
        || matches!(c, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}')
        || matches!(c, '\u{fe00}'..='\u{fe0f}' | '\u{feff}' | '\u{ffa0}' | '\u{e0000}'..='\u{e01ef}')
}

/// For a character that a word processor or a PDF may have put in: what it is, and the ASCII one that was meant.
pub fn look_alike(c: char) -> Option<(&'static str, char)> {
    match c {
        '“' | '”' | '„' | '«' | '»' => Some(("a curved quote", '"')),
        '‘' | '’' | '‚' => Some(("a curved quote", '\'')),
        '‐'..='―' => Some(("a typographic dash", '-')),
        'ˆ' | '∧' => Some(("a typographic caret", '^')),
        '∣' => Some(("a mathematical bar", '|')),
        '÷' => Some(("a division sign", '/')),
        '！'..='～' => {
            Some(("a full-width character", char::from_u32(c as u32 - '！' as u32 + '!' as u32)?))
        }
        _ => None,
    }
}
