//! Reading a file: chooses its notation, and gives its program with every name resolved.

use super::lexer::{Lexer, Text};
use super::scope::{Resolved, Resolver};
use super::{Notation, Scope, abstracted, curly, infix};
use crate::language::abt::Program;
use crate::language::source::{Diagnostic, FileId, Sources, Status};

/// Without a `notation`, the file's name decides, or else its text. On success `scope` gains the program's
/// definitions.
pub fn read(
    sources: &Sources,
    file: FileId,
    notation: Option<Notation>,
    scope: &mut Scope,
) -> Result<(Program, Notation), Diagnostic> {
    let text = Text::of(sources, file);
    let attempt = |notation| Reading::of(text, notation, scope.clone());
    let reading = match notation.unwrap_or_else(|| likely_notation(sources, file)) {
        Notation::Abstract if notation.is_none() && by_suffix(sources.name(file)).is_none() => {
            abstract_or_infix(attempt)
        }
        notation => attempt(notation),
    };
    let program = reading.result?;
    *scope = reading.scope;
    Ok((program, reading.notation))
}

/// What the file's name says, or else how its text starts.
pub fn likely_notation(sources: &Sources, file: FileId) -> Notation {
    by_suffix(sources.name(file)).unwrap_or_else(|| {
        let opening = Lexer::new(Text::of(sources, file), Notation::Infix).opening();
        if opening.starts_with(['{', ';', '\'', '`']) || opening.starts_with("#lang ") {
            Notation::Curly
        } else if abstracted::starts_with_operator(opening) {
            Notation::Abstract
        } else {
            Notation::Infix
        }
    })
}

fn by_suffix(name: &str) -> Option<Notation> {
    match name.rsplit_once('.')?.1.to_ascii_lowercase().as_str() {
        "abt" => Some(Notation::Abstract),
        "plai" => Some(Notation::Curly),
        _ => None,
    }
}

/// `pred(z)` is abstract and `pred(0)` is infix, so text that starts like that is tried both ways.
fn abstract_or_infix(attempt: impl Fn(Notation) -> Reading) -> Reading {
    let as_abstract = attempt(Notation::Abstract);
    let settled = match &as_abstract.result {
        Ok(program) => program.items.len() == 1,
        Err(fault) => fault.status == Status::Limit,
    };
    if settled {
        return as_abstract;
    }
    let as_infix = attempt(Notation::Infix);
    if as_abstract.progress() > as_infix.progress() { as_abstract } else { as_infix }
}

struct Reading {
    notation: Notation,
    parsed: bool,
    result: Resolved<Program>,
    scope: Scope,
}

impl Reading {
    fn of(text: Text<'_>, notation: Notation, scope: Scope) -> Reading {
        let mut resolver = Resolver { text, scope };
        let staged = match notation {
            Notation::Infix => infix::parse(text).map(|tree| infix::resolve(tree, &mut resolver)),
            Notation::Abstract => {
                abstracted::parse(text).map(|tree| abstracted::resolve(tree, &mut resolver))
            }
            Notation::Curly => curly::parse(text).map(|tree| curly::resolve(tree, &mut resolver)),
        };
        Reading { notation, parsed: staged.is_ok(), result: staged.flatten(), scope: resolver.scope }
    }

    /// How far it got: first through the grammar, then through the names.
    fn progress(&self) -> (bool, u32) {
        match &self.result {
            Ok(_) => (true, u32::MAX),
            Err(fault) => (self.parsed, fault.labels.first().map_or(0, |(span, _)| span.end)),
        }
    }
}
