//! Definitions that stand side by side may use each other in any order. This finds those that must be defined together,
//! and an order for them.

use rustc_hash::FxHashMap;

use crate::language::abt::{Abstractor, Group, Operator, Term, Variable, free_variables};
use crate::language::groups::groups;
use crate::language::source::Span;
use crate::language::syntax::nesting::check_depth;
use crate::language::syntax::resolver::{Resolved, check_functions};
use crate::language::syntax::sugar;

/// A `let` or a `let rec` for each group of definitions, around the body of `scope`. That binds all their variables,
/// which the `values` may use too. Only functions may need themselves.
pub fn recursive_scope(values: Vec<Term>, scope: Abstractor, span: Span) -> Resolved {
    check_depth(values.len(), span)?;
    let indices: FxHashMap<&Variable, usize> = scope.binders.iter().zip(0..).collect();
    let used_by =
        |value: &Term| free_variables(value).iter().filter_map(|used| indices.get(used).copied()).collect();
    let uses: Vec<Vec<usize>> = values.iter().map(used_by).collect();
    let mut term = scope.body;
    for group in groups(&uses).into_iter().rev() {
        let variables = Vec::from_iter(group.iter().map(|index| scope.binders[*index].clone()));
        let mut own = Vec::from_iter(group.iter().map(|index| values[*index].clone()));
        let is_recursive = group.len() > 1 || uses[group[0]].contains(&group[0]);
        if is_recursive {
            check_functions(&own)?;
        }
        if group.len() > 1 {
            term = Group::term(variables, own, term, span);
            continue;
        }
        if is_recursive {
            own = vec![sugar::recursive(
                None,
                Abstractor::new(variables.clone(), own[0].clone()),
                own[0].span(),
            )];
        }
        term = sugar::lets(Operator::Let, own, Abstractor::new(variables, term), span);
    }
    Ok(term)
}
