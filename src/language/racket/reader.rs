//! Racket's `read`: a text goes in, and its S-expressions come out.

use std::sync::Arc;

use super::atoms;
use super::errors::unsupported;
use super::syntax::{Datum, Fallible, Name, Syntax, check_nesting};
use crate::language::source::{Diagnostic, FileId, Sources, Span, Topic, cite};

/// A prefix comes before those that it starts with.
const QUOTES: [(&str, &str); 8] = [
    ("'", "quote"),
    ("`", "quasiquote"),
    (",@", "unquote-splicing"),
    (",", "unquote"),
    ("#'", "syntax"),
    ("#`", "quasisyntax"),
    ("#,@", "unsyntax-splicing"),
    ("#,", "unsyntax"),
];
const CLOSERS: [char; 3] = [')', ']', '}'];
const LINE_ENDS: [char; 2] = ['\n', '\r'];

pub struct Reader<'a> {
    text: &'a str,
    position: usize,
    /// The offset of the text among the sources. Our own texts have none, and what is read of them is nowhere.
    start: Option<u32>,
    depth: usize,
    /// The first bracket of the current item that is nested and yet starts a line.
    unindented: Option<Span>,
}

fn is_delimiter(c: char) -> bool {
    c.is_whitespace() || "()[]{}\",'`;\u{feff}".contains(c)
}

impl<'a> Reader<'a> {
    pub fn of(sources: &'a Sources, file: FileId) -> Reader<'a> {
        Reader { start: Some(sources.start(file)), ..Reader::built_in(sources.text(file)) }
    }

    pub fn built_in(text: &'a str) -> Reader<'a> {
        Reader { text, position: 0, start: None, depth: 0, unindented: None }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    /// Reads up to the next delimiter, if the text goes on with `start`. Gives that word and its place.
    pub fn word_after_comments(&mut self, start: &str) -> Option<(&'a str, Span)> {
        self.skip_comments().ok().filter(|()| self.rest().starts_with(start))?;
        let from = self.position;
        self.position += self.rest().find(is_delimiter).unwrap_or(self.rest().len());
        Some((&self.text[from..self.position], self.since(from)))
    }

    pub fn all(mut self) -> Fallible<Vec<Syntax>> {
        let mut forms = Vec::new();
        loop {
            self.skip_comments()?;
            if self.rest().is_empty() {
                return Ok(forms);
            }
            self.unindented = None;
            forms.push(self.datum()?);
        }
    }

    fn since(&self, from: usize) -> Span {
        let span = |start: u32| Span { start: start + from as u32, end: start + self.position as u32 };
        self.start.map_or(Span::NOWHERE, span)
    }

    fn take(&mut self, prefix: &str) -> bool {
        let is_next = self.rest().starts_with(prefix);
        self.position += if is_next { prefix.len() } else { 0 };
        is_next
    }

    fn next_character(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|next| self.position += next.len_utf8())
    }

    fn skip_comments(&mut self) -> Fallible<()> {
        loop {
            let blanks = self.rest().find(|c: char| !c.is_whitespace() && c != '\u{feff}');
            self.position += blanks.unwrap_or(self.rest().len());
            let from = self.position;
            if self.take(";") || self.take("#!/") || self.take("#! ") {
                self.position += self.rest().find(LINE_ENDS).unwrap_or(self.rest().len());
            } else if self.take("#|") {
                self.skip_block_comment(self.since(from))?;
            } else if self.take("#;") {
                self.datum_after(self.since(from))?;
            } else {
                return Ok(());
            }
        }
    }

    fn skip_block_comment(&mut self, opener: Span) -> Fallible<()> {
        let mut open = 1;
        while open > 0 {
            if self.take("|#") {
                open -= 1;
            } else if self.take("#|") {
                open += 1;
            } else if self.next_character().is_none() {
                return Err(not_closed("comment", opener).help("it ends with `|#`"));
            }
        }
        Ok(())
    }

    /// Reads something that lies one level deeper.
    fn nested<T>(&mut self, at: Span, read: impl FnOnce(&mut Self) -> Fallible<T>) -> Fallible<T> {
        self.depth += 1;
        check_nesting(self.depth, at)?;
        read(self).inspect(|_| self.depth -= 1)
    }

    fn datum_after(&mut self, prefix: Span) -> Fallible<Syntax> {
        self.nested(prefix, |reader| {
            reader.skip_comments()?;
            if reader.rest().is_empty() || reader.rest().starts_with(CLOSERS) {
                return Err(Diagnostic::rejected("a datum must follow this", prefix, ""));
            }
            reader.datum()
        })
    }

    /// The text goes on, and not with a comment.
    fn datum(&mut self) -> Fallible<Syntax> {
        let from = self.position;
        if let Some((_, word)) = QUOTES.into_iter().find(|(prefix, _)| self.take(prefix)) {
            let head = Syntax::atom(Datum::Symbol(Name::plain(word)), self.since(from));
            let quoted = self.datum_after(head.span)?;
            return Syntax::chain(vec![head, quoted], None, self.since(from));
        }
        let datum = match self.rest().as_bytes() {
            [b'(' | b'[' | b'{', ..] => return self.list(from),
            [b')' | b']' | b'}', ..] => {
                self.position += 1;
                return Err(Diagnostic::rejected("this bracket closes nothing", self.since(from), ""));
            }
            [b'#', b'(' | b'[' | b'{', ..] => {
                self.position += 1;
                let Datum::List(elements) = self.list(from)?.datum else {
                    return Err(misplaced_dot(self.since(from)));
                };
                Datum::Vector(elements)
            }
            _ if self.take("#&") => Datum::Box(Arc::new(self.datum_after(self.since(from))?)),
            _ if self.take("#\\") => self.character(from)?,
            _ if self.take("\"") => self.string(from)?,
            _ => self.word()?,
        };
        Syntax::new(datum, self.since(from))
    }

    fn list(&mut self, from: usize) -> Fallible<Syntax> {
        let closer = match self.next_character() {
            Some('(') => ')',
            Some('[') => ']',
            _ => '}',
        };
        let opener = self.since(from);
        if self.depth > 0 && self.text[..from].ends_with(LINE_ENDS) {
            self.unindented.get_or_insert(opener);
        }
        let (mut parts, dots) = self.nested(opener, |reader| reader.parts(opener, closer))?;
        let span = self.since(from);
        match dots[..] {
            [] => Syntax::chain(parts, None, span),
            [(before, _)] if before > 0 && before + 1 == parts.len() => {
                let tail = parts.pop();
                Syntax::chain(parts, tail, span)
            }
            // `(a . f . b)` is `(f a b)`.
            [(first, _), (second, _)] if first > 0 && second == first + 1 && second < parts.len() => {
                parts[..second].rotate_right(1);
                Syntax::chain(parts, None, span)
            }
            [.., (_, dot)] => Err(misplaced_dot(dot)),
        }
    }

    /// The parts of a list; and for each dot, its place and how many parts come before it.
    fn parts(&mut self, opener: Span, closer: char) -> Fallible<(Vec<Syntax>, Vec<Dot>)> {
        let (mut parts, mut dots) = (Vec::new(), Vec::new());
        loop {
            self.skip_comments()?;
            let from = self.position;
            if self.rest().strip_prefix('.').is_some_and(|after| after.starts_with(is_delimiter)) {
                self.position += 1;
                dots.push((parts.len(), self.since(from)));
            } else if !self.rest().is_empty() && !self.rest().starts_with(CLOSERS) {
                parts.push(self.datum()?);
            } else {
                return match self.next_character() {
                    Some(found) if found == closer => Ok((parts, dots)),
                    Some(found) => Err(Diagnostic::rejected(
                        format!("expected `{closer}`, found `{found}`"),
                        self.since(from),
                        "",
                    )
                    .at(opener, "to close this")),
                    None => {
                        let mut error = not_closed("bracket", opener);
                        error.labels.extend(
                            self.unindented
                                .map(|next| (next, format!("perhaps the `{closer}` belongs before this"))),
                        );
                        Err(error)
                    }
                };
            }
        }
    }

    fn character(&mut self, from: usize) -> Fallible<Datum> {
        let Some((character, length)) = atoms::character(self.rest()) else {
            self.position += self.rest().find(is_delimiter).unwrap_or(self.rest().len());
            let written = cite(&self.text[from..self.position]);
            return Err(Diagnostic::rejected(format!("{written} is no character"), self.since(from), ""));
        };
        self.position += length;
        Ok(Datum::Character(character))
    }

    fn string(&mut self, from: usize) -> Fallible<Datum> {
        let (opener, mut text) = (self.since(from), String::new());
        loop {
            let backslash = self.position;
            match self.next_character().ok_or_else(|| not_closed("string", opener))? {
                '"' => return Ok(Datum::String(text.into())),
                '\\' => {
                    let Some((character, length)) = atoms::escape(self.rest()) else {
                        self.next_character();
                        let written = cite(&self.text[backslash..self.position]);
                        return Err(Diagnostic::rejected(
                            format!("{written} is not a valid escape"),
                            self.since(backslash),
                            "in this string",
                        ));
                    };
                    text.extend(character);
                    self.position += length;
                }
                plain => text.push(plain),
            }
        }
    }

    /// A symbol, a number, a boolean or a keyword.
    fn word(&mut self) -> Fallible<Datum> {
        let from = self.position;
        let (mut text, mut is_in_bars) = (String::new(), false);
        while is_in_bars || self.rest().starts_with(|next| !is_delimiter(next)) {
            match self.next_character().ok_or_else(|| not_closed("`|`", self.since(from)))? {
                '|' => is_in_bars = !is_in_bars,
                '\\' if !is_in_bars => {
                    text.push(self.next_character().ok_or_else(|| not_closed("escape", self.since(from)))?)
                }
                plain => text.push(plain),
            }
        }
        let (written, span) = (&self.text[from..self.position], self.since(from));
        Ok(match written.as_bytes() {
            b"." => return Err(misplaced_dot(span)),
            b"#t" | b"#T" | b"#true" => Datum::Boolean(true),
            b"#f" | b"#F" | b"#false" => Datum::Boolean(false),
            [b'#', b':', ..] => Datum::Keyword(text.into()),
            b"#lang" => {
                return Err(Diagnostic::rejected("a file has only one `#lang` line, at its top", span, ""));
            }
            [b'#', b'%', ..] => Datum::Symbol(Name::plain(&text)),
            [b'#', letter, ..] if !b"bodxeiBODXEI".contains(letter) => {
                return Err(unsupported(&format!("a literal that starts with {}", cite(written)), span));
            }
            b"#" => return Err(unsupported("a literal that starts with `#`", span)),
            _ if written == text
                && let Some(number) = atoms::number(written, span)? =>
            {
                Datum::Number(number)
            }
            _ => Datum::Symbol(Name::plain(&text)),
        })
    }
}

type Dot = (usize, Span);

fn not_closed(what: &str, opener: Span) -> Diagnostic {
    Diagnostic::rejected(format!("this {what} is never closed"), opener, "").about(Topic::Unfinished)
}

fn misplaced_dot(span: Span) -> Diagnostic {
    Diagnostic::rejected("a dot stands only before the last part of a list", span, "")
}
