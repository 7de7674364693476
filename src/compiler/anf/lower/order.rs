//! By value, `==` and `compare` on data of a known type call a function that is written here for that type, as
//! Haskell's `deriving Ord` would write it. For `list num`:
//!
//! ```text
//! fun order(a, b, depth) =
//!   if depth > 100 then the runtime's order(a, b)
//!   else if a and b are the same word then 0
//!   else case (a, b) {
//!     ([], []) => 0 | ([], _) => -1 | (_, []) => 1
//!   | (x :: xs, y :: ys) => if x == y then order(xs, ys, depth) else compare(x, y) }
//! ```
//!
//! The runtime compares values of any type, and needs no stack, but takes three times as long. It gets what is deep,
//! the types that are not known, and the comparisons outside any function, which run only once.

use super::builder::Lowering;
use crate::compiler::anf::{
    Arithmetic, Atom, Body, Call, Check, Choice, Comparison, End, Function, FunctionId, Operation, Primitive,
    Test, Threshold,
};
use crate::language::abt::{Constructor, Datatype, Field, Type};
use crate::language::source::Span;

const EQUAL: Atom = Atom::Small(0);

/// What the function for a type is comparing.
#[derive(Clone, Copy)]
struct Compared<'a> {
    operands: [Atom; 2],
    /// The types to which their datatype is applied.
    arguments: &'a [Type],
    depth: Atom,
    span: Span,
}

impl Lowering {
    /// -1, 0 or 1, as `compare` has it. `depth` counts the comparisons that wait for this one.
    fn order_at(&mut self, of: &Type, [left, right]: [Atom; 2], depth: Atom, span: Span) -> Atom {
        match self.order_function(of, span) {
            Some(id) => self.call(Call::known(id, vec![left, right, depth], span)),
            None => self.primitive(Primitive::Order, &[left, right], span),
        }
    }

    /// The function for a type, if it gets one.
    pub fn order_function(&mut self, of: &Type, span: Span) -> Option<FunctionId> {
        let Type::Data(datatype, arguments) = of else { return None };
        let thresholds = self.program.thresholds;
        let most_branches = thresholds[Threshold::ComparedBranches];
        let is_large = |of: &Type| of.all_parts().nth(thresholds[Threshold::ComparedType]).is_some();
        if is_large(of) {
            return None;
        }
        if let Some(id) = self.order_functions.get(of) {
            return Some(*id);
        }
        let fields = || datatype.constructors().flat_map(Constructor::fields);
        let branches = self.order_branches + datatype.constructors().len().min(most_branches).pow(2);
        let branches = branches + fields().take(most_branches).count();
        // Without fields, the values are words that the processor compares.
        if branches > most_branches
            || fields().next().is_none()
            || fields().map(Field::declared_type).any(is_large)
        {
            return None;
        }
        let id = self.program.names.function("order");
        self.order_functions.insert(of.clone(), id);
        self.order_branches = branches;
        let parameters = [(); 3].map(|()| self.program.names.var());
        let [left, right, depth] = parameters.map(Atom::from);
        let body = self.order_body(*datatype, Compared { operands: [left, right], arguments, depth, span });
        self.program
            .functions
            .insert(id, Function { parameters: parameters.to_vec(), results: 1, body, span });
        Some(id)
    }

    fn order_body(&mut self, datatype: Datatype, compared: Compared<'_>) -> Body {
        let Compared { operands, arguments, depth, span } = compared;
        let by_constructor = self.body(|lowering| lowering.order_by_constructor(datatype, compared));
        let mut fields = datatype.constructors().flat_map(|constructor| constructor.fields());
        if !fields.any(|field| matches!(field.declared_type().with_arguments(arguments), Type::Data(..))) {
            return by_constructor;
        }
        // A part that both values share is not looked into. With sharing, a small value can have very many parts.
        let if_shallow = self.body(|lowering| {
            let is_same =
                Test::equal(lowering.primitive(Primitive::IsSame, &operands, span), Atom::Bool(true));
            End::conditional(is_same, End::Return(vec![EQUAL]).into(), by_constructor, span)
        });
        let if_deep =
            self.body(|lowering| End::Return(vec![lowering.primitive(Primitive::Order, &operands, span)]));
        let deepest = Atom::Small(self.program.thresholds[Threshold::Compared] as i64);
        End::conditional(Test(Comparison::Greater, [depth, deepest]), if_deep, if_shallow, span).into()
    }

    fn order_by_constructor(&mut self, datatype: Datatype, compared: Compared<'_>) -> End {
        let Compared { operands: [left, right], span, .. } = compared;
        let mut branches = Vec::new();
        for this in datatype.constructors() {
            let by_tags =
                |that: Constructor| End::Return(vec![Atom::Small(this.tag.cmp(&that.tag) as i64)]).into();
            let mut inner: Vec<Body> = datatype.constructors().map(by_tags).collect();
            inner[this.tag] =
                self.body(|lowering| lowering.order_by_fields(&Vec::from_iter(this.fields()), compared));
            branches.push(End::Branch(Choice::Switch(right, datatype), inner, span).into());
        }
        End::Branch(Choice::Switch(left, datatype), branches, span)
    }

    /// The first of these fields in which the two differ decides.
    fn order_by_fields(&mut self, fields: &[Field], compared: Compared<'_>) -> End {
        let Compared { operands, arguments, depth, span } = compared;
        let Some((&field, rest)) = fields.split_first() else { return End::Return(vec![EQUAL]) };
        let of = field.declared_type().with_arguments(arguments);
        let [left, right] = operands.map(|operand| self.emit(Operation::Field(operand, field), span).into());
        // The last field is compared by a tail call, which adds no depth.
        if rest.is_empty() {
            return match self.order_function(&of, span) {
                Some(id) => End::TailCall(Call::known(id, vec![left, right, depth], span)),
                None => End::Return(vec![self.primitive(Primitive::Order, &[left, right], span)]),
            };
        }
        let by_the_rest = self.body(|lowering| lowering.order_by_fields(rest, compared));
        if let Type::Num | Type::Bool = of {
            let by_this =
                self.body(|lowering| End::Return(vec![lowering.order_at(&of, [left, right], depth, span)]));
            return End::conditional(Test::equal(left, right), by_the_rest, by_this, span);
        }
        let deeper =
            self.emit(Operation::Arithmetic(Arithmetic::Add, [depth, Atom::Small(1)], Check::Needed), span);
        let order = self.order_at(&of, [left, right], deeper.into(), span);
        End::conditional(Test::equal(order, EQUAL), by_the_rest, End::Return(vec![order]).into(), span)
    }
}
