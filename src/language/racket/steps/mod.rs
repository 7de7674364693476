//! Traces in the student's own text, which step over the library.
//!
//! The program is run as it always is, but each expression that the student has written reports when it starts, and what
//! it gives (`marking.rs`). The steps are then read off those reports (`replay.rs`). DrRacket's stepper works so too.

mod marking;
mod replay;
mod text;

pub use marking::Marker;
pub use replay::replay;

use super::syntax::Syntax;
use crate::language::source::Span;

/// An expression that reports.
#[derive(Clone)]
pub struct Site {
    syntax: Syntax,
    role: Role,
    /// For each value that it reports as it starts, the places where it mentions that variable.
    mentions: Vec<Vec<Span>>,
    /// The name that it defines at the top of a file.
    defines: Option<String>,
    sort: Sort,
}

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    /// A `lambda`, whose text stands for its value.
    Function,
    /// A call of the library is one step, even if it calls the program's functions.
    LibraryCall,
    Other,
}

/// What an expression is to the nearest one around it at run time.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// Its value takes its place in the other.
    Operand,
    /// It takes the place of the other, as a branch does that of an `if`.
    Result,
    /// The body of a function. It is the result of a call, unless the library has called it.
    Body,
    /// A form such as `test` has delayed it. It is a result, or else an operand.
    Delayed,
}
