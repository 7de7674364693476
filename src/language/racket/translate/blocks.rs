//! `letrec*`: definitions that run in order and all see each other. They go in, and come out as core definitions, each
//! after those that it uses.
//!
//! Defining a function does nothing, so it waits until a step may call it. A variable that a step may reach before its
//! definition has run is *early*. It becomes a cell that is checked when it is read.

use rustc_hash::FxHashMap;

use super::storage::{Level, Step, Storage};
use super::{Translator, effect};
use crate::language::abt::{Constructor, Item, Operator, Procedure, Purpose, Term, Variable};
use crate::language::groups::groups;
use crate::language::racket::build::{bind, operate};
use crate::language::racket::language::Language;
use crate::language::racket::library::Representation;
use crate::language::racket::link::definition;
use crate::language::racket::procedures::call;
use crate::language::racket::syntax::Fallible;
use crate::language::racket::tree::{Blame, Expression, Kind, Lambda, Statement};
use crate::language::source::Span;
use crate::language::syntax::sugar;

/// When a step is taken.
#[derive(Clone, Copy, PartialEq)]
enum Turn {
    InOrder,
    /// In order, but something may reach its variable before.
    Early,
    /// A function, which is defined just before the step with this index.
    Before(usize),
    /// A function that no step needs.
    Unneeded,
}

impl Translator<'_> {
    pub(super) fn steps(&self, statements: &[Statement]) -> Fallible<Vec<Step>> {
        let mut steps = Vec::new();
        let mut add = |variable: Option<&Variable>, value: Expression| {
            steps.push(Step { variable: variable.cloned(), value, shown: None })
        };
        for statement in statements {
            match statement {
                Statement::Expression(value) => add(None, value.clone()),
                Statement::Define(binder, value) => add(Some(&binder.variable), value.clone()),
                Statement::DefineType(_, functions) => {
                    functions.iter().for_each(|(variable, value)| add(Some(variable), value.clone()))
                }
                Statement::DefineValues(binders, value) => {
                    let (span, all) = (value.span, Variable::fresh("_", value.span));
                    let count = Expression::integer(binders.len(), span);
                    add(
                        Some(&all),
                        match self.program.modules[0].language {
                            Language::Plai => call(
                                "#%results",
                                [count, Expression::function(&[], value.clone(), Blame::InBody, span)?],
                                span,
                            )?,
                            _ => call("#%components", [count, value.clone()], span)?,
                        },
                    );
                    for (index, binder) in binders.iter().enumerate() {
                        add(
                            Some(&binder.variable),
                            call(
                                "#%item",
                                [Expression::variable(&all, span), Expression::integer(index, span)],
                                span,
                            )?,
                        );
                    }
                }
                Statement::Declare(..) => {}
            }
        }
        Ok(steps)
    }

    pub(super) fn block(
        &mut self,
        statements: &[Statement],
        span: Span,
        result: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        let steps = self.steps(statements).expect("the block is deeper than the steps that it adds");
        let (items, body) = self.definitions(&steps, Level::Local, result);
        items.into_iter().rfold(body, |body, item| match item {
            Item::Let(variable, value) => bind(&variable, value, body, span),
            _ => item.term().and_then(Term::group).expect("any other is a group").with_body(body),
        })
    }

    /// The function that a step defines, if its variable is never anything else.
    fn function_of<'s>(&self, step: &'s Step) -> Option<&'s Lambda> {
        let is_constant =
            step.variable.as_ref().is_some_and(|variable| !self.program.assigned.contains(variable));
        if let (Kind::Lambda(lambda), true) = (&*step.value.kind, is_constant) { Some(lambda) } else { None }
    }

    /// `uses` has the indices of the steps that each step mentions.
    fn turns(&self, steps: &[Step], uses: &[Vec<usize>], level: Level) -> Vec<Turn> {
        // At the prompt a failure ends only one entry, and the functions must be there for the next.
        let (of_function, of_other) = match (level, self.purpose) {
            (Level::Top, Purpose::Prompt) => (Turn::Before(0), Turn::Early),
            _ => (Turn::Unneeded, Turn::InOrder),
        };
        let mut turns = Vec::from_iter(
            steps.iter().map(|step| if self.function_of(step).is_some() { of_function } else { of_other }),
        );
        for now in 0..steps.len() {
            let mut pending =
                if let Turn::InOrder | Turn::Early = turns[now] { uses[now].clone() } else { Vec::new() };
            while let Some(used) = pending.pop() {
                match turns[used] {
                    Turn::InOrder | Turn::Unneeded if used >= now => turns[used] = Turn::Early,
                    Turn::Unneeded => {
                        turns[used] = Turn::Before(now);
                        pending.extend(&uses[used]);
                    }
                    Turn::InOrder | Turn::Early | Turn::Before(_) => {}
                }
            }
        }
        // The result of a local block may need any function.
        if level == Level::Local {
            turns
                .iter_mut()
                .filter(|turn| **turn == Turn::Unneeded)
                .for_each(|turn| *turn = Turn::Before(steps.len()));
        }
        turns
    }

    /// The items for the steps, and what `then` makes in their scope.
    pub(super) fn definitions<T>(
        &mut self,
        steps: &[Step],
        level: Level,
        then: impl FnOnce(&mut Self) -> T,
    ) -> (Vec<Item>, T) {
        let variables =
            || steps.iter().enumerate().filter_map(|(index, step)| Some((step.variable.as_ref()?, index)));
        let indices = FxHashMap::from_iter(variables());
        let used_by = |step: &Step| {
            step.value
                .mentions()
                .into_iter()
                .filter_map(|(variable, _)| indices.get(variable).copied())
                .collect()
        };
        let uses: Vec<Vec<usize>> =
            steps.iter().map(|step| if indices.is_empty() { Vec::new() } else { used_by(step) }).collect();
        let turns = self.turns(steps, &uses, level);

        let mut items = Vec::new();
        for (variable, index) in variables() {
            let storage = match (turns[index], self.function_of(&steps[index])) {
                (Turn::Early, _) => {
                    let empty = Term::constant(Operator::Construct(Constructor::none()), variable.span());
                    items
                        .push(Item::Let(variable.clone(), operate(Procedure::Ref, [empty], variable.span())));
                    Some(Storage::Checked)
                }
                (_, Some(lambda)) => Some(Storage::Function(self.known(lambda, level))),
                _ => self.program.assigned.contains(variable).then_some(Storage::Cell),
            };
            self.state.storage.extend(storage.map(|storage| (variable.clone(), storage)));
        }

        let is_function = |index: &usize| matches!(turns[*index], Turn::Before(_));
        let calls =
            Vec::from_iter(uses.iter().map(|used| Vec::from_iter(used.iter().copied().filter(is_function))));
        let mut functions = vec![Vec::new(); steps.len() + 1];
        for group in groups(&calls) {
            if let Turn::Before(turn) = turns[group[0]] {
                functions[turn].push(group);
            }
        }
        for (now, groups) in functions.into_iter().enumerate() {
            for group in groups {
                let is_recursive = group.len() > 1 || calls[group[0]].contains(&group[0]);
                items.push(definition(
                    group.into_iter().map(|index| self.known_function(&steps[index])).collect(),
                    is_recursive,
                ));
            }
            if let Some(Turn::InOrder | Turn::Early) = turns.get(now) {
                items.push(self.step(&steps[now]));
            }
        }
        let result = then(self);
        let stamps = Vec::from_iter(variables().filter_map(|(variable, _)| self.stamp_definition(variable)));
        ([stamps, items].concat(), result)
    }

    fn step(&mut self, Step { variable, value, shown }: &Step) -> Item {
        let span = value.span;
        let Some(variable) = variable else {
            let (term, representation) = self.represented(value);
            let Some(suffix) = shown.as_ref().filter(|_| representation != Representation::Void) else {
                return effect(term);
            };
            let results = self.dynamic(term, representation);
            return effect(self.library("show_result", [sugar::text(suffix, span), results], span));
        };
        let term = match &*value.kind {
            Kind::Lambda(lambda) => self.procedure(lambda, variable.name(), span),
            _ => self.value(value),
        };
        match self.state.storage.get(variable) {
            Some(Storage::Checked) => {
                let defined = Term::new(Operator::Construct(Constructor::some()), [term], span);
                effect(operate(Procedure::Assign, [Term::variable(variable.clone(), span), defined], span))
            }
            Some(_) => Item::Let(variable.clone(), operate(Procedure::Ref, [term], span)),
            None => Item::Let(variable.clone(), term),
        }
    }
}
