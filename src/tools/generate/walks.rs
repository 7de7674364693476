//! Functions that walk trees, and rebuild them or sum them up.
//!
//! A walk calls itself only on the names inside a pattern, and once on each. So it ends, in linear time.
//!
//! ```text
//! rec f => fun t => case t { T0 => T0 | T1 l x r => T2 (f r) (x + 1) (f l) | ... }
//! ```

use super::Generator;
use super::data::constructors;
use super::entry::Entry;
use super::groups::Family;
use super::patterns::types_of_names;
use super::steps::USUAL_LENGTH;
use super::types::{field_types, function_type, holds_declared, is_declared};
use crate::language::abt::build;
use crate::language::abt::{Binary, Constructor, Operator, Pattern, PatternForm, Term, Type, Variable};

/// The most functions that walk a tree together.
const MOST_WALKERS: usize = 3;

/// What a walk makes of a tree.
#[derive(Clone)]
enum Product {
    /// Another of its type.
    Tree,
    /// A value of a base type, from those of the subtrees.
    Summary(Type),
    /// A value that is passed from subtree to subtree, in a parameter.
    Accumulated(Type),
}

/// What an arm needs to call the functions of its walk.
#[derive(Default)]
struct Walk {
    /// The function for each type.
    functions: Vec<(Variable, Type)>,
    /// What they take before the tree.
    carried: Option<Term>,
}

impl Generator {
    /// A function for a recursive type, and one for each other declared type in its fields.
    pub(super) fn tree_walk(&mut self, goal: Option<&Type>, size: usize) -> Family {
        let Some(tree) = self.tree_type() else { return self.counting_group(goal, size) };
        let mut types = vec![tree.clone()];
        for field in constructors(&tree).into_iter().flat_map(|one| field_types(one, &tree)) {
            if is_declared(&field) && !types.contains(&field) && types.len() < MOST_WALKERS {
                types.push(field);
            }
        }
        let (summary, accumulated) = (self.base_type(), self.printable_type());
        let product = self.dice.weighted(&[
            (6, Product::Tree),
            (2, Product::Summary(summary)),
            (2, Product::Accumulated(accumulated)),
        ]);
        let carried = match &product {
            Product::Accumulated(type_) => Some(type_.clone()),
            _ => self.dice.chance(35).then(|| self.type_of_depth(1)),
        };
        let mut family = Family::default();
        for own in &types {
            let result = match &product {
                Product::Tree => own,
                Product::Summary(result) | Product::Accumulated(result) => result,
            };
            let type_ = function_type(&Vec::from_iter(carried.iter().chain([own]).cloned()), result);
            family.entries.push(Entry::new(self.name(&type_), type_));
        }
        let functions = Vec::from_iter(family.variables().into_iter().zip(types.iter().cloned()));
        for own in &types {
            family.functions.push(self.scoped(|this| {
                let mut parameters = Vec::from_iter(carried.iter().map(|it| (this.declare(it), it.clone())));
                let carried = parameters.first().map(|(variable, _)| build::variable(variable));
                let walk = Walk { functions: functions.clone(), carried };
                let subject = this.declare(own);
                let body = this.repeated(USUAL_LENGTH, |this| {
                    let patterns = this.descending_patterns(own, size / types.len() / 2);
                    this.with_arms(build::variable(&subject), own, patterns, |this, pattern, names| {
                        this.spend(2 * names.len() as u32);
                        this.walk_arm(&walk, &product, own, pattern, names)
                    })
                });
                parameters.push((subject, own.clone()));
                this.abstract_over(parameters, body)
            }));
        }
        family
    }

    /// Patterns that name a subtree, if a few draws give such.
    fn descending_patterns(&mut self, own: &Type, size: usize) -> Vec<Pattern> {
        const DRAWS: usize = 4;
        let descends = |pattern: &Pattern| {
            pattern.tests() <= 2 && !pattern.is_name() && types_of_names(pattern, own).iter().any(is_declared)
        };
        let found =
            (0..DRAWS).map(|_| self.patterns(own, size)).find(|patterns| patterns.iter().any(descends));
        found.unwrap_or_else(|| self.patterns(own, size))
    }

    fn walk_arm(
        &mut self,
        walk: &Walk,
        product: &Product,
        own: &Type,
        pattern: &Pattern,
        names: &[Entry],
    ) -> Term {
        // A name that is the whole pattern stands for nothing smaller.
        let inner = if pattern.is_name() { &[] } else { names };
        match product {
            Product::Tree if !inner.is_empty() && self.dice.chance(15) => {
                let test = self.term(&Type::Bool, 3);
                let [one, other] = [(); 2].map(|()| self.rebuild(walk, own, pattern, names));
                build::operation(Operator::If, [test, one, other])
            }
            Product::Tree => self.rebuild(walk, own, pattern, names),
            Product::Summary(result) => {
                let start = self.term(result, 2);
                let calls = inner.iter().filter_map(|name| walk.call(name, walk.carried.clone()));
                calls.fold(start, |sofar, call| {
                    let operator = match result {
                        Type::Num => *self.dice.pick(&[Binary::Plus, Binary::Plus, Binary::Minus]),
                        Type::Str => Binary::Cat,
                        _ => Binary::NotEqual,
                    };
                    self.either_order(operator, sofar, call)
                })
            }
            Product::Accumulated(result) => {
                let carried = walk.carried.clone().expect("the accumulator is a parameter");
                let start = if names.is_empty() { carried } else { self.evolve(carried, result, 2) };
                inner.iter().fold(start, |sofar, name| walk.call(name, Some(sofar.clone())).unwrap_or(sofar))
            }
        }
    }

    /// A `case` that takes a value apart, and makes another of its type from the parts.
    pub(super) fn rebuilt(&mut self, term: Term, type_: &Type, size: usize) -> Term {
        let patterns = self.patterns(type_, size);
        self.with_arms(term, type_, patterns, |this, pattern, names| {
            this.rebuild(&Walk::default(), type_, pattern, names)
        })
    }

    /// A node made of the names: with the pattern's constructor, or else mostly with another of its size.
    fn rebuild(&mut self, walk: &Walk, own: &Type, pattern: &Pattern, names: &[Entry]) -> Term {
        let PatternForm::Construct(matched, parts) = &pattern.form else {
            return build::variable(&names[0].variable);
        };
        let alike =
            constructors(own).into_iter().filter(|one| one.fields().len() == parts.len() && one != matched);
        let alike = Vec::from_iter(alike);
        let constructor = match self.dice.index(10) {
            0 => self.constructor_of(own).unwrap_or(*matched),
            1..5 if !alike.is_empty() => *self.dice.pick(&alike),
            _ => *matched,
        };
        let mut unused = names.to_vec();
        if self.dice.chance(30) {
            self.dice.shuffle(&mut unused);
        }
        self.assemble(walk, own, constructor, &mut unused)
    }

    /// Each name goes into at most one field. Where there are subtrees to spare, a new node takes some: a rotation.
    fn assemble(
        &mut self,
        walk: &Walk,
        own: &Type,
        constructor: Constructor,
        unused: &mut Vec<Entry>,
    ) -> Term {
        let types = field_types(constructor, own);
        let mut fields = Vec::new();
        for (index, type_) in types.iter().enumerate() {
            let supply = unused.iter().filter(|name| name.type_ == *type_).count();
            let demand = types[index..].iter().filter(|later| *later == type_).count();
            if type_ == own && supply > demand && demand > 1 && self.dice.chance(30) {
                fields.push(self.assemble(walk, own, constructor, unused));
                continue;
            }
            let Some(position) = unused.iter().position(|name| name.type_ == *type_) else {
                fields.push(self.filler(type_));
                continue;
            };
            let name = unused.remove(position);
            let same = build::variable(&name.variable);
            fields.push(match walk.call(&name, walk.carried.clone()) {
                Some(call) if self.dice.chance(80) => call,
                _ if holds_declared(type_) || self.dice.chance(60) => same,
                _ => self.without_calls(|this| this.evolve(same, type_, 2)),
            });
        }
        self.construct(constructor, fields)
    }
}

impl Walk {
    /// The call for a name, if the walk has a function for its type.
    fn call(&self, name: &Entry, carried: Option<Term>) -> Option<Term> {
        let (function, _) = self.functions.iter().find(|(_, type_)| *type_ == name.type_)?;
        let arguments = carried.into_iter().chain([build::variable(&name.variable)]);
        Some(arguments.fold(build::variable(function), build::apply))
    }
}
