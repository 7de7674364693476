//! Ways to simplify a program at one of its items.

use super::terms::{self, bind};
use crate::language::abt::{Item, Operator, Program, Term, substitute};
use crate::semantics::generate::build::literal;

pub fn simpler(program: &Program, index: usize) -> Vec<Program> {
    let (before, [item, after @ ..]) = program.items.split_at(index) else { return Vec::new() };
    let replaced = |new: &[Item], after: &[Item]| Program::new([before, new, after].concat());
    let changed = |change: &dyn Fn(&Term) -> Term| -> Vec<Item> {
        after.iter().map(|item| item.with_term(change)).collect()
    };

    let mut candidates = vec![replaced(&[], after)];
    match item {
        Item::Expression(_) | Item::LetRec(..) | Item::Data(..) | Item::Test(_) => {}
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
