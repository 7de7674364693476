//! Cuts text into rough words, for the messages about a faulty item. Unlike the lexer, this takes any text, and keeps
//! the operators of other languages whole.

use super::lexer::{Text, continues_name, starts_name};
use super::token::{RESERVED, meaning};
use super::{Notation, atoms};
use crate::language::source::Span;

const SIGNS: &str = "+-*/<>=!&|^%~@$.:?#";

pub struct Word<'a> {
    /// Any string is `"`, anything in single quotes is `'…'`, and any type variable is `'a`. Python's comment is `#…`.
    pub text: &'a str,
    pub span: Span,
}

/// A comment is no word, unless it seems to have swallowed the rest of an expression.
pub fn words(text: Text<'_>, span: Span, notation: Notation) -> Vec<Word<'_>> {
    let mut rest = text.at(span).trim_start();
    let (mut words, mut brackets) = (Vec::<Word<'_>>::new(), 0);
    while !rest.is_empty() {
        let (word, length) = if notation == Notation::Curly { curly(rest) } else { infix(rest) };
        brackets += i64::from(word == Some("(")) - i64::from(word == Some(")"));
        let is_remark = notation != Notation::Curly
            && word == Some("//")
            && !is_swallowed(&rest[..length], words.last(), brackets);
        let start = span.end - rest.len() as u32;
        if let Some(text) = word.filter(|_| !is_remark) {
            words.push(Word { text, span: Span { start, end: start + length as u32 } });
        }
        rest = rest[length..].trim_start();
    }
    words
}

/// The words after which no bracket is open.
pub fn outside_brackets<'w, 'a>(words: &'w [Word<'a>]) -> impl Iterator<Item = &'w Word<'a>> {
    let mut depth = 0;
    words.iter().filter(move |word| {
        depth += i64::from(["(", "[", "{"].contains(&word.text));
        depth -= i64::from([")", "]", "}"].contains(&word.text));
        depth <= 0
    })
}

pub fn is_name(word: &str) -> bool {
    word.starts_with(starts_name) && meaning(&RESERVED, word).is_none()
}

/// The first word of a text, and its length.
fn infix(text: &str) -> (Option<&str>, usize) {
    match text.as_bytes() {
        [b'/', b'/', ..] => (Some("//"), run(text, is_in_line)),
        [b'#', b' ', ..] => (Some("#…"), run(text, is_in_line)),
        [b'/', b'*', ..] => (None, text.find("*/").map_or(text.len(), |end| end + "*/".len())),
        [b'"', ..] => (Some("\""), string(text)),
        [b'\'', ..] => {
            let inside = 1 + run(&text[1..], |c| c != '\'' && is_in_line(c));
            match text[inside..].strip_prefix('\'') {
                Some(after) if !after.starts_with(continues_name) => (Some("'…'"), inside + 1),
                _ => (Some("'a"), run(text, continues_name)),
            }
        }
        _ if text.starts_with(|c| SIGNS.contains(c)) => first(text, |c| SIGNS.contains(c)),
        _ => first(text, |c| continues_name(c) && c != 'λ'),
    }
}

fn curly(text: &str) -> (Option<&str>, usize) {
    match text.as_bytes() {
        [b';', ..] => (None, run(text, is_in_line)),
        [b'"', ..] => (Some("\""), string(text)),
        _ => first(text, atoms::is_in_atom),
    }
}

/// Whether a comment after an operand looks like code, as `// 2 == 0 then`, `// b)` and `// length xs;` do. `brackets`
/// is the number of round brackets that are open where it starts.
fn is_swallowed(comment: &str, previous: Option<&Word<'_>>, brackets: i64) -> bool {
    const MOST_WORDS: usize = 4;
    if !previous.is_some_and(|word| word.text.ends_with(|c| continues_name(c) || ")|".contains(c))) {
        return false;
    }
    let count = |bracket| comment.matches(bracket).count();
    let words = Vec::from_iter(comment["//".len()..].split_whitespace());
    let starts_with_number =
        words.first().is_some_and(|first| first.starts_with(|c: char| c.is_ascii_digit()));
    let ends_like_code = words.last().is_some_and(|last| last.ends_with(';') || *last == "in");
    brackets > 0 && count(')') > count('(')
        || ends_like_code && words.len() <= MOST_WORDS
        || starts_with_number && (words.contains(&"then") || words.contains(&"else"))
}

/// The characters that are `wanted`, or else one character.
fn first(text: &str, wanted: impl Fn(char) -> bool) -> (Option<&str>, usize) {
    let length = run(text, wanted).max(text.ceil_char_boundary(1));
    (Some(&text[..length]), length)
}

fn is_in_line(character: char) -> bool {
    character != '\n' && character != '\r'
}

fn run(text: &str, wanted: impl Fn(char) -> bool) -> usize {
    text.find(|c| !wanted(c)).unwrap_or(text.len())
}

fn string(text: &str) -> usize {
    let mut characters = text.char_indices().skip(1);
    while let Some((at, character)) = characters.next() {
        match character {
            '"' => return at + 1,
            '\\' => _ = characters.next(),
            _ => {}
        }
    }
    text.len()
}
