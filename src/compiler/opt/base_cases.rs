//! Testing the base case in the caller. Half the calls of a tree recursion return at once, and each would
//! pay for a whole frame, since Cranelift saves every register that a function uses before its first test.
//!
//! ```text
//! r = fib(m)      ⟹     if m < 2 then r = m else r = fib(m)
//! ```
//!
//! This is inlining, of the start of the function alone: its first test, and the branches that soon return or call
//! another function. The call that remains repeats the steps before the test, which cannot fail. That at most doubles
//! their cost.
//!
//! A tail call has no frame to save. But if it passes a new closure that a base case would call at once, as in
//! continuation-passing style, then with the test in the caller that closure need not be made.

use rustc_hash::{FxHashMap, FxHashSet};

use super::inline::{CallSite, expand_calls, expand_recursion};
use super::unroll::deeply_recursive;
use crate::compiler::anf::{
    Atom, Body, Call, Callee, Choice, End, Function, FunctionId, Label, Operation, Program, Shape, Step,
    Test, Threshold, atoms,
};

/// The most steps in a base case, and before its test.
const CHEAP: usize = 2;
/// With more, the test in the caller would be a second jump through a table.
const MOST_BASES: usize = 3;

pub fn test_in_caller(program: &mut Program) {
    for id in deeply_recursive(program) {
        let calls = program.functions[&id].body.inner_calls().filter(|call| call.is_to(id)).count();
        if are_few(program, calls, calls * outcomes(program, id))
            && let Some(guard) = guard(program, id)
        {
            expand_recursion(program, id, &guard);
        }
    }
    test_before_continuing(program);
}

/// ```text
/// k2 = closure ...; tail f(m, k2)      ⟹      if m == 0 then tail k2(0) else k2 = closure ...; tail f(m, k2)
/// ```
fn test_before_continuing(program: &mut Program) {
    let mut continuing = program.tractable();
    continuing.retain(|id| {
        let function = &program.functions[id];
        starts_with_a_glance(&function.body) && continuations(function).next().is_some()
    });
    let guards =
        FxHashMap::from_iter(continuing.into_iter().filter_map(|id| Some((id, guard(program, id)?))));
    for id in program.tractable() {
        let body = &program.functions[&id].body;
        let closures = FxHashSet::from_iter(body.all_steps().filter_map(|step| match step {
            Step::Let(var, Operation::Construct(Shape::Closure(_), _), _) => Some(Atom::Var(*var)),
            _ => None,
        }));
        let guard_of = |call: &Call| {
            let guard = guards.get(&call.function()?)?;
            continuations(guard).any(|index| closures.contains(&call.arguments[index])).then_some(guard)
        };
        let guarded = body.tail_calls().filter(|call| guard_of(call).is_some());
        let callees = Vec::from_iter(guarded.filter_map(Call::function));
        let branches = callees.iter().map(|callee| outcomes(program, *callee)).sum();
        if !callees.is_empty() && are_few(program, callees.len(), branches) {
            expand_calls(program, id, |call, site| guard_of(call).filter(|_| site == CallSite::Tail));
        }
    }
}

/// The indices of the parameters that a function tail-calls.
fn continuations(function: &Function) -> impl Iterator<Item = usize> {
    let index = |call: &Call| {
        function.parameters.iter().position(|parameter| call.callee == Callee::Unknown(Atom::Var(*parameter)))
    };
    function.body.tail_calls().filter_map(index)
}

/// A loop would repeat its first test at every turn to save one closure, so that test must take constant time.
fn starts_with_a_glance(body: &Body) -> bool {
    let is_quick = match body.end {
        End::Branch(Choice::If(Test(_, operands)), ..) => {
            operands.iter().any(|operand| operand.var().is_none())
        }
        End::Branch(Choice::Switch(..), ..) => true,
        _ => false,
    };
    is_quick && body.steps.iter().all(|step| matches!(step, Step::Let(_, Operation::Field(..), _)))
}

/// How many branches the function's first test has.
fn outcomes(program: &Program, id: FunctionId) -> usize {
    if let End::Branch(_, branches, _) = &program.functions[&id].body.end { branches.len() } else { 0 }
}

/// Whether one function may take in this many tests, with this many branches between them.
fn are_few(program: &Program, tests: usize, branches: usize) -> bool {
    tests <= program.thresholds[Threshold::BaseCases] && branches <= program.thresholds[Threshold::Grown]
}

/// A function that deals with the base cases of `id`, and calls it for the rest.
fn guard(program: &mut Program, id: FunctionId) -> Option<Function> {
    let function = &program.functions[&id];
    let rest = program.names.label();
    let start = base_cases(&function.body, id, rest)?;
    let call = Call::known(id, atoms(&function.parameters), function.span);
    let body = Body { steps: vec![Step::Join(rest, Vec::new(), start)], end: End::TailCall(call) };
    Some(Function { body, parameters: function.parameters.clone(), ..*function })
}

/// The body with its first test and a few base cases. The other branches jump to `rest`.
fn base_cases(body: &Body, id: FunctionId, rest: Label) -> Option<Body> {
    let is_cheap = |body: &Body| body.steps.len() <= CHEAP && body.steps.iter().all(Step::may_be_overtaken);
    let is_base = |branch: &Body| match &branch.end {
        End::Return(_) => is_cheap(branch),
        End::TailCall(call) => is_cheap(branch) && !call.is_to(id),
        End::Jump(..) | End::Branch(..) | End::Error(_) => false,
    };
    let End::Branch(choice, branches, span) = &body.end else { return None };
    let bases =
        Vec::from_iter((0..branches.len()).filter(|index| is_base(&branches[*index])).take(MOST_BASES));
    if bases.is_empty() || !is_cheap(body) {
        return None;
    }
    let mut kept = vec![Body::from(End::Jump(rest, Vec::new())); branches.len()];
    bases.into_iter().for_each(|base| kept[base] = branches[base].clone());
    Some(Body { steps: body.steps.clone(), end: End::Branch(*choice, kept, *span) })
}
