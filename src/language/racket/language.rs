//! The three languages, and the `#lang` line that chooses one.

use super::errors::unsupported;
use super::reader::Reader;
use super::syntax::{Datum, Fallible, Syntax};
use crate::language::source::{Diagnostic, FileId, Sources, Span, cite};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Plai,
    PlaiTyped,
    Plait,
    /// `#lang plait #:untyped`
    UncheckedPlait,
}

/// The types that plai-typed spells in small letters.
pub const CAPITALISED: [&str; 13] = [
    "Number",
    "Boolean",
    "Symbol",
    "String",
    "Char",
    "S-Exp",
    "Void",
    "Listof",
    "Boxof",
    "Vectorof",
    "Hashof",
    "Parameterof",
    "Optionof",
];

impl Language {
    pub fn is_checked(self) -> bool {
        matches!(self, Language::PlaiTyped | Language::Plait)
    }

    pub fn is_plait(self) -> bool {
        matches!(self, Language::Plait | Language::UncheckedPlait)
    }

    /// How the language spells one of plait's built-in names.
    pub fn spelling(self, name: &str) -> String {
        match name {
            "S-Exp" if self == Language::PlaiTyped => "s-expression".to_owned(),
            _ if self == Language::PlaiTyped && CAPITALISED.contains(&name) => name.to_lowercase(),
            _ => name.to_owned(),
        }
    }
}

/// Whether only comments stand before a `#lang` line, or before the `#reader` that DrRacket writes in its place.
pub fn has_header(sources: &Sources, file: FileId) -> bool {
    matches!(Reader::of(sources, file).word_after_comments("#"), Some(("#lang" | "#reader", _)))
}

/// The language and the forms of a file that [`has_header`].
pub fn read(sources: &Sources, file: FileId) -> Fallible<(Language, Vec<Syntax>)> {
    let mut reader = Reader::of(sources, file);
    let (keyword, start) = reader.word_after_comments("#").expect("the file has a header");
    if keyword == "#reader" {
        return Err(drracket(reader.rest(), start));
    }
    let (name, end) = reader.word_after_comments("").unwrap_or(("", start));
    let mut language = match name {
        "plai" => Language::Plai,
        "plai-typed" => Language::PlaiTyped,
        "plait" => Language::Plait,
        _ => {
            return Err(unsupported(&cite(format!("#lang {name}").trim()), start.to(end))
                .help("the languages are `plait`, `plai-typed` and `plai`; a file in the curly notation has no `#lang` line"));
        }
    };
    let mut forms = reader.all()?;
    while language.is_plait()
        && let Some(Syntax { datum: Datum::Keyword(option), span, .. }) = forms.first()
    {
        match &**option {
            "#:untyped" => language = Language::UncheckedPlait,
            _ => return Err(unsupported(&format!("the option {}", cite(option)), *span)),
        }
        forms.remove(0);
    }
    Ok((language, forms))
}

/// `rest` follows the `#reader`.
fn drracket(rest: &str, span: Span) -> Diagnostic {
    if rest.starts_with("(lib\"read.ss\"\"wxme\")") {
        return Diagnostic::rejected(
            "DrRacket's editor format is not supported",
            span,
            "the file holds a picture or a comment box",
        )
        .help("in DrRacket, choose File, Save Other, Save Definitions as Text");
    }
    Diagnostic::rejected(
        "DrRacket's teaching languages are not supported",
        span,
        "this `#reader` header chooses one",
    )
    .help("in DrRacket's Language menu choose The Racket Language, and start the file with `#lang plait`")
}
