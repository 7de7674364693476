//! The tokens that the infix notation lacks: the curly notation's atoms, and the abstract one's `str[text]`.
//! Each is read from the front of a text at offset `start`, and is given with its length.

use super::slips;
use super::token::{Lexicon, Token};
use crate::language::source::{Diagnostic, Span};

pub fn is_in_atom(c: char) -> bool {
    !(c.is_whitespace() || "()[]{}\",;`".contains(c) || slips::is_invisible(c) || slips::is_look_alike(c))
}

/// The quotes and the tokens that start with `#`, if the lexicon has them.
pub fn punctuation(text: &str, lexicon: Lexicon) -> Option<(Token, usize)> {
    if text.starts_with("#;") && lexicon != Lexicon::Plain {
        return Some((Token::Skip, "#;".len()));
    }
    let Lexicon::Racket(_) = lexicon else { return None };
    if let Some(name) = text.strip_prefix("#\\") {
        let first = name.chars().next()?;
        let word = name.find(|c: char| !c.is_alphanumeric()).unwrap_or(name.len());
        return Some((Token::Character, "#\\".len() + word.max(first.len_utf8())));
    }
    let quotes = [("'", Token::Quote), ("`", Token::Backquote), (",@", Token::Splice), (",", Token::Unquote)];
    quotes.into_iter().find(|(sign, _)| text.starts_with(sign)).map(|(sign, token)| (token, sign.len()))
}

/// As in Racket, whatever stands between delimiters is a name, unless it is a number.
pub fn atom(text: &str, lexicon: Lexicon, start: u32) -> Result<(Token, usize), Diagnostic> {
    let ends_atom = |&(at, c): &(usize, char)| match lexicon {
        _ if !is_in_atom(c) => true,
        Lexicon::Colons => at > 0 && (c == ':' || text.starts_with(':')),
        // A quote starts the next datum, unless it is the prime of `x'`.
        Lexicon::Racket(_) => {
            c == '\''
                && text[at + 1..].starts_with(|next| next != '\'' && is_in_atom(next) || "([{".contains(next))
        }
        Lexicon::Plain | Lexicon::Keywords(_) | Lexicon::Comments => false,
    };
    let atom = &text[..text.char_indices().find(ends_atom).map_or(text.len(), |(at, _)| at)];
    let unsigned = atom.strip_prefix(['-', '−', '+']).unwrap_or(atom);
    let is_numeric =
        unsigned.starts_with(|c: char| c.is_ascii_digit()) && !unsigned.contains(char::is_alphabetic);
    // With any other lexicon it may yet be commented out.
    if is_numeric && unsigned.contains(['.', '/']) && lexicon == Lexicon::Plain {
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
