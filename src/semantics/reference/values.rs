//! The values and environments of the environment dynamics, and how a judgement writes them (PLAI, 23).

use std::cell::{OnceCell, RefCell};
use std::sync::Arc;

use num_bigint::BigUint;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::heap::Shared;
use crate::language::abt::{Literal, Term, Variable, View};
use crate::language::syntax::Notation;
use crate::semantics::common::items::print_constant;
use crate::semantics::common::sizes;
use crate::semantics::common::stop::print_within;

#[derive(Clone)]
pub enum Value {
    Constant(Shared<Literal>),
    /// A `lam` or a `rec`, with the environment in which it was evaluated.
    Function(Shared<Closure>),
    Pair(Shared<[Value; 2]>),
    Nil,
    Cons(Shared<[Value; 2]>),
    /// By name, what is bound or stored. Evaluating a term never gives this.
    Waiting(Shared<RefCell<Thunk>>),
}

#[derive(Clone)]
pub struct Closure {
    pub term: Term,
    pub environment: Environment,
}

pub enum Thunk {
    Delayed(Closure),
    /// It is being evaluated. Data has no cycles, so it cannot be needed meanwhile.
    Running,
    /// Its value, and the steps that the books would take again at each use.
    Done(Value, BigUint),
}

impl Value {
    pub fn constant(literal: Literal) -> Value {
        let bytes = match &literal {
            Literal::Str(string) if Arc::strong_count(string) > 1 => 0,
            _ => sizes::bytes(&literal),
        };
        Value::Constant(Shared::owning(literal, bytes))
    }

    pub fn as_constant(&self) -> Option<&Literal> {
        if let Value::Constant(literal) = self { Some(literal) } else { None }
    }
}

/// A list of bindings, the newest first.
#[derive(Clone, Default)]
pub struct Environment(Option<Shared<Binding>>);

struct Binding {
    variable: Variable,
    value: Value,
    older: Environment,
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
        let (variable, older, table) = (variable.clone(), self.clone(), OnceCell::new());
        let depth = self.0.as_ref().map_or(0, |binding| binding.depth + 1);
        Environment(Some(Shared::new(Binding { variable, value, older, depth, table })))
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

    fn bindings(&self) -> impl Iterator<Item = &Binding> {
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

/// Writes values and environments. Closures nest, so past a length the rest is `…`.
pub struct Writer {
    notation: Notation,
    pub text: String,
}

const LONGEST: usize = 1000;

impl Writer {
    pub fn new(notation: Notation) -> Writer {
        Writer { notation, text: String::new() }
    }

    pub fn value(mut self, value: &Value) -> Writer {
        match value {
            _ if self.text.len() > LONGEST => self.text("…"),
            Value::Constant(literal) if sizes::printed_length(literal) > LONGEST => self.text("…"),
            Value::Constant(literal) => self.text(&print_constant(literal)),
            Value::Function(closure) => {
                self = self.text("⟨");
                let mut term = &closure.term;
                if let View::Rec(_, itself, function) = term.view() {
                    (self, term) = (self.text("rec ").text(itself.name()).text(", "), function.bare());
                }
                if let View::Lam(_, parameter, body) = term.view() {
                    (self, term) = (self.text(parameter.name()).text(", "), body);
                }
                self.closure(term, &closure.environment).text("⟩")
            }
            Value::Pair(parts) => self.text("(").value(&parts[0]).text(", ").value(&parts[1]).text(")"),
            Value::Nil => self.text("[]"),
            Value::Cons(parts) => self.text("(").value(&parts[0]).text(" :: ").value(&parts[1]).text(")"),
            Value::Waiting(thunk) => match &*thunk.borrow() {
                Thunk::Delayed(closure) => {
                    self.text("⟨").closure(&closure.term, &closure.environment).text("⟩")
                }
                Thunk::Running => self.text("…"),
                Thunk::Done(value, _) => self.value(value),
            },
        }
    }

    /// `e, [x ← v, y ← w]`, without the bindings that a newer one hides.
    pub fn closure(self, term: &Term, environment: &Environment) -> Writer {
        const MOST_BINDINGS: usize = 20;
        let term = print_within(term, self.notation, LONGEST);
        let mut writer = self.text(term.as_deref().unwrap_or("…")).text(", ");
        let mut names = FxHashSet::default();
        let newest = environment.bindings().take(MOST_BINDINGS);
        let visible: Vec<&Binding> = newest.filter(|binding| names.insert(binding.variable.name())).collect();
        if visible.is_empty() {
            return writer.text("∅");
        }
        let mut separator = if environment.bindings().nth(MOST_BINDINGS).is_some() { "[…, " } else { "[" };
        for binding in visible.into_iter().rev() {
            writer = writer.text(separator).text(binding.variable.name()).text(" ← ").value(&binding.value);
            separator = ", ";
        }
        writer.text("]")
    }

    pub fn text(mut self, text: &str) -> Writer {
        self.text.push_str(text);
        self
    }
}
