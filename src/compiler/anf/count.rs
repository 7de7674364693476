//! The steps that only a counted program has, and who owns what.
//!
//! An operand is either *consumed*, when the step takes over one reference to it, or only *read*. Calls,
//! constructions, jumps, returns and `force` consume; tests, arithmetic and projections read.

use std::fmt::Debug;

use super::{Atom, Callee, Effect, End, Operation, Program, Shape, Step, Var};

/// Has no values, so a `Step<Uncounted>` cannot be a `Step::Count`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Uncounted {}

#[derive(Clone, Debug, PartialEq)]
pub enum Count {
    Dup(Var),
    Drop(Var),
    /// Drops a pair or list cell and takes over some of its fields. If the cell was unique, those need no
    /// counting at all. With `spare`, leaves an empty cell for `Reuse`: this one if it was unique.
    Open {
        cell: Var,
        fields: [Fate; 2],
        spare: Option<Var>,
    },
    /// A function's first step: an empty closure with room for this many values. It is the closure through which
    /// the function was called, if that has died.
    Spare {
        var: Var,
        captured: usize,
    },
    /// A construction in a spare object.
    Reuse {
        var: Var,
        spare: Var,
        shape: Shape,
        fields: Vec<Atom>,
    },
    /// Gives back a spare object that was not needed.
    Free(Var, Room),
}

/// What fits in a spare object.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Room {
    Cell,
    Closure { captured: usize },
}

impl Room {
    /// The room that a construction needs, if it is of a kind that can reuse any.
    pub fn of(shape: Shape, fields: &[Atom]) -> Option<Room> {
        match shape {
            Shape::Pair | Shape::Cons => Some(Room::Cell),
            Shape::Closure(_) if !fields.is_empty() => Some(Room::Closure { captured: fields.len() }),
            Shape::Closure(_) | Shape::Thunk(_) => None,
        }
    }
}

/// What becomes of a field when its cell is opened.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fate {
    /// This variable, which holds the field, now owns a reference.
    Kept(Var),
    Dropped,
    /// It is no pointer.
    Plain,
}

/// How a variable holds its value. Until counts are inserted, all are `Owned`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holding {
    /// It has a reference, which must be consumed or dropped once on every path.
    Owned,
    /// Something that outlives this call keeps the value alive.
    Borrowed,
    /// It is never a pointer.
    Plain,
}

/// What code that serves both kinds of program needs to know.
pub trait Counting: Clone + Debug + PartialEq {
    const COUNTED: bool;

    fn count(&self) -> &Count;
}

impl Counting for Uncounted {
    const COUNTED: bool = false;

    fn count(&self) -> &Count {
        match *self {}
    }
}

impl Counting for Count {
    const COUNTED: bool = true;

    fn count(&self) -> &Count {
        self
    }
}

impl Count {
    pub fn operands(&self) -> Vec<Atom> {
        match *self {
            Count::Dup(var) | Count::Drop(var) | Count::Free(var, _) => vec![var.into()],
            Count::Spare { .. } => Vec::new(),
            Count::Open { cell, fields, .. } => {
                let kept = fields
                    .into_iter()
                    .filter_map(|fate| if let Fate::Kept(var) = fate { Some(var) } else { None });
                kept.chain([cell]).map(Atom::from).collect()
            }
            Count::Reuse { spare, ref fields, .. } => [&[spare.into()], &fields[..]].concat(),
        }
    }

    pub fn bound(&self) -> &[Var] {
        match self {
            Count::Open { spare, .. } => spare.as_slice(),
            Count::Spare { var, .. } | Count::Reuse { var, .. } => std::slice::from_ref(var),
            Count::Dup(_) | Count::Drop(_) | Count::Free(..) => &[],
        }
    }
}

/// The operands of one step, by what it does with them.
#[derive(Default)]
pub struct Uses {
    pub consumed: Vec<Atom>,
    pub read: Vec<Atom>,
}

impl<C: Counting> Program<C> {
    pub fn uses<D: Counting>(&self, step: &Step<D>) -> Uses {
        let (consumed, read) = match step {
            Step::Call(_, call) => return self.uses_of_call(call.callee, &call.arguments),
            Step::Let(_, Operation::Concatenate([left, right]), _) => (vec![*left], vec![*right]),
            Step::Do(Effect::Fill([hole, value]), _) => (vec![*value], vec![*hole]),
            Step::Let(_, Operation::Construct(..) | Operation::Force(_), _)
            | Step::Do(Effect::SetGlobal(..), _) => (step.operands().collect(), Vec::new()),
            _ => (Vec::new(), step.operands().collect()),
        };
        Uses { consumed, read }
    }

    pub fn uses_at<D>(&self, end: &End<D>) -> Uses {
        match end {
            End::TailCall(call) => self.uses_of_call(call.callee, &call.arguments),
            End::If(test, ..) => Uses { consumed: Vec::new(), read: test.1.to_vec() },
            _ => Uses { consumed: end.operands().collect(), read: Vec::new() },
        }
    }

    fn uses_of_call(&self, callee: Callee, arguments: &[Atom]) -> Uses {
        let mut uses = Uses::default();
        match callee {
            Callee::Unknown(closure) => uses.consumed.extend([closure].iter().chain(arguments)),
            Callee::Known(function) => {
                for (parameter, argument) in self.functions[&function].parameters.iter().zip(arguments) {
                    let is_read = self.names.holding(*parameter) == Holding::Borrowed;
                    if is_read { &mut uses.read } else { &mut uses.consumed }.push(*argument);
                }
            }
        }
        uses
    }
}
