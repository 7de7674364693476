//! Values of declared types and of record types: building them, taking a field, and comparing them.
//!
//! A loop that put one tree into two fields would double its printed size at each turn, at no cost in steps. So in a
//! loop only one field gets a tree from outside, and the others get a *filler*, which is made on the spot.

use super::dice::when;
use super::entry::Entry;
use super::functions::Signature;
use super::types::{field_types, function_type, holds_declared, is_comparable, is_record};
use super::{BUDGET, Generator};
use crate::language::abt::build;
use crate::language::abt::{Binary, Constructor, DataKind, Datatype, Operator, Term, Type, Unary};
use crate::language::source::Span;

/// A type whose values all nest deeper than this is taken to have none.
const DEEPEST_FILLER: u32 = 5;

impl Generator {
    /// A constructor of the type, applied to terms.
    pub(super) fn construction(&mut self, goal: &Type, size: usize) -> Term {
        let Some(constructor) = self.constructor_of(goal) else { return self.filler(goal) };
        let fields = field_types(constructor, goal);
        let size = size.saturating_sub(1) / fields.len().max(1);
        let trees = Vec::from_iter((0..fields.len()).filter(|&index| holds_declared(&fields[index])));
        let may_share = is_record(goal) || (self.repeats == 1 && self.dice.chance(60));
        if may_share && !is_record(goal) && !trees.is_empty() {
            // A function that holds this is then too costly to be called in a loop.
            self.spend(BUDGET / 3);
        }
        let open = (!trees.is_empty()).then(|| *self.dice.pick(&trees)).filter(|&open| fields[open] == *goal);
        let field = |(index, type_)| match may_share || open == Some(index) || !trees.contains(&index) {
            true => self.term(type_, size),
            false => self.filler(type_),
        };
        let fields = fields.iter().enumerate().map(field).collect();
        self.construct(constructor, fields)
    }

    /// A constructor of the goal that can be applied here. More often than not it has fields.
    pub(super) fn constructor_of(&mut self, goal: &Type) -> Option<Constructor> {
        let weight = |one: Constructor| when(self.is_inhabited(goal), if one.is_constant() { 1 } else { 4 });
        let choices = Vec::from_iter(constructors(goal).into_iter().map(|one| (weight(one), one)));
        self.dice.try_weighted(&choices)
    }

    /// The fields of a record are often written, and so evaluated, in another order than they print in.
    pub(super) fn construct(&mut self, constructor: Constructor, fields: Vec<Term>) -> Term {
        let mut order = Vec::from_iter(0..fields.len());
        if constructor.kind() == DataKind::Record && self.dice.chance(50) {
            self.dice.shuffle(&mut order);
        }
        match order.is_sorted() {
            true => build::construct(constructor, fields),
            false => Term::new(Operator::Shuffle(constructor, order.into()), fields, Span::NOWHERE),
        }
    }

    /// A value that nests as little as its type allows, and holds no value of a declared type from outside.
    pub(super) fn filler(&mut self, goal: &Type) -> Term {
        match goal {
            Type::Data(Datatype::List, _) if holds_declared(goal) => build::nil(),
            Type::Arrow(from, to) if holds_declared(to) => self.lambda(from, |this| this.filler(to)),
            Type::Data(..) if holds_declared(goal) || is_record(goal) => {
                let lowest = (0..DEEPEST_FILLER).find_map(|depth| {
                    let mut fitting = constructors(goal);
                    fitting.retain(|&one| field_types(one, goal).iter().all(|field| has_value(field, depth)));
                    (!fitting.is_empty()).then_some(fitting)
                });
                let Some(lowest) = lowest else { return build::error() };
                let constructor = *self.dice.pick(&lowest);
                let fields = field_types(constructor, goal).iter().map(|field| self.filler(field)).collect();
                self.construct(constructor, fields)
            }
            _ => self.leaf(goal),
        }
    }

    /// A value of the same type that is made from `term`: a node on top of it, or the same with fields changed.
    pub(super) fn evolve_data(&mut self, term: Term, type_: &Type, size: usize) -> Term {
        let holds_its_like = |one| when(field_types(one, type_).contains(type_), 1);
        let links = Vec::from_iter(constructors(type_).into_iter().map(|one| (holds_its_like(one), one)));
        match self.dice.try_weighted(&links) {
            _ if !self.is_inhabited(type_) => term,
            Some(link) if self.dice.chance(80) => {
                let types = field_types(link, type_);
                let places = Vec::from_iter((0..types.len()).filter(|&index| types[index] == *type_));
                let mut fields = Vec::from_iter(types.iter().map(|field| self.filler(field)));
                fields[*self.dice.pick(&places)] = term;
                build::construct(link, fields)
            }
            _ => self.rebuilt(term, type_, size),
        }
    }

    /// `(record : {a : ?, b : ?}).a`. A label alone does not tell the checker which record type is meant.
    pub(super) fn select(&mut self, record: Term, type_: &Type, index: usize) -> Term {
        let label = constructors(type_)[0].row().labels[index].clone();
        let annotation = self.annotation(type_).unwrap_or_else(|| type_.map_parts(|_| Type::Hole));
        build::operation(Operator::Select(label), [build::operation(Operator::Ascribe(annotation), [record])])
    }

    /// A field of a record that is computed on the spot.
    pub(super) fn selection(&mut self, goal: &Type, size: usize) -> Term {
        let datatype = self.record().datatype;
        let mut fields = Vec::from_iter((0..datatype.row().parameters).map(|_| self.base_type()));
        if fields.is_empty() {
            return self.term(goal, size);
        }
        let index = self.dice.index(fields.len());
        fields[index] = goal.clone();
        let type_ = Type::Data(datatype, fields.into());
        let record = self.term(&type_, size - 1);
        self.select(record, &type_, index)
    }

    /// A term of type `goal` that depends on `term`, which is a record or of a declared type.
    pub(super) fn observe_data(&mut self, term: Term, type_: &Type, goal: &Type, size: usize) -> Term {
        let parts = type_.parts();
        if is_record(type_) && !parts.is_empty() && self.dice.chance(65) {
            let fitting = parts.iter().position(|part| *part == goal);
            let index = fitting.unwrap_or_else(|| self.dice.index(parts.len()));
            let field = self.select(term, type_, index);
            return self.observe(field, parts[index], goal, size.saturating_sub(2));
        }
        if is_comparable(type_) && self.has_data() && self.dice.chance(20) {
            let other = self.term(type_, size / 2);
            return self.observe_order(term, other, goal, size / 2);
        }
        self.matching(term, type_, goal, size)
    }

    /// `==`, `!=` or `compare` on any type that allows them. The operands are often alike, so that it looks deep.
    pub(super) fn comparison(&mut self, goal: &Type, size: usize) -> Term {
        let type_ = self.comparable_type();
        let one = self.term(&type_, size / 3);
        let other = match self.dice.index(4) {
            0 => one.clone(),
            1 => self.evolve(one.clone(), &type_, 2),
            _ => self.term(&type_, size / 3),
        };
        self.observe_order(one, other, goal, size / 3)
    }

    fn observe_order(&mut self, one: Term, other: Term, goal: &Type, size: usize) -> Term {
        let orders = if *goal == Type::Bool { 1 } else { 5 };
        let operator =
            self.dice.weighted(&[(3, Binary::Equal), (1, Binary::NotEqual), (orders, Binary::Compare)]);
        let found = if operator == Binary::Compare { Type::Num } else { Type::Bool };
        let compared = self.either_order(operator, one, other);
        self.observe(compared, &found, goal, size)
    }

    /// `fun (a : ''a) (b : ''a) => ... a == b ...`, whose code must serve for every type that it is used at.
    pub(super) fn comparing_function(&mut self, goal: Option<&Type>, size: usize) -> (Entry, Term) {
        self.type_variables += 1;
        let unknown = Type::Comparable(self.type_variables);
        let signature = Signature { quantified: vec![self.type_variables], parameters: vec![unknown; 2] };
        let result = self.result_type(&signature, goal);
        let type_ = function_type(&signature.parameters, &result);
        let name = self.name(&type_);
        let parameters = self.declare_parameters(&signature);
        let [one, other] = [0, 1].map(|index| build::variable(&parameters[index].0));
        let body = self.observe_order(one, other, &result, size / 2);
        let function = self.abstract_over(parameters, body);
        (Entry { quantified: signature.quantified, ..Entry::new(name, type_) }, function)
    }

    /// A term that depends on the characters of a string.
    pub(super) fn explosion(&mut self, goal: &Type, size: usize) -> Term {
        let characters = build::unary(Unary::Explode, self.term(&Type::Str, size / 2));
        self.observe(characters, &Type::list(Type::Str), goal, size / 2)
    }
}

/// The constructors of a datatype. Other types have none.
pub fn constructors(type_: &Type) -> Vec<Constructor> {
    if let Type::Data(datatype, _) = type_ { datatype.constructors().collect() } else { Vec::new() }
}

/// Whether the type has a value in which declared constructors nest at most `depth` deep.
fn has_value(type_: &Type, depth: u32) -> bool {
    match type_ {
        Type::Arrow(_, to) => has_value(to, depth),
        Type::Data(Datatype::List, _) => true,
        Type::Data(datatype, _) if datatype.row().kind == DataKind::Declared => {
            let fits = |one| field_types(one, type_).iter().all(|field| has_value(field, depth - 1));
            depth > 0 && datatype.constructors().any(fits)
        }
        _ => type_.parts().into_iter().all(|part| has_value(part, depth)),
    }
}
