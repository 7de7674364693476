//! Reads `prelude.e`, once, and puts its names in the scope with which every program starts.

use std::sync::LazyLock;

use super::notation::Notation;
use super::read::read_text;
use super::resolve::resolver::Resolved;
use super::resolve::scope::{Prelude, Scope};
use super::text::Text;
use crate::language::abt::{Operator, Procedure, Variable};
use crate::language::source::{Sources, Span};

static PRELUDE: LazyLock<Prelude> = LazyLock::new(|| read_prelude().expect("the tests read the prelude"));

impl Scope {
    /// For programs: every name needs a binder, or else is the prelude's.
    pub fn closed() -> Scope {
        Scope::over(&PRELUDE)
    }

    /// The same, but a program that is to be run without types may have free variables.
    pub fn for_program(is_untyped: bool) -> Scope {
        Scope::closed().with_free_variables(is_untyped)
    }
}

fn read_prelude() -> Resolved<Prelude> {
    let mut scope = Scope::default();
    for (operator, row) in Operator::primitives().filter(|(_, row)| row.is_in_prelude()) {
        scope.enter_operator(&Variable::fresh(row.infix, Span::NOWHERE), operator);
    }
    for &procedure in Procedure::ALL.iter().filter(|procedure| procedure.is_in_prelude()) {
        scope.enter_operator(
            &Variable::fresh(procedure.row().infix, Span::NOWHERE),
            Operator::Procedure(procedure),
        );
    }
    let mut sources = Sources::default();
    let file = sources.add("prelude", include_str!("../prelude.e").to_owned());
    let program = read_text(Text::of(&sources, file, Notation::Infix), &scope).into_program(&mut scope)?;
    Ok(Prelude::new(scope.without_values(|name| name.ends_with('\'')), program.items))
}
