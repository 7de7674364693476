//! Reading: a file goes in, and its program comes out with every name resolved.

use super::guess::{alternatives, by_suffix, is_ambiguous, language, lexicons, likely_notation};
use super::lexer::Text;
use super::resolver::{Resolved, Resolver};
use super::token::Lexicon;
use super::{Notation, Scope, abstracted, curly, infix, unsupported};
use crate::language::abt::{Dialect, Program};
use crate::language::source::{Diagnostic, FileId, Sources, Status, cite};

/// Without a `notation`, the file's name decides, or else its text. On success `scope` gains the program's
/// definitions.
pub fn read(
    sources: &Sources,
    file: FileId,
    notation: Option<Notation>,
    scope: &mut Scope,
) -> Result<(Program, Notation), Diagnostic> {
    let Reading { notation, outcome, .. } = best_reading(sources, file, notation, scope);
    let (program, later) = outcome.map_err(|fault| of_racket(fault, Text::of(sources, file)))?;
    *scope = later.with_data_syntax(true);
    Ok((program, notation))
}

/// A closed program in the curly notation, by the lexicon other than the plain one that leaves the fewest doubts.
pub fn read_respelled(sources: &Sources, file: FileId) -> Option<(Program, Scope)> {
    let (text, scope) = (Text::of(sources, file), Scope::closed());
    let read = |lexicon| Reading::as_spelled(text.with(lexicon), Notation::Curly, &scope).outcome.ok();
    let readings = lexicons(text, Notation::Curly, &scope).into_iter().filter_map(read);
    readings.min_by_key(|(program, _)| program.warnings.len())
}

/// A fault in a file that is meant for Racket may have a deeper cause.
fn of_racket(fault: Diagnostic, text: Text<'_>) -> Diagnostic {
    const EDITOR_FORMAT: &str = "#reader(lib\"read.ss\"\"wxme\")";
    if text.all.starts_with(EDITOR_FORMAT) {
        return unsupported::editor_format(text.opening(EDITOR_FORMAT.len()));
    }
    match language(text).filter(|name| Dialect::named(text.at(*name)).is_none()) {
        Some(name) => fault.help(format!(
            "{} is not supported; without `#lang plait` or `#lang plai-typed`, a file has only the curly notation's forms",
            cite(&format!("#lang {}", text.at(name)))
        )),
        None => fault,
    }
}

/// An attempt to read a text in one notation.
pub struct Reading {
    pub notation: Notation,
    pub lexicon: Lexicon,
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
    /// With the first lexicon that succeeds, or else the one that gets furthest.
    fn of(text: Text<'_>, notation: Notation, scope: &Scope) -> Reading {
        let mut best = Reading::as_spelled(text, notation, scope);
        if best.outcome.is_ok() || !scope.has_data_syntax {
            return best;
        }
        for lexicon in lexicons(text, notation, scope) {
            let other = Reading::as_spelled(text.with(lexicon), notation, scope);
            if other.outcome.is_ok() {
                return other;
            }
            let is_at_comment = |fault: &Diagnostic| {
                fault
                    .labels
                    .first()
                    .is_some_and(|(span, _)| text.holds(*span) && text.at(*span).starts_with("#|"))
            };
            if other.progress() > best.progress() || best.outcome.as_ref().is_err_and(is_at_comment) {
                best = other;
            }
        }
        best
    }

    fn as_spelled(text: Text<'_>, notation: Notation, scope: &Scope) -> Reading {
        let mut resolver = Resolver::new(text, scope.clone());
        let parsed = match notation {
            Notation::Infix => infix::parse(text, scope).map(|trees| infix::resolve(&trees, &mut resolver)),
            Notation::Abstract => {
                abstracted::parse(text).map(|trees| abstracted::resolve(&trees, &mut resolver))
            }
            Notation::Curly => curly::parse(text).map(|trees| curly::resolve(&trees, &mut resolver)),
        };
        let parses = parsed.is_ok();
        Reading {
            notation,
            lexicon: text.lexicon,
            parses,
            outcome: parsed.flatten().map(|()| resolver.finish()),
        }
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
