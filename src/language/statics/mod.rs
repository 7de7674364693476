//! The statics: a program goes in; its types come out, or for each item the first place where it has none.
//!
//! Inference is Hindley–Milner. `rules` has one match arm for each typing rule, and states equations between
//! types, which `solver` solves as they come. `elaborate` then writes into the term what later stages need of the
//! solution. The checker also records its judgements for `derive`.

mod advice;
mod checker;
mod coverage;
mod data_rules;
mod derive;
mod effects;
mod elaborate;
mod expected;
mod export;
mod judgements;
mod labels;
pub mod matrix;
mod mismatch;
mod rules;
mod solver;
mod state_rules;
mod unguarded;

#[cfg(test)]
mod tests;

pub use derive::{derive, types_of_parts};
pub use effects::Effects;

use std::mem;

use crate::language::abt::{Constructor, Item, Program, Strategy, Term, Type, Variable};
use crate::language::source::{Diagnostic, Status};
use crate::language::syntax::{self, Notation};
use checker::Checker;

/// A program that is known to be well typed. Only [`check`] and [`Context::check_more`] make one.
#[derive(Clone, Debug)]
pub struct Typed {
    program: Program,
    types: Vec<Type>,
    warnings: Vec<Diagnostic>,
    effects: Effects,
}

impl Typed {
    /// The elaborated program, which has a type at each overloaded form. Every engine must run this one and not the
    /// program as it was read, since `compare` orders variants by their type.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// Refuses a strategy by which the program cannot be run. Otherwise it gives the warnings: what is likely a mistake
    /// under that strategy, in the order of the text.
    pub fn check_strategy(&self, strategy: Strategy) -> Result<Vec<Diagnostic>, Diagnostic> {
        if self.program.foreign.is_some() {
            // What the checker has to say of a translation is not about the user's text.
            let refusal = Diagnostic::new(
                Status::Rejected,
                "`--by name` is not supported for a file with a `#lang` line",
            );
            return if strategy == Strategy::ByValue { Ok(Vec::new()) } else { Err(refusal) };
        }
        self.effects.check(strategy)?;
        let mut warnings = [&self.program.warnings[..], &self.warnings].concat();
        if strategy == Strategy::ByValue {
            warnings.extend(unguarded::unguarded_recursions(&self.program));
        }
        warnings.sort_by_key(Diagnostic::place);
        // Linking copies a term for each use.
        warnings.dedup();
        Ok(warnings)
    }

    /// Whether it has an effect; at the prompt, whether any entry so far has.
    pub fn has_effects(&self) -> bool {
        self.effects.are_present()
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
    Checker { notation, ..Checker::default() }.typed(program)
}

/// Checks what is left of a program that could not be read. Types that were lost with the rest are not asked for.
pub fn check_remains(program: &Program, notation: Notation) -> Result<(), Diagnostic> {
    Checker { notation, trusts_selections: true, ..Checker::default() }.program(program).map(|_| ())
}

/// For what takes a program whether or not it has a type: the typed program if there is one.
pub fn typed_if_possible(program: Program) -> Program {
    // Only variants mean something else without their types.
    if program.variants().is_empty() {
        return program;
    }
    check(program.clone(), Notation::default())
        .map_or_else(|_| program.with_variants_merged(), |typed| typed.program)
}

/// A program that is to be run without types, with the warnings that then apply.
pub fn without_types(program: Program) -> Program {
    let program = typed_if_possible(program);
    Program { warnings: syntax::untyped_warnings(&program), ..program }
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

/// The most general type of a term. A hole in the `context` is one unknown type.
pub fn infer(context: &[(Variable, Type)], term: &Term) -> Result<Type, Diagnostic> {
    infer_with(Checker::default(), context, term)
}

/// Like [`infer`], for a term that a well-typed term has stepped to. A step may remove the annotation that gave a
/// record's type, so a record of unknown type is taken to have whatever fields are selected.
pub fn infer_after_steps(context: &[(Variable, Type)], term: &Term) -> Result<Type, Diagnostic> {
    infer_with(Checker { trusts_selections: true, ..Checker::default() }, context, term)
}

fn infer_with(mut checker: Checker, context: &[(Variable, Type)], term: &Term) -> Result<Type, Diagnostic> {
    for (variable, annotation) in context {
        checker.assume(variable, annotation);
    }
    checker.program(&Program::from(term.clone())).map(|mut items| items.remove(0).1)
}

impl Checker {
    fn typed(&mut self, program: Program) -> Result<Typed, Diagnostic> {
        let (items, types) = self.program(&program)?.into_iter().unzip();
        self.effects = self.effects.and(&program);
        self.effects.check(Strategy::ByValue)?;
        Ok(Typed {
            program: Program { items, ..program },
            types,
            warnings: mem::take(&mut self.warnings),
            effects: self.effects,
        })
    }
}

/// The types of the items that have been checked so far. Its clones share them.
#[derive(Clone, Default)]
pub struct Context(Checker);

impl Context {
    pub fn effects(&self) -> Effects {
        self.0.effects
    }

    /// Checks items that follow those checked before. If they are rejected, the context stays as it was.
    pub fn check_more(&mut self, program: Program, notation: Notation) -> Result<Typed, Diagnostic> {
        let mut checker = Checker { notation, ..self.0.clone() };
        let typed = checker.typed(program)?;
        checker.solver.share_types();
        self.0 = checker;
        Ok(typed)
    }
}
