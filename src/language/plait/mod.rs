//! A file of `#lang plait` or `#lang plai-typed` goes in, and a program of the core language comes out.
//!
//! The reader, in `syntax/curly/plait/`, does all that needs no types. Here the program is checked a first time, which
//! settles what the reader had to guess, and tells what each `equal?` and `to-string` has to do.

mod derived;
mod files;

pub use derived::Deriver;

use super::abt::{Binary, Dialect, Item, Operator, Origin, Program, Term, Type, Variable, View};
use super::source::{Diagnostic, FileId, Sources, Span, Status};
use super::statics::{self, Typed};
use super::syntax::{Choices, Part, ResolvedModule, Scope, Strictness};
use derived::Purpose;
use files::{Required, with_requirements};

/// `scope` gains what the file's top level defines.
pub fn load(
    sources: &mut Sources,
    file: FileId,
    dialect: Dialect,
    scope: &mut Scope,
) -> Result<Program, Diagnostic> {
    let modules = with_requirements(sources, file, dialect)?;
    let checked = first_well_typed(&modules, sources)?;
    Diagnostic::together(checked.errors)?;
    scope.import(&checked.exports);
    elaborate(&checked.typed, dialect)
}

struct Checked {
    /// Each use of a stand-in has its type.
    typed: Typed,
    exports: Scope,
    /// Those of the items that could not be read.
    errors: Vec<Diagnostic>,
}

/// The strictest reading that has a type. If none has, the exact one gives the best message.
fn first_well_typed(modules: &[Required], sources: &Sources) -> Result<Checked, Diagnostic> {
    let mut choices = Choices::default();
    let mut even_if_lenient = Vec::new();
    for strictness in [Strictness::Usual, Strictness::Lenient, Strictness::Curly] {
        choices.strictness = strictness;
        match check(modules, sources, &mut choices) {
            Err(failure) if failure.status == Status::Rejected && strictness == Strictness::Lenient => {
                even_if_lenient.extend(failure.apart())
            }
            Err(failure) if failure.status == Status::Rejected => {}
            outcome => return outcome,
        }
    }
    choices.strictness = Strictness::Exact;
    check(modules, sources, &mut choices).map_err(|failure| {
        // An item that only the exact reading rejects is not what is wrong with the file.
        let is_shared = |error: &Diagnostic| even_if_lenient.iter().any(|other| overlap(error, other));
        Diagnostic::together(failure.clone().apart().filter(is_shared)).err().unwrap_or(failure)
    })
}

fn overlap(this: &Diagnostic, that: &Diagnostic) -> bool {
    this.place().start < that.place().end && that.place().start < this.place().end
}

/// A quoted item that proves to have no type as a program is read again, as data.
fn check(modules: &[Required], sources: &Sources, choices: &mut Choices) -> Result<Checked, Diagnostic> {
    loop {
        let ResolvedModule { program, errors, exports, unquoted } = resolve(modules, sources, choices)?;
        let warnings = program.warnings.clone();
        let failures = match statics::check_overloading(program, is_stand_in) {
            Ok(typed) => return Ok(Checked { typed, exports, errors }),
            Err(failure) => Vec::from_iter(failure.apart()),
        };
        let has_failed = |item: &Span| failures.iter().any(|failure| item.contains(failure.place()));
        let data = Vec::from_iter(unquoted.into_iter().filter(has_failed));
        if data.is_empty() {
            let mut causes = failures.into_iter().map(|failure| likelier_cause(failure, &warnings));
            return Err(causes.next().expect("a failure is at least itself").with(causes.chain(errors)));
        }
        choices.quoted.extend(data);
    }
}

/// One program of all the modules. Each comes after those that it requires, so the last is the file itself.
fn resolve(modules: &[Required], sources: &Sources, choices: &Choices) -> Result<ResolvedModule, Diagnostic> {
    let (mut whole, mut exports, mut unquoted) = (Program::default(), Vec::new(), Vec::new());
    let mut errors = Vec::new();
    for (index, Required { module, requires }) in modules.iter().enumerate() {
        let part = if index + 1 == modules.len() { Part::Main } else { Part::Required };
        let imported = Vec::from_iter(requires.iter().map(|(level, required)| (*level, &exports[*required])));
        let resolved = module.resolve(sources, &imported, part, choices)?;
        whole.items.extend(resolved.program.items);
        whole.warnings.extend(resolved.program.warnings);
        whole.dialect = Some(module.dialect);
        errors.extend(resolved.errors);
        unquoted.extend(resolved.unquoted);
        exports.push(resolved.exports);
    }
    let exports = exports.pop().expect("there is the file itself");
    Ok(ResolvedModule { program: whole, errors, exports, unquoted })
}

/// Functions are curried, so a call with the wrong number of arguments is only a warning. But where it has led to a
/// type error, it says more than that does.
fn likelier_cause(failure: Diagnostic, warnings: &[Diagnostic]) -> Diagnostic {
    warnings.iter().find(|warning| overlap(warning, &failure)).cloned().unwrap_or(failure)
}

fn purpose(variable: &Variable) -> Option<Purpose> {
    match (variable.origin(), variable.name()) {
        (Origin::Library, "equal?") => Some(Purpose::Equal),
        (Origin::Library, "to-string") => Some(Purpose::Show),
        _ => None,
    }
}

fn is_stand_in(variable: &Variable) -> bool {
    purpose(variable).is_some()
}

/// Replaces each stand-in by the function for its type. An expression
/// of the void type prints nothing.
fn elaborate(typed: &Typed, dialect: Dialect) -> Result<Program, Diagnostic> {
    let mut deriver = Deriver::new(dialect);
    let mut items = Vec::new();
    let void = Type::unit();
    for (index, item) in typed.program().items.iter().enumerate() {
        if item.variables().iter().any(is_stand_in) {
            continue;
        }
        items.push(match item.with_term(|term| replace(term, &mut deriver)) {
            Item::Expression(term) if *typed.item_type(index) == void => {
                Item::Let(Variable::fresh("_", term.span()), term)
            }
            item => item,
        });
    }
    // The derived functions need only the datatypes.
    let (declarations, others) = items.into_iter().partition(|item| matches!(item, Item::Data(..)));
    let items = [declarations, deriver.definitions()?, others].concat();
    Ok(Program { items, ..typed.program().clone() })
}

fn replace(term: &Term, deriver: &mut Deriver) -> Term {
    if let View::Ap(partial, right) = term.view()
        && let View::Ap(function, left) = partial.view()
        && let Some((Purpose::Equal, compared)) = instance(function)
        && !compared.is_incomparable()
    {
        let operands = [left, right].map(|operand| replace(operand, deriver));
        return Term::new(Operator::Binary(Binary::Equal), operands, term.span());
    }
    match instance(term) {
        Some((Purpose::Equal, compared)) => deriver.equal(compared, term.span()),
        Some((Purpose::Show, shown)) => deriver.printer(shown, term.span()),
        None => term.map_arguments(|part| replace(part, deriver)),
    }
}

/// What a use of a stand-in is for, and the type of its first argument.
fn instance(term: &Term) -> Option<(Purpose, &Type)> {
    match (term.view(), term.used_at()?) {
        (View::Variable(variable), Type::Arrow(from, _)) => Some((purpose(variable)?, from)),
        _ => None,
    }
}
