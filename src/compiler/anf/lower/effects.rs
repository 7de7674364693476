//! Lowering procedures and handlers. What could make a procedure fail is tested first, in the open, so that no action
//! fails:
//!
//! ```text
//! a.[i]      ⟹     n = size a; t = is_index i, n
//!                  if t then x = read a, i else error "the index is outside the array"
//! ```
//!
//! The body of a `try` becomes a function. The optimiser then treats it as any closure, and need not know of handlers:
//!
//! ```text
//! try a with m => b      ⟹     f = fun (_) => a; x = try f; t = has failed
//!                              if t then m = catch; b else x
//! ```

use super::builder::{Destination, Lowering};
use crate::compiler::anf::{
    Action, Atom, Comparison, End, Handlers, Operation, Primitive, Shape, Step, Test,
};
use crate::language::abt::{Constructor, Literal, Procedure, Strategy, Term, Variable};
use crate::language::source::Span;
use crate::runtime::contract::Reading;

impl Lowering {
    pub fn procedure(&mut self, procedure: Procedure, term: &Term) -> Atom {
        let (operands, span) =
            (Vec::from_iter(term.subterms().map(|operand| self.value(operand))), term.span());
        for test in self.conditions(procedure, &operands, span) {
            self.require(test, procedure, span);
        }
        match procedure {
            Procedure::Ref => self.act(Action::NewCell, &operands, span),
            Procedure::Array => self.act(Action::NewArray, &operands, span),
            Procedure::ToArray => self.act(Action::ArrayOfList, &operands, span),
            Procedure::Deref | Procedure::Index => self.act(Action::Read, &operands, span),
            Procedure::Assign | Procedure::Update | Procedure::SetBox => {
                self.act(Action::Write, &operands, span);
                if procedure == Procedure::SetBox { operands[1] } else { Atom::Constant(Constructor::unit()) }
            }
            Procedure::Print | Procedure::Write => {
                self.act(Action::Output, &operands, span);
                if procedure == Procedure::Print {
                    let newline = self.literal(&Literal::Str("\n".into()), span);
                    self.act(Action::Output, &[newline], span);
                }
                Atom::Constant(Constructor::unit())
            }
            Procedure::WriteError => {
                self.act(Action::OutputError, &operands, span);
                Atom::Constant(Constructor::unit())
            }
            Procedure::ReadLine => {
                let reading = self.act(Action::ReadLine, &[], span);
                let is = |wanted: Reading| Test::equal(reading, Atom::Small(wanted as i64));
                self.require(is(Reading::NotUtf8).negated(), procedure, span);
                self.option(is(Reading::Line), Operation::Act(Action::Line, Vec::new()), span)
            }
            Procedure::ToNum => {
                let is_numeral = is_true(self.primitive(Primitive::IsNumeral, &operands, span));
                self.option(is_numeral, Operation::Primitive(Primitive::Parse, operands), span)
            }
            Procedure::OnFloats => self.primitive(Primitive::OnFloats, &operands, span),
            Procedure::FloatText => self.primitive(Primitive::FloatText, &operands, span),
            Procedure::Same => self.primitive(Primitive::IsSame, &operands, span),
            Procedure::Size => self.primitive(Primitive::Size, &operands, span),
            Procedure::Split => self.primitive(Primitive::Split, &operands, span),
            Procedure::Substring => self.primitive(Primitive::Substring, &operands, span),
        }
    }

    /// What must hold of a procedure's operands.
    fn conditions(&mut self, procedure: Procedure, operands: &[Atom], span: Span) -> Vec<Test> {
        let at_most = |left, right| Test(Comparison::LessEqual, [left, right]);
        match (procedure, operands) {
            (Procedure::Array, &[size, _]) => vec![at_most(Atom::Small(0), size)],
            (Procedure::Index | Procedure::Update, &[array, index, ..]) => {
                let size = self.primitive(Primitive::Size, &[array], span);
                vec![is_true(self.primitive(Primitive::IsIndex, &[index, size], span))]
            }
            (Procedure::Split, &[separator, _]) => {
                vec![at_most(Atom::Small(1), self.emit(Operation::Length(separator), span).into())]
            }
            (Procedure::Substring, &[text, from, to]) => {
                let length = self.emit(Operation::Length(text), span).into();
                vec![at_most(Atom::Small(0), from), at_most(from, to), at_most(to, length)]
            }
            _ => Vec::new(),
        }
    }

    /// Adds the steps by which a procedure fails, unless the test holds.
    fn require(&mut self, test: Test, procedure: Procedure, span: Span) {
        let label = self.program.names.label();
        let failing = self.body(|lowering| {
            let text = lowering.literal(&Literal::Str(procedure.complaint().into()), span);
            lowering.error(Some(text), span)
        });
        let check = End::conditional(test, End::Jump(label, Vec::new()).into(), failing, span);
        self.steps.push(Step::Join(label, Vec::new(), check.into()));
    }

    /// `if test then Some contents else None`
    fn option(&mut self, test: Test, contents: Operation, span: Span) -> Atom {
        self.joined(|lowering, to| {
            let some = lowering.body(|lowering| {
                let contents = lowering.emit(contents, span).into();
                to.with(
                    lowering
                        .emit(Operation::Construct(Shape::Data(Constructor::some()), vec![contents]), span)
                        .into(),
                )
            });
            End::conditional(test, some, to.with(Atom::Constant(Constructor::none())).into(), span)
        })
    }

    /// The handler is in tail position, and outside the function that is tried.
    pub fn handler(
        &mut self,
        body: &Term,
        text: &Variable,
        handler: &Term,
        to: Destination,
        span: Span,
    ) -> End {
        if self.program.handlers == Handlers::None {
            self.program.handlers = Handlers::Own;
        }
        let (id, ignored) = (self.program.names.function("attempt"), self.program.names.var());
        self.add_function(id, vec![ignored], body, body.span());
        let attempt = self.emit(Operation::Construct(Shape::Closure(id), Vec::new()), span).into();
        let result = self.act(Action::Try, &[attempt], span);
        let has_failed = is_true(self.act(Action::HasFailed, &[], span));
        let handled = self.body(|lowering| {
            let caught = lowering.act(Action::Catch, &[], span);
            lowering.bind(text, caught, Strategy::ByValue);
            lowering.tail(handler, to)
        });
        End::conditional(has_failed, handled, to.with(result).into(), span)
    }

    fn act(&mut self, action: Action, operands: &[Atom], span: Span) -> Atom {
        self.emit(Operation::Act(action, operands.to_vec()), span).into()
    }

    pub fn primitive(&mut self, primitive: Primitive, operands: &[Atom], span: Span) -> Atom {
        self.emit(Operation::Primitive(primitive, operands.to_vec()), span).into()
    }
}

fn is_true(truth: Atom) -> Test {
    Test::equal(truth, Atom::Bool(true))
}
