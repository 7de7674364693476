//! The types of the intermediate language, A-normal form (ANF). Every operand is an atom, a variable or a constant, so
//! the order of the steps is the order of evaluation.
//!
//! `C` is [`Uncounted`] until reference counts are inserted.

use std::collections::BTreeMap;

use super::action::Action;
use super::names::{FunctionId, Holding, Label, Names, Var};
use super::thresholds::Thresholds;
use crate::language::abt::{Constructor, Datatype, Field, Literal};
use crate::language::inputs::Inputs;
use crate::language::source::Span;
use crate::runtime::layout;
use crate::runtime::packed::Packed;
pub use crate::runtime::routines::Primitive;

/// Has no values, so a `Step<Uncounted>` cannot be a `Step::Count`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Uncounted {}

#[derive(Clone, Debug, PartialEq)]
pub struct Program<C = Uncounted> {
    pub functions: BTreeMap<FunctionId, Function<C>>,
    pub globals: Vec<Global>,
    pub names: Names,
    pub numbers: Numbers,
    pub handlers: Handlers,
    pub thresholds: Thresholds,
}

/// What a version of the program may assume.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numbers {
    Any,
    /// Every number fits in a word. An operation whose result does not gives up the whole run.
    Small,
}

/// Which handlers a failure of the program's may come to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Handlers {
    #[default]
    None,
    /// Those of its own `try`s.
    Own,
    /// At the prompt, a later entry may call any of its functions under a `try`.
    OfAnyEntry,
}

/// A value that lasts for the whole run.
#[derive(Clone, Debug, PartialEq)]
pub enum Global {
    /// The program's next input.
    Input,
    /// A string or a number that does not fit in a word.
    Literal(Literal),
    /// A top-level definition that functions use.
    Definition,
    /// At the prompt, a global of an earlier entry.
    Earlier,
    /// At the prompt, a small number that any function of any entry may set. It starts at 0.
    Counter,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Function<C = Uncounted> {
    pub parameters: Vec<Var>,
    /// The number of values that the function returns: one, unless an optimisation has changed that.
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
    Branch(Choice, Vec<Body<C>>, Span),
    Error(Span),
}

/// Which of the bodies of a branch is taken.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Choice {
    /// The first if the test holds, and otherwise the second.
    If(Test),
    /// The one for the tag of this value's constructor.
    Switch(Atom, Datatype),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Var(Var),
    /// A number that fits in a word.
    Small(i64),
    Bool(bool),
    /// A string that fits in a word.
    Text(Packed),
    /// A constructor without fields.
    Constant(Constructor),
    /// Stands in a field of a new object until [`Effect::Fill`] puts the real value there.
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
    /// The value is known to have been built by the field's constructor.
    Field(Atom, Field),
    /// The value of a thunk. Anything else is its own value.
    Force(Atom),
    Global(Slot),
    /// The place of a new object's unfilled field, for [`Effect::Fill`].
    Hole(Atom, Field),
    Act(Action, Vec<Atom>),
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
    /// Operands and results that are not small are left to the runtime.
    Needed,
    /// The operands are small. If the result is not, the run gives up.
    Speculated,
    /// The operands and the result are small; in a division, neither operand is negative, nor the divisor 0.
    Needless,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Data(Constructor),
    /// The function with its first arguments, waiting for the rest.
    Closure(FunctionId),
    /// The function with all its arguments, waiting to be forced.
    Thunk(FunctionId),
}

/// Conditionals test a boolean as `b == true`.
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

pub const MOST_ARGUMENTS: usize = layout::ENTRIES;

#[derive(Clone, Debug, PartialEq)]
pub enum Effect {
    /// Notes that the item at this step's place is running, for the message of an error.
    BeginItem,
    /// An item's value, and the format by which the runtime prints that.
    Print([Atom; 2]),
    SetGlobal(Slot, Atom),
    /// A hole, and what to put there.
    Fill([Atom; 2]),
    /// Gives the table of datatypes that the format of a `Print` may refer to.
    Formats(Atom),
    /// Gives the text for the message of the `error` that follows.
    Remark(Atom),
    /// Stops the run if the user has asked for that.
    Poll,
}

/// An index into [`Program::globals`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot(pub usize);

impl<C> Program<C> {
    /// What each global holds at the start, if anything.
    pub fn initial_values<'a>(&'a self, inputs: &'a Inputs) -> impl Iterator<Item = Option<&'a Literal>> {
        let mut inputs = inputs.0.iter().map(|(_, value)| value);
        self.globals.iter().map(move |global| match global {
            Global::Input => inputs.next(),
            Global::Literal(literal) => Some(literal),
            Global::Definition | Global::Earlier | Global::Counter => None,
        })
    }
}

impl Atom {
    /// Whether the atom is never a pointer.
    pub fn is_plain(self, names: &Names) -> bool {
        self.var().is_none_or(|var| names.holding(var) == Holding::Plain)
    }

    pub fn var(self) -> Option<Var> {
        match self {
            Atom::Var(var) => Some(var),
            _ => None,
        }
    }

    /// The atom for a number, if it is small.
    pub fn small(number: impl TryInto<i64>) -> Option<Atom> {
        let number = number.try_into().ok()?;
        layout::Value::small(number).map(|_| Atom::Small(number))
    }
}

impl From<Var> for Atom {
    fn from(var: Var) -> Atom {
        Atom::Var(var)
    }
}

impl Arithmetic {
    /// Whether the operation is an addition or a subtraction.
    pub fn is_sum(self) -> bool {
        matches!(self, Arithmetic::Add | Arithmetic::Subtract)
    }

    pub fn is_division(self) -> bool {
        matches!(self, Arithmetic::Divide | Arithmetic::Remainder)
    }
}

impl Test {
    pub fn equal(left: Atom, right: Atom) -> Test {
        Test(Comparison::Equal, [left, right])
    }

    pub fn negated(self) -> Test {
        let opposite = match self.0 {
            Comparison::Equal => Comparison::NotEqual,
            Comparison::NotEqual => Comparison::Equal,
            Comparison::Less => Comparison::GreaterEqual,
            Comparison::LessEqual => Comparison::Greater,
            Comparison::Greater => Comparison::LessEqual,
            Comparison::GreaterEqual => Comparison::Less,
        };
        Test(opposite, self.1)
    }
}

impl Comparison {
    pub fn is_equality(self) -> bool {
        matches!(self, Comparison::Equal | Comparison::NotEqual)
    }
}
