//! The values and environments of the environment dynamics (PLAI, chapter 23).

use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};
use std::sync::Arc;

use num_bigint::BigUint;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::heap::Shared;
use crate::language::abt::{Constructor, Datatype, Group, Literal, Location, Term, Variable, View};
use crate::semantics::common::primitives::Computed;
use crate::semantics::common::sizes;

/// With a whole word for its tag, a value is copied as two words, which is much faster than in odd bytes.
#[derive(Clone)]
#[repr(u64)]
pub enum Value {
    /// Booleans and small numbers are stored unboxed. That keeps a value small, and so the frames of a deep recursion
    /// too.
    Bool(bool),
    Short(i64),
    /// Any other constant. It is shared, and counts against the memory limit.
    Long(Shared<Literal>),
    /// A `lam`, a `rec` or a member of a group, with the environment in which it was evaluated.
    Function(Shared<Function>),
    Data(Shared<Data>),
    Cells(Shared<Cells>),
    /// A thunk, which is what call by name binds or stores. Evaluating a term never gives this.
    Suspended(Shared<RefCell<Thunk>>),
}

#[derive(Clone)]
pub struct Closure {
    pub term: Term,
    pub environment: Environment,
}

pub struct Function {
    pub closure: Closure,
    /// If its term is a group: which of that group's functions it is.
    pub member: usize,
}

pub struct Data {
    pub constructor: Constructor,
    /// The two fields of a pair or a list cell need no allocation of their own.
    pub fields: SmallVec<[Value; 2]>,
}

/// A cell, which holds one value, or an array.
pub struct Cells {
    pub location: Location,
    pub contents: RefCell<Vec<Value>>,
}

impl Cells {
    pub fn new(location: Location, contents: Vec<Value>) -> Shared<Cells> {
        let bytes = size_of_val(&contents[..]);
        Shared::owning(Cells { location, contents: RefCell::new(contents) }, bytes)
    }
}

pub enum Thunk {
    Delayed(Closure),
    /// The thunk is being evaluated. Data has no cycles, so it cannot be forced again meanwhile.
    Running,
    /// The thunk's value, and the number of steps that the books' rules would take again at each use.
    Done(Value, BigUint),
    /// The variable of a `fix`. It is evaluated at each use, and keeps no value, which could come to hold itself.
    Again(Closure),
}

impl Value {
    pub fn constant(literal: Literal) -> Value {
        let bytes = sizes::bytes(&literal);
        match &literal {
            Literal::Bool(truth) => Value::Bool(*truth),
            Literal::Num(number) if let Ok(short) = number.try_into() => Value::Short(short),
            // The string is shared with a literal of the program, so it takes no more memory.
            Literal::Str(string) if Arc::strong_count(string) > 1 => Value::Long(Shared::new(literal)),
            _ => Value::Long(Shared::owning(literal, bytes)),
        }
    }

    pub fn as_constant(&self) -> Option<Cow<'_, Literal>> {
        match self {
            Value::Bool(truth) => Some(Cow::Owned(Literal::Bool(*truth))),
            Value::Short(number) => Some(Cow::Owned(Literal::Num((*number).into()))),
            Value::Long(literal) => Some(Cow::Borrowed(literal)),
            Value::Function(_) | Value::Data(_) | Value::Cells(_) | Value::Suspended(_) => None,
        }
    }

    pub fn computed(result: Computed) -> Value {
        let cell = |tail, head| Value::data(Constructor::CONS, vec![Value::constant(head), tail]);
        match result {
            Computed::Constant(constant) => Value::constant(constant),
            Computed::List(elements) => {
                elements.into_iter().rfold(Value::data(Constructor::NIL, Vec::new()), cell)
            }
            Computed::Option(None) => Value::data(Constructor::none(), Vec::new()),
            Computed::Option(Some(constant)) => {
                Value::data(Constructor::some(), vec![Value::constant(constant)])
            }
        }
    }

    /// What it holds, if it is a cell or an array as `datatype` asks.
    pub fn contents_if(&self, datatype: Datatype) -> Option<&RefCell<Vec<Value>>> {
        let Value::Cells(cells) = self else { return None };
        (cells.location.datatype == datatype).then_some(&cells.contents)
    }

    /// The elements of a list, if it has at most `most`, and no tail of it is still a thunk.
    pub fn elements(&self, most: usize) -> Option<Vec<&Value>> {
        let (mut elements, mut list) = (Vec::new(), self);
        while let Value::Data(data) = list
            && elements.len() <= most
        {
            match (data.constructor, &data.fields[..]) {
                (Constructor::NIL, _) => return Some(elements),
                (Constructor::CONS, [head, tail]) => {
                    elements.push(head);
                    list = tail;
                }
                _ => break,
            }
        }
        None
    }

    pub fn is_number(&self) -> bool {
        matches!(self.as_constant().as_deref(), Some(Literal::Num(_)))
    }

    pub fn function(term: &Term, environment: &Environment) -> Value {
        Value::member(term, 0, environment)
    }

    pub fn member(group: &Term, member: usize, environment: &Environment) -> Value {
        let closure = Closure { term: group.clone(), environment: environment.clone() };
        Value::Function(Shared::new(Function { closure, member }))
    }

    /// Inlined, this would take room in every frame of a deep recursion.
    #[inline(never)]
    pub fn data(constructor: Constructor, fields: Vec<Value>) -> Value {
        let fields = SmallVec::from_iter(fields);
        let bytes = if fields.spilled() { size_of_val(&fields[..]) } else { 0 };
        Value::Data(Shared::owning(Data { constructor, fields }, bytes))
    }

    /// What the variable of this `fix` stands for.
    pub fn again(term: &Term, environment: &Environment) -> Value {
        let closure = Closure { term: term.clone(), environment: environment.clone() };
        Value::Suspended(Shared::new(RefCell::new(Thunk::Again(closure))))
    }

    /// ⟨e, ℰ⟩
    pub fn thunk(term: &Term, environment: &Environment) -> Value {
        // A variable stands for a thunk or a value already.
        if let View::Variable(variable) = term.bare().view()
            && let Some(bound) = environment.look_up(variable)
        {
            return bound.clone();
        }
        let closure = Closure { term: term.bare().clone(), environment: environment.clone() };
        Value::Suspended(Shared::new(RefCell::new(Thunk::Delayed(closure))))
    }
}

/// A list of bindings, the newest first.
#[derive(Clone, Default)]
pub struct Environment(Option<Shared<Binding>>);

pub struct Binding {
    pub variable: Variable,
    pub value: Value,
    pub older: Environment,
    /// How many bindings are older.
    depth: usize,
    /// This binding and all older ones as a table, made when a long search first gets here.
    table: OnceCell<Shared<Table>>,
}

type Table = imbl::GenericHashMap<Variable, Value, FxBuildHasher, imbl::shared_ptr::RcK>;

/// A search walks this far before it looks for a table, and one binding in this many may have one. So the
/// short-lived bindings of a call are never put in a table, and no search is long.
const STRIDE: usize = 32;
/// Roughly what a table does not share with the one before it.
const BYTES_PER_TABLE: usize = 16 << 10;

impl Environment {
    /// ℰ[x ← v]
    pub fn extend(&self, variable: &Variable, value: Value) -> Environment {
        let depth = self.0.as_ref().map_or(0, |binding| binding.depth + 1);
        let older = self.clone();
        let binding = Binding { variable: variable.clone(), value, older, depth, table: OnceCell::new() };
        Environment(Some(Shared::new(binding)))
    }

    /// ℰ[f ← ⟨f, ℰ⟩, g ← ⟨g, ℰ⟩, …], for the functions of a group that `user` may call.
    pub fn extend_by_group(&self, term: &Term, user: &Term) -> Environment {
        let variables = term.group().map_or(&[][..], Group::variables).iter().enumerate();
        let used = variables.filter(|(_, name)| user.may_use(name));
        used.fold(self.clone(), |inner, (index, name)| inner.extend(name, Value::member(term, index, self)))
    }

    /// ℰ(x)
    pub fn look_up(&self, variable: &Variable) -> Option<&Value> {
        for (walked, binding) in self.bindings().enumerate() {
            if binding.variable == *variable {
                return Some(&binding.value);
            }
            if walked >= STRIDE && binding.may_have_table() {
                return binding.table().get(variable);
            }
        }
        None
    }

    pub fn bindings(&self) -> impl Iterator<Item = &Binding> {
        std::iter::successors(self.0.as_deref(), |binding| binding.older.0.as_deref())
    }
}

impl Binding {
    fn may_have_table(&self) -> bool {
        self.depth % STRIDE == STRIDE - 1
    }

    fn table(&self) -> &Table {
        self.table.get_or_init(|| {
            let mut table = Table::default();
            let mut missing = Vec::new();
            for binding in self.older.bindings() {
                if let Some(found) = binding.table.get() {
                    table = Table::clone(found);
                    break;
                }
                missing.push(binding);
            }
            for binding in missing.into_iter().rev() {
                table.insert(binding.variable.clone(), binding.value.clone());
                if binding.may_have_table() {
                    binding.table.get_or_init(|| Shared::owning(table.clone(), BYTES_PER_TABLE));
                }
            }
            Shared::owning(table.update(self.variable.clone(), self.value.clone()), BYTES_PER_TABLE)
        })
    }
}
