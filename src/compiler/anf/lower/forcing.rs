//! By name, the parts of a value may still be thunks when it is printed or compared. These two functions force them, from
//! left to right. They keep lists of what is still to come, and so need no stack however deep the value is:
//!
//! ```text
//! fun force_all(work) = case work { [] => () | x :: rest => force_all(push_fields(force x, rest)) }
//!
//! fun order(a, b, these, those) =
//!   if outermost_order(a, b) != 0 then that
//!   else case (push_fields(a, these), push_fields(b, those)) {
//!     ([], []) => 0 | (x :: xs, y :: ys) => order(force x, force y, xs, ys) }
//! ```

use super::builder::Lowering;
use crate::compiler::anf::{
    Atom, Call, Choice, End, Function, FunctionId, Operation, Primitive, Shape, Test,
};
use crate::language::abt::{Constructor, Datatype, Field};
use crate::language::source::Span;

const NIL: Atom = Atom::Constant(Constructor::NIL);

impl Lowering {
    /// Each item gets a function of its own, so that an endless value is blamed on its item.
    pub fn force_parts(&mut self, value: Atom, span: Span) {
        let force_all = self.add_force_all(span);
        let work = self.emit(Operation::Construct(Shape::Data(Constructor::CONS), vec![value, NIL]), span);
        self.call(Call::known(force_all, vec![work.into()], span));
    }

    fn add_force_all(&mut self, span: Span) -> FunctionId {
        let (id, work) = (self.program.names.function("force_all"), self.program.names.var());
        let if_cons = self.body(|lowering| {
            let (value, rest) = lowering.force_head(work.into(), span);
            End::TailCall(Call::known(id, vec![lowering.push_fields(value, rest, span)], span))
        });
        let if_nil = End::Return(vec![work.into()]).into();
        let body =
            End::Branch(Choice::Switch(work.into(), Datatype::List), vec![if_nil, if_cons], span).into();
        self.program.functions.insert(id, Function { parameters: vec![work], results: 1, body, span });
        id
    }

    /// -1, 0 or 1, as `compare` has it.
    pub fn order_of_thunks(&mut self, [left, right]: [Atom; 2], span: Span) -> Atom {
        let order = self.order.unwrap_or_else(|| self.add_order(span));
        self.order = Some(order);
        self.call(Call::known(order, vec![left, right, NIL, NIL], span))
    }

    fn add_order(&mut self, span: Span) -> FunctionId {
        let id = self.program.names.function("order");
        let parameters = [(); 4].map(|()| self.program.names.var());
        let [left, right, these, those] = parameters.map(Atom::from);
        let if_equal = self.body(|lowering| {
            let (these, those) =
                (lowering.push_fields(left, these, span), lowering.push_fields(right, those, span));
            // The two lists are equally long.
            let if_cons = lowering.body(|lowering| {
                let ((left, these), (right, those)) =
                    (lowering.force_head(these, span), lowering.force_head(those, span));
                End::TailCall(Call::known(id, vec![left, right, these, those], span))
            });
            let if_nil = End::Return(vec![Atom::Small(0)]).into();
            End::Branch(Choice::Switch(these, Datatype::List), vec![if_nil, if_cons], span)
        });
        let body = self.body(|lowering| {
            let order = lowering
                .emit(Operation::Primitive(Primitive::OutermostOrder, vec![left, right]), span)
                .into();
            End::conditional(
                Test::equal(order, Atom::Small(0)),
                if_equal,
                End::Return(vec![order]).into(),
                span,
            )
        });
        self.program
            .functions
            .insert(id, Function { parameters: parameters.to_vec(), results: 1, body, span });
        id
    }

    /// The value of a list's head, and its tail.
    fn force_head(&mut self, list: Atom, span: Span) -> (Atom, Atom) {
        let [head, tail] = [0, 1].map(|index| {
            let field = Field { constructor: Constructor::CONS, index };
            self.emit(Operation::Field(list, field), span).into()
        });
        (self.emit(Operation::Force(head), span).into(), tail)
    }

    fn push_fields(&mut self, value: Atom, list: Atom, span: Span) -> Atom {
        self.emit(Operation::Primitive(Primitive::PushFields, vec![value, list]), span).into()
    }
}
