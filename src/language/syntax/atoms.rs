//! The tokens that the infix notation lacks: the curly notation's atoms, and the abstract one's `str[text]`.
//! Each is read from the front of a text at offset `start`, and is given with its length.

use super::slips;
use super::token::Token;
use crate::language::source::{Diagnostic, Span};

pub fn is_in_atom(c: char) -> bool {
    !(c.is_whitespace() || "()[]{}\",;`".contains(c) || slips::is_invisible(c) || slips::is_look_alike(c))
}

/// As in Racket, whatever stands between delimiters is a name, unless it is a number.
pub fn atom(text: &str, start: u32) -> Result<(Token, usize), Diagnostic> {
    let atom = &text[..text.find(|c| !is_in_atom(c)).unwrap_or(text.len())];
    let unsigned = atom.strip_prefix(['-', '−', '+']).unwrap_or(atom);
    let is_numeric =
        unsigned.starts_with(|c: char| c.is_ascii_digit()) && !unsigned.contains(char::is_alphabetic);
    if is_numeric && unsigned.contains(['.', '/']) {
        return Err(slips::malformed_number(atom, Span { start, end: start + atom.len() as u32 }));
    }
    let is_integer = is_numeric && unsigned.bytes().all(|byte| byte.is_ascii_digit());
    Ok((if is_integer { Token::Number } else { Token::Name }, atom.len()))
}

pub fn is_raw_string(text: &str) -> bool {
    text.starts_with("str[") && !text.starts_with("str[\"")
}

pub fn raw_string(text: &str, start: u32) -> Result<(Token, usize), Diagnostic> {
    let opening = Span { start, end: start + "str[".len() as u32 };
    match text.find(']') {
        Some(last) => Ok((Token::String, last + 1)),
        None => Err(Diagnostic::rejected("this string is never closed", opening, "no `]` follows")),
    }
}
