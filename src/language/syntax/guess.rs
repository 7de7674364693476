//! Which notation a file may be in, when the user has not said.

use super::lexer::{Lexer, Text, continues_name, lex};
use super::token::{Lexicon, TAPL_WORDS, Token};
use super::{Notation, Scope, abstracted};
use crate::language::abt::Dialect;
use crate::language::source::{FileId, Sources, Span};

pub fn by_suffix(name: &str) -> Option<Notation> {
    match name.rsplit_once('.')?.1.to_ascii_lowercase().as_str() {
        "abt" => Some(Notation::Abstract),
        "plai" => Some(Notation::Curly),
        _ => None,
    }
}

/// The language of the file's `#lang` line, if that is plait or plai-typed, and no other notation has been chosen.
pub fn dialect(sources: &Sources, file: FileId, notation: Option<Notation>) -> Option<Dialect> {
    let text = Text::of(sources, file);
    let is_curly = notation.or(by_suffix(sources.name(file))).is_none_or(|chosen| chosen == Notation::Curly);
    Dialect::named(text.at(language(text).filter(|_| is_curly)?))
}

pub fn language(text: Text<'_>) -> Option<Span> {
    Lexer::new(text.with(Lexicon::Comments), Notation::Curly).language()
}

/// The lexicons that are worth a try, in turn, when the plain one has failed.
pub fn lexicons(text: Text<'_>, notation: Notation, scope: &Scope) -> Vec<Lexicon> {
    let has_word = |word: &str| {
        scope.find(word).is_none() && text.all.split(|c| !continues_name(c)).any(|written| written == word)
    };
    let others = match notation {
        Notation::Infix => vec![
            Lexicon::Keywords(&TAPL_WORDS),
            Lexicon::Keywords(&TAPL_WORDS[..1]),
            Lexicon::Keywords(&TAPL_WORDS[1..]),
        ],
        Notation::Abstract => Vec::new(),
        Notation::Curly => vec![Lexicon::Comments, Lexicon::Colons],
    };
    let may_differ = move |lexicon: &Lexicon| match lexicon {
        Lexicon::Keywords(words) => words.iter().all(|(word, _)| has_word(word)),
        Lexicon::Comments => text.all.contains('#'),
        _ => text.all.contains(':'),
    };
    others.into_iter().filter(may_differ).collect()
}

/// By how the text starts.
pub fn likely_notation(text: Text<'_>) -> Notation {
    let opening = Lexer::new(text, Notation::Infix).opening();
    if opening.starts_with(['{', ';', '\'', '`'])
        || ["#lang ", "#|", "#;"].iter().any(|sign| opening.starts_with(sign))
    {
        Notation::Curly
    } else if abstracted::starts_with_operator(opening) {
        Notation::Abstract
    } else {
        Notation::Infix
    }
}

/// The notation whose message is wanted if none can read the text.
pub fn expected_notation(text: Text<'_>, name: &str) -> Option<Notation> {
    let opening = Lexer::new(text, Notation::Infix).opening();
    if name.ends_with(".rkt")
        || ["(define", "(defun ", "(struct "].iter().any(|start| opening.starts_with(start))
    {
        return Some(Notation::Curly);
    }
    // These start as a curly program may, but are habits from other languages.
    let is_comment = [("(*", "*)"), ("{-", "-}")]
        .iter()
        .any(|(opener, closer)| opening.starts_with(opener) && opening.contains(closer));
    let is_list = opening.starts_with('[') && (opening.contains(',') || opening.contains(".."));
    let after_words = opening.strip_prefix('\'').map(|rest| rest.trim_start_matches(char::is_alphanumeric));
    let is_string = after_words.is_some_and(|rest| rest.starts_with('\''));
    (is_comment || is_list || is_string).then_some(Notation::Infix)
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
    let tokens = lex(text.with(Lexicon::Comments), Notation::Curly).tokens;
    tokens.iter().filter(|(token, _)| *token != Token::Skip).all(|(token, _)| {
        depth += i64::from(token.closer().is_some()) - i64::from(token.closes());
        depth > 0 || token.closes()
    })
}
