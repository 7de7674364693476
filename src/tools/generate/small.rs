//! Every small term. Most faults have a small witness, and listing them all leaves none to luck.

use std::iter;
use std::sync::Arc;

use super::Fragment;
use crate::language::abt::build;
use crate::language::abt::{
    Abstractor, Constructor, Field, Literal, Operator, Procedure, Term, Variable, View,
};
use crate::language::source::Span;

type Many<T> = Box<dyn Iterator<Item = T> + Send>;

/// Every closed term of the fragment with at most `size` nodes, well typed or not, smallest first. The
/// literals are `0`, `1`, `-2`, `""`, `"é"`, `true` and `false`, and there are no annotations.
pub fn small_terms(size: usize, fragment: Fragment) -> impl Iterator<Item = Term> + Send {
    // The forms that only `all` has are left to the random programs.
    let fragment = if fragment == Fragment::All { Fragment::Full } else { fragment };
    let operators = operators().filter(|operator| fragment.has(operator)).collect();
    let language = Language { operators, scope: Vec::new() };
    (1..=size).flat_map(move |size| language.terms(size))
}

fn operators() -> impl Iterator<Item = Operator> {
    use Operator::{Ap, Construct, If, Ifz, Lam, Let, LetLazy, Rec};

    let numbers = [0, 1, -2].map(|number| Literal::Num(number.into()));
    let strings = ["", "é"].map(|text| Literal::Str(text.into()));
    let literals = numbers.into_iter().chain(strings).chain([true, false].map(Literal::Bool));
    let primitives = Operator::primitives().map(|(operator, _)| operator);
    let on_data = [Field::FIRST, Field::SECOND]
        .map(Operator::Project)
        .into_iter()
        .chain([Constructor::PAIR, Constructor::NIL, Constructor::CONS].map(Construct))
        .chain([Operator::list_case(Span::NOWHERE)]);
    let on_boxes = [Procedure::Ref, Procedure::Deref, Procedure::SetBox].map(Operator::Procedure);
    let others = [Operator::ERROR, If, Ifz, Let, LetLazy, Lam(None), Rec(None), Ap];
    literals.map(Operator::Literal).chain(primitives).chain(others).chain(on_data).chain(on_boxes)
}

/// What a term may be made of.
#[derive(Clone)]
struct Language {
    operators: Arc<[Operator]>,
    scope: Vec<Variable>,
}

impl Language {
    /// The terms of exactly this size.
    fn terms(&self, size: usize) -> Many<Term> {
        let variables: Vec<Term> = self.scope.iter().filter(|_| size == 1).map(build::variable).collect();
        let fits = |operator: &&Operator| match operator.arity().len() {
            0 => size == 1,
            arguments => size > arguments,
        };
        let operators: Vec<Operator> = self.operators.iter().filter(fits).cloned().collect();
        let language = self.clone();
        let operations = operators.into_iter().flat_map(move |operator| {
            let arguments = language.arguments(&operator.arity(), size - 1);
            arguments.map(move |arguments| Term::new(operator.clone(), arguments, Span::NOWHERE))
        });
        Box::new(variables.into_iter().chain(operations.filter(binds_only_functions)))
    }

    /// The lists of arguments that fit an arity and have `size` nodes between them.
    fn arguments(&self, arity: &[usize], size: usize) -> Many<Vec<Abstractor>> {
        let Some((&valence, others)) = arity.split_first() else { return Box::new(iter::once(Vec::new())) };
        let binders: Vec<Variable> =
            (0..valence).map(|index| build::fresh(&format!("x{}", self.scope.len() + index))).collect();
        let inner = Language { scope: [&self.scope[..], &binders].concat(), ..self.clone() };
        let (outer, others) = (self.clone(), others.to_vec());
        let sizes = if others.is_empty() { size..=size } else { 1..=size - others.len() };
        Box::new(sizes.flat_map(move |own| inner.terms(own)).flat_map(move |body| {
            let rest = outer.arguments(&others, size - body.size());
            let first = Abstractor::new(binders.clone(), body);
            rest.map(move |rest| iter::once(first.clone()).chain(rest).collect())
        }))
    }
}

fn binds_only_functions(term: &Term) -> bool {
    match term.view() {
        View::Rec(_, _, function) => matches!(function.view(), View::Lam(..)),
        _ => true,
    }
}
