//! Recursion that is no plain `rec`: functions that call each other, and `fix`.

use super::Generator;
use super::dice::when;
use super::entry::{Counter, Entry};
use super::functions::Signature;
use super::steps::{Recursion, USUAL_LENGTH};
use super::types::function_type;
use crate::language::abt::build;
use crate::language::abt::{Binary, Field, Group, Item, Operator, Term, Type, Variable, View, substitute};
use crate::language::source::Span;

/// One or more functions, each of which may call them all.
#[derive(Default)]
pub struct Family {
    pub entries: Vec<Entry>,
    pub functions: Vec<Term>,
}

impl Family {
    pub fn variables(&self) -> Vec<Variable> {
        self.entries.iter().map(|entry| entry.variable.clone()).collect()
    }

    /// `let rec f = e1 and g = e2`
    fn item(&self) -> Item {
        match (&self.variables()[..], &self.functions[..]) {
            ([name], [function]) => Item::Let(name.clone(), build::rec(None, name.clone(), function.clone())),
            _ => Item::group(self.variables(), self.functions.clone(), Span::NOWHERE),
        }
    }

    /// `let rec f = e1 and g = e2 in body`
    fn around(self, body: Term) -> Term {
        match self.functions.len() {
            1 => self.item().around(body),
            _ => Group::term(self.variables(), self.functions, body, Span::NOWHERE),
        }
    }
}

impl Generator {
    fn family(&mut self, goal: Option<&Type>, size: usize) -> Family {
        let make = if self.dice.chance(70) { Self::tree_walk } else { Self::counting_group };
        let (mut family, cost) = self.costed(|this| make(this, goal, size));
        family.entries.iter_mut().for_each(|entry| entry.cost = cost);
        family
    }

    /// Brings the functions into scope, the one that leads to the others last.
    pub(super) fn family_item(&mut self, size: usize) -> Item {
        let family = self.family(None, size);
        let item = family.item();
        let entries = family.entries.into_iter().zip(item.variables()).rev();
        self.scope.extend(entries.map(|(entry, variable)| Entry { variable: variable.clone(), ..entry }));
        item
    }

    pub(super) fn let_family(&mut self, goal: &Type, size: usize) -> Term {
        let family = self.family(Some(goal), size * 3 / 5);
        let body = self.scoped(|this| {
            this.scope.extend(family.entries.iter().rev().cloned());
            let first = this.newest();
            this.using(&first, goal, size * 2 / 5)
        });
        family.around(body)
    }

    /// `let rec f = e1 and g = e2 in if test then f else g`: a member leaves its group, with all that they capture.
    pub(super) fn escaping_member(&mut self, goal: Option<&Type>, size: usize) -> (Entry, Term) {
        let family = self.counting_group(goal, size);
        let entry = Entry { variable: self.name(&family.entries[0].type_), ..family.entries[0].clone() };
        let member = self.some_member(&family.variables());
        (entry, family.around(member))
    }

    /// One of several functions of one type, often chosen at run time.
    fn some_member(&mut self, members: &[Variable]) -> Term {
        let [one, other] = [(); 2].map(|()| build::variable(self.dice.pick(members)));
        match self.dice.chance(70) {
            true => build::operation(Operator::If, [self.term(&Type::Bool, 3), one, other]),
            false => one,
        }
    }

    /// Functions of one type that hand a number on, each making it smaller. If they divide it, they end whatever it
    /// is, and so can be passed to anyone.
    pub(super) fn counting_group(&mut self, goal: Option<&Type>, size: usize) -> Family {
        let mut signature = Signature::default();
        self.add_parameters(0, &mut signature);
        let measured = self.dice.index(signature.parameters.len() + 1);
        signature.parameters.insert(measured, Type::Num);
        let result = self.result_type(&signature, goal);
        let type_ = function_type(&signature.parameters, &result);
        let counter =
            Counter { position: measured, end: Some(build::number(0)), rises: false, reach: USUAL_LENGTH };
        let counter = self.dice.chance(70).then_some(counter);

        let mut family = Family::default();
        for _ in 0..*self.dice.pick(&[2, 2, 2, 3]) {
            family
                .entries
                .push(Entry { counter: counter.clone(), ..Entry::new(self.name(&type_), type_.clone()) });
        }
        let members = family.variables();
        for index in 0..members.len() {
            family.functions.push(self.scoped(|this| {
                let parameters = this.declare_parameters(&signature);
                let number = build::variable(&parameters[measured].0);
                let with =
                    |operator, operand| build::binary(operator, number.clone(), build::number(operand));
                let (is_done, smaller) = match counter {
                    Some(_) => (with(Binary::LessEqual, 0), with(Binary::Minus, this.dice.between(1, 2))),
                    None => (with(Binary::Equal, 0), with(Binary::Div, this.dice.between(2, 3))),
                };
                let name = members[(index + 1) % members.len()].clone();
                let descents = vec![vec![smaller]];
                let recursion = Recursion { name, parameters, result: result.clone(), measured, descents };
                let size = size / members.len() / 2;
                let base = this.base(&recursion, size / 2);
                let turns = USUAL_LENGTH / members.len() as u32;
                let step = this.repeated(turns, |this| this.hand_on(&recursion, &members, size));
                this.abstract_over(
                    recursion.parameters,
                    build::operation(Operator::If, [is_done, base, step]),
                )
            }));
        }
        family
    }

    /// A step that calls the next member; or either that or another; or one that it has as a value.
    fn hand_on(&mut self, next: &Recursion, members: &[Variable], size: usize) -> Term {
        let to = |name: &Variable| Recursion { name: name.clone(), ..next.clone() };
        match self.dice.index(10) {
            0 | 1 => {
                let (test, other) = (self.term(&Type::Bool, 3), to(self.dice.pick(members)));
                build::operation(Operator::If, [test, self.step(next, 1, size), self.step(&other, 1, size)])
            }
            2 => {
                let (chosen, member) = (build::fresh("chosen"), self.some_member(members));
                let step = self.step(&to(&chosen), 1, size);
                build::bind(Operator::Let, chosen, member, step)
            }
            _ => self.step(next, 1, size),
        }
    }

    /// A recursive function, as `fix f. let x = e in fun ...` or as `fst (fix p. (fun ..., e))`. Each recursive call
    /// evaluates `e` again.
    pub(super) fn fixed_function(&mut self, goal: Option<&Type>, size: usize) -> (Entry, Term) {
        let type_ = self.base_type();
        let size_of_other = when(self.failures > 0, 3) as usize;
        let other = self.without_calls(|this| this.term(&type_, size_of_other));
        let (entry, recursive) = self.recursive_function(goal, size);
        let View::Rec(annotation, name, function) = recursive.view() else { return (entry, recursive) };
        // Neither form is a syntactic value, so with effects its type would not be generalised.
        if self.has_effects() && !entry.quantified.is_empty() {
            return (entry, recursive);
        }
        if self.dice.chance(50) {
            let body = build::bind(Operator::Let, build::fresh("unused"), other, function.clone());
            return (entry, build::fix(annotation.cloned(), name.clone(), body));
        }
        let both = build::fresh("both");
        let function = substitute(function, name, &build::project(Field::FIRST, build::variable(&both)));
        (entry, build::project(Field::FIRST, build::fix(None, both, build::pair([function, other]))))
    }
}
