//! What the compact translation keeps of a huge function: its frame, and the pieces that share it.

use std::rc::Rc;

use cranelift_codegen::ir::{StackSlot, Value};
use rustc_hash::FxHashMap;

use crate::compiler::anf::{Body, Count, Label, Step, Var};

/// A part of a huge function that is compiled by itself.
#[derive(Clone)]
pub struct Piece<'a> {
    pub contents: Contents<'a>,
    pub layout: Rc<Layout<'a>>,
}

#[derive(Clone)]
pub enum Contents<'a> {
    Run(&'a [Step<Count>]),
    /// With the joins outside it that it jumps to.
    Nest(&'a Body<Count>, Vec<Label>),
}

/// Where a huge function's variables are in its frame, and which of them each join binds.
pub struct Layout<'a> {
    pub offsets: FxHashMap<Var, usize>,
    pub joins: FxHashMap<Label, &'a [Var]>,
    /// The bodies that are to be pieces, with the joins outside them that they jump to.
    pub nests: FxHashMap<*const Body<Count>, Vec<Label>>,
}

pub struct Frame<'u> {
    pub base: Base,
    pub layout: Rc<Layout<'u>>,
}

#[derive(Clone, Copy)]
pub enum Base {
    Own(StackSlot),
    /// In a piece, the argument.
    Given(Value),
}
