//! The parts of a single step or end: its operands, and what it binds.

use std::slice;

use super::count::{Count, Counting};
use super::ir::{
    Atom, Body, Call, Callee, Choice, Effect, End, MOST_ARGUMENTS, Operation, Shape, Step, Test,
};
use super::names::{FunctionId, Names, Var};
use crate::language::source::Span;

impl Operation {
    pub fn operands(&self) -> &[Atom] {
        use Operation::{
            Act, Arithmetic, Compare, Concatenate, Construct, Field, Force, Global, Hole, Length, Primitive,
        };
        match self {
            Arithmetic(_, two, _) | Compare(Test(_, two)) | Concatenate(two) => two,
            Length(one) | Field(one, _) | Force(one) | Hole(one, _) => slice::from_ref(one),
            Construct(_, many) | Primitive(_, many) | Act(_, many) => many,
            Global(_) => &[],
        }
    }

    fn operands_mut(&mut self) -> &mut [Atom] {
        use Operation::{
            Act, Arithmetic, Compare, Concatenate, Construct, Field, Force, Global, Hole, Length, Primitive,
        };
        match self {
            Arithmetic(_, two, _) | Compare(Test(_, two)) | Concatenate(two) => two,
            Length(one) | Field(one, _) | Force(one) | Hole(one, _) => slice::from_mut(one),
            Construct(_, many) | Primitive(_, many) | Act(_, many) => many,
            Global(_) => &mut [],
        }
    }
}

impl Choice {
    pub fn operands(&self) -> &[Atom] {
        match self {
            Choice::If(Test(_, two)) => two,
            Choice::Switch(one, _) => slice::from_ref(one),
        }
    }

    pub fn operands_mut(&mut self) -> &mut [Atom] {
        match self {
            Choice::If(Test(_, two)) => two,
            Choice::Switch(one, _) => slice::from_mut(one),
        }
    }
}

impl Shape {
    pub fn function(self) -> Option<FunctionId> {
        match self {
            Shape::Closure(function) | Shape::Thunk(function) => Some(function),
            Shape::Data(_) => None,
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
            let call = Call { callee: Callee::Unknown(closure), arguments: group.to_vec(), span };
            let result = names.var();
            steps.push(Step::Call(vec![result], call));
            closure = result.into();
            arguments = rest;
        }
        Call { callee: Callee::Unknown(closure), arguments: arguments.to_vec(), span }
    }

    pub fn function(&self) -> Option<FunctionId> {
        if let Callee::Known(function) = self.callee { Some(function) } else { None }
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
            Step::Join(..) | Step::Do(Effect::BeginItem | Effect::Poll, _) => (&[], None, Vec::new()),
            Step::Do(Effect::Print(two) | Effect::Fill(two), _) => (two, None, Vec::new()),
            Step::Do(Effect::SetGlobal(_, one) | Effect::Formats(one) | Effect::Remark(one), _) => {
                (slice::from_ref(one), None, Vec::new())
            }
            Step::Count(count) => (&[], None, count.count().operands()),
        };
        atoms.iter().copied().chain(call.into_iter().flat_map(Call::operands)).chain(counted)
    }

    pub fn call(&self) -> Option<&Call> {
        if let Step::Call(_, call) = self { Some(call) } else { None }
    }

    /// The variable, the shape and the fields, if the step builds an object, whether in new memory or in a spare one.
    pub fn construction(&self) -> Option<(Var, Shape, &[Atom])> {
        match self {
            Step::Let(var, Operation::Construct(shape, fields), _) => Some((*var, *shape, fields)),
            Step::Count(count) if let Count::Reuse { var, shape, fields, .. } = count.count() => {
                Some((*var, *shape, fields))
            }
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
}

impl Step {
    pub fn change_operands(&mut self, mut change: impl FnMut(&mut Atom)) {
        match self {
            Step::Let(_, operation, _) => operation.operands_mut().iter_mut().for_each(change),
            Step::Call(_, call) => call.change_operands(change),
            Step::Do(Effect::Print(two) | Effect::Fill(two), _) => two.iter_mut().for_each(change),
            Step::Do(Effect::SetGlobal(_, one) | Effect::Formats(one) | Effect::Remark(one), _) => {
                change(one)
            }
            Step::Join(..) | Step::Do(Effect::BeginItem | Effect::Poll, _) | Step::Count(_) => {}
        }
    }
}

impl<C> End<C> {
    pub fn conditional(test: Test, then: Body<C>, otherwise: Body<C>, span: Span) -> End<C> {
        End::Branch(Choice::If(test), vec![then, otherwise], span)
    }

    pub fn call(&self) -> Option<&Call> {
        if let End::TailCall(call) = self { Some(call) } else { None }
    }

    /// The atoms that the end itself uses; those in its branches are not among them.
    pub fn operands(&self) -> impl Iterator<Item = Atom> {
        let (atoms, call): (&[Atom], _) = match self {
            End::Return(atoms) | End::Jump(_, atoms) => (atoms, None),
            End::Branch(choice, ..) => (choice.operands(), None),
            End::TailCall(call) => (&[], Some(call)),
            End::Error(_) => (&[], None),
        };
        atoms.iter().copied().chain(call.into_iter().flat_map(Call::operands))
    }

    pub fn change_operands(&mut self, change: impl FnMut(&mut Atom)) {
        match self {
            End::Return(atoms) | End::Jump(_, atoms) => atoms.iter_mut().for_each(change),
            End::Branch(choice, ..) => choice.operands_mut().iter_mut().for_each(change),
            End::TailCall(call) => call.change_operands(change),
            End::Error(_) => {}
        }
    }
}

pub fn atoms(vars: &[Var]) -> Vec<Atom> {
    vars.iter().copied().map(Atom::from).collect()
}
