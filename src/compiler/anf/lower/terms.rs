//! Lowering a term. `value` and `tail` are one translation, for two positions.
//!
//! By name, what may wait becomes a thunk, and each use of a variable that may hold one is a `force`.

use super::builder::Lowering;
use crate::compiler::anf::{
    Arithmetic, Atom, Call, Callee, Check, Choice, Comparison, End, Function, FunctionId, Label, Operation,
    Primitive, Shape, Step, Test, Var,
};
use crate::language::abt::{Abstractor, Binary, Datatype, Strategy, Term, Unary, Variable, View};
use crate::language::source::Span;

/// Where the value of a term in tail position goes.
#[derive(Clone, Copy)]
enum Destination {
    Caller,
    Join(Label),
}

impl Destination {
    fn with(self, value: Atom) -> End {
        match self {
            Destination::Caller => End::Return(vec![value]),
            Destination::Join(label) => End::Jump(label, vec![value]),
        }
    }
}

impl Lowering {
    /// Adds the steps that evaluate a term, and gives its value.
    pub fn value(&mut self, term: &Term) -> Atom {
        let span = term.span();
        let operation = match term.view() {
            View::Variable(variable) if self.waiting.contains(variable) => {
                Operation::Force(self.variable(variable, span))
            }
            View::Variable(variable) => return self.variable(variable, span),
            View::Literal(literal) => return self.literal(literal, span),
            View::Ascribe(inner, _) => return self.value(inner),
            View::Lam(..) | View::Rec(..) => return self.function(term, "fun"),
            View::Let(bound, variable, body) => {
                self.define(variable, bound, self.strategy);
                return self.value(body);
            }
            View::LetLazy(bound, variable, body) => {
                self.define(variable, bound, Strategy::ByName);
                return self.value(body);
            }
            View::Ap(..) => {
                let call = self.application(term);
                return self.call(call);
            }
            // These branch, and their branches meet again at a join.
            View::If(..) | View::Ifz(..) | View::Case(..) | View::Error | View::Unary(Unary::Pred, _) => {
                let (label, result) = (self.program.names.label(), self.program.names.var());
                let body = self.body(|lowering| lowering.tail(term, Destination::Join(label)));
                self.steps.push(Step::Join(label, vec![result], body));
                return result.into();
            }
            View::Unary(unary, operand) => unary_operation(unary, self.value(operand)),
            View::Binary(binary, left, right) => {
                binary_operation(binary, [self.value(left), self.value(right)])
            }
            View::Construct(constructor, []) => return Atom::Constant(constructor),
            View::Construct(constructor, fields) => {
                let fields = fields.iter().map(|field| self.passed(&field.body, self.strategy)).collect();
                Operation::Construct(Shape::Data(constructor), fields)
            }
            View::Project(field, subject) => {
                let projection = Operation::Field(self.value(subject), field);
                match self.strategy {
                    Strategy::ByValue => projection,
                    Strategy::ByName => Operation::Force(self.emit(projection, span).into()),
                }
            }
        };
        self.emit(operation, span).into()
    }

    /// Like `value`, but sends the value on. Here a call can be a tail call, and a branch needs no join.
    fn tail(&mut self, term: &Term, to: Destination) -> End {
        let span = term.span();
        let mut conditional = |test: fn(&mut Self, &Term) -> Test, condition: &Term, branches: [&Term; 2]| {
            let test = test(self, condition);
            let [then, otherwise] = branches.map(|branch| self.body(|lowering| lowering.tail(branch, to)));
            End::conditional(test, then, otherwise, span)
        };
        match term.view() {
            View::If(condition, then, otherwise) => conditional(Self::is_true, condition, [then, otherwise]),
            View::Ifz(number, zero, other) => conditional(Self::is_zero, number, [zero, other]),
            View::Case(datatype, subject, arms) => self.case(datatype, subject, arms, to, span),
            View::Error => End::Error(span),
            View::Ascribe(inner, _) => self.tail(inner, to),
            View::Let(bound, variable, body) => {
                self.define(variable, bound, self.strategy);
                self.tail(body, to)
            }
            View::LetLazy(bound, variable, body) => {
                self.define(variable, bound, Strategy::ByName);
                self.tail(body, to)
            }
            View::Ap(..) if let Destination::Caller = to => End::TailCall(self.application(term)),
            // `pred 0` is 0.
            View::Unary(Unary::Pred, number) => {
                let number = self.value(number);
                let less = binary_operation(Binary::Minus, [number, Atom::Small(1)]);
                let other = self.body(|lowering| to.with(lowering.emit(less, span).into()));
                let zero = to.with(Atom::Small(0)).into();
                End::conditional(Test::equal(number, Atom::Small(0)), zero, other, span)
            }
            _ => to.with(self.value(term)),
        }
    }

    /// A condition that is a comparison is tested directly, and never becomes a boolean.
    fn is_true(&mut self, term: &Term) -> Test {
        let truth = self.value(term);
        let is_comparison =
            matches!(term.view(), View::Binary(..) | View::Unary(Unary::IsZero | Unary::Not, _));
        if is_comparison && let Some(&Step::Let(_, Operation::Compare(test), _)) = self.steps.last() {
            self.steps.pop();
            return test;
        }
        Test::equal(truth, Atom::Bool(true))
    }

    fn is_zero(&mut self, term: &Term) -> Test {
        Test::equal(self.value(term), Atom::Small(0))
    }

    /// A switch on the tag. Each arm starts by loading the fields.
    fn case(
        &mut self,
        datatype: Datatype,
        subject: &Term,
        arms: &[Abstractor],
        to: Destination,
        span: Span,
    ) -> End {
        let subject = self.value(subject);
        let mut branches = Vec::new();
        for (constructor, arm) in datatype.constructors().zip(arms) {
            branches.push(self.body(|lowering| {
                for (field, variable) in constructor.fields().zip(&arm.binders) {
                    let part = lowering.emit(Operation::Field(subject, field), variable.span());
                    lowering.bind(variable, part.into(), lowering.strategy);
                }
                lowering.tail(&arm.body, to)
            }));
        }
        End::Branch(Choice::Switch(subject, datatype), branches, span)
    }

    pub fn define(&mut self, variable: &Variable, term: &Term, strategy: Strategy) -> Atom {
        let strategy = if self.is_value(term) { Strategy::ByValue } else { strategy };
        let atom = match term.bare().view() {
            View::Lam(..) | View::Rec(..) => self.function(term.bare(), variable.name()),
            _ => self.passed(term, strategy),
        };
        self.bind(variable, atom, strategy);
        atom
    }

    /// What is bound, passed or stored for a term: its value, or by name a thunk.
    fn passed(&mut self, term: &Term, strategy: Strategy) -> Atom {
        if strategy == Strategy::ByValue || self.is_value(term) {
            return self.value(term);
        }
        if let View::Variable(variable) = term.bare().view() {
            return self.variable(variable, term.span());
        }
        let id = self.program.names.function("thunk");
        self.add_function(id, Vec::new(), term, term.span());
        self.emit(Operation::Construct(Shape::Thunk(id), Vec::new()), term.span()).into()
    }

    /// Whether it is plain that there is nothing to evaluate.
    fn is_value(&self, term: &Term) -> bool {
        match term.bare().view() {
            View::Literal(_) | View::Lam(..) | View::Rec(..) => true,
            View::Construct(_, fields) => fields.is_empty() || self.strategy == Strategy::ByName,
            View::Variable(variable) => !self.waiting.contains(variable),
            _ => false,
        }
    }

    /// In `f a b`, `f a` runs before `b` does. So `b` joins the call only if `f` is known to do nothing before it
    /// has `b`, or if `b` waits. Gives the last call.
    fn application(&mut self, term: &Term) -> Call {
        let mut function = term;
        let mut unpassed = Vec::new();
        while let View::Ap(applied, argument) = function.view() {
            unpassed.push((argument, function.span()));
            function = applied;
        }
        let mut closure = self.value(function);
        loop {
            let together = match (self.arities.get(&closure), self.strategy) {
                (Some(arity), _) => *arity,
                (None, Strategy::ByValue) => 1,
                (None, Strategy::ByName) => unpassed.len(),
            };
            let mut call =
                Call { callee: Callee::Unknown(closure), arguments: Vec::new(), span: term.span() };
            while let Some((argument, span)) = unpassed.pop_if(|_| call.arguments.len() < together) {
                call.arguments.push(self.passed(argument, self.strategy));
                call.span = span;
            }
            if unpassed.is_empty() {
                return call;
            }
            closure = self.call(call);
        }
    }

    /// `fun x => fun y => e` becomes one function of two parameters.
    fn function(&mut self, term: &Term, name: &str) -> Atom {
        let (closure, id) = (self.program.names.var(), self.program.names.function(name));
        let mut body = term;
        if let View::Rec(_, itself, function) = term.view() {
            self.bind(itself, closure.into(), Strategy::ByValue);
            body = function;
        }
        let mut parameters = Vec::new();
        while let View::Lam(_, variable, rest) = body.bare().view() {
            let parameter = self.program.names.var();
            self.bind(variable, parameter.into(), self.strategy);
            parameters.push(parameter);
            body = rest;
        }
        self.arities.insert(closure.into(), parameters.len());
        self.add_function(id, parameters, body, term.span());
        let construction = Operation::Construct(Shape::Closure(id), Vec::new());
        self.steps.push(Step::Let(closure, construction, term.span()));
        closure.into()
    }

    fn add_function(&mut self, id: FunctionId, parameters: Vec<Var>, body: &Term, span: Span) {
        let body = self.body(|lowering| lowering.tail(body, Destination::Caller));
        self.program.functions.insert(id, Function { parameters, results: 1, body, span });
    }
}

fn unary_operation(unary: Unary, operand: Atom) -> Operation {
    match unary {
        Unary::Succ => binary_operation(Binary::Plus, [operand, Atom::Small(1)]),
        Unary::Pred => unreachable!("`pred` branches, so `tail` lowers it"),
        Unary::IsZero => Operation::Compare(Test::equal(operand, Atom::Small(0))),
        Unary::Not => Operation::Compare(Test::equal(operand, Atom::Bool(false))),
        Unary::Len => Operation::Length(operand),
        Unary::Show => Operation::Primitive(Primitive::Show, vec![operand]),
    }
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
