//! Reading: a file goes in, and its program comes out with every name resolved.

use super::guess::{alternatives, by_suffix, is_ambiguous, likely_notation};
use super::lexer::Text;
use super::resolver::{Resolved, Resolver};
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
    let Reading { notation, outcome, .. } = best_reading(sources, file, notation, scope);
    let (program, later) = outcome?;
    *scope = later.with_data_syntax(true);
    Ok((program, notation))
}

/// An attempt to read a text in one notation.
pub struct Reading {
    pub notation: Notation,
    /// Whether the text has that notation's syntax, whatever its names mean.
    parses: bool,
    outcome: Resolved<(Program, Scope)>,
}

/// The first reading that succeeds, or else the one that gets furthest.
pub fn best_reading(sources: &Sources, file: FileId, notation: Option<Notation>, scope: &Scope) -> Reading {
    let (text, name) = (Text::of(sources, file), sources.name(file));
    let chosen = notation.or(by_suffix(name));
    let first = |scope: &Scope| match chosen {
        Some(notation) => Reading::of(text, notation, scope),
        None if is_ambiguous(text) => abstract_or_infix(text, scope),
        None => Reading::of(text, likely_notation(text), scope),
    };
    // Among free variables, `get r x` and `test x` are applications, if the text can be read so.
    if scope.is_open
        && let plain = first(&scope.clone().with_data_syntax(false))
        && plain.outcome.is_ok()
    {
        return plain;
    }
    let mut best = first(scope);
    let others = if chosen.is_none() { alternatives(text, best.notation) } else { Vec::new() };
    for notation in others {
        if !best.is_worth_another() {
            break;
        }
        let other = Reading::of(text, notation, scope);
        let is_expected = |reading: &Reading| reading.notation == Notation::Curly && name.ends_with(".rkt");
        let rank = |reading: &Reading| (reading.outcome.is_ok(), is_expected(reading), reading.progress());
        if rank(&other) > rank(&best) {
            best = other;
        }
    }
    best
}

/// `pred(z)` is abstract and `pred(0)` is infix, so text that starts like that is tried both ways.
fn abstract_or_infix(text: Text<'_>, scope: &Scope) -> Reading {
    let as_abstract = Reading::of(text, Notation::Abstract, scope);
    match &as_abstract.outcome {
        Ok((program, _)) if program.items.len() == 1 => return as_abstract,
        Err(fault) if fault.status == Status::Limit => return as_abstract,
        _ => {}
    }
    // If the text is abstract, `nil()` is that, and no application to the unit.
    let has_data_syntax = scope.has_data_syntax && as_abstract.outcome.is_err();
    let as_infix = Reading::of(text, Notation::Infix, &scope.clone().with_data_syntax(has_data_syntax));
    if as_abstract.progress() > as_infix.progress() { as_abstract } else { as_infix }
}

impl Reading {
    fn of(text: Text<'_>, notation: Notation, scope: &Scope) -> Reading {
        let mut resolver = Resolver::new(text, scope.clone());
        let parsed = match notation {
            Notation::Infix => infix::parse(text, scope).map(|trees| infix::resolve(&trees, &mut resolver)),
            Notation::Abstract => {
                abstracted::parse(text).map(|trees| abstracted::resolve(&trees, &mut resolver))
            }
            Notation::Curly => curly::parse(text).map(|trees| curly::resolve(&trees, &mut resolver)),
        };
        Reading { notation, parses: parsed.is_ok(), outcome: parsed.flatten().map(|()| resolver.finish()) }
    }

    /// Whether it is rejected, and not just for ending too soon. The end of a text has an empty span.
    fn is_worth_another(&self) -> bool {
        let is_unfinished =
            |fault: &Diagnostic| fault.labels.first().is_some_and(|(span, _)| span.start == span.end);
        self.outcome.as_ref().is_err_and(|fault| fault.status == Status::Rejected && !is_unfinished(fault))
    }

    /// How far it got: whether the text parsed, and then where its first fault ends and starts.
    fn progress(&self) -> (bool, [u32; 2]) {
        match &self.outcome {
            Ok(_) => (true, [u32::MAX; 2]),
            Err(fault) => {
                (self.parses, fault.labels.first().map_or([0; 2], |(span, _)| [span.end, span.start]))
            }
        }
    }
}
