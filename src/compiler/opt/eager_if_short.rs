//! Cheap eagerness in the general version, where a number may have a million digits, and only a run can tell.
//!
//! ```text
//! t = delay plus_one(n)      ⟹     if n is short then t = plus_one(n)
//!                                  else t = delay plus_one(n)
//! ```
//!
//! So a loop that sums by name builds no chain of thunks while the sum is short, and yet a huge number that nothing
//! needs is never computed. The thunk is one that `eager` finds cheap for small numbers, so it cannot fail.
//! Whatever gets `t` still forces it, and a value is its own value. A program with thunks has no effects to reorder.

use std::mem;

use super::eager::is_cheap;
use crate::compiler::anf::{
    Atom, Body, Call, End, FunctionId, Names, Numbers, Operation, Primitive, Program, Shape, Step, Test, Var,
};
use crate::language::source::Span;

pub fn eager_if_short(program: &mut Program) {
    if program.numbers == Numbers::Small || !program.has_thunks() {
        return;
    }
    // Huge functions too, since a loop in one would pile up thunks just the same.
    for id in Vec::from_iter(program.functions.keys().copied()) {
        program.edit(id, |program, body| {
            body.rewrite(&mut |body| {
                for step in &mut body.steps {
                    if let Step::Let(var, Operation::Construct(Shape::Thunk(thunk), captured), span) = step
                        && is_cheap(program, &program.functions[thunk], Numbers::Small)
                    {
                        *step = guarded(program, *var, *thunk, mem::take(captured), *span);
                    }
                }
            });
        });
    }
}

/// The join that binds `var` to the thunk's value if all that it works on is short, and otherwise to the thunk.
fn guarded(program: &mut Program, var: Var, thunk: FunctionId, captured: Vec<Atom>, span: Span) -> Step {
    let Program { functions, names, .. } = program;
    let (done, wait, value, delayed) = (names.label(), names.label(), names.var(), names.var());

    let give_up = || End::Jump(wait, Vec::new()).into();
    let call = Step::Call(vec![value], Call::known(thunk, captured.clone(), span));
    let mut attempt = Body { steps: vec![call], end: End::Jump(done, vec![value.into()]) };
    for operand in captured.iter().filter(|atom| atom.var().is_some()) {
        attempt = if_short(*operand, attempt, give_up(), span, names);
    }
    for step in functions[&thunk].body.all_steps() {
        if let Step::Let(_, read @ Operation::Global(_), _) = step {
            let global = names.var();
            attempt = if_short(global.into(), attempt, give_up(), span, names);
            attempt.steps.insert(0, Step::Let(global, read.clone(), span));
        }
    }

    let delay = Step::Let(delayed, Operation::Construct(Shape::Thunk(thunk), captured), span);
    let steps = vec![Step::Join(wait, Vec::new(), attempt), delay];
    Step::Join(done, vec![var], Body { steps, end: End::Jump(done, vec![delayed.into()]) })
}

pub fn if_short(operand: Atom, then: Body, otherwise: Body, span: Span, names: &mut Names) -> Body {
    let is_short = names.var();
    let test = Test::equal(is_short.into(), Atom::Bool(true));
    let end = End::conditional(test, then, otherwise, span);
    Body {
        steps: vec![Step::Let(is_short, Operation::Primitive(Primitive::IsShort, vec![operand]), span)],
        end,
    }
}
