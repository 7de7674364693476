//! Reads `prelude.e`, once, and puts its names in the scope with which every program starts.

use std::sync::LazyLock;

use super::infix;
use super::lexer::Text;
use super::resolver::{Resolved, Resolver};
use super::scope::{Prelude, Scope};
use crate::language::abt::{Operator, Origin, Variable};
use crate::language::source::{Diagnostic, Sources, Span};

static PRELUDE: LazyLock<Prelude> = LazyLock::new(|| read_prelude().expect("the tests read the prelude"));

impl Scope {
    /// For programs: every name needs a binder, or else is the prelude's.
    pub fn closed() -> Scope {
        let mut scope = Scope::empty();
        scope.prelude = Some(&PRELUDE);
        scope
    }

    /// The same, but a program that is to be run without types may have free variables, if it cannot be read otherwise.
    pub fn for_program(is_untyped: bool) -> Scope {
        Scope::closed().with_free_variables(is_untyped)
    }
}

fn read_prelude() -> Resolved<Prelude> {
    let mut scope = Scope::empty();
    for (operator, row) in Operator::primitives().filter(|(_, row)| row.is_in_prelude()) {
        scope.enter_operator(&Variable::fresh(row.infix, Span::NOWHERE), operator);
    }
    let mut sources = Sources::default();
    let file = sources.add("prelude", include_str!("../prelude.e").to_owned());
    let mut resolver = Resolver::new(Text::of(&sources, file), scope);
    infix::resolve(&infix::parse(resolver.text, &resolver.scope), &mut resolver)?;
    Diagnostic::together(resolver.errors.drain(..))?;
    let (program, scope) = resolver.finish();
    Ok(Prelude::new(scope, program.items, Origin::Prelude))
}
