//! Strictness: what is certainly the next thing to be forced need not wait at all.
//!
//! ```text
//! fun f(x) = v = force x ...
//! t = delay g(a)              ⟹     t = g(a)
//! tail f(t)                         tail f(t)
//! ```
//!
//! It is not enough that `f` needs `x` sooner or later: an error before that would have come first. So only
//! the forces with which a function *begins* are moved to its callers, and in their order. A program with thunks has no
//! effects, so errors are all that has an order.

use rustc_hash::FxHashMap;

use super::simplify::simplify_function;
use crate::compiler::anf::{
    Atom, Body, Call, Callee, End, Function, FunctionId, Names, Numbers, Operation, Program, Shape, Step,
};

pub fn strict(program: &mut Program) {
    if !program.has_thunks() {
        return;
    }
    let first_forced: FxHashMap<FunctionId, Vec<usize>> = program
        .functions
        .iter()
        .map(|(id, function)| (*id, first_forced(function, program.numbers)))
        .collect();
    for id in program.optimisable() {
        program.edit(id, |program, body| {
            body.rewrite(&mut |body| force_arguments(body, &first_forced, &mut program.names))
        });
        simplify_function(program, id);
        program.body_mut(id).rewrite(&mut call_instead_of_forcing);
    }
}

/// The parameters that a function forces before it does anything that could be noticed. Reading a string or a big
/// number counts: the thunk may add to that value, and would have to copy it if the read were still to come.
fn first_forced(function: &Function, numbers: Numbers) -> Vec<usize> {
    let forced_parameter = |step: &Step| match step {
        Step::Let(_, Operation::Force(Atom::Var(var)), _) => {
            function.parameters.iter().position(|parameter| parameter == var)
        }
        _ => None,
    };
    let is_unnoticed = |step: &Step| match step {
        Step::Let(_, Operation::Construct(..) | Operation::Global(_), _) => true,
        Step::Let(_, Operation::Arithmetic(..), _) => numbers == Numbers::Small && step.is_total(),
        _ => false,
    };
    function.body.steps.iter().filter(|step| !is_unnoticed(step)).map_while(forced_parameter).collect()
}

/// `simplify` then passes the values in place of the thunks.
fn force_arguments(body: &mut Body, first_forced: &FxHashMap<FunctionId, Vec<usize>>, names: &mut Names) {
    let mut forces = |call: &Call| -> Vec<Step> {
        let Callee::Known(id) = call.callee else { return Vec::new() };
        first_forced[&id]
            .iter()
            .map(|index| Step::Let(names.var(), Operation::Force(call.arguments[*index]), call.span))
            .collect()
    };
    for step in std::mem::take(&mut body.steps) {
        if let Step::Call(_, call) = &step {
            body.steps.extend(forces(call));
        }
        body.steps.push(step);
    }
    if let End::TailCall(call) = &body.end {
        body.steps.extend(forces(call));
    }
}

/// A thunk whose first use is to be forced is a call. Going backwards lets one thunk uncover the next.
fn call_instead_of_forcing(body: &mut Body) {
    for at in (0..body.steps.len()).rev() {
        let Step::Let(thunk, Operation::Construct(Shape::Thunk(id), ref captured), span) = body.steps[at]
        else {
            continue;
        };
        let Some(first_use) =
            (at + 1..body.steps.len()).find(|later| body.steps[*later].all_uses().any(|var| var == thunk))
        else {
            continue;
        };
        if let Step::Let(value, Operation::Force(_), _) = body.steps[first_use] {
            body.steps[first_use] = Step::Call(vec![value], Call::known(id, captured.clone(), span));
            body.steps.remove(at);
            body.substitute(&FxHashMap::from_iter([(thunk, value.into())]));
        }
    }
}
