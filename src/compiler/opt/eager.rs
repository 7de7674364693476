//! Cheap eagerness (Faxén, 2000): a thunk that only does a little arithmetic on values costs more than its
//! work, so the work is done at once. And a variable that no thunk can reach is not forced.
//!
//! ```text
//! fun from(n)                           fun from(n)
//!   t = delay plus_one(n)        ⟹       t = plus_one(n)
//!   r = delay from(t) ...                 r = delay from(t) ...
//! ```
//!
//! Each of the two facts may rest on the other, as here. So both are assumed, and given up only where a
//! thunk that must stay can flow.
//!
//! The work cannot fail, and a program with thunks has no effects, so doing it early changes no result. But it may never have been needed, so it must take
//! a bounded time. Arithmetic does so only in the version for small numbers; `eager_if_short` serves the other.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::compiler::anf::{
    Arithmetic, Atom, Call, Choice, End, Function, Global, Label, Numbers, Operation, Program, Shape, Slot,
    Step, Test, Threshold, Var,
};
use crate::compiler::graph::Graph;

pub fn eager(program: &mut Program) {
    if !program.has_thunks() {
        return;
    }
    let may_be_thunk = may_be_thunk(program);
    for function in program.functions.values_mut() {
        let mut values = FxHashMap::default();
        function.body.rewrite(&mut |body| {
            body.steps.retain_mut(|step| {
                match *step {
                    Step::Let(var, Operation::Construct(Shape::Thunk(id), ref captured), span)
                        if !may_be_thunk.contains(&var) =>
                    {
                        *step = Step::Call(vec![var], Call::known(id, captured.clone(), span));
                    }
                    Step::Let(var, Operation::Force(atom), _)
                        if atom.var().is_none_or(|forced| !may_be_thunk.contains(&forced)) =>
                    {
                        values.insert(var, atom);
                        return false;
                    }
                    _ => {}
                }
                true
            });
        });
        // The value of a `force` may itself have been forced.
        let resolve =
            |atom: &Atom| std::iter::successors(Some(*atom), |atom| values.get(&atom.var()?).copied()).last();
        function
            .body
            .substitute(&values.iter().filter_map(|(var, atom)| Some((*var, resolve(atom)?))).collect());
    }
}

fn may_be_thunk(program: &Program) -> FxHashSet<Var> {
    let mut flow = Graph::default();
    for Function { body, .. } in program.functions.values() {
        let joins: FxHashMap<Label, &[Var]> = body.joins().collect();
        let jumps = body.all_ends().filter_map(|end| {
            if let End::Jump(label, results) = end { Some((joins[label], &results[..])) } else { None }
        });
        let references =
            body.all_references().map(|(id, arguments)| (&program.functions[&id].parameters[..], arguments));
        for (parameters, arguments) in jumps.chain(references) {
            for (argument, parameter) in arguments.iter().zip(parameters) {
                if let Atom::Var(argument) = argument {
                    flow.edges(*argument, [*parameter]);
                }
            }
            flow.roots(parameters[arguments.len()..].iter().copied());
        }
        for step in body.all_steps() {
            match step {
                Step::Let(var, Operation::Construct(Shape::Thunk(id), captured), _)
                    if is_cheap(program, &program.functions[id], program.numbers) =>
                {
                    captured
                        .iter()
                        .filter_map(|atom| atom.var())
                        .for_each(|operand| flow.edges(operand, [*var]));
                }
                Step::Let(_, Operation::Global(slot), _) if is_given(program, *slot) => {}
                Step::Let(var, operation, _) if operation.may_be_thunk() => flow.roots([*var]),
                // The fields of an unboxed result.
                Step::Call(vars, _) if vars.len() > 1 => flow.roots(vars.iter().copied()),
                _ => {}
            }
        }
    }
    flow.reached()
}

fn is_given(program: &Program, slot: Slot) -> bool {
    matches!(program.globals[slot.0], Global::Input | Global::Literal(_))
}

/// Whether the function returns at once and cannot fail, provided that its arguments are values and its numbers are of
/// this kind.
pub fn is_cheap(program: &Program, Function { parameters, body, .. }: &Function, numbers: Numbers) -> bool {
    let has_literal = |operands: &[Atom; 2]| operands.iter().any(|atom| atom.var().is_none());
    // Two variables that are compared for equality may be long strings.
    let is_cheap_test = |Test(comparison, operands): &Test| {
        has_literal(operands) || numbers == Numbers::Small && !comparison.is_equality()
    };
    let is_cheap_step = |step: &Step| match step {
        Step::Let(_, Operation::Force(Atom::Var(var)), _) => parameters.contains(var),
        // In a loop, a product of two variables soon overflows, and the small version would give up for nothing.
        Step::Let(_, Operation::Arithmetic(Arithmetic::Multiply, operands, _), _)
            if !has_literal(operands) =>
        {
            false
        }
        Step::Let(_, Operation::Arithmetic(..), _) => numbers == Numbers::Small && step.is_total(),
        Step::Let(_, Operation::Compare(test), _) => is_cheap_test(test),
        Step::Let(_, Operation::Length(_), _) => true,
        Step::Let(_, Operation::Global(slot), _) => is_given(program, *slot),
        _ => false,
    };
    let is_cheap_end = |end: &End| match end {
        End::Return(_) => true,
        End::Branch(Choice::If(test), ..) => is_cheap_test(test),
        End::Branch(Choice::Switch(..), ..) => true,
        End::TailCall(_) | End::Jump(..) | End::Error(_) => false,
    };
    let largest = program.thresholds[Threshold::Eager];
    body.bodies().nth(largest).is_none()
        && body.size() <= largest
        && body.all_steps().all(is_cheap_step)
        && body.all_ends().all(is_cheap_end)
}
