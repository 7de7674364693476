//! Definitions that stand side by side may use each other in any order. This finds those that must be defined together,
//! and an order for them: the strongly connected components of their uses (Tarjan, 1972).

use rustc_hash::FxHashMap;

use crate::language::abt::{Abstractor, Group, Operator, Term, Variable, free_variables};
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

/// `uses[i]` are the definitions that definition `i` mentions. Each group comes after all that it uses, and otherwise
/// they keep their order.
pub fn groups(uses: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut search =
        Search { uses, states: vec![State::Unseen; uses.len()], open: Vec::new(), groups: Vec::new() };
    (0..uses.len()).for_each(|definition| _ = search.visit(definition));
    search.groups
}

#[derive(Clone, Copy)]
enum State {
    Unseen,
    /// With its position among the open ones.
    Open(usize),
    Grouped,
}

struct Search<'a> {
    uses: &'a [Vec<usize>],
    states: Vec<State>,
    /// The definitions that have been reached and have no group yet, in that order.
    open: Vec<usize>,
    groups: Vec<Vec<usize>>,
}

impl Search<'_> {
    /// Gives the first position among the open definitions that this one leads to, if it is still open itself.
    fn visit(&mut self, definition: usize) -> Option<usize> {
        let own = match self.states[definition] {
            State::Unseen => self.open.len(),
            State::Open(position) => return Some(position),
            State::Grouped => return None,
        };
        self.states[definition] = State::Open(own);
        self.open.push(definition);
        let uses = &self.uses[definition];
        let first = uses.iter().filter_map(|used| self.visit(*used)).fold(own, usize::min);
        if first < own {
            return Some(first);
        }
        let mut group = self.open.split_off(own);
        group.iter().for_each(|member| self.states[*member] = State::Grouped);
        group.sort_unstable();
        self.groups.push(group);
        None
    }
}
