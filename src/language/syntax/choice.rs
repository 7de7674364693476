//! Which notation a file is in. That is chosen once, before it is read: by the user's flag; else by the suffix; else from
//! the first tokens. Whether the text then reads well plays no part.

use super::abstracted::is_abstract;
use super::curly::curly_or_infix;
use super::lexer::lex;
use super::notation::Notation;
use super::resolve::scope::Scope;
use super::text::Text;
use crate::language::source::{FileId, Sources};

pub fn choose<'a>(sources: &'a Sources, file: FileId, given: Option<Notation>, scope: &Scope) -> Text<'a> {
    let notation = given.or(by_suffix(sources.name(file)));
    Text::of(
        sources,
        file,
        notation.unwrap_or_else(|| by_tokens(Text::of(sources, file, Notation::Curly), scope)),
    )
}

#[cfg(any(target_family = "wasm", test))]
pub fn notation_of(sources: &Sources, file: FileId, given: Option<Notation>, scope: &Scope) -> Notation {
    choose(sources, file, given, scope).notation
}

fn by_suffix(name: &str) -> Option<Notation> {
    match name.rsplit_once('.')?.1.to_ascii_lowercase().as_str() {
        "e" | "f" => Some(Notation::Infix),
        "abt" => Some(Notation::Abstract),
        "plai" => Some(Notation::Curly),
        _ => None,
    }
}

/// `scope` has the names that are defined before the text, as at the prompt.
pub fn by_tokens(text: Text<'_>, scope: &Scope) -> Notation {
    let Some((first, span)) = lex(Text { notation: Notation::Infix, ..text }).next() else {
        return Notation::Infix;
    };
    match text.at(span).as_bytes() {
        [b'\'', b'(' | b'[' | b'{', ..] => Notation::Curly,
        // This is a comment or a character of another language, and the infix notation has advice for it.
        [b'#', b' ', ..] | [b'\'', .., b'\''] => Notation::Infix,
        [b';' | b'\'' | b'`', ..] => Notation::Curly,
        b"#" if text.after(span).starts_with(['|', ';']) || text.after(span).starts_with("lang") => {
            Notation::Curly
        }
        b"(" if starts_comment(text.after(span), '*', "*)") => Notation::Infix,
        b"{" if starts_comment(text.after(span), '-', "-}") => Notation::Infix,
        _ if first.nesting() > 0 => curly_or_infix(text, scope),
        _ if is_abstract(text, scope) => Notation::Abstract,
        _ => Notation::Infix,
    }
}

/// Whether what follows a bracket makes it a comment of OCaml's or Haskell's, for which the infix notation has advice.
fn starts_comment(after: &str, sign: char, closer: &str) -> bool {
    let inside = after.strip_prefix(sign).and_then(|rest| rest.split_once(closer));
    inside.is_some_and(|(inside, _)| inside.matches(['(', '{']).count() == inside.matches([')', '}']).count())
}

/// Advice for a faulty file whose suffix has made it infix, if its tokens point to another notation.
pub fn other_notation(sources: &Sources, file: FileId, scope: &Scope) -> Option<String> {
    by_suffix(sources.name(file)).filter(|notation| *notation == Notation::Infix)?;
    let (name, suffix) = match by_tokens(Text::of(sources, file, Notation::Infix), scope) {
        Notation::Infix => return None,
        Notation::Abstract => ("abstract", "abt"),
        Notation::Curly => ("curly", "plai"),
    };
    Some(format!(
        "its suffix makes this file infix; if it is {name}, rename it to `.{suffix}` or pass `--notation {name}`"
    ))
}
