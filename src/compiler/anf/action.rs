//! Actions: the operations that change the world or look at it.
//!
//! Two equal actions may give different results, and one may change what another gives. So no action is *total*, and a
//! pass must keep each, once, in its order among the others and among the calls. None can fail: lowering tests
//! beforehand for what could go wrong.

use crate::runtime::routines::Routine;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// A new cell, which takes over its operand.
    NewCell,
    /// A size that is not negative, and the value of every element.
    NewArray,
    ArrayOfList,
    /// A cell, or an array and an index within it. The result has a reference of its own, since a later write may free
    /// what it gave.
    Read,
    /// The same operands and then a value, which it takes over. It drops the old value.
    Write,

    /// Writes a string.
    Output,
    OutputError,
    /// Gives a `Reading` as a number. If that is a line, `Line` then gives its text.
    ReadLine,
    Line,

    /// Applies a closure to `()`. If that fails, the result means nothing, and `HasFailed` gives `true` until `Catch`
    /// has given the failure's text.
    Try,
    HasFailed,
    Catch,

    // `handlers.rs` puts these in the place of `Try`.
    BeginTry,
    EndTry,
    /// If a `try` is running, starts a failure with this text. Gives whether it did.
    Raise,
    RaiseDivision,
}

impl Action {
    pub fn name(self) -> &'static str {
        match self {
            Action::NewCell => "new cell",
            Action::NewArray => "new array",
            Action::ArrayOfList => "array of",
            Action::Read => "read",
            Action::Write => "write",
            Action::Output => "output",
            Action::OutputError => "output error",
            Action::ReadLine => "read line",
            Action::Line => "line",
            Action::Try => "try",
            Action::HasFailed => "has failed",
            Action::Catch => "catch",
            Action::BeginTry => "begin try",
            Action::EndTry => "end try",
            Action::Raise => "raise",
            Action::RaiseDivision => "raise division by zero",
        }
    }

    pub fn takes(self, operands: usize) -> bool {
        match self {
            Action::ReadLine | Action::Line | Action::HasFailed | Action::Catch => operands == 0,
            Action::BeginTry | Action::EndTry | Action::RaiseDivision => operands == 0,
            Action::NewCell | Action::ArrayOfList | Action::Try | Action::Raise => operands == 1,
            Action::Output | Action::OutputError => operands == 1,
            Action::NewArray => operands == 2,
            Action::Read => matches!(operands, 1 | 2),
            Action::Write => matches!(operands, 2 | 3),
        }
    }

    /// Whether it takes over the reference of its last operand. It only reads the others.
    pub fn consumes_last(self) -> bool {
        matches!(self, Action::NewCell | Action::Write | Action::Try)
    }

    /// Whether its result is never a pointer.
    pub fn gives_plain(self) -> bool {
        match self {
            Action::NewCell | Action::NewArray | Action::ArrayOfList | Action::Read => false,
            Action::Line | Action::Try | Action::Catch => false,
            Action::Write | Action::Output | Action::OutputError | Action::ReadLine | Action::HasFailed => {
                true
            }
            Action::BeginTry | Action::EndTry | Action::Raise | Action::RaiseDivision => true,
        }
    }

    /// The routine that does it, unless it has code inline.
    pub fn routine(self) -> Option<Routine> {
        Some(match self {
            Action::NewArray => Routine::NewArray,
            Action::ArrayOfList => Routine::ArrayOfList,
            Action::Output => Routine::Output,
            Action::OutputError => Routine::OutputError,
            Action::ReadLine => Routine::ReadLine,
            Action::Line => Routine::Line,
            Action::Catch => Routine::Catch,
            Action::Raise => Routine::Raise,
            Action::RaiseDivision => Routine::RaiseDivision,
            Action::NewCell | Action::Read | Action::Write => return None,
            Action::Try | Action::HasFailed | Action::BeginTry | Action::EndTry => return None,
        })
    }
}
