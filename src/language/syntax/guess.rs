//! Which notation a file may be in, when the user has not said.

use super::lexer::{Lexer, Text, lex};
use super::{Notation, abstracted};

pub fn by_suffix(name: &str) -> Option<Notation> {
    match name.rsplit_once('.')?.1.to_ascii_lowercase().as_str() {
        "abt" => Some(Notation::Abstract),
        "plai" => Some(Notation::Curly),
        _ => None,
    }
}

/// By how the text starts.
pub fn likely_notation(text: Text<'_>) -> Notation {
    let opening = Lexer::new(text, Notation::Infix).opening();
    if opening.starts_with(['{', ';', '\'', '`']) || opening.starts_with("#lang ") {
        Notation::Curly
    } else if abstracted::starts_with_operator(opening) {
        Notation::Abstract
    } else {
        Notation::Infix
    }
}

/// What starts as an abstract term does may also be an infix one.
pub fn is_ambiguous(text: Text<'_>) -> bool {
    likely_notation(text) == Notation::Abstract
}

/// The notations that are worth a try when this one has failed.
pub fn alternatives(text: Text<'_>, failed: Notation) -> Vec<Notation> {
    let is_plausible = |notation: &Notation| match notation {
        Notation::Infix => true,
        Notation::Abstract => abstracted::starts_with_call(Lexer::new(text, Notation::Abstract).opening()),
        Notation::Curly => is_all_in_brackets(text),
    };
    let all = [Notation::Infix, Notation::Abstract, Notation::Curly];
    all.into_iter().filter(|notation| *notation != failed).filter(is_plausible).collect()
}

/// Without this, the `;` of `1; oops` would start a curly comment, and hide the mistake.
fn is_all_in_brackets(text: Text<'_>) -> bool {
    let mut depth = 0;
    lex(text, Notation::Curly).tokens.iter().all(|(token, _)| {
        depth += i64::from(token.closer().is_some()) - i64::from(token.closes());
        depth > 0 || token.closes()
    })
}
