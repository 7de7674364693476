//! Lowering a term. `value` and `tail` are one translation, for two positions.
//!
//! By name, what may wait becomes a thunk, and each use of a variable that may hold one is a `force`.

use super::builder::{Destination, Lowering};
use crate::compiler::anf::{
    Arithmetic, Atom, Call, Callee, Check, Comparison, Effect, End, Function, FunctionId, Operation,
    Primitive, Shape, Step, Test, Var,
};
use crate::language::abt::{Binary, Field, Group, Literal, Strategy, Term, Unary, Variable, View};
use crate::language::source::Span;

impl Lowering {
    /// Adds the steps that evaluate a term, and gives its value.
    pub fn value(&mut self, term: &Term) -> Atom {
        let span = term.span();
        let operation = match term.view() {
            View::Variable(variable) if self.fix_variables.contains(variable) => {
                let call = self.call_fix(variable, span);
                return self.call(call);
            }
            View::Variable(variable) if self.lazy.contains(variable) => {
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
            View::GroupPart => unreachable!("a part of a group is not an expression"),
            View::Member(group, index) => return self.group(group)[index],
            View::LetRec(group, body) => {
                self.group(group);
                return self.value(body);
            }
            View::Fix(_, itself, body) => {
                self.fix(itself, body, span);
                let call = self.call_fix(itself, span);
                return self.call(call);
            }
            View::Ap(..) => {
                let call = self.application(term);
                return self.call(call);
            }
            // These forms branch, and their branches meet again at a join.
            View::If(..)
            | View::Ifz(..)
            | View::Case(..)
            | View::Error(_)
            | View::Try(..)
            | View::Unary(Unary::Pred | Unary::Fail, _) => {
                return self.joined(|lowering, to| lowering.tail(term, to));
            }
            View::Procedure(procedure, _) => return self.procedure(procedure, term),
            View::Location(_) => unreachable!("only a step of substitution puts a location in a term"),
            View::Unary(unary, operand) => unary_operation(unary, self.value(operand)),
            View::Binary(binary, left, right) => {
                let operands = [self.value(left), self.value(right)];
                match (self.order_of_data(term, operands), binary) {
                    (Some(order), Binary::Compare) => return order,
                    (Some(order), _) => binary_operation(binary, [order, Atom::Small(0)]),
                    (None, _) => binary_operation(binary, operands),
                }
            }
            View::Construct(constructor, []) => return Atom::Constant(constructor),
            View::Construct(constructor, fields) => {
                let mut atoms = vec![Atom::Unfilled; fields.len()];
                for index in term.written_order() {
                    atoms[index] = self.passed(&fields[index].body, self.strategy);
                }
                Operation::Construct(Shape::Data(constructor), atoms)
            }
            View::Project(field, subject) => self.projection(field, subject, span),
            View::Select(_, record) => {
                self.projection(term.selected_field().expect("the checker has found it"), record, span)
            }
        };
        self.emit(operation, span).into()
    }

    /// If the term compares data, and lowering has written a function that compares that type: the result of its call.
    fn order_of_data(&mut self, term: &Term, operands @ [left, right]: [Atom; 2]) -> Option<Atom> {
        let (compared, span) = (term.used_at()?, term.span());
        if self.strategy == Strategy::ByName {
            return Some(self.order_of_thunks(operands, span));
        }
        // The words alone tell whether a value is `[]`.
        if !self.is_in_function || operands.iter().any(|operand| matches!(operand, Atom::Constant(_))) {
            return None;
        }
        let id = self.order_function(compared, span)?;
        Some(self.call(Call::known(id, vec![left, right, Atom::Small(0)], span)))
    }

    fn projection(&mut self, field: Field, subject: &Term, span: Span) -> Operation {
        let projection = Operation::Field(self.value(subject), field);
        match self.strategy {
            Strategy::ByValue => projection,
            Strategy::ByName => Operation::Force(self.emit(projection, span).into()),
        }
    }

    /// Like `value`, for a term in tail position, whose value goes to `to`. Here a call can be a tail call, and a
    /// branch needs no join.
    pub fn tail(&mut self, term: &Term, to: Destination) -> End {
        let span = term.span();
        let mut conditional = |test: fn(&mut Self, &Term) -> Test, condition: &Term, branches: [&Term; 2]| {
            let test = test(self, condition);
            let [then, otherwise] = branches.map(|branch| self.body(|lowering| lowering.tail(branch, to)));
            End::conditional(test, then, otherwise, span)
        };
        match term.view() {
            View::If(condition, then, otherwise) => conditional(Self::is_true, condition, [then, otherwise]),
            View::Ifz(number, zero, other) => conditional(Self::is_zero, number, [zero, other]),
            View::Case(subject, patterns, arms) => {
                let subject = self.value(subject);
                self.case(subject, patterns, arms, to, span)
            }
            View::Try(body, text, handler) => self.handler(body, text, handler, to, span),
            View::Error(remark) => {
                let text = remark.cloned().map(|text| self.literal(&Literal::Str(text), span));
                self.error(text, span)
            }
            View::Unary(Unary::Fail, text) => {
                let text = self.value(text);
                self.error(Some(text), span)
            }
            // An `error` that is applied never gets to its argument.
            View::Ap(function, _) if let View::Error(_) = function.view() => self.tail(function, to),
            View::LetRec(group, body) => {
                self.group(group);
                self.tail(body, to)
            }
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

    pub fn error(&mut self, remark: Option<Atom>, span: Span) -> End {
        self.steps.extend(remark.map(|text| Step::Do(Effect::Remark(text), span)));
        End::Error(span)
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
        if let View::Variable(variable) = term.bare().view()
            && !self.fix_variables.contains(variable)
        {
            return self.variable(variable, term.span());
        }
        let id = self.program.names.function("thunk");
        self.add_function(id, Vec::new(), term, term.span());
        self.emit(Operation::Construct(Shape::Thunk(id), Vec::new()), term.span()).into()
    }

    /// Whether the term is syntactically a value, so that there is nothing to evaluate.
    fn is_value(&self, term: &Term) -> bool {
        match term.bare().view() {
            View::Literal(_) | View::Lam(..) | View::Rec(..) | View::Member(..) => true,
            View::Construct(_, fields) => fields.is_empty() || self.strategy == Strategy::ByName,
            View::Variable(variable) => {
                !self.lazy.contains(variable) && !self.fix_variables.contains(variable)
            }
            _ => false,
        }
    }

    /// Lowers a chain of applications, and gives its last call. In `f a b`, `f a` runs before `b` does. So `b` is
    /// passed in the same call only if `f` is known to do nothing before it has `b`, or if `b` is passed as a thunk.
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

    fn function(&mut self, term: &Term, name: &str) -> Atom {
        let (itself, lambda) = match term.view() {
            View::Rec(_, itself, lambda) => (Some(itself), lambda),
            _ => (None, term),
        };
        let declared = self.declare_function(name, itself, uncurried(lambda).0.len());
        self.define_function(declared, lambda, term.span())
    }

    /// Functions that call each other. All are known by their names before any body is lowered.
    pub fn group(&mut self, group: Group<'_>) -> Vec<Atom> {
        let members = group.variables().iter().zip(group.functions());
        let declared =
            Vec::from_iter(members.map(|(name, lambda)| {
                self.declare_function(name.name(), Some(name), uncurried(lambda).0.len())
            }));
        let members = declared.into_iter().zip(group.functions());
        members.map(|(declared, lambda)| self.define_function(declared, lambda, lambda.span())).collect()
    }

    fn declare_function(&mut self, name: &str, itself: Option<&Variable>, arity: usize) -> (Var, FunctionId) {
        let (closure, id) = (self.program.names.var(), self.program.names.function(name));
        if let Some(itself) = itself {
            self.bind(itself, closure.into(), Strategy::ByValue);
        }
        self.arities.insert(closure.into(), arity);
        (closure, id)
    }

    fn define_function(&mut self, (closure, id): (Var, FunctionId), lambda: &Term, span: Span) -> Atom {
        let (variables, body) = uncurried(lambda);
        let parameters: Vec<Var> = variables.iter().map(|_| self.program.names.var()).collect();
        for (variable, parameter) in variables.into_iter().zip(&parameters) {
            self.bind(variable, (*parameter).into(), self.strategy);
        }
        self.add_function(id, parameters, body, span);
        self.steps.push(Step::Let(closure, Operation::Construct(Shape::Closure(id), Vec::new()), span));
        closure.into()
    }

    /// `fix x.e` becomes `rec x _ => e`, and each use of `x` a call. So no value comes to hold itself.
    fn fix(&mut self, itself: &Variable, body: &Term, span: Span) {
        let (closure, id) = self.declare_function(itself.name(), Some(itself), 1);
        self.fix_variables.insert(itself.clone());
        let ignored = self.program.names.var();
        self.add_function(id, vec![ignored], body, span);
        self.steps.push(Step::Let(closure, Operation::Construct(Shape::Closure(id), Vec::new()), span));
    }

    fn call_fix(&mut self, itself: &Variable, span: Span) -> Call {
        Call { callee: Callee::Unknown(self.variable(itself, span)), arguments: vec![Atom::Small(0)], span }
    }

    pub fn add_function(&mut self, id: FunctionId, parameters: Vec<Var>, body: &Term, span: Span) {
        let was_in_function = std::mem::replace(&mut self.is_in_function, true);
        let body = self.body(|lowering| lowering.tail(body, Destination::Caller));
        self.is_in_function = was_in_function;
        self.program.functions.insert(id, Function { parameters, results: 1, body, span });
    }
}

/// `fun x => fun y => e` becomes one function, of these parameters and this body.
fn uncurried(mut body: &Term) -> (Vec<&Variable>, &Term) {
    let mut parameters = Vec::new();
    while let View::Lam(_, parameter, rest) = body.bare().view() {
        parameters.push(parameter);
        body = rest;
    }
    (parameters, body)
}

fn unary_operation(unary: Unary, operand: Atom) -> Operation {
    match unary {
        Unary::Succ => binary_operation(Binary::Plus, [operand, Atom::Small(1)]),
        Unary::Pred | Unary::Fail => unreachable!("these end a body, so `tail` lowers them"),
        Unary::IsZero => Operation::Compare(Test::equal(operand, Atom::Small(0))),
        Unary::Not => Operation::Compare(Test::equal(operand, Atom::Bool(false))),
        Unary::Len => Operation::Length(operand),
        Unary::Show => Operation::Primitive(Primitive::Show, vec![operand]),
        Unary::Explode => Operation::Primitive(Primitive::Explode, vec![operand]),
        Unary::Ord => Operation::Primitive(Primitive::Ord, vec![operand]),
        Unary::Chr => Operation::Primitive(Primitive::Chr, vec![operand]),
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
        Binary::Compare => Operation::Primitive(Primitive::Order, operands.to_vec()),
        Binary::Less => compare(Comparison::Less),
        Binary::LessEqual => compare(Comparison::LessEqual),
        Binary::Greater => compare(Comparison::Greater),
        Binary::GreaterEqual => compare(Comparison::GreaterEqual),
    }
}
