//! Accumulating: a recursive call whose result is only added to becomes a tail call that carries the sum.
//! Addition of integers of any size is associative and cannot fail, so the order does not change the sum.
//! Only total steps lie between the call and the addition, so no effect or failure changes places with the call.
//!
//! ```text
//! fun sum(xs)                  ⟹     fun sum_onto(xs, total)
//!   ... r = sum(rest)                  ... t = total + x
//!   t = x + r; return t                tail sum_onto(rest, t)
//! ```
//!
//! The order does change the cost, if a long number comes first: each later addition may copy it, or carry along all
//! its digits. So the general version tests each addend, and one that is not short is added after the call, as in the original.
//!
//! This is done only to a recursion that plainly ends. One that lacks its base case should go on filling
//! the stack, and so tell its author, rather than loop for ever.

use std::mem;

use rustc_hash::FxHashMap;

use super::eager_if_short::if_short;
use crate::compiler::anf::{
    Arithmetic, Atom, Body, Call, Check, Choice, Comparison, End, Function, FunctionId, Names, Numbers,
    Operation, Program, Step, Test, Var, atoms, last_call_to,
};
use crate::language::source::Span;

pub fn accumulate(program: &mut Program) {
    for id in program.optimisable() {
        let Function { parameters, body, .. } = &program.functions[&id];
        let descent = || Descent {
            id,
            numbers: program.numbers,
            parameters: atoms(parameters),
            definitions: body.definitions(),
            tests: Vec::new(),
        };
        let is_candidate = body.bodies().any(|body| pending_sum(body, id, program.numbers).is_some())
            && body.tail_calls().all(|call| call.is_to(id))
            && descent().holds_in(body);
        if is_candidate {
            add_worker(program, id);
        }
    }
}

/// If the body ends by adding something to a recursive call: the call's step, and the other operand.
fn pending_sum(body: &Body, id: FunctionId, numbers: Numbers) -> Option<(usize, Atom)> {
    let (
        [earlier @ .., Step::Let(sum, Operation::Arithmetic(Arithmetic::Add, operands, _), _)],
        End::Return(returned),
    ) = (&body.steps[..], &body.end)
    else {
        return None;
    };
    let (at, result) = last_call_to(id, earlier, numbers)?;
    let result = Atom::Var(result);
    let other = if operands[0] == result { operands[1] } else { operands[0] };
    let uses = body.steps[at..].iter().flat_map(Step::operands).filter(|atom| *atom == result).count();
    (*returned == [Atom::Var(*sum)] && operands.contains(&result) && uses == 1).then_some((at, other))
}

/// Looks for the reason why a function's recursion ends.
struct Descent<'a> {
    id: FunctionId,
    numbers: Numbers,
    parameters: Vec<Atom>,
    definitions: FxHashMap<Var, &'a Operation>,
    /// What holds on the way to the current body.
    tests: Vec<Test>,
}

impl Descent<'_> {
    fn holds_in(&mut self, body: &Body) -> bool {
        if let Some((at, _)) = pending_sum(body, self.id, self.numbers)
            && let Step::Call(_, call) = &body.steps[at]
        {
            return (0..call.arguments.len()).any(|index| self.descends(call, index));
        }
        let mut joins = body
            .steps
            .iter()
            .filter_map(|step| if let Step::Join(_, _, inner) = step { Some(inner) } else { None });
        joins.all(|inner| self.holds_in(inner))
            && match &body.end {
                End::Branch(Choice::If(test), branches, _) => {
                    self.holds_given(*test, &branches[0]) && self.holds_given(test.negated(), &branches[1])
                }
                End::Branch(Choice::Switch(..), branches, _) => {
                    branches.iter().all(|branch| self.holds_in(branch))
                }
                _ => true,
            }
    }

    fn holds_given(&mut self, test: Test, body: &Body) -> bool {
        self.tests.push(test);
        let holds = self.holds_in(body);
        self.tests.pop();
        holds
    }

    /// Whether an argument is a field of its parameter, or counts towards a bound that has not been reached.
    fn descends(&self, call: &Call, index: usize) -> bool {
        let parameter = self.parameters[index];
        let Some(operation) = call.arguments[index].var().and_then(|var| self.definitions.get(&var)) else {
            return false;
        };
        let Some((base, step)) = operation.offset() else {
            return matches!(operation, Operation::Field(whole, _) if *whole == parameter);
        };
        let is_fixed = |bound: Atom| {
            bound.var().is_none()
                || self.parameters.iter().zip(&call.arguments).any(|pair| pair == (&bound, &bound))
        };
        let approaches = |&Test(comparison, [counter, bound]): &Test| match comparison {
            _ if counter != parameter || !is_fixed(bound) => false,
            Comparison::Greater | Comparison::GreaterEqual => step < 0,
            Comparison::Less | Comparison::LessEqual => step > 0,
            Comparison::Equal | Comparison::NotEqual => false,
        };
        base == parameter && self.tests.iter().any(approaches)
    }
}

fn add_worker(program: &mut Program, id: FunctionId) {
    let (worker_id, total) = (program.names.function_like(id, "_onto"), program.names.var());
    program.names.name_var(total, "total");
    let mut worker = program.functions[&id].duplicate(&mut program.names);
    let span = worker.span;
    worker.parameters.push(total);
    let Program { names, numbers, .. } = program;
    let onto =
        |call: &Call, sum: Atom| Call::known(worker_id, [&call.arguments[..], &[sum]].concat(), call.span);
    worker.body.rewrite(&mut |leaf| match (pending_sum(leaf, id, *numbers), &mut leaf.end) {
        (Some((at, addend)), _) => {
            let sum_step = leaf.steps.pop();
            let Step::Call(results, call) = leaf.steps.remove(at) else { return };
            let mut steps = Vec::new();
            let end = End::TailCall(onto(&call, add(total, addend, &mut steps, call.span, names)));
            let mut rest = Body { steps, end };
            if *numbers == Numbers::Any && addend.var().is_some() {
                let steps = [Step::Call(results, call)].into_iter().chain(sum_step).collect();
                let mut waiting = Body { steps, end: mem::take(&mut leaf.end) };
                add_to_result(total, &mut waiting, span, names);
                rest = if_short(addend, rest, waiting, span, names);
            }
            leaf.steps.extend(rest.steps);
            leaf.end = rest.end;
        }
        (None, End::TailCall(call)) => *call = onto(call, total.into()),
        (None, _) => add_to_result(total, leaf, span, names),
    });
    program.functions.insert(worker_id, worker);
    let start = Call::known(id, atoms(&program.functions[&id].parameters), span);
    *program.body_mut(id) = End::TailCall(onto(&start, Atom::Small(0))).into();
    super::inline::inline_small_into(program, worker_id);
}

fn add_to_result(total: Var, body: &mut Body, span: Span, names: &mut Names) {
    if let End::Return(results) = &mut body.end {
        results[0] = add(total, results[0], &mut body.steps, span, names);
    }
}

fn add(total: Var, addend: Atom, steps: &mut Vec<Step>, span: Span, names: &mut Names) -> Atom {
    let sum = names.var();
    steps.push(Step::Let(
        sum,
        Operation::Arithmetic(Arithmetic::Add, [total.into(), addend], Check::Needed),
        span,
    ));
    sum.into()
}
