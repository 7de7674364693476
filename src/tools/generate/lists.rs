//! Lists that are longer than a literal could be, to give the functions that walk them something to do.

use super::Generator;
use super::dice::when;
use super::entry::Entry;
use super::steps::USUAL_LENGTH;
use super::types::{is_function, is_tree, result_of};
use crate::language::abt::build;
use crate::language::abt::{Datatype, Operator, Term, Type, Unary};

impl Generator {
    /// What another function makes, as in a pipeline; or a new long list or large tree; or any.
    pub(super) fn long_argument(&mut self, goal: &Type, size: usize) -> Term {
        let makes_one = |entry: &Entry| when(is_function(&entry.type_) && result_of(&entry.type_) == goal, 1);
        if self.dice.chance(60)
            && let Some(producer) = self.choose_entry(makes_one)
        {
            return self.call(&producer, Some(goal), size * 2 / 3).0;
        }
        match self.variable_of(goal) {
            Some(shared) if self.dice.chance(60) => shared,
            _ if self.may_recurse() && is_tree(goal) => self.grown_tree(goal, size),
            _ if self.may_recurse() && self.dice.chance(70) => self.long_list(goal, size),
            _ => self.term(goal, size),
        }
    }

    /// `(rec make n => ifz n then [] else e :: make (pred n)) length`
    pub(super) fn long_list(&mut self, goal: &Type, size: usize) -> Term {
        let Some(element) = self.element_of(goal) else { return build::nil() };
        let make = build::fresh("make");
        let length = self.dice.between(USUAL_LENGTH / 2, 2 * USUAL_LENGTH);
        let function = self.scoped(|this| {
            let count = this.declare(&Type::Num);
            let head = this.repeated(length, |this| this.term(element, size.clamp(3, 6)));
            let tail =
                build::apply(build::variable(&make), build::unary(Unary::Pred, build::variable(&count)));
            let arms = [build::variable(&count), build::nil(), build::cons(head, tail)];
            build::lambda(None, count, build::operation(Operator::Ifz, arms))
        });
        build::apply(build::rec(None, make, function), build::number(length))
    }

    /// `take n (from x)`, which finishes only by name.
    pub(super) fn part_of_endless_list(&mut self, goal: &Type, size: usize) -> Term {
        let Some([element]) = goal.arguments(Datatype::List) else { return self.leaf(goal) };
        let length = self.dice.between(1, USUAL_LENGTH);
        let endless = if self.has_data() && self.dice.chance(40) {
            let again = build::fresh("again");
            let body = build::cons(self.term(element, size / 2), build::variable(&again));
            build::fix(None, again, body)
        } else {
            self.endless_list(element, size)
        };
        let [take, count, list, head, tail] = ["take", "n", "xs", "x", "rs"].map(build::fresh);
        let fewer = build::unary(Unary::Pred, build::variable(&count));
        let rest = build::apply(build::apply(build::variable(&take), fewer), build::variable(&tail));
        let if_cons = build::cons(build::variable(&head), rest);
        let more = build::case(build::variable(&list), build::nil(), [head, tail], if_cons);
        let body = build::operation(Operator::Ifz, [build::variable(&count), build::nil(), more]);
        let take = build::rec(None, take, build::lambda(None, count, build::lambda(None, list, body)));
        build::apply(build::apply(take, build::number(length)), endless)
    }

    /// `(rec from x => x :: from e) start`
    fn endless_list(&mut self, element: &Type, size: usize) -> Term {
        let from = build::fresh("from");
        let producer = self.lambda(element, |this| {
            let now = build::variable(&this.newest().variable);
            let next = this.without_calls(|this| this.evolve(now.clone(), element, size / 2));
            build::cons(now, build::apply(build::variable(&from), next))
        });
        build::apply(build::rec(None, from, producer), self.term(element, size / 2))
    }
}
