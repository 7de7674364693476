//! Accumulating: a recursive call whose result is only added to becomes a tail call that carries the sum.
//! Addition of integers of any size is associative and cannot fail, so the order does not change the sum.
//!
//! ```text
//! fun sum(xs)                  ⟹     fun sum_onto(xs, total)
//!   ... r = sum(rest)                  ... t = total + x
//!   t = x + r; return t                tail sum_onto(rest, t)
//! ```
//!
//! This is done only to a recursion that plainly ends. One that lacks its base case should go on filling
//! the stack, and so tell its author, rather than loop for ever.

use rustc_hash::FxHashMap;

use crate::compiler::anf::{
    Arithmetic, Atom, Body, Call, Check, Comparison, End, Function, FunctionId, Operation, Program, Step,
    Test, Var, atoms,
};
use crate::language::source::Span;

pub fn accumulate(program: &mut Program) {
    for id in program.tractable() {
        let function = &program.functions[&id];
        let is_candidate = function.body.bodies().any(|body| pending_sum(body, id).is_some())
            && function.body.tail_calls().all(|call| call.is_to(id))
            && always_descends(&function.body, id, function, &function.body.definitions(), &mut Vec::new());
        if is_candidate {
            add_worker(program, id);
        }
    }
}

/// If the body ends by adding something to a recursive call: the call's step, and the other operand.
fn pending_sum(body: &Body, id: FunctionId) -> Option<(usize, Atom)> {
    let (at, result) = body.last_call_to(id)?;
    let (Some(Step::Let(sum, Operation::Arithmetic(Arithmetic::Add, operands, _), _)), End::Return(returned)) =
        (body.steps.last(), &body.end)
    else {
        return None;
    };
    let other = operands[usize::from(operands[0] == result.into())];
    let uses = body.steps[at..].iter().flat_map(Step::operands).filter(|atom| *atom == result.into());
    (*returned == [Atom::Var(*sum)] && operands.contains(&result.into()) && uses.count() == 1)
        .then_some((at, other))
}

/// Whether each such call takes the tail of a list, or counts towards a bound that `tests` have not reached.
fn always_descends(
    body: &Body,
    id: FunctionId,
    function: &Function,
    definitions: &FxHashMap<Var, &Operation>,
    tests: &mut Vec<Test>,
) -> bool {
    if let Some((at, _)) = pending_sum(body, id)
        && let Step::Call(_, call) = &body.steps[at]
    {
        let passed =
            || function.parameters.iter().map(|var| Atom::Var(*var)).zip(call.arguments.iter().copied());
        let is_fixed = |bound: Atom| bound.var().is_none() || passed().any(|pair| pair == (bound, bound));
        let descends = |(parameter, argument): (Atom, Atom)| match argument
            .var()
            .and_then(|var| definitions.get(&var))
        {
            Some(Operation::Field(list, 1)) => *list == parameter,
            Some(operation) => operation.offset().is_some_and(|(base, step)| {
                let approaches = |&Test(comparison, [counter, bound]): &Test| match comparison {
                    _ if counter != parameter || !is_fixed(bound) => false,
                    Comparison::Greater | Comparison::GreaterEqual => step < 0,
                    Comparison::Less | Comparison::LessEqual => step > 0,
                    Comparison::Equal | Comparison::NotEqual => false,
                };
                base == parameter && tests.iter().any(approaches)
            }),
            None => false,
        };
        return passed().any(descends);
    }
    let joins = body.steps.iter().all(|step| !matches!(step, Step::Join(_, _, inner) if !always_descends(inner, id, function, definitions, tests)));
    let End::If(test, branches, _) = &body.end else { return joins };
    joins
        && [*test, test.negated()].into_iter().zip(&**branches).all(|(holds, branch)| {
            tests.push(holds);
            let descends = always_descends(branch, id, function, definitions, tests);
            tests.pop();
            descends
        })
}

fn add_worker(program: &mut Program, id: FunctionId) {
    let (worker_id, total) = (program.names.function_like(id, "_onto"), program.names.var());
    program.names.call(total, "total");
    let mut worker = program.functions[&id].duplicate(&mut program.names);
    let span = worker.span;
    worker.parameters.push(total);
    let mut add = |steps: &mut Vec<Step>, atom: Atom, span: Span| -> Atom {
        let sum = program.names.var();
        steps.push(Step::Let(
            sum,
            Operation::Arithmetic(Arithmetic::Add, [total.into(), atom], Check::Needed),
            span,
        ));
        sum.into()
    };
    let onto =
        |call: &Call, sum: Atom| Call::known(worker_id, [&call.arguments[..], &[sum]].concat(), call.span);
    worker.body.rewrite(&mut |leaf| match (pending_sum(leaf, id), &mut leaf.end) {
        (Some((at, other)), _) => {
            leaf.steps.pop();
            let Step::Call(_, call) = leaf.steps.remove(at) else { return };
            leaf.end = End::TailCall(onto(&call, add(&mut leaf.steps, other, call.span)));
        }
        (None, End::Return(results)) => results[0] = add(&mut leaf.steps, results[0], span),
        (None, End::TailCall(call)) => *call = onto(call, total.into()),
        _ => {}
    });
    program.functions.insert(worker_id, worker);
    let start = Call::known(id, atoms(&program.functions[&id].parameters), span);
    program.edit(id, |_, body| *body = End::TailCall(onto(&start, Atom::Small(0))).into());
    super::inline::inline_small_into(program, worker_id);
}
