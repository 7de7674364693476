//! The lexer: a file's text goes in, tokens with spans come out.
//!
//! The notations share their symbols and differ in their comments and names. Brackets are matched here,
//! where a message can name both ends and where runaway nesting is stopped before any tree is built.

use logos::Logos;

use super::token::{Lexicon, RESERVED, Token, meaning};
use super::{Notation, atoms, literal, nesting, slips};
use crate::language::abt::{Dialect, Variable};
use crate::language::source::{Diagnostic, FileId, Sources, Span};

/// A file's text, addressed by spans.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub all: &'a str,
    start: u32,
    pub lexicon: Lexicon,
}

impl<'a> Text<'a> {
    pub fn of(sources: &'a Sources, file: FileId) -> Text<'a> {
        Text { all: sources.text(file), start: sources.start(file), lexicon: Lexicon::Plain }
    }

    /// What stands at `span`, as a text of its own.
    pub fn part(self, span: Span) -> Text<'a> {
        Text { all: self.at(span), start: span.start, ..self }
    }

    pub fn with(self, lexicon: Lexicon) -> Text<'a> {
        Text { lexicon, ..self }
    }

    pub fn dialect(self) -> Option<Dialect> {
        if let Lexicon::Racket(dialect) = self.lexicon { Some(dialect) } else { None }
    }

    pub fn span(self) -> Span {
        self.opening(self.all.len())
    }

    /// The span of its first bytes.
    pub fn opening(self, length: usize) -> Span {
        Span { start: self.start, end: self.start + length as u32 }
    }

    pub fn at(self, span: Span) -> &'a str {
        &self.all[(span.start - self.start) as usize..(span.end - self.start) as usize]
    }

    /// Whether the span is in this text, and not in another file.
    pub fn holds(self, span: Span) -> bool {
        self.start <= span.start && span.end <= self.start + self.all.len() as u32
    }

    /// The text that comes before a span.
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
    loop {
        match lexer.next_token() {
            Ok(Some(token)) => tokens.push(token),
            end => return Lexed { tokens, fault: end.err(), open: lexer.open },
        }
    }
}

/// Whether `word` is read as one name.
pub fn is_name(word: &str, notation: Notation) -> bool {
    let whole = (Token::Name, Span { start: 0, end: word.len() as u32 });
    Lexer::new(Text { all: word, start: 0, lexicon: Lexicon::Plain }, notation).next_token()
        == Ok(Some(whole))
}

pub struct Lexer<'a> {
    text: Text<'a>,
    notation: Notation,
    /// What is still to be read.
    rest: &'a str,
    open: Vec<(Token, Span)>,
    /// How many prefix operators stand in a row. They nest as brackets do.
    prefixes: usize,
    /// Whether the last token was a dot. The `2.1` of `e.2.1` is then two labels.
    follows_dot: bool,
    /// What the first `#lang` line has named.
    language: Option<Span>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: Text<'a>, notation: Notation) -> Lexer<'a> {
        const BYTE_ORDER_MARK: char = '\u{feff}';
        let rest = text.all.trim_start_matches(BYTE_ORDER_MARK);
        let mut lexer =
            Lexer { text, notation, rest, open: Vec::new(), prefixes: 0, follows_dot: false, language: None };
        if rest.starts_with("#!") {
            lexer.skip_line();
        }
        lexer
    }

    fn next_token(&mut self) -> Result<Option<(Token, Span)>, Diagnostic> {
        self.skip_blanks()?;
        let Some(first) = self.rest.chars().next() else { return Ok(None) };
        let (token, length) = self.token(first)?;
        let span = self.span(length);
        self.rest = &self.rest[length..];
        self.follows_dot = token == Token::Dot;
        self.track_nesting(token, span)?;
        Ok(Some((token, span)))
    }

    /// What follows the blanks and comments at the start of the text.
    pub fn opening(mut self) -> &'a str {
        self.skip_blanks().map_or("", |()| self.rest)
    }

    /// What the `#lang` line names, if only comments come before it.
    pub fn language(mut self) -> Option<Span> {
        // The `#;`s that still wait for their datum, which ends when no bracket is open.
        let mut to_skip = 0;
        while self.skip_blanks().is_ok() && self.language.is_none() {
            match self.next_token() {
                Ok(Some((Token::Skip, _))) => to_skip += usize::from(self.open.is_empty()),
                Ok(Some(_)) if to_skip > 0 => to_skip -= usize::from(self.open.is_empty()),
                _ => break,
            }
        }
        self.language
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
            let curly = self.notation == Notation::Curly;
            let lexicon = self.text.lexicon;
            match self.rest.as_bytes() {
                [b'/', b'/', ..] if !curly => self.skip_line(),
                [b'/', b'*', ..] if !curly => self.skip_comment("/*", "*/")?,
                [b';', ..] if curly => self.skip_line(),
                [b'#', b'|', ..] if curly && lexicon != Lexicon::Plain => self.skip_comment("#|", "|#")?,
                // PLAI quotes its programs.
                [b'\'' | b'`', ..] if curly && self.text.dialect().is_none() => self.rest = &self.rest[1..],
                _ if curly && self.rest.starts_with("#lang ") => self.skip_language(),
                _ => return Ok(()),
            }
        }
    }

    /// In a file of plait, the rest of that line is read.
    fn skip_language(&mut self) {
        self.rest = self.rest["#lang".len()..].trim_start_matches(' ');
        let length = self.length_while(atoms::is_in_atom);
        self.language = self.language.or(Some(self.span(length)));
        self.rest = &self.rest[length..];
        if self.text.dialect().is_none() {
            self.skip_line();
        }
    }

    fn skip_comment(&mut self, opener: &str, closer: &str) -> Result<(), Diagnostic> {
        let (mut depth, mut at) = (1, opener.len());
        while depth > 0 {
            (depth, at) = match &self.rest.as_bytes()[at..] {
                [] => return Err(slips::unclosed_comment(opener, closer, self.span(opener.len()))),
                rest if rest.starts_with(opener.as_bytes()) => (depth + 1, at + opener.len()),
                rest if rest.starts_with(closer.as_bytes()) => (depth - 1, at + closer.len()),
                _ => (depth, at + 1),
            };
        }
        self.rest = &self.rest[at..];
        Ok(())
    }

    /// The next token and its length.
    fn token(&self, first: char) -> Result<(Token, usize), Diagnostic> {
        match self.notation {
            _ if first == '"' => {
                Ok((Token::String, literal::scan_string(self.rest, self.span(0).start, self.text.lexicon)?.1))
            }
            Notation::Curly if let Some(token) = atoms::punctuation(self.rest, self.text.lexicon) => {
                Ok(token)
            }
            Notation::Curly if atoms::is_in_atom(first) => {
                atoms::atom(self.rest, self.text.lexicon, self.span(0).start)
            }
            _ if let Some(length) = type_variable(self.rest) => Ok((Token::TypeVariable, length)),
            Notation::Infix if starts_name(first) && first != 'λ' => {
                let length = self.length_while(continues_name);
                Ok((meaning(&RESERVED, &self.rest[..length]).unwrap_or(Token::Name), length))
            }
            Notation::Abstract if atoms::is_raw_string(self.rest) => {
                atoms::raw_string(self.rest, self.span(0).start)
            }
            Notation::Abstract if starts_name(first) => Ok((Token::Name, self.length_while(continues_name))),
            _ => self.symbol(first),
        }
    }

    fn symbol(&self, first: char) -> Result<(Token, usize), Diagnostic> {
        let mut symbols = Token::lexer(self.rest);
        match symbols.next() {
            Some(Ok(Token::Number)) if self.runs_on(symbols.remainder()) => {
                let length = self.length_while(|c| continues_name(c) || c == '.');
                Err(slips::malformed_number(&self.rest[..length], self.span(length)))
            }
            Some(Ok(token)) => Ok((token, symbols.span().end)),
            _ => Err(slips::stray_character(first, self.span(first.len_utf8()))),
        }
    }

    /// Whether the text after some digits makes them part of something else: `2x`, `1.5`.
    fn runs_on(&self, after: &str) -> bool {
        let is_fraction = after.strip_prefix('.').is_some_and(|rest| rest.starts_with(char::is_numeric));
        after.starts_with(starts_name) || is_fraction && !self.follows_dot
    }

    fn track_nesting(&mut self, token: Token, span: Span) -> Result<(), Diagnostic> {
        self.prefixes = if matches!(token, Token::Prefix | Token::Minus) { self.prefixes + 1 } else { 0 };
        if token.closer().is_some() {
            self.open.push((token, span));
        } else if token.closes() {
            let open = self.open.pop();
            let closer = open.and_then(|(opener, _)| opener.closer());
            if closer.is_none_or(|(closer, _)| closer != token) {
                return Err(slips::unmatched_bracket(self.text.at(span), span, open));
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

/// The length of the type variable that opens the text. `'a'` is none, but a habit from another language.
fn type_variable(text: &str) -> Option<usize> {
    let name =
        text.strip_prefix("''").or(text.strip_prefix('\'')).filter(|name| name.starts_with(starts_name))?;
    let after = name.trim_start_matches(continues_name);
    let length = text.len() - after.len();
    (!text[..length].ends_with('\'')).then_some(length)
}
