//! What passes ask of a single step or end: its operands, what it binds, whether it can fail.

use std::slice;

use super::{
    Arithmetic, Atom, Body, Call, Callee, Count, Counting, Effect, End, FunctionId, MOST_ARGUMENTS, Names,
    Operation, Shape, Step, Test, Var,
};
use crate::language::source::Span;

impl Operation {
    pub fn operands(&self) -> &[Atom] {
        use Operation::*;
        match self {
            Arithmetic(_, two, _) | Compare(Test(_, two)) | Concatenate(two) => two,
            Length(one) | Field(one, _) | Force(one) | IsCell(one) | IsShort(one) | Hole(one) => {
                slice::from_ref(one)
            }
            Construct(_, many) | Primitive(_, many) => many,
            Global(_) | IsPrinted(_) => &[],
        }
    }

    pub fn operands_mut(&mut self) -> &mut [Atom] {
        use Operation::*;
        match self {
            Arithmetic(_, two, _) | Compare(Test(_, two)) | Concatenate(two) => two,
            Length(one) | Field(one, _) | Force(one) | IsCell(one) | IsShort(one) | Hole(one) => {
                slice::from_mut(one)
            }
            Construct(_, many) | Primitive(_, many) => many,
            Global(_) | IsPrinted(_) => &mut [],
        }
    }

    /// Whether its result may be a thunk.
    pub fn may_wait(&self) -> bool {
        use Operation::*;
        match self {
            Field(..) | Global(_) | Construct(Shape::Thunk(_), _) => true,
            Construct(Shape::Pair | Shape::Cons | Shape::Closure(_), _) => false,
            Arithmetic(..) | Compare(_) | Concatenate(_) | Length(_) | Primitive(..) | Force(_) => false,
            IsCell(_) | IsShort(_) | IsPrinted(_) | Hole(_) => false,
        }
    }

    /// If it adds a literal to something or subtracts one: that something, and the amount that is added.
    pub fn offset(&self) -> Option<(Atom, i64)> {
        match *self {
            Operation::Arithmetic(Arithmetic::Add, [base, Atom::Small(amount)], _) => Some((base, amount)),
            Operation::Arithmetic(Arithmetic::Subtract, [base, Atom::Small(amount)], _) => {
                Some((base, -amount))
            }
            _ => None,
        }
    }

    /// Whether it always finishes without an error, so that it may be dropped, or done later. Each operation
    /// is named here, so that a new one is not total by default.
    pub fn is_total(&self) -> bool {
        use Operation::*;
        match self {
            Arithmetic(arithmetic, [_, divisor], _) => {
                !arithmetic.is_division() || matches!(divisor, Atom::Small(number) if *number != 0)
            }
            Force(_) => false,
            Compare(_) | Concatenate(_) | Length(_) | Primitive(..) | Construct(..) | Field(..)
            | Global(_) => true,
            IsCell(_) | IsShort(_) | IsPrinted(_) | Hole(_) => true,
        }
    }
}

impl Test {
    pub fn negated(self) -> Test {
        Test(self.0.negated(), self.1)
    }
}

impl Shape {
    pub fn function(self) -> Option<FunctionId> {
        match self {
            Shape::Closure(function) | Shape::Thunk(function) => Some(function),
            Shape::Pair | Shape::Cons => None,
        }
    }
}

impl Call {
    pub fn known(function: FunctionId, arguments: Vec<Atom>, span: Span) -> Call {
        Call { callee: Callee::Known(function), arguments, span }
    }

    /// Applies a closure to any number of arguments: adds the calls that must come first to `steps`, and
    /// gives the last.
    pub fn unknown(
        mut closure: Atom,
        mut arguments: &[Atom],
        span: Span,
        steps: &mut Vec<Step>,
        names: &mut Names,
    ) -> Call {
        while arguments.len() > MOST_ARGUMENTS {
            let (group, rest) = arguments.split_at(MOST_ARGUMENTS);
            let result = names.var();
            steps.push(Step::Call(vec![result], Call::unknown(closure, group, span, &mut Vec::new(), names)));
            (closure, arguments) = (result.into(), rest);
        }
        Call { callee: Callee::Unknown(closure), arguments: arguments.to_vec(), span }
    }

    pub fn is_to(&self, function: FunctionId) -> bool {
        self.callee == Callee::Known(function)
    }

    fn operands(&self) -> impl Iterator<Item = Atom> {
        let closure = if let Callee::Unknown(closure) = self.callee { Some(closure) } else { None };
        closure.into_iter().chain(self.arguments.iter().copied())
    }

    fn change_operands(&mut self, mut change: impl FnMut(&mut Atom)) {
        if let Callee::Unknown(closure) = &mut self.callee {
            change(closure);
        }
        self.arguments.iter_mut().for_each(change);
    }
}

impl<C: Counting> Step<C> {
    /// The atoms that the step itself uses; those in a join's body are not among them.
    pub fn operands(&self) -> impl Iterator<Item = Atom> {
        let (atoms, call, counted): (&[Atom], _, _) = match self {
            Step::Let(_, operation, _) => (operation.operands(), None, Vec::new()),
            Step::Call(_, call) => (&[], Some(call), Vec::new()),
            Step::Join(..) => (&[], None, Vec::new()),
            Step::Do(Effect::Print(_, two) | Effect::Fill(two), _) => (two, None, Vec::new()),
            Step::Do(Effect::SetGlobal(_, one), _) => (slice::from_ref(one), None, Vec::new()),
            Step::Count(count) => (&[], None, count.count().operands()),
        };
        atoms.iter().copied().chain(call.into_iter().flat_map(Call::operands)).chain(counted)
    }

    /// Every use of a variable, in a join's body too.
    pub fn all_uses(&self) -> impl Iterator<Item = Var> {
        let inner = if let Step::Join(_, _, body) = self { Some(body) } else { None };
        self.operands().filter_map(Atom::var).chain(inner.into_iter().flat_map(Body::all_uses))
    }

    /// If it makes an object, in new memory or in a spare: the variable, the shape and the fields.
    pub fn construction(&self) -> Option<(Var, Shape, &[Atom])> {
        match self {
            Step::Let(var, Operation::Construct(shape, fields), _) => Some((*var, *shape, fields)),
            Step::Count(count) if let Count::Reuse { var, shape, fields, .. } = count.count() => {
                Some((*var, *shape, fields))
            }
            _ => None,
        }
    }

    /// If it takes a spare closure: how many captured values that has room for.
    pub fn spare_closure(&self) -> Option<usize> {
        match self {
            Step::Count(count) if let Count::Spare { captured, .. } = count.count() => Some(*captured),
            _ => None,
        }
    }

    pub fn bound(&self) -> &[Var] {
        match self {
            Step::Let(var, ..) => slice::from_ref(var),
            Step::Call(vars, _) | Step::Join(_, vars, _) => vars,
            Step::Do(..) => &[],
            Step::Count(count) => count.count().bound(),
        }
    }

    pub fn is_total(&self) -> bool {
        matches!(self, Step::Let(_, operation, _) if operation.is_total())
    }

    /// Whether an earlier step may be put off until after this one. That is so of a total step, unless it is an
    /// append: a string grows in place only if nothing else needs it, and the earlier step may be its last reader.
    pub fn may_be_overtaken(&self) -> bool {
        self.is_total() && !self.appends()
    }

    pub fn appends(&self) -> bool {
        matches!(self, Step::Let(_, Operation::Concatenate(_), _))
    }
}

impl Step {
    pub fn change_operands(&mut self, mut change: impl FnMut(&mut Atom)) {
        match self {
            Step::Let(_, operation, _) => operation.operands_mut().iter_mut().for_each(change),
            Step::Call(_, call) => call.change_operands(change),
            Step::Do(Effect::Print(_, two) | Effect::Fill(two), _) => two.iter_mut().for_each(change),
            Step::Do(Effect::SetGlobal(_, one), _) => change(one),
            Step::Join(..) | Step::Count(_) => {}
        }
    }
}

impl<C> End<C> {
    pub fn branch(test: Test, then: Body<C>, otherwise: Body<C>, span: Span) -> End<C> {
        End::If(test, Box::new([then, otherwise]), span)
    }

    /// The atoms that the end itself uses; those in its branches are not among them.
    pub fn operands(&self) -> impl Iterator<Item = Atom> {
        let (atoms, call): (&[Atom], _) = match self {
            End::Return(atoms) | End::Jump(_, atoms) => (atoms, None),
            End::If(test, ..) => (&test.1, None),
            End::TailCall(call) => (&[], Some(call)),
            End::Error(_) => (&[], None),
        };
        atoms.iter().copied().chain(call.into_iter().flat_map(Call::operands))
    }

    pub fn change_operands(&mut self, change: impl FnMut(&mut Atom)) {
        match self {
            End::Return(atoms) | End::Jump(_, atoms) => atoms.iter_mut().for_each(change),
            End::If(test, ..) => test.1.iter_mut().for_each(change),
            End::TailCall(call) => call.change_operands(change),
            End::Error(_) => {}
        }
    }
}

pub fn atoms(vars: &[Var]) -> Vec<Atom> {
    vars.iter().copied().map(Atom::from).collect()
}
