//! Testing the base case in the caller. Half the calls of a tree recursion return at once, and each would
//! pay for a whole frame, since Cranelift saves every register that a function uses before its first test.
//!
//! ```text
//! r = fib(m)      ⟹     if m < 2 then r = m else r = fib(m)
//! ```
//!
//! This is inlining, of the start of the function alone. The call that remains repeats the steps before the test,
//! which cannot fail. That at most doubles their cost.

use super::inline::expand_recursion;
use super::unroll::deeply_recursive;
use crate::compiler::anf::{Body, Call, End, Function, Program, Step, Threshold, atoms};

/// The most steps in a base case, and before its test.
const CHEAP: usize = 2;

pub fn test_in_caller(program: &mut Program) {
    for id in deeply_recursive(program) {
        let function = &program.functions[&id];
        let calls = function.body.inner_calls().filter(|call| call.is_to(id)).count();
        if calls > program.thresholds[Threshold::BaseCases] {
            continue;
        }
        let call = Call::known(id, atoms(&function.parameters), function.span);
        let Some(body) = base_case(&function.body, call) else { continue };
        let guard = Function { body, parameters: function.parameters.clone(), ..*function };
        expand_recursion(program, id, &guard);
    }
}

/// The body with its first test and base case, and `call` in place of the rest.
fn base_case(body: &Body, call: Call) -> Option<Body> {
    let is_cheap = |body: &Body| body.steps.len() <= CHEAP && body.steps.iter().all(Step::may_be_overtaken);
    let End::Branch(choice, branches, span) = &body.end else { return None };
    let base = branches.iter().position(|branch| is_cheap(branch) && matches!(branch.end, End::Return(_)))?;
    let mut kept = vec![Body::from(End::TailCall(call)); branches.len()];
    kept[base] = branches[base].clone();
    is_cheap(body).then(|| Body { steps: body.steps.clone(), end: End::Branch(*choice, kept, *span) })
}
