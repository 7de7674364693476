//! Ways to simplify a program at one of its items.

use super::data::{smaller_groups, without};
use super::terms::{self, bind};
use crate::language::abt::build::{self, literal};
use crate::language::abt::{Item, Operator, Program, Term, Variable, View, substitute};

pub fn simpler(program: &Program, index: usize) -> Vec<Program> {
    let (before, [item, after @ ..]) = program.items.split_at(index) else { return Vec::new() };
    let replaced = |new: &[Item], after: &[Item]| Program::new([before, new, after].concat());
    let changed = |change: &dyn Fn(&Term) -> Term| -> Vec<Item> {
        after.iter().map(|item| item.with_term(change)).collect()
    };

    // The prelude is not printed with a program. A definition can shrink only once it is the program's own.
    if let Item::Let(variable, bound) = item
        && item.is_supplied()
    {
        let inlined = changed(&|term| substitute(term, variable, bound));
        let own = build::fresh(variable.name());
        let uses = changed(&|term| substitute(term, variable, &build::variable(&own)));
        return vec![replaced(&[], &inlined), replaced(&[Item::Let(own, bound.clone())], &uses)];
    }
    let mut candidates = vec![replaced(&[], after)];
    match item {
        Item::Expression(_) | Item::Test(_) => {}
        Item::Data(datatypes, span) => {
            let fewer = (0..datatypes.len()).filter(|_| datatypes.len() > 1);
            candidates
                .extend(fewer.map(|index| replaced(&[Item::Data(without(datatypes, index), *span)], after)));
        }
        Item::LetRec(variables, _) => {
            for index in (0..variables.len()).filter(|_| variables.len() > 1) {
                let Some(smaller) = without_member(item, index) else { continue };
                // Each use goes to the member that is now in its place, and those of the lost one to the next.
                let mut heirs = smaller.variables().to_vec();
                heirs.insert(index, heirs[index % heirs.len()].clone());
                let redirect = |term: Term, (old, new): (&Variable, &Variable)| {
                    substitute(&term, old, &build::variable(new))
                };
                let uses = changed(&|term| variables.iter().zip(&heirs).fold(term.clone(), redirect));
                candidates.push(replaced(&[smaller], &uses));
            }
            if let [last] = after {
                candidates.push(replaced(&[last.with_term(|body| item.around(body.clone()))], &[]));
            }
        }
        Item::Print(term) => candidates.push(replaced(&[Item::Expression(term.clone())], after)),
        Item::Input { variable, annotation, default, span } => {
            let Some(default) = default else { return candidates };
            let constant = literal(default.clone());
            candidates.push(replaced(&[Item::Let(variable.clone(), constant)], after));
            candidates.extend(terms::simpler_literals(default).into_iter().map(|simpler| {
                let (variable, annotation) = (variable.clone(), annotation.clone());
                replaced(&[Item::Input { variable, annotation, default: Some(simpler), span: *span }], after)
            }));
        }
        Item::Let(variable, bound) | Item::LetLazy(variable, bound) => {
            candidates.push(replaced(&[Item::Expression(bound.clone())], &[]));
            candidates.push(replaced(&[], &changed(&|term| substitute(term, variable, bound))));
            candidates.push(replaced(&[Item::Let(variable.clone(), bound.clone())], after));
            for (position, function) in terms::with_fewer_parameters(bound) {
                let calls = changed(&|term| terms::drop_argument(term, variable, position));
                candidates.push(replaced(&[Item::Let(variable.clone(), function)], &calls));
            }
            if let [last] = after {
                let operator = if matches!(item, Item::Let(..)) { Operator::Let } else { Operator::LetLazy };
                let merged = last.with_term(|body| bind(operator, variable, bound, body));
                candidates.push(replaced(&[merged], &[]));
            }
        }
    }
    candidates
}

/// A `let rec` item without one of its members, whose uses in the others become uses of the next.
fn without_member(item: &Item, index: usize) -> Option<Item> {
    let term = item.term()?;
    let smaller = smaller_groups(term.group()?).swap_remove(index);
    Some(match smaller.view() {
        View::Let(function, name, _) => Item::Let(name.clone(), function.clone()),
        _ => {
            let group = smaller.group()?;
            Item::group(group.variables().to_vec(), group.functions().cloned().collect(), term.span())
        }
    })
}
