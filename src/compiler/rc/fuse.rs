//! Fusing counts (Perceus's drop specialisation): a field's `dup` is put off while its cell keeps it alive.
//! As in that paper, a *cell* here is a constructor's object, and not what `ref` makes.
//!
//! If the field is dropped first, both counts go. If the cell is, the two become one `open`, which for a
//! unique cell changes no count at all.
//!
//! ```text
//! x = xs[0]; dup x      ⟹     x = xs[0]
//! r = xs[1]; dup r            r = xs[1]
//! drop xs                     open xs (keep x, keep r)
//! ```
//!
//! A `dup` that is owed is written before any step that consumes the field or its cell, and before the body is
//! left. So wherever a count could reach zero or be tested for one, it is what it would have been. A write cannot
//! free the field meanwhile, nor can the collector, since its cell is still held by a variable.

use std::mem;

use rustc_hash::FxHashSet;

use super::uses::Uses;
use crate::compiler::anf::{
    Atom, Body, Count, End, FieldAction, Holding, Label, Operation, Program, Step, Threshold, Var,
};
use crate::language::abt::{Constructor, Field};

/// A variable that holds a field of a live cell.
#[derive(Clone, Copy)]
struct HeldField {
    var: Var,
    cell: Var,
    /// The constructor that built the cell.
    constructor: Constructor,
    /// The field's position in `cell`. It is `None` if the field belonged to an inner cell that has gone, and which
    /// `cell` kept alive.
    index: Option<usize>,
    /// Whether the field's `dup` has been postponed.
    owed: bool,
}

pub fn fuse(program: &mut Program<Count>) {
    for id in Vec::from_iter(program.functions.keys().copied()) {
        program.edit(id, |program, body| Fuser { program, fields: Vec::new(), steps: Vec::new() }.body(body));
    }
}

struct Fuser<'a> {
    program: &'a Program<Count>,
    fields: Vec<HeldField>,
    steps: Vec<Step<Count>>,
}

impl Fuser<'_> {
    fn body(mut self, body: &mut Body<Count>) {
        let mut steps = mem::take(&mut body.steps).into_iter().peekable();
        while let Some(mut step) = steps.next() {
            match &mut step {
                Step::Let(var, Operation::Field(Atom::Var(cell), field), _)
                    if self.fields.len() < self.most_fields()
                        && self.may_open(field.constructor)
                        && self.program.names.holding(*var) != Holding::Borrowed =>
                {
                    let owed = steps.next_if_eq(&Step::Count(Count::Dup(*var))).is_some();
                    self.fields.push(HeldField {
                        var: *var,
                        cell: *cell,
                        constructor: field.constructor,
                        index: Some(field.index),
                        owed,
                    });
                }
                Step::Count(Count::Drop(first)) => {
                    let mut dropped = vec![*first];
                    while let Some(Step::Count(Count::Drop(var))) =
                        steps.next_if(|step| matches!(step, Step::Count(Count::Drop(_))))
                    {
                        dropped.push(var);
                    }
                    dropped.retain(|var| !self.cancel(*var));
                    dropped.into_iter().for_each(|var| self.drop(var));
                    continue;
                }
                Step::Join(label, _, inner) => self.join(*label, inner),
                _ => {
                    let consumed = Uses::of_step(&step, self.program).consumed;
                    self.settle(|field| {
                        consumed.contains(&field.var.into()) || consumed.contains(&field.cell.into())
                    });
                }
            }
            self.steps.push(step);
        }
        match &mut body.end {
            End::Branch(_, branches, _) => {
                branches.iter_mut().for_each(|branch| self.inner(self.fields.clone()).body(branch))
            }
            End::Error(_) => {}
            _ => self.settle(|_| true),
        }
        body.steps = self.steps;
    }

    /// A postponed `dup` is carried past a join that does nothing to the field or its cell. Otherwise it is written
    /// before each jump.
    fn join(&mut self, label: Label, inner: &mut Body<Count>) {
        if !self.fields.iter().any(|field| field.owed) || inner.bodies().nth(self.most_fields()).is_some() {
            self.settle(|_| true);
            return self.inner(self.fields.clone()).body(inner);
        }
        let mut touched = FxHashSet::default();
        let mut labels = vec![label];
        for step in inner.all_steps() {
            match step {
                Step::Count(count) => touched.extend(count.operands()),
                Step::Join(label, ..) => labels.push(*label),
                _ => touched.extend(Uses::of_step(step, self.program).consumed),
            }
        }
        inner.all_ends().for_each(|end| touched.extend(Uses::of_end(end, self.program).consumed));
        let leaves = inner.all_ends().any(|end| matches!(end, End::Jump(to, _) if !labels.contains(to)));
        let is_touched = |field: &HeldField| {
            leaves || touched.contains(&field.var.into()) || touched.contains(&field.cell.into())
        };
        // A field whose `dup` stays postponed must not lose any of the cells that keep it alive, directly or
        // indirectly.
        let is_settled_inside = self.fields.iter().any(|field| field.owed && is_touched(field));
        let mut inside = self.fields.clone();
        let free_of_debt = if is_settled_inside { &mut self.fields } else { &mut inside };
        free_of_debt.iter_mut().for_each(|field| field.owed = false);
        self.inner(inside).body(inner);
    }

    /// The number of fields that are remembered, which is bounded so that the pass stays linear.
    fn most_fields(&self) -> usize {
        self.program.thresholds[Threshold::Fields]
    }

    /// An `open` spells out what becomes of every field, and each branch may need one. A wide cell is just dropped.
    fn may_open(&self, constructor: Constructor) -> bool {
        constructor.fields().len() <= self.most_fields()
    }

    fn inner(&self, fields: Vec<HeldField>) -> Self {
        Fuser { program: self.program, fields, steps: Vec::new() }
    }

    /// Cancels a drop against the variable's own dup, if that is still owed.
    fn cancel(&mut self, var: Var) -> bool {
        let Some(at) = self.fields.iter().position(|field| field.var == var && field.owed) else {
            return false;
        };
        let keeper = self.fields.remove(at);
        for field in self.fields.iter_mut().filter(|field| field.cell == var) {
            *field = HeldField { cell: keeper.cell, constructor: keeper.constructor, index: None, ..*field };
        }
        true
    }

    /// Drops a variable, or opens it if it is known to be a cell.
    fn drop(&mut self, cell: Var) {
        let Some(constructor) =
            self.fields.iter().find(|field| field.cell == cell).map(|field| field.constructor)
        else {
            return self.steps.push(Step::Count(Count::Drop(cell)));
        };
        let unread = |field: Field| {
            if self.program.names.is_plain_field(field) { FieldAction::Plain } else { FieldAction::Dropped }
        };
        let mut actions = Vec::from_iter(constructor.fields().map(unread));
        for field in
            self.fields.iter_mut().filter(|field| field.cell == cell && field.constructor == constructor)
        {
            match field.index {
                Some(index) if Atom::Var(field.var).is_plain(&self.program.names) => {
                    actions[index] = FieldAction::Kept(field.var)
                }
                Some(index) if field.owed && actions[index] == FieldAction::Dropped => {
                    actions[index] = FieldAction::Kept(field.var);
                    field.owed = false;
                }
                _ => {}
            }
        }
        self.settle(|field| field.cell == cell);
        self.fields.retain(|field| field.cell != cell);
        self.steps.push(Step::Count(Count::Open { cell, fields: actions, spare: None }));
    }

    /// Writes the dups that are owed for these fields.
    fn settle(&mut self, is_due: impl Fn(&HeldField) -> bool) {
        for field in self.fields.iter_mut().filter(|field| field.owed && is_due(field)) {
            field.owed = false;
            self.steps.push(Step::Count(Count::Dup(field.var)));
        }
    }
}
