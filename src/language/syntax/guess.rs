//! Which notation a file is in, when the user has not said.

use super::lexer::{Lexer, Text};
use super::scope::{Resolved, Resolver};
use super::{Notation, Scope, abstracted, infix};
use crate::language::abt::Program;
use crate::language::source::{Diagnostic, FileId, Sources, Status};

pub fn guess_notation(sources: &Sources, file: FileId, scope: &Scope) -> Notation {
    match likely_notation(sources, file) {
        Notation::Abstract if by_suffix(sources.name(file)).is_none() => {
            abstract_or_infix(Text::of(sources, file), scope)
        }
        certain => certain,
    }
}

/// What the file's name says, or else how its text starts.
pub fn likely_notation(sources: &Sources, file: FileId) -> Notation {
    let opening = Lexer::new(Text::of(sources, file), Notation::Infix).opening();
    match by_suffix(sources.name(file)) {
        Some(notation) => notation,
        None if opening.starts_with(['{', ';', '\'', '`']) || opening.starts_with("#lang ") => {
            Notation::Curly
        }
        None if abstracted::starts_with_operator(opening) => Notation::Abstract,
        None => Notation::Infix,
    }
}

fn by_suffix(name: &str) -> Option<Notation> {
    match name.rsplit_once('.')?.1.to_ascii_lowercase().as_str() {
        "abt" => Some(Notation::Abstract),
        "plai" => Some(Notation::Curly),
        _ => None,
    }
}

/// `pred(z)` is abstract and `pred(0)` is infix, so text that starts like that is tried both ways.
fn abstract_or_infix(text: Text<'_>, scope: &Scope) -> Notation {
    let resolver = || Resolver { text, scope: scope.clone() };
    let as_abstract = abstracted::parse(text).map(|trees| abstracted::resolve(trees, &mut resolver()));
    match &as_abstract {
        Ok(Ok(program)) if program.items.len() == 1 => return Notation::Abstract,
        Ok(Err(fault)) | Err(fault) if fault.status == Status::Limit => return Notation::Abstract,
        _ => {}
    }
    let as_infix = infix::parse(text).map(|trees| infix::resolve(trees, &mut resolver()));
    if progress(&as_abstract) > progress(&as_infix) { Notation::Abstract } else { Notation::Infix }
}

/// How far an attempt got: whether the text parsed, and then the offset of its first fault.
fn progress(attempt: &Result<Resolved<Program>, Diagnostic>) -> (bool, u32) {
    match attempt {
        Ok(Ok(_)) => (true, u32::MAX),
        Ok(Err(fault)) | Err(fault) => {
            (attempt.is_ok(), fault.labels.first().map_or(0, |(span, _)| span.end))
        }
    }
}
