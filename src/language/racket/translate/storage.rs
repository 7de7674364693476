//! How the variables of a program are defined and kept.

use crate::language::abt::Variable;
use crate::language::racket::tree::{Blame, Expression};

/// How a variable is kept, unless it is simply a core variable of the type `dynamic`.
#[derive(Clone)]
pub enum Storage {
    /// `set!` assigns it.
    Cell,
    /// A cell that holds `None` until the definition has run.
    Checked,
    Function(Known),
}

/// A definition or an expression of a block.
pub struct Step {
    pub variable: Option<Variable>,
    pub value: Expression,
    /// If the value is printed, the text after it.
    pub shown: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Level {
    Top,
    Local,
}

/// A function that is always the value of its variable.
#[derive(Clone)]
pub struct Known {
    pub arity: Arity,
    pub blame: Blame,
    pub stamp: Stamp,
}

#[derive(Clone, Copy)]
pub struct Arity {
    pub least: usize,
    pub most: Option<usize>,
}

#[derive(Clone)]
pub enum Stamp {
    Constant(isize),
    /// A local function needs a new stamp each time that it is defined, if it is ever used as a value.
    Local(Option<Variable>),
}
