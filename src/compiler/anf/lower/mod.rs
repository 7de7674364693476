//! Lowering: a typed program in, ANF out. Every intermediate result gets a name, in the order of evaluation.
//!
//! ```text
//! f (x + 1) * 2     ⟹     t1 = x + 1
//!                         t2 = f(t1)
//!                         t3 = t2 * 2
//! ```
//!
//! By name, what may wait becomes a thunk, and each use of a variable that may hold one is a `force`.

use std::collections::BTreeMap;
use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Arithmetic, Atom, Body, Call, Callee, Check, Comparison, End, Function, FunctionId, Global, Label, Names,
    Numbers, Operation, Primitive, Program, Shape, Slot, Step, Test, Threshold, Thresholds, Var,
};
use crate::language::abt::{Binary, Literal, Strategy, Term, Unary, Variable, View};
use crate::language::source::Span;

mod items;

pub use items::{Earlier, lower};

/// Where a variable of the source lives.
#[derive(Clone, Copy)]
enum Home {
    Local(Atom),
    Global(Slot, Readiness),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Readiness {
    Value,
    MayWait,
}

/// Where the value of a term goes.
#[derive(Clone, Copy)]
enum Exit {
    Return,
    Jump(Label),
}

struct Lowering {
    strategy: Strategy,
    program: Program,
    /// The steps so far of the body that is being built.
    steps: Vec<Step>,
    homes: FxHashMap<Variable, Home>,
    may_wait: FxHashSet<Var>,
    /// The number of parameters of each variable that is bound to a known function.
    arities: FxHashMap<Var, usize>,
    literals: FxHashMap<Literal, Slot>,
}

impl Lowering {
    fn new(strategy: Strategy, thresholds: Thresholds) -> Lowering {
        let (functions, globals) = (BTreeMap::new(), Vec::new());
        Lowering {
            strategy,
            program: Program {
                functions,
                globals,
                names: Names::default(),
                numbers: Numbers::Any,
                thresholds,
            },
            steps: Vec::new(),
            homes: FxHashMap::default(),
            may_wait: FxHashSet::default(),
            arities: FxHashMap::default(),
            literals: FxHashMap::default(),
        }
    }

    /// Adds the steps that evaluate a term, and gives its value.
    fn value(&mut self, term: &Term) -> Atom {
        let operation = match term.view() {
            View::Variable(variable) => return self.needed(variable, term.span()),
            View::Literal(literal) => return self.literal(literal, term.span()),
            View::Construct(constructor, _) if constructor.is_constant() => return Atom::Nil,
            View::Ascribe(inner, _) => return self.value(inner),
            View::Lam(..) | View::Rec(..) => return self.function(term, "fun"),
            View::Let(..) | View::LetLazy(..) => return self.in_let(term, Self::value),
            View::Ap(..) => {
                let call = self.application(term);
                return self.call(call);
            }
            View::If(..) | View::Ifz(..) | View::Case(..) | View::Error | View::Unary(Unary::Pred, _) => {
                let (label, result) = (self.program.names.label(), self.program.names.var());
                let body = self.body(|lowering| lowering.tail(term, Exit::Jump(label)));
                self.steps.push(Step::Join(label, vec![result], body));
                return result.into();
            }
            View::Unary(unary, operand) => {
                let operand = self.value(operand);
                self.unary(unary, operand)
            }
            View::Binary(binary, left, right) => {
                binary_operation(binary, [self.value(left), self.value(right)])
            }
            View::Construct(constructor, fields) => {
                let shape = if constructor.is_sole() { Shape::Pair } else { Shape::Cons };
                Operation::Construct(shape, fields.iter().map(|field| self.passed(&field.body)).collect())
            }
            View::Project(field, subject) => {
                let part = Operation::Field(self.value(subject), field.index);
                match self.strategy {
                    Strategy::ByValue => part,
                    Strategy::ByName => Operation::Force(self.emit(part, term.span()).into()),
                }
            }
        };
        self.emit(operation, term.span()).into()
    }

    /// Like `value`, but sends the value to `exit`. Here a call can be a tail call, and a branch needs no join.
    fn tail(&mut self, term: &Term, exit: Exit) -> End {
        let span = term.span();
        let leave = |atom: Atom| match exit {
            Exit::Return => End::Return(vec![atom]),
            Exit::Jump(label) => End::Jump(label, vec![atom]),
        };
        let arm = |lowering: &mut Self, term: &Term| lowering.body(|lowering| lowering.tail(term, exit));
        match (term.view(), exit) {
            (View::Error, _) => End::Error(span),
            (View::Ascribe(inner, _), _) => self.tail(inner, exit),
            (View::Let(..) | View::LetLazy(..), _) => {
                self.in_let(term, |lowering, body| lowering.tail(body, exit))
            }
            (View::Ap(..), Exit::Return) => End::TailCall(self.application(term)),
            (View::If(condition, then, otherwise), _) => {
                End::branch(self.condition(condition), arm(self, then), arm(self, otherwise), span)
            }
            (View::Ifz(number, zero, other), _) => End::branch(
                equal(self.value(number), Atom::Small(0)),
                arm(self, zero),
                arm(self, other),
                span,
            ),
            (View::Case(_, list, [if_nil, if_cons]), _) => {
                let list = self.value(list);
                let if_nil = arm(self, &if_nil.body);
                let if_cons = self.body(|lowering| {
                    for (index, variable) in if_cons.binders.iter().enumerate() {
                        let part = lowering.emit(Operation::Field(list, index), variable.span());
                        lowering.receive(variable, part);
                    }
                    lowering.tail(&if_cons.body, exit)
                });
                End::branch(equal(list, Atom::Nil), if_nil, if_cons, span)
            }
            (View::Unary(Unary::Pred, number), _) => {
                let number = self.value(number);
                let less = binary_operation(Binary::Minus, [number, Atom::Small(1)]);
                let other = self.body(|lowering| leave(lowering.emit(less, span).into()));
                End::branch(equal(number, Atom::Small(0)), leave(Atom::Small(0)).into(), other, span)
            }
            _ => leave(self.value(term)),
        }
    }

    fn condition(&mut self, term: &Term) -> Test {
        let truth = self.value(term);
        let is_comparison =
            matches!(term.view(), View::Binary(..) | View::Unary(Unary::IsZero | Unary::Not, _));
        match self.steps.pop_if(|_| is_comparison) {
            Some(Step::Let(_, Operation::Compare(test), _)) => test,
            _ => equal(truth, Atom::Bool(true)),
        }
    }

    fn unary(&mut self, unary: Unary, operand: Atom) -> Operation {
        match unary {
            Unary::Succ => binary_operation(Binary::Plus, [operand, Atom::Small(1)]),
            Unary::Pred => unreachable!("`pred` branches, so `tail` lowers it"),
            Unary::IsZero => Operation::Compare(equal(operand, Atom::Small(0))),
            Unary::Not => Operation::Compare(equal(operand, Atom::Bool(false))),
            Unary::Len => Operation::Length(operand),
            Unary::Show => Operation::Primitive(Primitive::Show, vec![operand]),
        }
    }

    fn in_let<T>(&mut self, term: &Term, lower_body: impl FnOnce(&mut Self, &Term) -> T) -> T {
        let (bound, variable, body, strategy) = match term.view() {
            View::Let(bound, variable, body) => (bound, variable, body, self.strategy),
            View::LetLazy(bound, variable, body) => (bound, variable, body, Strategy::ByName),
            _ => return lower_body(self, term),
        };
        self.define(variable, bound, strategy);
        lower_body(self, body)
    }

    fn define(&mut self, variable: &Variable, term: &Term, strategy: Strategy) -> Atom {
        let atom = match (term.bare().view(), strategy) {
            (View::Lam(..) | View::Rec(..), _) => self.function(term.bare(), variable.name()),
            (_, Strategy::ByValue) => self.value(term),
            (_, Strategy::ByName) => self.delayed(term),
        };
        self.bind(variable, atom);
        atom
    }

    /// Binds a parameter or a part of a list.
    fn receive(&mut self, variable: &Variable, var: Var) {
        if self.strategy == Strategy::ByName {
            self.may_wait.insert(var);
        }
        self.bind(variable, var.into());
    }

    /// A variable is its binder, so a binding never has to be undone.
    fn bind(&mut self, variable: &Variable, atom: Atom) {
        if let Atom::Var(var) = atom {
            self.program.names.call(var, variable.name());
        }
        self.homes.insert(variable.clone(), Home::Local(atom));
    }

    /// A variable as it is, which may be a thunk.
    fn variable(&mut self, variable: &Variable, span: Span) -> Atom {
        match self.homes[variable] {
            Home::Local(atom) => atom,
            Home::Global(slot, readiness) => {
                let var = self.emit(Operation::Global(slot), span);
                self.program.names.call(var, variable.name());
                self.may_wait.extend((readiness == Readiness::MayWait).then_some(var));
                var.into()
            }
        }
    }

    fn needed(&mut self, variable: &Variable, span: Span) -> Atom {
        let atom = self.variable(variable, span);
        match self.readiness(atom) {
            Readiness::Value => atom,
            Readiness::MayWait => self.emit(Operation::Force(atom), span).into(),
        }
    }

    fn readiness(&self, atom: Atom) -> Readiness {
        if atom.var().is_some_and(|var| self.may_wait.contains(&var)) {
            Readiness::MayWait
        } else {
            Readiness::Value
        }
    }

    /// An argument, or a part of a pair or list.
    fn passed(&mut self, term: &Term) -> Atom {
        match self.strategy {
            Strategy::ByValue => self.value(term),
            Strategy::ByName => self.delayed(term),
        }
    }

    fn delayed(&mut self, term: &Term) -> Atom {
        if let View::Variable(variable) = term.bare().view() {
            return self.variable(variable, term.span());
        }
        if self.is_value(term) {
            return self.value(term);
        }
        let id = self.program.names.function("thunk");
        self.add_function(id, Vec::new(), term, term.span());
        let thunk = self.emit(Operation::Construct(Shape::Thunk(id), Vec::new()), term.span());
        self.may_wait.insert(thunk);
        thunk.into()
    }

    /// Whether there is nothing to evaluate. Only small terms are searched, so that lowering stays linear.
    fn is_value(&self, term: &Term) -> bool {
        let term = term.bare();
        let searched = term.size() <= self.program.thresholds[Threshold::Searched];
        match term.view() {
            View::Literal(_) | View::Lam(..) | View::Rec(..) => true,
            View::Construct(_, fields) => {
                self.strategy == Strategy::ByName
                    || fields.iter().all(|field| searched && self.is_value(&field.body))
            }
            View::Unary(Unary::Succ, number) => searched && self.is_value(number),
            View::Variable(variable) => match self.homes[variable] {
                Home::Local(atom) => self.readiness(atom) == Readiness::Value,
                Home::Global(_, readiness) => readiness == Readiness::Value,
            },
            _ => false,
        }
    }

    /// Whether evaluating an argument early could not be noticed: it cannot fail, and it finishes at once.
    fn is_quiet(&self, term: &Term) -> bool {
        match term.view() {
            View::Binary(Binary::Plus | Binary::Minus | Binary::Times, left, right)
                if term.size() <= self.program.thresholds[Threshold::Searched] =>
            {
                self.is_quiet(left) && self.is_quiet(right)
            }
            _ => self.is_value(term),
        }
    }

    /// In `f a b`, `f a` runs before `b` does. So `b` joins the call only if `f` is known to do nothing
    /// before it has `b`, or if the order cannot matter. Gives the last call.
    fn application(&mut self, term: &Term) -> Call {
        let (mut function, mut waiting) = (term, Vec::new());
        while let View::Ap(applied, argument) = function.view() {
            waiting.push((argument, function.span()));
            function = applied;
        }
        let mut closure = self.value(function);
        loop {
            let arity = closure.var().and_then(|var| self.arities.get(&var).copied());
            let mut call =
                Call { callee: Callee::Unknown(closure), arguments: Vec::new(), span: term.span() };
            while let Some((argument, span)) = waiting.pop_if(|(argument, _)| match arity {
                Some(arity) => call.arguments.len() < arity,
                None => {
                    call.arguments.is_empty() || self.strategy == Strategy::ByName || self.is_quiet(argument)
                }
            }) {
                call.arguments.push(self.passed(argument));
                call.span = span;
            }
            if waiting.is_empty() {
                return call;
            }
            closure = self.call(call);
        }
    }

    /// `fun x => fun y => e` becomes one function of two parameters.
    fn function(&mut self, term: &Term, name: &str) -> Atom {
        let (closure, id) = (self.program.names.var(), self.program.names.function(name));
        let (mut body, mut parameters) = (term, Vec::new());
        if let View::Rec(_, itself, function) = term.view() {
            self.bind(itself, closure.into());
            body = function;
        }
        while let View::Lam(_, variable, rest) = body.bare().view() {
            let parameter = self.program.names.var();
            self.receive(variable, parameter);
            parameters.push(parameter);
            body = rest;
        }
        self.arities.insert(closure, parameters.len());
        self.add_function(id, parameters, body, term.span());
        self.steps.push(Step::Let(
            closure,
            Operation::Construct(Shape::Closure(id), Vec::new()),
            term.span(),
        ));
        closure.into()
    }

    fn add_function(&mut self, id: FunctionId, parameters: Vec<Var>, body: &Term, span: Span) {
        let body = self.body(|lowering| lowering.tail(body, Exit::Return));
        self.program.functions.insert(id, Function { parameters, results: 1, body, span });
    }

    fn literal(&mut self, literal: &Literal, span: Span) -> Atom {
        let atom = match literal {
            Literal::Bool(truth) => Some(Atom::Bool(*truth)),
            Literal::Num(number) => Atom::small(number),
            Literal::Str(_) => None,
        };
        atom.unwrap_or_else(|| {
            let known = self.literals.get(literal).copied();
            let slot = known.unwrap_or_else(|| self.global(Global::Literal(literal.clone())));
            self.literals.insert(literal.clone(), slot);
            self.emit(Operation::Global(slot), span).into()
        })
    }

    fn global(&mut self, global: Global) -> Slot {
        self.program.globals.push(global);
        Slot(self.program.globals.len() - 1)
    }

    fn body(&mut self, build: impl FnOnce(&mut Self) -> End) -> Body {
        let outer = mem::take(&mut self.steps);
        let end = build(self);
        let mut steps = mem::replace(&mut self.steps, outer);
        steps.shrink_to_fit();
        Body { steps, end }
    }

    fn emit(&mut self, operation: Operation, span: Span) -> Var {
        let var = self.program.names.var();
        self.steps.push(Step::Let(var, operation, span));
        var
    }

    fn call(&mut self, call: Call) -> Atom {
        let result = self.program.names.var();
        self.steps.push(Step::Call(vec![result], call));
        result.into()
    }
}

fn equal(left: Atom, right: Atom) -> Test {
    Test(Comparison::Equal, [left, right])
}

fn binary_operation(binary: Binary, operands: [Atom; 2]) -> Operation {
    let arithmetic = |arithmetic: Arithmetic| Operation::Arithmetic(arithmetic, operands, Check::Needed);
    let compare = |comparison: Comparison| Operation::Compare(Test(comparison, operands));
    match binary {
        Binary::Plus => arithmetic(Arithmetic::Add),
        Binary::Minus => arithmetic(Arithmetic::Subtract),
        Binary::Times => arithmetic(Arithmetic::Multiply),
        Binary::Div => arithmetic(Arithmetic::Divide),
        Binary::Rem => arithmetic(Arithmetic::Remainder),
        Binary::Cat => Operation::Concatenate(operands),
        Binary::Equal => compare(Comparison::Equal),
        Binary::NotEqual => compare(Comparison::NotEqual),
        Binary::Less => compare(Comparison::Less),
        Binary::LessEqual => compare(Comparison::LessEqual),
        Binary::Greater => compare(Comparison::Greater),
        Binary::GreaterEqual => compare(Comparison::GreaterEqual),
    }
}
