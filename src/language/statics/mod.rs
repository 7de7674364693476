//! The statics: a program goes in; its types come out, or for each item the first place where it has none.
//!
//! Inference is Hindley–Milner. `rules` has one match arm for each typing rule, and states equations between
//! types, which `solver` solves as they come. The checker also records its judgements for `derive`.

mod advice;
mod checker;
mod coverage;
mod data_rules;
mod derive;
mod expected;
mod export;
mod findings;
mod ledger;
pub mod matrix;
mod mismatch;
mod rules;
mod solver;
mod unguarded;
mod variants;

#[cfg(test)]
mod mutation;
#[cfg(test)]
mod tests;

pub use derive::{derive, types_of_parts};
pub use findings::Findings;

use std::mem;

use rustc_hash::FxHashMap;

use crate::language::abt::{Constructor, Item, Program, Strategy, Term, Type, Variable};
use crate::language::source::{Diagnostic, Status};
use crate::language::syntax::{self, Notation};
use checker::Checker;
use export::Exporter;
use mismatch::past_limit;

/// A program that is known to be well typed. Only [`check`] and [`Context::check_more`] make one.
#[derive(Clone, Debug)]
pub struct Typed {
    program: Program,
    types: Vec<Type>,
    findings: Findings,
    warnings: Vec<Diagnostic>,
}

impl Typed {
    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn findings(&self) -> &Findings {
        &self.findings
    }

    /// What is likely a mistake in a program that is run by this strategy, in the order of the text.
    pub fn warnings(&self, strategy: Strategy) -> Vec<Diagnostic> {
        let mut warnings = [&self.program.warnings[..], &self.warnings].concat();
        if strategy == Strategy::ByValue {
            warnings.extend(unguarded::unguarded_recursions(&self.program));
        }
        warnings.sort_by_key(Diagnostic::place);
        // Linking copies a term for each use.
        warnings.dedup();
        warnings
    }

    /// The type of an item's term, or of its variable.
    pub fn item_type(&self, index: usize) -> &Type {
        &self.types[index]
    }

    /// The names that the user has defined in an item, each with its own type.
    pub fn definitions(&self, index: usize) -> Vec<(&Variable, Type)> {
        let of_constructor = |constructor: Constructor| {
            let fields = constructor.row().fields.iter().cloned();
            let own = fields.rfold(constructor.datatype.generic_type(), |to, from| Type::arrow(from, to));
            (&constructor.row().variable, own)
        };
        let of_item = &self.types[index];
        let mut all: Vec<(&Variable, Type)> = match &self.program.items[index] {
            Item::Data(datatypes, _) => {
                datatypes.iter().flat_map(|datatype| datatype.constructors()).map(of_constructor).collect()
            }
            Item::LetRec(variables, _) => {
                variables.iter().zip(of_item.parts().into_iter().cloned()).collect()
            }
            item => item.variables().iter().map(|variable| (variable, of_item.clone())).collect(),
        };
        all.retain(|(variable, _)| variable.is_written());
        all
    }
}

/// Messages spell types in the given notation.
pub fn check(program: Program, notation: Notation) -> Result<Typed, Diagnostic> {
    Context::default().check_more(program, notation)
}

/// Checks what is left of a program that could not be read. Types that were lost with the rest are not asked for.
pub fn check_remains(program: Program, notation: Notation) -> Result<Typed, Diagnostic> {
    Context(Checker { trusts_selections: true, ..Checker::default() }).check_more(program, notation)
}

/// A program that is to be run whether or not it has a type.
pub fn without_types(mut program: Program) -> Program {
    if !program.variants().is_empty() && check(program.clone(), Notation::default()).is_err() {
        program.merge_variants();
    }
    program.warnings = syntax::untyped_warnings(&program);
    program
}

/// For a type error, or an unbound name, under a command that could run the program all the same.
pub fn suggest_untyped(error: Diagnostic) -> Diagnostic {
    match error.status {
        Status::Rejected => {
            error.help("to run it without types, and see where it gets stuck, add `--untyped`")
        }
        _ => error,
    }
}

/// The program with the right type for each variant, as far as the checker gets in it.
pub fn with_variants_settled(mut program: Program) -> Program {
    if !program.variants().is_empty() {
        let mut checker = Checker { corrections: Some(FxHashMap::default()), ..Checker::default() };
        _ = checker.program(&program);
        checker.correct_program(&mut program);
    }
    program
}

/// Also gives the type at each use of the variables that are watched, by the address of that use.
pub fn check_with_instances(
    program: Program,
    is_watched: fn(&Variable) -> bool,
) -> Result<(Typed, FxHashMap<usize, Type>), Diagnostic> {
    let mut context = Context(Checker { is_watched: Some(is_watched), ..Checker::default() });
    let typed = context.check_more(program, Notation::Curly)?;
    let Checker { mut solver, watched, .. } = context.0;
    let (mut exporter, mut instances) = (Exporter::default(), FxHashMap::default());
    for (term, instance) in watched {
        exporter.forget_unknowns();
        let exported =
            exporter.export(&mut solver, instance).map_err(|clash| past_limit(clash, term.span()))?;
        instances.insert(term.address(), exported);
    }
    Ok((typed, instances))
}

/// The most general type of a term. A hole in the `context` is one unknown type.
pub fn infer(context: &[(Variable, Type)], term: &Term) -> Result<Type, Diagnostic> {
    infer_with(Checker::default(), context, term)
}

/// The same for a term that came by steps from one with a type. They may have removed the annotation that told a
/// record's type, and such a record is then taken to have whatever fields are selected.
pub fn infer_after_steps(context: &[(Variable, Type)], term: &Term) -> Result<Type, Diagnostic> {
    infer_with(Checker { trusts_selections: true, ..Checker::default() }, context, term)
}

fn infer_with(mut checker: Checker, context: &[(Variable, Type)], term: &Term) -> Result<Type, Diagnostic> {
    for (variable, annotation) in context {
        checker.assume(variable, annotation);
    }
    checker.program(&Program::from(term.clone())).map(|mut types| types.remove(0))
}

/// The types of the items that have been checked so far.
#[derive(Clone, Default)]
pub struct Context(Checker);

impl Context {
    /// Checks items that follow those checked before. If they are rejected, the context stays as it was.
    pub fn check_more(&mut self, mut program: Program, notation: Notation) -> Result<Typed, Diagnostic> {
        let mut checker = Checker { notation, corrections: Some(FxHashMap::default()), ..self.0.clone() };
        let mut types = checker.program(&program)?;
        // What was found out holds for the terms as they were. So corrected ones are checked again.
        if checker.correct_program(&mut program) {
            checker = Checker { notation, ..self.0.clone() };
            types = checker.program(&program)?;
        }
        let (findings, warnings) = (mem::take(&mut checker.findings), mem::take(&mut checker.warnings));
        self.0 = checker;
        Ok(Typed { program, types, findings, warnings })
    }
}
