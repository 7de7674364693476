//! The types of the intermediate language. `C` is [`Uncounted`] until reference counts are inserted.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Holding, Thresholds, Uncounted};
use crate::language::abt::Literal;
use crate::language::source::Span;
pub use crate::runtime::routines::Primitive;

#[derive(Clone, Debug, PartialEq)]
pub struct Program<C = Uncounted> {
    pub functions: BTreeMap<FunctionId, Function<C>>,
    pub globals: Vec<Global>,
    pub names: Names,
    pub numbers: Numbers,
    pub thresholds: Thresholds,
}

/// What a version of the program may assume.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numbers {
    Any,
    /// Every number fits in a word. An operation whose result does not gives up the whole run.
    Small,
}

/// A value that lasts for the whole run.
#[derive(Clone, Debug, PartialEq)]
pub enum Global {
    /// The program's next input.
    Input,
    /// A string or a big number.
    Literal(Literal),
    /// A top-level definition that functions use.
    Definition,
    /// At the prompt, a global of an earlier entry.
    Earlier,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Function<C = Uncounted> {
    pub parameters: Vec<Var>,
    /// How many values it returns: one, unless an optimisation has changed that.
    pub results: usize,
    pub body: Body<C>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Body<C = Uncounted> {
    pub steps: Vec<Step<C>>,
    pub end: End<C>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Step<C = Uncounted> {
    Let(Var, Operation, Span),
    Call(Vec<Var>, Call),
    /// A join point: runs the body, and goes on with the next step when that jumps to the label.
    Join(Label, Vec<Var>, Body<C>),
    Do(Effect, Span),
    Count(C),
}

#[derive(Clone, Debug, PartialEq)]
pub enum End<C = Uncounted> {
    Return(Vec<Atom>),
    TailCall(Call),
    Jump(Label, Vec<Atom>),
    If(Test, Box<[Body<C>; 2]>, Span),
    Error(Span),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Var(Var),
    /// A number that fits in a word.
    Small(i64),
    Bool(bool),
    Nil,
    /// Stands as the tail of a new list cell until [`Effect::Fill`] puts the real one there.
    Unfilled,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    Arithmetic(Arithmetic, [Atom; 2], Check),
    Compare(Test),
    Concatenate([Atom; 2]),
    Length(Atom),
    /// A function of the runtime that only reads its operands, and cannot fail.
    Primitive(Primitive, Vec<Atom>),
    Construct(Shape, Vec<Atom>),
    /// Part 0 or 1 of a pair or a list cell.
    Field(Atom, usize),
    /// The value of a thunk. Anything else is its own value.
    Force(Atom),
    Global(Slot),
    /// Whether a value is a pair or a list cell.
    IsCell(Atom),
    /// Whether it is neither a thunk nor a number of more than a few words, so that arithmetic on it is quick.
    IsShort(Atom),
    /// Whether the run that met a big number had printed this item.
    IsPrinted(u32),
    /// The place of a new list cell's tail, for [`Effect::Fill`].
    Hole(Atom),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Check {
    Needed,
    /// The operands and the result are small; in a division, neither operand is negative, nor the divisor 0.
    Needless,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Pair,
    Cons,
    /// The function with its first arguments, waiting for the rest.
    Closure(FunctionId),
    /// The function with all its arguments, waiting to be forced.
    Thunk(FunctionId),
}

/// Conditionals test a boolean as `b == true`, and a list as `xs == []`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Test(pub Comparison, pub [Atom; 2]);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub callee: Callee,
    pub arguments: Vec<Atom>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Callee {
    /// Given exactly its arguments.
    Known(FunctionId),
    /// A closure, given from one to [`MOST_ARGUMENTS`] arguments, whatever number it waits for.
    Unknown(Atom),
}

pub const MOST_ARGUMENTS: usize = crate::runtime::layout::ENTRIES;

#[derive(Clone, Debug, PartialEq)]
pub enum Effect {
    /// The number of the item; its value, and its type in the form that the runtime's printer reads.
    Print(u32, [Atom; 2]),
    SetGlobal(Slot, Atom),
    /// A hole, and what to put there.
    Fill([Atom; 2]),
}

/// Each is bound once in the whole program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionId(u32);

/// An index into [`Program::globals`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot(pub usize);

impl FunctionId {
    /// The program's items. It has no parameters and no results.
    pub const MAIN: FunctionId = FunctionId(0);
}

/// The supply of fresh variables, labels and functions, and what each is called.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Names {
    vars: Vec<(Option<Arc<str>>, Holding)>,
    functions: Vec<Arc<str>>,
    labels: u32,
}

impl Names {
    pub fn var(&mut self) -> Var {
        self.vars.push((None, Holding::Owned));
        Var(self.vars.len() as u32 - 1)
    }

    /// A fresh variable with the same name.
    pub fn var_like(&mut self, model: Var) -> Var {
        self.vars.push(self.vars[model.0 as usize].clone());
        Var(self.vars.len() as u32 - 1)
    }

    /// Gives a variable the user's name for it, unless it has one.
    pub fn call(&mut self, var: Var, name: &str) {
        self.vars[var.0 as usize].0.get_or_insert_with(|| name.into());
    }

    pub fn of_var(&self, var: Var) -> Option<&str> {
        self.vars[var.0 as usize].0.as_deref()
    }

    pub fn holding(&self, var: Var) -> Holding {
        self.vars[var.0 as usize].1
    }

    pub fn hold(&mut self, var: Var, holding: Holding) {
        self.vars[var.0 as usize].1 = holding;
    }

    /// Whether an atom is never a pointer.
    pub fn is_plain(&self, atom: Atom) -> bool {
        atom.var().is_none_or(|var| self.holding(var) == Holding::Plain)
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels)
    }

    pub fn function(&mut self, name: &str) -> FunctionId {
        self.functions.push(name.into());
        FunctionId(self.functions.len() as u32 - 1)
    }

    /// A fresh function named after another: `map` gives `map_into`.
    pub fn function_like(&mut self, model: FunctionId, suffix: &str) -> FunctionId {
        let name = &self.functions[model.0 as usize];
        self.function(&if name.ends_with(suffix) { name.to_string() } else { format!("{name}{suffix}") })
    }

    /// A name that no other function has: `map.3`.
    pub fn of_function(&self, function: FunctionId) -> String {
        format!("{}.{}", self.functions[function.0 as usize], function.0)
    }
}

impl Atom {
    pub fn var(self) -> Option<Var> {
        match self {
            Atom::Var(var) => Some(var),
            _ => None,
        }
    }

    /// The atom for a number, if it is small.
    pub fn small(number: impl TryInto<i64>) -> Option<Atom> {
        let number = number.try_into().ok()?;
        crate::runtime::layout::Value::small(number).map(|_| Atom::Small(number))
    }
}

impl From<Var> for Atom {
    fn from(var: Var) -> Atom {
        Atom::Var(var)
    }
}

impl Comparison {
    pub fn holds(self, ordering: std::cmp::Ordering) -> bool {
        match self {
            Comparison::Equal => ordering.is_eq(),
            Comparison::NotEqual => ordering.is_ne(),
            Comparison::Less => ordering.is_lt(),
            Comparison::LessEqual => ordering.is_le(),
            Comparison::Greater => ordering.is_gt(),
            Comparison::GreaterEqual => ordering.is_ge(),
        }
    }

    pub fn negated(self) -> Comparison {
        match self {
            Comparison::Equal => Comparison::NotEqual,
            Comparison::NotEqual => Comparison::Equal,
            Comparison::Less => Comparison::GreaterEqual,
            Comparison::LessEqual => Comparison::Greater,
            Comparison::Greater => Comparison::LessEqual,
            Comparison::GreaterEqual => Comparison::Less,
        }
    }

    pub fn is_equality(self) -> bool {
        matches!(self, Comparison::Equal | Comparison::NotEqual)
    }
}

impl Arithmetic {
    pub fn is_division(self) -> bool {
        matches!(self, Arithmetic::Divide | Arithmetic::Remainder)
    }
}
