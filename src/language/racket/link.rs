//! Only what a file uses is compiled. Its items go in, and come out after the definitions of the library that they reach.
//!
//! A definition is reached if reached code mentions it. The arm of a `case` is reached only if reached code builds each
//! constructor in its pattern, and is dropped otherwise (rapid type analysis: Bacon and Sweeney, 1996). So `+` brings in
//! the arithmetic of floats only if there is a way to make one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::library::LIBRARY;
use crate::language::abt::{
    Abstractor, Constructor, Form, Group, Item, Operator, Origin, Pattern, PatternForm, Term, Variable, View,
    free_variables,
};
use crate::language::groups::groups;
use crate::language::source::Span;
use crate::language::syntax::sugar;

/// What has been linked so far. At the prompt that lasts from entry to entry.
#[derive(Clone, Default)]
pub struct Linker {
    /// The program's copy of each variable of the library.
    copies: FxHashMap<Variable, Variable>,
    /// The library's constructors that nothing builds.
    unbuilt: FxHashSet<Constructor>,
}

impl Linker {
    /// The default is for the prompt, where a later entry may build any value.
    pub fn for_whole_program() -> Linker {
        let datatypes = LIBRARY
            .declarations
            .iter()
            .flat_map(|item| if let Item::Data(datatypes, _) = item { &datatypes[..] } else { &[] });
        Linker {
            unbuilt: datatypes.flat_map(|datatype| datatype.constructors()).collect(),
            ..Linker::default()
        }
    }

    pub fn link(&mut self, items: &[Item]) -> Vec<Item> {
        let mut linked = if self.copies.is_empty() { LIBRARY.declarations.clone() } else { Vec::new() };
        let reached = self.reach(items);
        let copies = Vec::from_iter(
            reached.into_iter().map(|(variable, term)| (self.copies[variable].clone(), self.copy(term))),
        );
        let indices: FxHashMap<&Variable, usize> =
            copies.iter().map(|(variable, _)| variable).zip(0..).collect();
        let used_by = |term: &Term| {
            Vec::from_iter(free_variables(term).iter().filter_map(|used| indices.get(used).copied()))
        };
        let uses = Vec::from_iter(copies.iter().map(|(_, term)| used_by(term)));
        for group in groups(&uses) {
            let is_recursive = group.len() > 1 || uses[group[0]].contains(&group[0]);
            linked.push(definition(group.iter().map(|&index| copies[index].clone()).collect(), is_recursive));
        }
        linked.extend(items.iter().map(|item| item.with_term(|term| self.renamed(term))));
        linked
    }

    /// The definitions that the items reach and that have not been linked yet, in the library's order.
    fn reach(&mut self, items: &[Item]) -> Vec<&'static (Variable, Term)> {
        let mut unreached: FxHashMap<&Variable, &Term> = LIBRARY
            .definitions
            .iter()
            .filter(|(variable, _)| !self.copies.contains_key(variable))
            .map(|(variable, term)| (variable, term))
            .collect();
        let mut reached = FxHashSet::default();
        let mut pending = Vec::from_iter(items.iter().filter_map(Item::term));
        let mut waiting: Vec<(&Pattern, &Term)> = Vec::new();
        while !pending.is_empty() {
            while let Some(term) = pending.pop() {
                match term.view() {
                    View::Variable(variable) if let Some(definition) = unreached.remove(variable) => {
                        self.copies.insert(
                            variable.clone(),
                            Variable::supplied(Origin::Library, variable.name(), Span::NOWHERE),
                        );
                        reached.insert(variable);
                        pending.push(definition);
                    }
                    View::Case(subject, patterns, arms) => {
                        for (pattern, arm) in patterns.iter().zip(arms) {
                            if self.may_match(pattern) {
                                pending.push(&arm.body)
                            } else {
                                waiting.push((pattern, &arm.body))
                            }
                        }
                        pending.push(subject);
                    }
                    View::Construct(constructor, _) => {
                        self.unbuilt.remove(&constructor);
                        pending.extend(term.subterms());
                    }
                    _ => pending.extend(term.subterms()),
                }
            }
            pending
                .extend(waiting.extract_if(.., |(pattern, _)| self.may_match(pattern)).map(|(_, body)| body));
        }
        LIBRARY.definitions.iter().filter(|(variable, _)| reached.contains(variable)).collect()
    }

    fn may_match(&self, pattern: &Pattern) -> bool {
        !matches!(&pattern.form, PatternForm::Construct(constructor, _) if self.unbuilt.contains(constructor))
            && pattern.parts().iter().all(|part| self.may_match(part))
    }

    /// The program's own term, with the copies of the library's variables.
    fn renamed(&self, term: &Term) -> Term {
        match term.view() {
            View::Variable(variable) => {
                Term::variable(self.copies.get(variable).unwrap_or(variable).clone(), term.span())
            }
            View::Case(..) => self.pruned(&term.map_arguments(|part| self.renamed(part))),
            _ => term.map_arguments(|part| self.renamed(part)),
        }
    }

    /// A term of the library, which is in no file that the user has.
    fn copy(&mut self, term: &Term) -> Term {
        const NOWHERE: Span = Span::NOWHERE;
        let term = self.pruned(term);
        let (operator, arguments) = match term.form() {
            Form::Variable(variable) => return Term::variable(self.copies[variable].clone(), NOWHERE),
            Form::Operation(Operator::Case(patterns), arguments) => (
                Operator::Case(patterns.iter().map(|pattern| pattern.moved_to(NOWHERE)).collect()),
                arguments,
            ),
            Form::Operation(operator, arguments) => (operator.clone(), arguments),
        };
        let mut copies = Vec::new();
        for Abstractor { binders, body } in arguments {
            let fresh = Vec::from_iter(binders.iter().map(|binder| Variable::fresh(binder.name(), NOWHERE)));
            self.copies.extend(binders.iter().cloned().zip(fresh.iter().cloned()));
            copies.push(Abstractor::new(fresh, self.copy(body)));
        }
        Term::new(operator, copies, NOWHERE)
    }

    /// A `case` without the arms that cannot be taken. The checker still wants it to cover every value.
    fn pruned(&self, term: &Term) -> Term {
        let View::Case(subject, patterns, arms) = term.view() else { return term.clone() };
        let mut kept = Vec::from_iter(
            patterns.iter().cloned().zip(arms.iter().cloned()).filter(|(pattern, _)| self.may_match(pattern)),
        );
        if kept.len() < arms.len() && !kept.last().is_some_and(|(pattern, _)| pattern.is_name()) {
            let span = term.span();
            let unreachable =
                Abstractor::new([Variable::fresh("_", span)], Term::constant(Operator::ERROR, span));
            kept.push((Pattern { form: PatternForm::Name, span }, unreachable));
        }
        sugar::case(subject.clone(), kept, term.span())
    }
}

/// The item for one value, or for functions that call each other.
pub fn definition(members: Vec<(Variable, Term)>, is_recursive: bool) -> Item {
    let (mut variables, mut terms): (Vec<Variable>, Vec<Term>) = members.into_iter().unzip();
    let span = terms[0].span();
    match (variables.len(), is_recursive) {
        (1, false) => Item::Let(variables.remove(0), terms.remove(0)),
        (1, true) => Item::Let(
            variables[0].clone(),
            sugar::recursive(None, Abstractor::new(variables, terms.remove(0)), span),
        ),
        (count, _) => {
            let uses = variables.iter().map(|variable| Term::variable(variable.clone(), span));
            let all = Term::new(Operator::Construct(Constructor::tuple(count)), uses, span);
            Item::LetRec(variables.clone(), Group::term(variables, terms, all, span))
        }
    }
}
