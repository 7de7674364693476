//! Definitions that stand side by side may use each other in any order. Such items go in. They come out with each after
//! all that it uses, and with those that need each other defined together.

use rustc_hash::FxHashMap;

use crate::language::abt::{
    Abstractor, Constructor, Group, Item, Operator, Substitution, Term, Variable, View, free_variables,
    without_type_variables,
};
use crate::language::groups::groups;
use crate::language::source::{Diagnostic, Span};
use crate::language::syntax::messages::scope_errors;
use crate::language::syntax::nesting::check_depth;
use crate::language::syntax::resolve::resolver::Resolved;
use crate::language::syntax::sugar;

/// Items keep their order, unless one needs a later one. `out_of_order` notes the first that has work to do, and now
/// does it early or more than once.
pub fn in_order(items: Vec<Item>, out_of_order: &mut Option<Span>) -> Resolved<Vec<Item>> {
    let written = uses(&items);
    if written.iter().enumerate().all(|(user, used)| used.iter().all(|used| *used < user)) {
        return Ok(items);
    }
    check_depth(items.len(), items.iter().rev().find_map(Item::term).map_or(Span::NOWHERE, Term::span))?;
    let items = with_functions_postponed(items, &written);
    let uses = uses(&items);
    let mut ordered = Vec::new();
    let term_to_evaluate =
        |index: usize| items[index].term().filter(|term| items[index].prints() || !term.is_syntactic_value());
    let mut written_order = (0..items.len()).filter(|index| term_to_evaluate(*index).is_some());
    for group in groups(&uses) {
        let is_recursive = group.len() > 1 || uses[group[0]].contains(&group[0]);
        for (index, term) in group.iter().filter_map(|&index| Some((index, term_to_evaluate(index)?))) {
            if written_order.next() != Some(index) || is_recursive {
                out_of_order.get_or_insert(term.span());
            }
        }
        match is_recursive {
            true => ordered.extend(together(&Vec::from_iter(group.iter().map(|index| &items[*index])))?),
            false => ordered.push(items[group[0]].clone()),
        }
    }
    Ok(ordered)
}

/// A function has no work to do, so it can wait until the values that it needs are defined. Then it brings none of them
/// forward. Datatypes go first, since any item may mention them.
fn with_functions_postponed(items: Vec<Item>, uses: &[Vec<usize>]) -> Vec<Item> {
    let is_function = |index: usize| function_of(&items[index]).is_some();
    // For each item, the last value among it and all that it needs.
    let mut last_value: Vec<Option<usize>> = vec![None; items.len()];
    for group in groups(uses) {
        let needed = group.iter().flat_map(|member| &uses[*member]).map(|used| last_value[*used]);
        let own = group.iter().map(|member| (!is_function(*member)).then_some(*member));
        let last = needed.chain(own).max().flatten();
        group.iter().for_each(|member| last_value[*member] = last);
    }
    // The sort is stable, so a function that waits goes before the item whose place it takes.
    let place = |index: usize| match last_value[index] {
        Some(value) if is_function(index) => index.max(value + 1),
        _ => index,
    };
    let is_data = |index: usize| matches!(items[index], Item::Data(..));
    let mut indices = Vec::from_iter(0..items.len());
    indices.sort_by_key(|&index| if is_data(index) { 0 } else { 1 + place(index) });
    indices.into_iter().map(|index| items[index].clone()).collect()
}

/// For each item, the indices of those whose variables it uses.
fn uses(items: &[Item]) -> Vec<Vec<usize>> {
    let mut indices = FxHashMap::default();
    for (index, item) in items.iter().enumerate() {
        indices.extend(item.variables().iter().map(|variable| (variable, index)));
    }
    let used_by = |item: &Item| {
        let used = item.term().into_iter().flat_map(free_variables);
        used.filter_map(|variable| indices.get(&variable).copied()).collect()
    };
    items.iter().map(used_by).collect()
}

/// The function that an item defines, without the `rec` that binds its own name.
fn function_of(item: &Item) -> Option<&Term> {
    let Item::Let(variable, value) = item else { return None };
    match value.view() {
        View::Rec(None, itself, function) if itself == variable => Some(function),
        _ => matches!(value.bare().view(), View::Lam(..)).then_some(value),
    }
}

/// Definitions that need each other. No value can hold itself, so among the others one that is no function is evaluated
/// again at each use, by a function that ignores its argument:
///
/// ```text
/// let table = [f]; let f x = ... table ...     ⟹     let rec again _ = [f] and f x = ... again 0 ...; let table = again 0
/// ```
fn together(group: &[&Item]) -> Resolved<Vec<Item>> {
    // Outside a function, each would need the next at once.
    if !group.iter().filter_map(|item| item.term()).any(has_function) {
        return Err(scope_errors::recursive_value(group[0].term().map_or(Span::NOWHERE, Term::span)));
    }
    let (mut variables, mut functions, mut values) = (Vec::new(), Vec::new(), Vec::new());
    let mut calls = Substitution::default();
    for &item in group {
        let span = item.term().map_or(Span::NOWHERE, Term::span);
        let Item::Let(variable, value) = item else {
            return Err(Diagnostic::rejected("this needs a later function that needs it in turn", span, "")
                .help("write each of them with `define`"));
        };
        if let Some(function) = function_of(item) {
            variables.push(variable.clone());
            functions.push(function.clone());
            continue;
        }
        let again = Variable::fresh(variable.name(), variable.span());
        let call = sugar::call(Term::variable(again.clone(), span), [sugar::zero(span)], span);
        calls.insert(variable.clone(), call.clone());
        values.push(Item::Let(variable.clone(), call));
        variables.push(again);
        functions.push(sugar::function(
            vec![None],
            Abstractor::new([Variable::fresh("_", span)], value.clone()),
            span,
        ));
    }
    let span = functions[0].span();
    let mut functions = Vec::from_iter(functions.iter().map(|function| calls.apply(function)));
    let item = if let [only] = &variables[..] {
        Item::Let(
            only.clone(),
            sugar::recursive(None, Abstractor::new([only.clone()], functions.remove(0)), span),
        )
    } else {
        // Each has type variables of its own, but in one item they would be the same.
        let functions = functions.iter().map(without_type_variables).collect();
        let uses = variables.iter().map(|variable| Term::variable(variable.clone(), variable.span()));
        let all = Term::new(Operator::Construct(Constructor::tuple(variables.len())), uses, span);
        Item::LetRec(variables.clone(), Group::term(variables, functions, all, span))
    };
    Ok([item].into_iter().chain(values).collect())
}

fn has_function(term: &Term) -> bool {
    matches!(term.view(), View::Lam(..)) || term.subterms().any(has_function)
}

/// The body, under a `let` or a `let rec` for each of these definitions.
pub fn around(items: Vec<Item>, mut body: Term, span: Span, out_of_order: &mut Option<Span>) -> Resolved {
    check_depth(items.len(), span)?;
    for item in in_order(items, out_of_order)?.into_iter().rev() {
        body = match item {
            Item::Let(variable, value) => {
                sugar::lets(Operator::Let, vec![value], Abstractor::new([variable], body), span)
            }
            _ => item.term().and_then(Term::group).expect("`together` has made it").with_body(body),
        };
    }
    Ok(body)
}
