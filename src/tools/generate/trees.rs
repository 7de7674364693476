//! Trees that are larger than a literal could be, to give the functions that walk them something to do.

use super::Generator;
use super::data::constructors;
use super::dice::when;
use super::entry::{Counter, Entry};
use super::steps::USUAL_LENGTH;
use super::types::{field_types, is_tree, results};
use crate::language::abt::build;
use crate::language::abt::{Binary, Operator, Term, Type};

/// The most leaves of a tree that is grown.
const MOST_LEAVES: u32 = 40;

impl Generator {
    /// One of the program's recursive types, and mostly one that something in scope has or takes.
    pub(super) fn tree_type(&mut self) -> Option<Type> {
        let monomorphic = self.scope.iter().filter(|entry| entry.quantified.is_empty());
        let known =
            monomorphic.filter_map(|entry| entry.type_.all_parts().find(|part| is_tree(part))).next_back();
        if let Some(known) = known.filter(|known| self.is_inhabited(known)).cloned()
            && self.dice.chance(75)
        {
            return Some(known);
        }
        let recursive = self.datatypes.iter().map(|it| (when(is_tree(&it.generic_type()), 1), *it));
        let datatype = self.dice.try_weighted(&Vec::from_iter(recursive))?;
        Some(self.applied(datatype, Self::base_type))
    }

    /// `(rec grow n => if n <= 0 then T0 else T1 (grow (n - 1)) e (grow (n - 1))) depth`, or the same with one
    /// subtree for all fields.
    pub(super) fn grown_tree(&mut self, goal: &Type, _: usize) -> Term {
        if !self.is_inhabited(goal) {
            return self.leaf(goal);
        }
        let (grow, shared) = (build::fresh("grow"), build::fresh("shared"));
        let mut widest = 1;
        let function = self.repeated(USUAL_LENGTH, |this| {
            this.scoped(|this| {
                let count = this.declare(&Type::Num);
                let is = |test, number| build::binary(test, build::variable(&count), build::number(number));
                let call = build::apply(build::variable(&grow), is(Binary::Minus, 1));
                let mut node = |this: &mut Self| {
                    let is_shared = this.dice.chance(20);
                    let subtree = if is_shared { build::variable(&shared) } else { call.clone() };
                    let mut subtrees = 0;
                    let node = this.node(goal, goal, &subtree, &mut subtrees);
                    widest = widest.max(subtrees);
                    if is_shared {
                        build::bind(Operator::Let, shared.clone(), call.clone(), node)
                    } else {
                        node
                    }
                };
                let mut step = node(this);
                if this.dice.chance(30) {
                    step = build::operation(Operator::Ifz, [is(Binary::Rem, 2), step, node(this)]);
                }
                this.spend(step.size() as u32);
                let body =
                    build::operation(Operator::If, [is(Binary::LessEqual, 0), this.filler(goal), step]);
                build::lambda(None, count, body)
            })
        });
        let reach = if widest == 1 { USUAL_LENGTH / 2 } else { MOST_LEAVES.ilog(widest).max(1) };
        let depth = self.start_of(&Counter { position: 0, end: Some(build::number(0)), rises: false, reach });
        depth.into_iter().fold(build::rec(None, grow, function), build::apply)
    }

    /// A node of type `own` with the `subtree` wherever a `tree` fits: in its fields, or if it is a `tree` itself,
    /// in those of its fields. Counts the places.
    fn node(&mut self, own: &Type, tree: &Type, subtree: &Term, subtrees: &mut u32) -> Term {
        let leads_on = |field: &Type| field == tree || (own == tree && is_tree(field));
        let weighed = |one| (when(field_types(one, own).iter().any(leads_on), 1), one);
        let links = Vec::from_iter(constructors(own).into_iter().map(weighed));
        let Some(link) = self.dice.try_weighted(&links) else { return self.filler(own) };
        let field = |field: &Type| match field {
            _ if field == tree => {
                *subtrees += 1;
                subtree.clone()
            }
            _ if leads_on(field) => self.node(field, tree, subtree, subtrees),
            _ => self.filler(field),
        };
        build::construct(link, field_types(link, own).iter().map(field).collect())
    }

    /// `let t = tree in (f t, t)`: the function gets a tree that is still needed afterwards.
    pub(super) fn call_on_shared_tree(&mut self, function: &Entry, size: usize) -> Option<Term> {
        let tree = results(&function.type_).find_map(|type_| match type_ {
            Type::Arrow(from, _) if is_tree(from) && function.quantified.is_empty() => Some(from),
            _ => None,
        })?;
        let made = self.long_argument(tree, size);
        Some(self.naming(made, tree, |this| {
            let kept = build::variable(&this.scope[this.scope.len() - 1].variable);
            build::pair([this.call(function, None, size).0, kept])
        }))
    }
}
