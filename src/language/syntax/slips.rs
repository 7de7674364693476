//! Likely slips, and what to say about them: above all, characters that a word processor or a PDF put in.

use super::token::{RESERVED, Token, meaning};
use super::unsupported;
use crate::language::source::{Diagnostic, Span, cite};

/// Control characters, and those that only join, fill, reorder or restyle their neighbours.
pub fn is_invisible(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{115f}' | '\u{1160}' | '\u{180e}' | '\u{3164}')
        || matches!(c, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}')
        || matches!(c, '\u{fe00}'..='\u{fe0f}' | '\u{feff}' | '\u{ffa0}' | '\u{e0000}'..='\u{e01ef}')
}

pub fn is_look_alike(c: char) -> bool {
    look_alike(c).is_some()
}

/// What the character is, and the ASCII one that was probably meant.
fn look_alike(c: char) -> Option<(&'static str, char)> {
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

pub fn stray_character(c: char, span: Span) -> Diagnostic {
    let code = format!("U+{:04X}", c as u32);
    if is_invisible(c) {
        let stray = Diagnostic::rejected(format!("an invisible character, {code}"), span, "it is here");
        return stray.help(match c {
            '\0' => "if this is a program, it may be UTF-16 without a byte-order mark: save it as UTF-8",
            '\u{1b}' => {
                "it starts a terminal's colour code: delete the code, or save the text without colours"
            }
            _ => "delete it, or type the line again; it may have been pasted from a PDF or a web page",
        });
    }
    if let Some((kind, meant)) = look_alike(c) {
        return Diagnostic::rejected(format!("`{c}` ({code}) is {kind}"), span, "not part of the language")
            .help(format!("replace it with the plain, straight `{meant}` of the keyboard"));
    }
    let stray = Diagnostic::rejected(format!("unexpected character `{c}`"), span, "not part of the notation");
    if c == '\'' {
        stray.help("a string stands in double quotes, and a type variable is written `'a`")
    } else {
        stray
    }
}

pub fn unclosed_comment(opener: &str, closer: &str, opening: Span) -> Diagnostic {
    Diagnostic::rejected("this comment is never closed", opening, "it starts here")
        .help(format!("comments nest: each `{opener}` needs a `{closer}` of its own"))
}

/// The bracket `found` does not close the innermost one that is `open`.
pub fn unmatched_bracket(found: &str, span: Span, open: Option<(Token, Span)>) -> Diagnostic {
    if let Some((opener, opened)) = open
        && let Some((_, closer)) = opener.closer()
    {
        let message = format!("expected `{closer}`, found {}", cite(found));
        return Diagnostic::rejected(message, span, "this does not match").at(opened, "opened here");
    }
    Diagnostic::rejected(format!("unexpected {}", cite(found)), span, "no bracket is open here")
}

pub fn malformed_number(text: &str, span: Span) -> Diagnostic {
    if let Some(other) = unsupported::racket_atom(text, span) {
        return other;
    }
    Diagnostic::rejected(format!("{} is not a number", cite(text)), span, "expected decimal digits only")
        .help("numbers are integers; a name cannot start with a digit, and a product needs its `*`")
}

/// Advice if `word` is a reserved word of the infix notation but for its capitals.
pub fn capitals(word: &str) -> Option<String> {
    let lowercase = word.to_lowercase();
    (lowercase != word && meaning(&RESERVED, &lowercase).is_some())
        .then(|| format!("keywords are in lower case: write `{lowercase}`, not `{word}`"))
}

/// Advice for a `data`, `type` or `test` that was read as a name.
pub fn item_word(word: &str) -> String {
    format!(
        "in the infix notation `{word}` starts an item, but only in a program that has no variable of that name"
    )
}
