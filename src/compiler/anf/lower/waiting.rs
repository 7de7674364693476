//! By name, the parts of a value may still wait when it is to be printed. This function forces them all, from left
//! to right. It keeps a list of what is still to be forced, and so needs no stack however deep the value is:
//!
//! ```text
//! fun force_all(work) = case work { [] => () | x :: rest => force_all(push_fields(force x, rest)) }
//! ```

use super::builder::Lowering;
use crate::compiler::anf::{Atom, Call, Choice, End, Function, FunctionId, Operation, Primitive, Shape};
use crate::language::abt::{Constructor, Datatype, Field};
use crate::language::source::Span;

impl Lowering {
    /// Each item gets a function of its own, so that an endless value is blamed on its item.
    pub fn force_parts(&mut self, value: Atom, span: Span) {
        let force_all = self.add_force_all(span);
        let only = vec![value, Atom::Constant(Constructor::NIL)];
        let work = self.emit(Operation::Construct(Shape::Data(Constructor::CONS), only), span);
        self.call(Call::known(force_all, vec![work.into()], span));
    }

    fn add_force_all(&mut self, span: Span) -> FunctionId {
        let (id, work) = (self.program.names.function("force_all"), self.program.names.var());
        let if_cons = self.body(|lowering| {
            let [first, rest] = [0, 1].map(|index| {
                let field = Field { constructor: Constructor::CONS, index };
                lowering.emit(Operation::Field(work.into(), field), span).into()
            });
            let value = lowering.emit(Operation::Force(first), span).into();
            let more = lowering.emit(Operation::Primitive(Primitive::PushFields, vec![value, rest]), span);
            End::TailCall(Call::known(id, vec![more.into()], span))
        });
        let if_nil = End::Return(vec![work.into()]).into();
        let body =
            End::Branch(Choice::Switch(work.into(), Datatype::List), vec![if_nil, if_cons], span).into();
        self.program.functions.insert(id, Function { parameters: vec![work], results: 1, body, span });
        id
    }
}
