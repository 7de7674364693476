//! The program that lowering is building, and where the source's variables live in it.

use std::collections::BTreeMap;
use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::compiler::anf::{
    Atom, Body, Call, End, FunctionId, Global, Handlers, Label, Names, Numbers, Operation, Program, Slot,
    Step, Thresholds, Var,
};
use crate::language::abt::{Literal, Strategy, Type, Variable};
use crate::language::source::Span;
use crate::runtime::packed::Packed;

/// Where a variable of the source lives.
#[derive(Clone, Copy)]
pub enum Location {
    Local(Atom),
    Global(Slot),
}

/// Where the value of a term in tail position goes.
#[derive(Clone, Copy)]
pub enum Destination {
    Caller,
    Join(Label),
}

impl Destination {
    pub fn with(self, value: Atom) -> End {
        match self {
            Destination::Caller => End::Return(vec![value]),
            Destination::Join(label) => End::Jump(label, vec![value]),
        }
    }
}

pub struct Lowering {
    pub strategy: Strategy,
    pub program: Program,
    /// The steps so far of the body that is being built.
    pub steps: Vec<Step>,
    /// A variable is its binder, so a binding never has to be undone.
    pub locations: FxHashMap<Variable, Location>,
    /// The variables that may hold a thunk.
    pub lazy: FxHashSet<Variable>,
    /// The variables of `fix`. Each holds a function, which a use of it calls.
    pub fix_variables: FxHashSet<Variable>,
    /// The function that compares values whose parts may wait, once there is one.
    pub order: Option<FunctionId>,
    /// By value, the function that compares each type, and the number of branches in all of them.
    pub order_functions: FxHashMap<Type, FunctionId>,
    pub order_branches: usize,
    /// Whether the steps are those of a function, and not of an item.
    pub is_in_function: bool,
    /// The number of parameters of each function that is known by a name.
    pub arities: FxHashMap<Atom, usize>,
    literals: FxHashMap<Literal, Slot>,
}

impl Lowering {
    pub fn new(strategy: Strategy, thresholds: Thresholds) -> Lowering {
        let program = Program {
            functions: BTreeMap::new(),
            globals: Vec::new(),
            names: Names::default(),
            numbers: Numbers::Any,
            handlers: Handlers::None,
            thresholds,
        };
        Lowering {
            strategy,
            program,
            steps: Vec::new(),
            locations: FxHashMap::default(),
            lazy: FxHashSet::default(),
            fix_variables: FxHashSet::default(),
            order: None,
            order_functions: FxHashMap::default(),
            order_branches: 0,
            is_in_function: false,
            arities: FxHashMap::default(),
            literals: FxHashMap::default(),
        }
    }

    pub fn bind(&mut self, variable: &Variable, atom: Atom, strategy: Strategy) {
        if let Atom::Var(var) = atom {
            self.program.names.name_var(var, variable.name());
        }
        self.locations.insert(variable.clone(), Location::Local(atom));
        if strategy == Strategy::ByName {
            self.lazy.insert(variable.clone());
        }
    }

    /// A variable as it is, which may be a thunk.
    pub fn variable(&mut self, variable: &Variable, span: Span) -> Atom {
        match self.locations[variable] {
            Location::Local(atom) => atom,
            Location::Global(slot) => {
                let var = self.emit(Operation::Global(slot), span);
                self.program.names.name_var(var, variable.name());
                var.into()
            }
        }
    }

    /// A literal that does not fit in a word is made once, and kept in a global.
    pub fn literal(&mut self, literal: &Literal, span: Span) -> Atom {
        let slot = match literal {
            Literal::Bool(truth) => return Atom::Bool(*truth),
            Literal::Num(number) if let Some(small) = Atom::small(number) => return small,
            Literal::Str(text) if let Some(packed) = Packed::new(text) => return Atom::Text(packed),
            _ if let Some(slot) = self.literals.get(literal) => *slot,
            _ => self.global(Global::Literal(literal.clone())),
        };
        self.literals.insert(literal.clone(), slot);
        self.emit(Operation::Global(slot), span).into()
    }

    pub fn global(&mut self, global: Global) -> Slot {
        self.program.globals.push(global);
        Slot(self.program.globals.len() - 1)
    }

    /// The body with the steps that `build` adds, and the end that it gives.
    pub fn body(&mut self, build: impl FnOnce(&mut Self) -> End) -> Body {
        let outer = mem::take(&mut self.steps);
        let end = build(self);
        let mut steps = mem::replace(&mut self.steps, outer);
        steps.shrink_to_fit();
        Body { steps, end }
    }

    /// The value that some branches give where they meet again. `build` adds their steps, and gives their end.
    pub fn joined(&mut self, build: impl FnOnce(&mut Self, Destination) -> End) -> Atom {
        let (label, result) = (self.program.names.label(), self.program.names.var());
        let body = self.body(|lowering| build(lowering, Destination::Join(label)));
        self.steps.push(Step::Join(label, vec![result], body));
        result.into()
    }

    pub fn emit(&mut self, operation: Operation, span: Span) -> Var {
        let var = self.program.names.var();
        self.steps.push(Step::Let(var, operation, span));
        var
    }

    pub fn call(&mut self, call: Call) -> Atom {
        let result = self.program.names.var();
        self.steps.push(Step::Call(vec![result], call));
        result.into()
    }
}
