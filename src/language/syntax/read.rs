//! Reading: a file goes in, and its program comes out with every name resolved.

use std::mem;

use super::guess::{
    alternatives, by_suffix, expected_notation, is_ambiguous, language, lexicons, likely_notation,
};
use super::lexer::Text;
use super::resolver::Resolver;
use super::token::Lexicon;
use super::{Notation, Scope, abstracted, curly, infix, unsupported};
use crate::language::abt::{Dialect, Program};
use crate::language::source::{Diagnostic, FileId, Sources, Span, Status, cite};

/// Without a `notation`, the file's name decides, or else its text. On success `scope` gains the program's
/// definitions.
pub fn read(
    sources: &Sources,
    file: FileId,
    notation: Option<Notation>,
    scope: &mut Scope,
) -> Result<(Program, Notation), Diagnostic> {
    read_all(sources, file, notation, scope).map_err(|unread| unread.errors)
}

/// What is left of a text that is no program.
pub struct Unread {
    pub errors: Diagnostic,
    /// The items that could be read.
    pub remains: Program,
    pub notation: Notation,
}

/// The same, but a failure tells more.
pub fn read_all(
    sources: &Sources,
    file: FileId,
    notation: Option<Notation>,
    scope: &mut Scope,
) -> Result<(Program, Notation), Box<Unread>> {
    read_text(Text::of(sources, file), sources.name(file), notation, scope)
}

/// Reads what stands at `span` by itself. Unless it cannot be read so, it is in the `likely` notation. It may have free
/// variables.
pub fn read_part(
    sources: &Sources,
    span: Span,
    likely: Option<Notation>,
    scope: &Scope,
) -> Result<(Program, Notation), Diagnostic> {
    let file = sources.place(span).expect("the span is in a file").file;
    let text = Text::of(sources, file).part(span);
    let read = |notation| {
        read_text(text, "", notation, &mut scope.clone().with_free_variables(true))
            .map_err(|unread| unread.errors)
    };
    read(likely).or_else(|error| read(None).map_err(|_| error))
}

/// `name` is that of the text's file.
fn read_text(
    text: Text<'_>,
    name: &str,
    notation: Option<Notation>,
    scope: &mut Scope,
) -> Result<(Program, Notation), Box<Unread>> {
    let mut reading = best_reading(text, name, notation, scope);
    if reading.fault.is_some() && scope.has_free_variables && !scope.is_open {
        reading = with_free_variables(text, &reading, scope);
    }
    let Reading { notation, program, scope: later, fault, others, .. } = reading;
    if let Some(fault) = fault {
        let errors = of_racket(fault, text).with(others);
        return Err(Box::new(Unread { errors, remains: program, notation }));
    }
    *scope = later.with_data_syntax(true).with_free_variables(scope.has_free_variables);
    Ok((program, notation))
}

/// Reads again what has failed as a `closed` program. In the wrong lexicon, a word such as `as` would pass for a free
/// variable, so the reading with the fewest is taken.
fn with_free_variables(text: Text<'_>, closed: &Reading, scope: &Scope) -> Reading {
    let read = |lexicon| Reading::as_spelled(text.with(lexicon), closed.notation, scope);
    let all = [text.lexicon].into_iter().chain(lexicons(text, closed.notation, scope));
    let best = all.map(read).filter(Reading::succeeds).min_by_key(|reading| reading.free_variables);
    best.unwrap_or_else(|| read(closed.lexicon))
}

/// A closed program in the curly notation, by the lexicon other than the plain one that leaves the fewest doubts.
pub fn read_respelled(sources: &Sources, file: FileId) -> Option<(Program, Scope)> {
    let (text, scope) = (Text::of(sources, file), Scope::closed());
    let read = |lexicon| Reading::as_spelled(text.with(lexicon), Notation::Curly, &scope);
    let readings = lexicons(text, Notation::Curly, &scope).into_iter().map(read).filter(Reading::succeeds);
    readings.min_by_key(|reading| reading.program.warnings.len()).map(|best| (best.program, best.scope))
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
    /// The items that could be read, and the scope at their end.
    program: Program,
    scope: Scope,
    /// The first fault of syntax, or else the first of any kind.
    fault: Option<Diagnostic>,
    others: Vec<Diagnostic>,
    free_variables: usize,
}

/// The first reading that succeeds, or else the one that gets furthest.
pub fn best_reading(text: Text<'_>, name: &str, notation: Option<Notation>, scope: &Scope) -> Reading {
    let chosen = notation.or(by_suffix(name));
    // With free variables too many readings would succeed.
    let scope = &scope.clone().with_free_variables(scope.is_open);
    let first = |scope: &Scope| match chosen {
        Some(notation) => Reading::of(text, notation, scope),
        None if is_ambiguous(text) => abstract_or_infix(text, scope),
        None => Reading::of(text, likely_notation(text), scope),
    };
    // Among free variables, `get r x` and `test x` are applications, if the text can be read so.
    if scope.is_open
        && let plain = first(&scope.clone().with_data_syntax(false))
        && plain.succeeds()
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
        let is_expected = |reading: &Reading| expected_notation(text, name) == Some(reading.notation);
        let rank = |reading: &Reading| (reading.succeeds(), is_expected(reading), reading.progress());
        if rank(&other) > rank(&best) {
            best = other;
        }
    }
    best
}

/// `pred(z)` is abstract and `pred(0)` is infix, so text that starts like that is tried both ways.
fn abstract_or_infix(text: Text<'_>, scope: &Scope) -> Reading {
    let as_abstract = Reading::of(text, Notation::Abstract, scope);
    match &as_abstract.fault {
        None if as_abstract.program.items.len() == 1 => return as_abstract,
        Some(fault) if fault.status == Status::Limit => return as_abstract,
        _ => {}
    }
    // If the text is abstract, `nil()` is that, and no application to the unit.
    let has_data_syntax = scope.has_data_syntax && !as_abstract.succeeds();
    let as_infix = Reading::of(text, Notation::Infix, &scope.clone().with_data_syntax(has_data_syntax));
    if as_abstract.progress() > as_infix.progress() { as_abstract } else { as_infix }
}

impl Reading {
    /// With the first lexicon that succeeds, or else the one that gets furthest.
    fn of(text: Text<'_>, notation: Notation, scope: &Scope) -> Reading {
        let mut best = Reading::as_spelled(text, notation, scope);
        if best.succeeds() || !scope.has_data_syntax {
            return best;
        }
        for lexicon in lexicons(text, notation, scope) {
            let other = Reading::as_spelled(text.with(lexicon), notation, scope);
            if other.succeeds() {
                return other;
            }
            let is_at_comment = |fault: &Diagnostic| {
                fault
                    .labels
                    .first()
                    .is_some_and(|(span, _)| text.holds(*span) && text.at(*span).starts_with("#|"))
            };
            if other.progress() > best.progress() || best.fault.as_ref().is_some_and(is_at_comment) {
                best = other;
            }
        }
        best
    }

    fn as_spelled(text: Text<'_>, notation: Notation, scope: &Scope) -> Reading {
        let mut resolver = Resolver::new(text, scope.clone());
        let (syntax_fault, resolved) = match notation {
            Notation::Infix => {
                let items = infix::parse(text, scope);
                let fault = items.iter().find_map(|item| item.statement.as_ref().err());
                (fault.cloned(), infix::resolve(&items, &mut resolver))
            }
            Notation::Abstract => match abstracted::parse(text) {
                Ok(trees) => (None, abstracted::resolve(&trees, &mut resolver)),
                Err(fault) => (Some(fault), Ok(())),
            },
            Notation::Curly => match curly::parse(text) {
                Ok(trees) => (None, curly::resolve(&trees, &mut resolver)),
                Err(fault) => (Some(fault), Ok(())),
            },
        };
        let mut others = mem::take(&mut resolver.errors);
        others.extend(resolved.err());
        let parses = syntax_fault.is_none();
        let fault = match syntax_fault {
            // The resolver has met it too, unless it stopped before, and has added advice.
            Some(fault) => {
                others.iter().find(|other| other.place() == fault.place()).cloned().or(Some(fault))
            }
            None => others.first().cloned(),
        };
        let free_variables = resolver.free.len();
        let (program, scope) = resolver.finish();
        Reading { notation, lexicon: text.lexicon, parses, program, scope, fault, others, free_variables }
    }

    fn succeeds(&self) -> bool {
        self.fault.is_none()
    }

    /// Whether it is rejected, and not just for ending too soon. The end of a text has an empty span.
    fn is_worth_another(&self) -> bool {
        let is_unfinished =
            |fault: &Diagnostic| fault.labels.first().is_some_and(|(span, _)| span.start == span.end);
        self.fault.as_ref().is_some_and(|fault| fault.status == Status::Rejected && !is_unfinished(fault))
    }

    /// How far it got: whether the text parsed, and then where its first fault ends and starts.
    fn progress(&self) -> (bool, [u32; 2]) {
        match &self.fault {
            None => (true, [u32::MAX; 2]),
            Some(fault) => (self.parses, [fault.place().end, fault.place().start]),
        }
    }
}
