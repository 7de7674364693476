//! The lexer: a file's text goes in, tokens with spans come out.
//!
//! The notations share their symbols and differ in their comments and names. Brackets are matched here,
//! where a message can name both ends and where runaway nesting is stopped before any tree is built.

use logos::Logos;

use super::token::{RESERVED, Token, meaning};
use super::{Notation, literal, nesting, slips};
use crate::language::source::{Diagnostic, FileId, Sources, Span, cite};

/// A file's text, addressed by spans.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub all: &'a str,
    start: u32,
}

impl<'a> Text<'a> {
    pub fn of(sources: &'a Sources, file: FileId) -> Text<'a> {
        Text { all: sources.text(file), start: sources.start(file) }
    }

    pub fn at(self, span: Span) -> &'a str {
        &self.all[(span.start - self.start) as usize..(span.end - self.start) as usize]
    }
}

/// The tokens as far as the first fault.
pub struct Lexed {
    pub tokens: Vec<(Token, Span)>,
    pub fault: Option<Diagnostic>,
    /// The brackets that are still open there, the innermost last.
    pub open: Vec<(Token, Span)>,
}

pub fn lex(text: Text<'_>, notation: Notation) -> Lexed {
    let mut lexer = Lexer::new(text, notation);
    let mut tokens = Vec::new();
    let fault = lexer.by_ref().try_for_each(|token| token.map(|token| tokens.push(token))).err();
    Lexed { tokens, fault, open: lexer.open }
}

/// Whether `word` is read as one name.
pub fn is_name(word: &str, notation: Notation) -> bool {
    let whole = (Token::Name, Span { start: 0, end: word.len() as u32 });
    Lexer::new(Text { all: word, start: 0 }, notation).next() == Some(Ok(whole))
}

pub struct Lexer<'a> {
    text: Text<'a>,
    notation: Notation,
    /// What is still to be read.
    rest: &'a str,
    open: Vec<(Token, Span)>,
    /// How many prefix operators stand in a row. They nest as brackets do.
    prefixes: usize,
}

impl Iterator for Lexer<'_> {
    type Item = Result<(Token, Span), Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Err(fault) = self.skip_blanks() {
            return Some(Err(fault));
        }
        let first = self.rest.chars().next()?;
        Some(self.token(first).and_then(|(token, length)| {
            let span = self.span(length);
            self.rest = &self.rest[length..];
            self.track_nesting(token, span).map(|()| (token, span))
        }))
    }
}

impl<'a> Lexer<'a> {
    pub fn new(text: Text<'a>, notation: Notation) -> Lexer<'a> {
        let rest = text.all.trim_start_matches('\u{feff}');
        let mut lexer = Lexer { text, notation, rest, open: Vec::new(), prefixes: 0 };
        if rest.starts_with("#!") {
            lexer.skip_line();
        }
        lexer
    }

    /// What follows the blanks and comments at the start of the text.
    pub fn opening(mut self) -> &'a str {
        self.skip_blanks().map_or("", |()| self.rest)
    }

    /// The span of the next `length` bytes.
    fn span(&self, length: usize) -> Span {
        let start = self.text.start + (self.text.all.len() - self.rest.len()) as u32;
        Span { start, end: start + length as u32 }
    }

    fn length_while(&self, wanted: impl Fn(char) -> bool) -> usize {
        self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len())
    }

    fn skip_line(&mut self) {
        self.rest = self.rest.trim_start_matches(|c| c != '\n' && c != '\r');
    }

    fn skip_blanks(&mut self) -> Result<(), Diagnostic> {
        loop {
            self.rest = self.rest.trim_start();
            match (self.notation, self.rest.as_bytes()) {
                (Notation::Curly, [b'\'' | b'`', ..]) => self.rest = &self.rest[1..],
                (Notation::Curly, [b';', ..] | [b'#', b'l', b'a', b'n', b'g', b' ', ..]) => self.skip_line(),
                (Notation::Infix | Notation::Abstract, [b'/', b'/', ..]) => self.skip_line(),
                (Notation::Infix | Notation::Abstract, [b'/', b'*', ..]) => self.skip_comment()?,
                _ => return Ok(()),
            }
        }
    }

    fn skip_comment(&mut self) -> Result<(), Diagnostic> {
        let (mut depth, mut at) = (1, 2);
        while depth > 0 {
            (depth, at) = match self.rest.as_bytes()[at..] {
                [b'/', b'*', ..] => (depth + 1, at + 2),
                [b'*', b'/', ..] => (depth - 1, at + 2),
                [_, ..] => (depth, at + 1),
                [] => {
                    return Err(Diagnostic::rejected(
                        "this comment is never closed",
                        self.span(2),
                        "it starts here",
                    )
                    .help("comments nest: each `/*` needs a `*/` of its own"));
                }
            };
        }
        self.rest = &self.rest[at..];
        Ok(())
    }

    /// The next token and its length.
    fn token(&self, first: char) -> Result<(Token, usize), Diagnostic> {
        match self.notation {
            _ if first == '"' => Ok((Token::String, literal::scan_string(self.rest, self.span(0).start)?.1)),
            Notation::Curly if continues_atom(first) => self.atom(),
            Notation::Infix if starts_name(first) && first != 'λ' => {
                let length = self.length_while(continues_name);
                Ok((meaning(&RESERVED, &self.rest[..length]).unwrap_or(Token::Name), length))
            }
            Notation::Abstract
                if self.rest.strip_prefix("str[").is_some_and(|text| !text.starts_with('"')) =>
            {
                let unclosed =
                    || Diagnostic::rejected("this string is never closed", self.span(4), "no `]` follows");
                Ok((Token::String, self.rest.find(']').ok_or_else(unclosed)? + 1))
            }
            Notation::Abstract if starts_name(first) => Ok((Token::Name, self.length_while(continues_name))),
            _ => self.symbol(first),
        }
    }

    fn symbol(&self, first: char) -> Result<(Token, usize), Diagnostic> {
        let mut symbols = Token::lexer(self.rest);
        match symbols.next() {
            Some(Ok(Token::Number)) if runs_on(symbols.remainder()) => {
                let length = self.length_while(|c| continues_name(c) || c == '.');
                Err(slips::malformed_number(&self.rest[..length], self.span(length)))
            }
            Some(Ok(token)) => Ok((token, symbols.span().end)),
            _ => Err(slips::stray_character(first, self.span(first.len_utf8()))),
        }
    }

    /// As in Racket, whatever stands between delimiters is a name, unless it is a number.
    fn atom(&self) -> Result<(Token, usize), Diagnostic> {
        let atom = &self.rest[..self.length_while(continues_atom)];
        let unsigned = atom.strip_prefix(['-', '−', '+']).unwrap_or(atom);
        if !unsigned.starts_with(|c: char| c.is_ascii_digit()) || unsigned.contains(char::is_alphabetic) {
            Ok((Token::Name, atom.len()))
        } else if unsigned.bytes().all(|byte| byte.is_ascii_digit()) {
            Ok((Token::Number, atom.len()))
        } else if unsigned.contains(['.', '/']) {
            Err(slips::malformed_number(atom, self.span(atom.len())))
        } else {
            Ok((Token::Name, atom.len()))
        }
    }

    fn track_nesting(&mut self, token: Token, span: Span) -> Result<(), Diagnostic> {
        self.prefixes = if matches!(token, Token::Prefix | Token::Minus) { self.prefixes + 1 } else { 0 };
        if token.closer().is_some() {
            self.open.push((token, span));
        } else if token.closes() {
            let found = || cite(self.text.at(span));
            let Some((Some((closer, written)), opened)) =
                self.open.pop().map(|(open, at)| (open.closer(), at))
            else {
                return Err(Diagnostic::rejected(
                    format!("unexpected {}", found()),
                    span,
                    "no bracket is open here",
                ));
            };
            if closer != token {
                let message = format!("expected `{written}`, found {}", found());
                return Err(
                    Diagnostic::rejected(message, span, "this does not match").at(opened, "opened here")
                );
            }
        }
        nesting::check_limit(self.open.len().max(self.prefixes), span)
    }
}

pub fn starts_name(c: char) -> bool {
    c == '_' || unicode_ident::is_xid_start(c) && !slips::is_invisible(c)
}

/// Subscripts and primes count, so that the books' `x₁` and `e′` are names.
pub fn continues_name(c: char) -> bool {
    matches!(c, '\'' | '′' | '₀'..='₉') || unicode_ident::is_xid_continue(c) && !slips::is_invisible(c)
}

fn continues_atom(c: char) -> bool {
    !(c.is_whitespace() || "()[]{}\",;`".contains(c) || slips::is_invisible(c) || slips::is_look_alike(c))
}

/// Whether the text after some digits makes them part of something else: `2x`, `1.5`.
fn runs_on(after: &str) -> bool {
    after.starts_with(starts_name)
        || after.strip_prefix('.').is_some_and(|rest| rest.starts_with(char::is_numeric))
}
