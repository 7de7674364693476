//! Testing the base case in the caller. Half the calls of a tree recursion return at once, and each would
//! pay for a whole frame, since Cranelift saves every register that a function uses before its first test.
//!
//! ```text
//! r = fib(m)      ⟹     if m < 2 then r = m else r = fib(m)
//! ```
//!
//! This is inlining, of the start of the function alone: its first test, and the branches that soon return or call
//! another function. The call that remains repeats the steps before the test, which cannot fail, have no effect and
//! change nothing in place. That at most doubles their cost.

use super::inline::expand_recursion;
use super::unroll::deeply_recursive;
use crate::compiler::anf::{Body, Call, End, Function, FunctionId, Label, Program, Step, Threshold, atoms};

pub fn test_in_caller(program: &mut Program) {
    for id in deeply_recursive(program) {
        let function = &program.functions[&id];
        let calls = function.body.inner_calls().filter(|call| call.is_to(id)).count();
        let outcomes = if let End::Branch(_, branches, _) = &function.body.end { branches.len() } else { 0 };
        if calls > program.thresholds[Threshold::BaseCases]
            || calls * outcomes > program.thresholds[Threshold::Grown]
        {
            continue;
        }
        let call = Call::known(id, atoms(&function.parameters), function.span);
        let rest = program.names.label();
        let Some(start) = base_cases(&function.body, id, rest, program) else {
            continue;
        };
        let body = Body { steps: vec![Step::Join(rest, Vec::new(), start)], end: End::TailCall(call) };
        let guard = Function { body, parameters: function.parameters.clone(), ..*function };
        expand_recursion(program, id, &guard);
    }
}

/// The body with its first test and a few base cases. The other branches jump to `rest`.
fn base_cases(body: &Body, id: FunctionId, rest: Label, program: &Program) -> Option<Body> {
    let Program { numbers, thresholds, .. } = *program;
    let is_cheap = |body: &Body| {
        body.steps.len() <= thresholds[Threshold::BaseSteps]
            && body.steps.iter().all(|step| step.may_be_overtaken(numbers))
    };
    let is_base = |branch: &Body| match &branch.end {
        End::Return(_) => is_cheap(branch),
        End::TailCall(call) => is_cheap(branch) && !call.is_to(id),
        End::Jump(..) | End::Branch(..) | End::Error(_) => false,
    };
    let End::Branch(choice, branches, span) = &body.end else { return None };
    let bases = Vec::from_iter(
        (0..branches.len())
            .filter(|index| is_base(&branches[*index]))
            .take(thresholds[Threshold::BaseBranches]),
    );
    if bases.is_empty() || !is_cheap(body) {
        return None;
    }
    let mut kept = vec![Body::from(End::Jump(rest, Vec::new())); branches.len()];
    bases.into_iter().for_each(|base| kept[base] = branches[base].clone());
    Some(Body { steps: body.steps.clone(), end: End::Branch(*choice, kept, *span) })
}
