//! The lexer: a text goes in, and its tokens come out, each with its span.
//!
//! The notations share their symbols, and differ in their comments and names. The lexer takes any text: what is no token
//! of the notation becomes a *faulty* token. No grammar accepts one, so it is reported as a syntax error is, and the
//! items after it can still be read.

use logos::Logos;

use super::notation::Notation;
use super::text::{LINE_ENDS, Text, continues_name, is_in_atom, starts_name};
use super::token::{KEYWORDS, Lexeme, LexicalFault, Token, meaning};
use crate::language::limits::NESTING;
use crate::language::source::Span;

pub struct Lexer<'a> {
    text: Text<'a>,
    /// What is still to be read.
    rest: &'a str,
    previous: Option<Token>,
    /// How many brackets are open, and how many `-` and `!` stand in a row. Each takes room on the parser's stack,
    /// since `- - - 1` nests without brackets.
    brackets: usize,
    signs: usize,
}

pub fn lex(text: Text<'_>) -> Lexer<'_> {
    const BYTE_ORDER_MARK: char = '\u{feff}';
    let rest = text.all.trim_start_matches(BYTE_ORDER_MARK);
    let rest = if rest.starts_with("#!") { &rest[line(rest)..] } else { rest };
    Lexer { text, rest, previous: None, brackets: 0, signs: 0 }
}

/// Whether `word` is read as one name.
pub fn is_name(word: &str, notation: Notation) -> bool {
    let text = Text { all: word, notation, ..Text::default() };
    lex(text).next() == Some((Token::Name, text.span()))
}

impl Iterator for Lexer<'_> {
    type Item = Lexeme;

    fn next(&mut self) -> Option<Lexeme> {
        let (mut token, length) = match self.skip_blanks() {
            Ok(()) => self.token(self.rest.chars().next()?),
            Err(fault) => (Token::Faulty(fault), self.rest.len()),
        };
        let start = self.text.span().end - self.rest.len() as u32;
        self.rest = &self.rest[length..];
        self.brackets = self.brackets.saturating_add_signed(token.nesting());
        self.signs = if matches!(token, Token::Minus | Token::Bang) { self.signs + 1 } else { 0 };
        if self.brackets.max(self.signs) > NESTING {
            (token, self.rest) = (Token::Faulty(LexicalFault::TooDeep), "");
        }
        self.previous = Some(token);
        Some((token, Span { start, end: start + length as u32 }))
    }
}

impl Lexer<'_> {
    fn skip_blanks(&mut self) -> Result<(), LexicalFault> {
        let (to_end_of_line, opener, closer) = match self.text.notation {
            Notation::Infix | Notation::Abstract => ("//", "/*", "*/"),
            Notation::Curly => (";", "#|", "|#"),
        };
        loop {
            self.rest = self.rest.trim_start();
            let length = if self.rest.starts_with(to_end_of_line) {
                line(self.rest)
            } else if self.rest.starts_with(opener) {
                nested_comment(self.rest, opener, closer).ok_or(LexicalFault::UnclosedComment)?
            } else {
                return Ok(());
            };
            self.rest = &self.rest[length..];
        }
    }

    /// The next token and its length.
    fn token(&self, first: char) -> (Token, usize) {
        let rest = self.rest;
        let string = |length: Option<usize>| match length {
            Some(length) => (Token::String, length),
            None => (Token::Faulty(LexicalFault::UnclosedString), rest.len()),
        };
        match self.text.notation {
            _ if first == '"' => string(quoted_string(rest)),
            Notation::Curly if let Some(token) = self.punctuation() => token,
            Notation::Curly if is_in_atom(first) => self.atom(),
            _ if let Some(length) = type_variable(rest) => (Token::TypeVariable, length),
            Notation::Infix if starts_name(first) && first != 'λ' => {
                let length = run(rest, continues_name);
                (meaning(KEYWORDS, &rest[..length]).unwrap_or(Token::Name), length)
            }
            Notation::Abstract if rest.starts_with("str[") && !rest.starts_with("str[\"") => {
                string(rest.find(']').map(|last| last + 1))
            }
            Notation::Abstract if starts_name(first) => (Token::Name, run(rest, continues_name)),
            _ => self.symbol(first),
        }
    }

    fn symbol(&self, first: char) -> (Token, usize) {
        let (rest, mut symbols) = (self.rest, Token::lexer(self.rest));
        let (fault, length) = match symbols.next() {
            Some(Ok(Token::Number)) if self.runs_on(symbols.remainder()) => {
                (LexicalFault::MalformedNumber, run(rest, |c| continues_name(c) || c == '.'))
            }
            Some(Ok(token)) => return (token, symbols.span().end),
            // Another language's comment or character is one fault, whatever it holds.
            _ if rest.starts_with("# ") => (LexicalFault::StrayCharacter, line(rest)),
            _ => (LexicalFault::StrayCharacter, single_quotes(rest).unwrap_or(first.len_utf8())),
        };
        (Token::Faulty(fault), length)
    }

    /// Whether the text after some digits makes them part of something else: `2x`, `1.5`. But `e.2.1` has two labels.
    fn runs_on(&self, after: &str) -> bool {
        let is_fraction = after.strip_prefix('.').is_some_and(|rest| rest.starts_with(char::is_numeric));
        after.starts_with(starts_name) || is_fraction && self.previous != Some(Token::Dot)
    }

    /// The curly notation's quotes, and its comment of one datum.
    fn punctuation(&self) -> Option<(Token, usize)> {
        let signs = [("#;", Token::Skip), ("'", Token::Quote), ("`", Token::Backquote)];
        let (sign, token) = signs.into_iter().find(|(sign, _)| self.rest.starts_with(sign))?;
        Some((token, sign.len()))
    }

    /// As in Racket, whatever stands between delimiters is a name, unless it is an integer.
    fn atom(&self) -> (Token, usize) {
        let rest = self.rest;
        // A colon is an atom by itself.
        let ends_atom = |&(at, c): &(usize, char)| {
            !is_in_atom(c) || at > 0 && (c == ':' || rest.starts_with(':') || rest[at..].starts_with("#|"))
        };
        let atom = &rest[..rest.char_indices().find(ends_atom).map_or(rest.len(), |(at, _)| at)];
        let digits = atom.strip_prefix(['-', '−', '+']).unwrap_or(atom);
        let is_integer = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        (if is_integer { Token::Number } else { Token::Name }, atom.len())
    }
}

// Each function below gives the length of the token or comment of its kind that `text` starts with.

fn run(text: &str, wanted: impl Fn(char) -> bool) -> usize {
    text.find(|c| !wanted(c)).unwrap_or(text.len())
}

fn line(text: &str) -> usize {
    text.find(LINE_ENDS).unwrap_or(text.len())
}

fn nested_comment(text: &str, opener: &str, closer: &str) -> Option<usize> {
    let (mut depth, mut at) = (1, opener.len());
    while depth > 0 {
        (depth, at) = match &text.as_bytes()[at..] {
            [] => return None,
            rest if rest.starts_with(opener.as_bytes()) => (depth + 1, at + opener.len()),
            rest if rest.starts_with(closer.as_bytes()) => (depth - 1, at + closer.len()),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}

/// What the escapes mean is left to resolution.
fn quoted_string(text: &str) -> Option<usize> {
    let mut bytes = text.bytes().enumerate().skip(1);
    loop {
        match bytes.next()? {
            (at, b'"') => return Some(at + 1),
            (_, b'\\') => _ = bytes.next(),
            _ => {}
        }
    }
}

/// `'a'` is no type variable, but a habit from another language.
fn type_variable(text: &str) -> Option<usize> {
    let name =
        text.strip_prefix("''").or(text.strip_prefix('\'')).filter(|name| name.starts_with(starts_name))?;
    let length = text.len() - name.trim_start_matches(continues_name).len();
    (!text[..length].ends_with('\'')).then_some(length)
}

/// `'abc'`, another language's string.
fn single_quotes(text: &str) -> Option<usize> {
    let inside = run(text.strip_prefix('\'')?, |c| c != '\'' && !LINE_ENDS.contains(&c));
    let after = text[1 + inside..].strip_prefix('\'')?;
    (!after.starts_with(continues_name)).then_some(text.len() - after.len())
}
