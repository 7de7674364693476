//! The steps that only a counted program has.

use std::fmt::Debug;
use std::slice;

use super::ir::{Atom, Shape, Uncounted};
use super::names::Var;
use crate::runtime::layout::word;

/// `rc::insert` writes the first two. The passes that improve on its work write the others.
#[derive(Clone, Debug, PartialEq)]
pub enum Count {
    Dup(Var),
    Drop(Var),
    /// Drops a constructor's object and takes over some of its fields. If the object was unique, those need no
    /// counting at all. With `spare`, leaves an empty object for `Reuse`: this one if it was unique.
    Open {
        cell: Var,
        fields: Vec<FieldAction>,
        spare: Option<Var>,
    },
    /// A function's first step: an empty object. It is the closure through which the function was called, if
    /// that has died.
    Spare(Var, ObjectSize),
    /// A construction in a spare object.
    Reuse {
        var: Var,
        spare: Var,
        shape: Shape,
        fields: Vec<Atom>,
    },
    /// Gives back a spare object that was not needed.
    Free(Var, ObjectSize),
    Spill(Spill),
}

/// The size of an object, in words.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ObjectSize(pub usize);

impl ObjectSize {
    pub fn of(shape: Shape, fields: usize) -> ObjectSize {
        match shape {
            Shape::Data(_) => ObjectSize::of_data(fields),
            Shape::Closure(_) | Shape::Thunk(_) => ObjectSize(word::CAPTURED + fields),
        }
    }

    pub fn of_data(fields: usize) -> ObjectSize {
        ObjectSize(word::FIELDS + fields)
    }
}

/// What becomes of a field when its object is opened.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FieldAction {
    /// This variable, which holds the field, now owns a reference, if it needs one.
    Kept(Var),
    Dropped,
    /// No variable holds it, and it is no pointer.
    Plain,
}

/// How the pieces of a huge function share its variables. They are only moved, so no count changes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Spill {
    /// Sets aside this many places, on top of those of the calls in progress.
    Enter(usize),
    Save(usize, Atom),
    /// Brings a variable of another piece into scope.
    Restore(Var, usize),
    Leave(usize),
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
            Count::Open { cell, ref fields, .. } => {
                let kept = fields
                    .iter()
                    .filter_map(|action| if let FieldAction::Kept(var) = action { Some(*var) } else { None });
                kept.chain([cell]).map(Atom::from).collect()
            }
            Count::Reuse { spare, ref fields, .. } => [&[spare.into()], &fields[..]].concat(),
            Count::Spill(Spill::Save(_, atom)) => vec![atom],
            Count::Spare(..) | Count::Spill(_) => Vec::new(),
        }
    }

    pub fn bound(&self) -> &[Var] {
        match self {
            Count::Open { spare, .. } => spare.as_slice(),
            Count::Spare(var, _) | Count::Reuse { var, .. } | Count::Spill(Spill::Restore(var, _)) => {
                slice::from_ref(var)
            }
            Count::Dup(_) | Count::Drop(_) | Count::Free(..) | Count::Spill(_) => &[],
        }
    }
}
