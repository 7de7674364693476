//! Cells and arrays: making, reading and writing them, and tying them into cycles.

use super::dice::when;
use super::entry::Entry;
use super::terms::Rule;
use super::{Fragment, Generator};
use crate::language::abt::build::{self, procedure, sequence, variable};
use crate::language::abt::{
    Alternative, Binary, Constructor, Datatype, Declaration, Operator, Procedure, Term, Type, declare,
};

/// An array has at least this many elements, unless the program may fail.
const LEAST_SIZE: u32 = 3;

/// `data ring = End | Link num (ref ring) | Fan (array ring) str`
pub fn ring() -> Datatype {
    let itself = || Type::Data(Datatype::Sibling(0), [].into());
    let alternative = |name: &str, fields| Alternative { name: name.to_owned(), fields, labels: Vec::new() };
    let alternatives = vec![
        alternative("End", Vec::new()),
        alternative("Link", vec![Type::Num, Datatype::Ref.of(itself())]),
        alternative("Fan", vec![Datatype::Array.of(itself()), Type::Str]),
    ];
    declare(&[Declaration { name: "ring".to_owned(), hides: 0, parameters: 0, alternatives }])[0]
}

/// The type of what a cell or an array of this type holds.
pub fn contents(type_: &Type) -> Option<&Type> {
    type_.arguments(Datatype::Ref).or(type_.arguments(Datatype::Array))?.first()
}

fn is_array(type_: &Type) -> bool {
    matches!(type_, Type::Data(Datatype::Array, _))
}

impl Generator {
    pub(super) fn mutable_type(&mut self, contents: Type) -> Type {
        if self.is_full() && self.dice.chance(30) { Datatype::Array } else { Datatype::Ref }.of(contents)
    }

    /// A new cell or array of this type.
    pub(super) fn allocation(&mut self, goal: &Type, size: usize) -> Term {
        let held = contents(goal).expect("it is the type of a cell or an array");
        if !is_array(goal) {
            return procedure(Procedure::Ref, [self.term(held, size.saturating_sub(1))]);
        }
        if self.dice.chance(50) {
            let elements = [(); LEAST_SIZE as usize].map(|()| self.term(held, size / 4));
            let list = elements.into_iter().fold(build::nil(), |tail, head| build::cons(head, tail));
            return procedure(Procedure::ToArray, [list]);
        }
        let length = match self.dice.chance(2 * self.failures) {
            true => self.remainder(size / 2, 5),
            false => build::number(self.dice.between(LEAST_SIZE, 6)),
        };
        procedure(Procedure::Array, [length, self.term(held, size / 2)])
    }

    /// `let r = ref e in body`, for a body that is likely to use it.
    pub(super) fn let_cell(&mut self, goal: &Type, size: usize) -> Term {
        let held = if self.dice.chance(50) { self.base_type() } else { self.some_type() };
        let type_ = self.mutable_type(held);
        let cell = self.allocation(&type_, size / 4);
        self.naming(cell, &type_, |this| this.after_statement(goal, size * 3 / 4))
    }

    /// A term that depends on what a cell in scope holds.
    pub(super) fn use_of_cell(&mut self, goal: &Type, size: usize) -> Term {
        match self
            .choose_entry(|entry| contents(&entry.type_).map_or(0, |held| if held == goal { 4 } else { 1 }))
        {
            Some(entry) => self.observe_cell(variable(&entry.variable), &entry.type_, goal, size),
            None => self.let_cell(goal, size),
        }
    }

    pub(super) fn observe_cell(&mut self, cell: Term, type_: &Type, goal: &Type, size: usize) -> Term {
        let (size, held) = (size.saturating_sub(1), contents(type_).expect("it is a cell or an array"));
        let (seen, of) = match (self.is_full() && self.dice.chance(12), is_array(type_)) {
            (true, true) => (procedure(Procedure::Size, [cell]), &Type::Num),
            (true, false) => (procedure(Procedure::Same, [cell, self.leaf(type_)]), &Type::Bool),
            (false, true) => (procedure(Procedure::Index, [cell, self.index(size / 3)]), held),
            (false, false) => (procedure(Procedure::Deref, [cell]), held),
        };
        self.observe(seen, of, goal, size * 2 / 3)
    }

    /// Stores something, mostly in a cell that has a name, and mostly made from what that held before.
    pub(super) fn assignment(&mut self, size: usize) -> Term {
        let Some(Entry { variable: name, type_, .. }) =
            self.choose_entry(|entry| when(contents(&entry.type_).is_some(), 1))
        else {
            let held = self.base_type();
            let type_ = self.mutable_type(held.clone());
            let cell = self.term(&type_, size / 2);
            let value = self.term(&held, size / 2);
            return self.store(cell, &type_, value, size / 4);
        };
        let held = contents(&type_).expect("it was chosen for that");
        let value = match self.dice.chance(60) {
            true => self.observe_cell(variable(&name), &type_, held, size.max(6)),
            false => self.term(held, size),
        };
        let cell = if self.dice.chance(85) { variable(&name) } else { self.term(&type_, size / 2) };
        self.store(cell, &type_, value, size / 3)
    }

    fn store(&mut self, cell: Term, type_: &Type, value: Term, size: usize) -> Term {
        match self.recipe.fragment {
            Fragment::Bcfae => procedure(Procedure::SetBox, [cell, value]),
            _ if is_array(type_) => procedure(Procedure::Update, [cell, self.index(size), value]),
            _ => procedure(Procedure::Assign, [cell, value]),
        }
    }

    /// `setbox r e`, which gives what it stores.
    pub(super) fn stored_value(&mut self, goal: &Type, size: usize) -> Term {
        let cell = self.term(&Datatype::Ref.of(goal.clone()), size / 4);
        procedure(Procedure::SetBox, [cell, self.term(goal, size * 3 / 4)])
    }

    fn index(&mut self, size: usize) -> Term {
        if self.dice.chance(2 * self.failures) {
            return self.term(&Type::Num, size);
        }
        if self.dice.chance(60) {
            return build::number(self.dice.between(0, LEAST_SIZE - 1));
        }
        let raised = build::binary(Binary::Plus, self.remainder(size, LEAST_SIZE), build::number(LEAST_SIZE));
        build::binary(Binary::Rem, raised, build::number(LEAST_SIZE))
    }

    /// A number that is nearer to 0 than `bound`, on either side.
    pub(super) fn remainder(&mut self, size: usize, bound: u32) -> Term {
        build::binary(Binary::Rem, self.term(&Type::Num, size), build::number(bound))
    }

    pub(super) fn cycle(&mut self, goal: &Type, size: usize) -> Term {
        let rules: [(u32, Rule); 2] =
            [(1, Self::knot), (when(self.datatypes.contains(&ring()), 1), Self::closed_ring)];
        self.dice.weighted(&rules)(self, goal, size)
    }

    /// Landin's knot: `let r = ref (fun _ => e) in (r := fun n => if n <= 0 then e else ... !r (n - 1) ...; !r 3)`
    fn knot(&mut self, goal: &Type, size: usize) -> Term {
        let (cell, turns) = (build::fresh("knot"), self.dice.between(0, 4));
        let call = |argument| build::apply(procedure(Procedure::Deref, [variable(&cell)]), argument);
        let first = self.lambda(&Type::Num, |this| this.leaf(goal));
        let tied = self.lambda(&Type::Num, |this| {
            let counter = variable(&this.newest().variable);
            let is_done = build::binary(Binary::LessEqual, counter.clone(), build::number(0));
            let again = call(build::binary(Binary::Minus, counter, build::number(1)));
            build::operation(
                Operator::If,
                [is_done, this.term(goal, size / 3), this.evolve(again, goal, size / 3)],
            )
        });
        let body =
            sequence(procedure(Procedure::Assign, [variable(&cell), tied]), call(build::number(turns)));
        build::bind(Operator::Let, cell.clone(), procedure(Procedure::Ref, [first]), body)
    }

    /// `let r = ref e in (r := Link n r; body)`, or the same with an array.
    fn closed_ring(&mut self, goal: &Type, size: usize) -> Term {
        let datatype = ring();
        let type_ = self.mutable_type(Type::Data(datatype, [].into()));
        let cell = self.allocation(&type_, size / 4);
        self.naming(cell, &type_, |this| {
            let cell = variable(&this.newest().variable);
            let node = match is_array(&type_) {
                true => build::construct(
                    Constructor { datatype, tag: 2 },
                    vec![cell.clone(), this.term(&Type::Str, 3)],
                ),
                false => build::construct(
                    Constructor { datatype, tag: 1 },
                    vec![this.term(&Type::Num, 3), cell.clone()],
                ),
            };
            sequence(this.store(cell, &type_, node, 1), this.term(goal, size / 2))
        })
    }
}
