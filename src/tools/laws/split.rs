//! Open terms, made by taking a closed subterm out of a term, and leaving a variable in its place.

use super::measure::places;
use crate::language::abt::build;
use crate::language::abt::{Binary, Field, Term, Type, Variable, View, free_variables};
use crate::language::statics::infer;

/// A sample as `[e/x]e′`, where e has just one type.
pub struct Split {
    /// x : τ
    pub hypothesis: [(Variable, Type); 1],
    /// e
    pub part: Term,
    /// e′
    pub client: Term,
    /// The type of e′ under the hypothesis, if it has one.
    pub client_type: Option<Type>,
}

const MOST_SPLITS: usize = 3;

impl Split {
    pub fn all(term: &Term) -> Vec<Split> {
        let mut closed = places(term);
        // A variable counts as a value when a `let` generalises. So where there are cells, only a value may take its place.
        let has_effects = term.all_parts().any(Term::is_effect);
        closed.retain(|(_, part)| {
            free_variables(part).is_empty() && (!has_effects || part.is_syntactic_value())
        });
        let spread = closed.iter().rev().step_by(closed.len().div_ceil(MOST_SPLITS).max(1));
        let split = |(path, part): &(Vec<usize>, &Term)| {
            let only_type =
                infer(&[], &without_equality(part)).ok().filter(|found| !found.has_variables())?;
            infer(&[], part).ok()?;
            let variable = build::fresh("x");
            let client = term.with_part(path, build::variable(&variable));
            let hypothesis = [(variable, only_type)];
            let client_type = infer(&hypothesis, &client).ok();
            Some(Split { hypothesis, part: Term::clone(part), client, client_type })
        };
        spread.filter_map(split).collect()
    }
}

/// The term with `fst (true, a :: b :: [])` for each `a == b`, and the like for `compare`. It has all the same types,
/// but inference cannot settle on `num` for operands that nothing else decides.
pub fn without_equality(term: &Term) -> Term {
    let (result, a, b) = match term.view() {
        View::Binary(Binary::Equal | Binary::NotEqual, a, b) => (build::boolean(true), a, b),
        View::Binary(Binary::Compare, a, b) => (build::number(0), a, b),
        _ => return term.map_arguments(without_equality),
    };
    let list = build::cons(without_equality(a), build::cons(without_equality(b), build::nil()));
    build::project(Field::FIRST, build::pair([result, list]))
}
