//! What a program uses of the prelude. Each definition that it names becomes one item, as if it had been written where
//! it is first named. So a trace can step into it, and the optimiser can specialise it.

use rustc_hash::FxHashMap;

use super::scope::Prelude;
use crate::language::abt::{Abstractor, Form, Item, Operator, Origin, Term, Unary, Variable, View};
use crate::language::source::Span;

#[derive(Default)]
pub struct Imports {
    pub items: Vec<Item>,
    /// The copy of each definition that cannot fail. One that can is copied for each use, to be blamed on that.
    shared: FxHashMap<Variable, Variable>,
}

impl Imports {
    /// If the variable is one of the prelude's: the program's own variable for this use of it.
    pub fn import(&mut self, prelude: &Prelude, variable: &Variable, span: Span) -> Option<Variable> {
        let definition = prelude.definitions.get(variable)?;
        if let Some(shared) = self.shared.get(variable) {
            return Some(shared.clone());
        }
        let own = Variable::supplied(Origin::Prelude, variable.name(), span);
        let copy = self.copy(prelude, definition, span, &mut FxHashMap::default());
        self.items.push(Item::Let(own.clone(), copy));
        if !can_fail(definition) {
            self.shared.insert(variable.clone(), own.clone());
        }
        Some(own)
    }

    /// The term with all its parts at `span`. It loses its annotations, which say only what inference finds,
    /// and would clutter a trace. `renamed` has a new variable for each binder so far.
    fn copy(
        &mut self,
        prelude: &Prelude,
        term: &Term,
        span: Span,
        renamed: &mut FxHashMap<Variable, Variable>,
    ) -> Term {
        let (operator, arguments) = match term.form() {
            Form::Variable(used) => {
                let own = renamed.get(used).cloned().or_else(|| self.import(prelude, used, span));
                return Term::variable(own.expect("it is bound, or else defined"), span);
            }
            Form::Operation(Operator::Case(patterns), arguments) => {
                (Operator::Case(patterns.iter().map(|pattern| pattern.moved_to(span)).collect()), arguments)
            }
            Form::Operation(Operator::Ascribe(_), inner) => {
                return self.copy(prelude, &inner[0].body, span, renamed);
            }
            Form::Operation(Operator::Lam(_), arguments) => (Operator::Lam(None), arguments),
            Form::Operation(operator, arguments) => (operator.clone(), arguments),
        };
        let mut copies = Vec::new();
        for Abstractor { binders, body } in arguments {
            let fresh = Vec::from_iter(binders.iter().map(|binder| Variable::fresh(binder.name(), span)));
            renamed.extend(binders.iter().cloned().zip(fresh.iter().cloned()));
            copies.push(Abstractor::new(fresh, self.copy(prelude, body, span, renamed)));
        }
        Term::new(operator, copies, span)
    }
}

fn can_fail(term: &Term) -> bool {
    matches!(term.view(), View::Error(_) | View::Unary(Unary::Fail, _)) || term.subterms().any(can_fail)
}
