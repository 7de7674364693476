//! Tail recursion modulo cons (Leijen and Lorenzen, 2023): a recursive call that only makes the tail of a new
//! list cell becomes a loop. The cell is built first, with a hole, and the call is told where to put its result.
//!
//! ```text
//! fun map(f, xs)                  ⟹     fun map_into(f, xs, out)
//!   ... r = map(f, rest)                  ... c = cons(y, ?); h = hole in c
//!   c = cons(y, r); return c              fill out with c; tail map_into(f, rest, h)
//! ```
//!
//! `map` itself makes the first cell, and calls `map_into` for the rest. The call only changes places with total
//! steps. The new cells and the call's result are each used once, in the list, so nothing sees a cell before its
//! hole is filled. A later pass that looked into the cell would find `?`, which the verifier allows nowhere else.

use crate::compiler::anf::{
    Atom, Body, Call, Effect, End, Function, FunctionId, Names, Operation, Program, Shape, Step, Var,
};

pub fn modulo_cons(program: &mut Program) {
    for id in program.tractable() {
        if !applies(&program.functions[&id], id) {
            continue;
        }
        let (worker_id, out) = (program.names.function_like(id, "_into"), program.names.var());
        program.names.call(out, "out");
        let mut worker = Function { results: 0, ..program.functions[&id].duplicate(&mut program.names) };
        let span = worker.span;
        worker.parameters.push(out);
        let fill = |value: Atom| Step::Do(Effect::Fill([out.into(), value]), span);
        worker.body.rewrite(&mut |leaf| {
            if let Some((list, call)) = make_hole(leaf, id, worker_id, &mut program.names) {
                leaf.steps.push(fill(list));
                leaf.end = End::TailCall(call);
            } else if let End::TailCall(call) = &leaf.end
                && call.is_to(id)
            {
                leaf.end = End::TailCall(into(worker_id, call, out));
            } else if let Some(result) = leaf.take_result(&mut program.names) {
                leaf.steps.push(fill(result));
                leaf.end = End::Return(Vec::new());
            }
        });
        program.functions.insert(worker_id, worker);
        program.edit(id, |program, body| {
            body.rewrite(&mut |leaf| {
                let call = make_hole(leaf, id, worker_id, &mut program.names);
                leaf.steps.extend(call.map(|(_, call)| Step::Call(Vec::new(), call)));
            });
        });
    }
}

pub fn applies(function: &Function, id: FunctionId) -> bool {
    function.body.bodies().any(|body| pending_cell(body, id).is_some())
}

/// If the body returns new cells that end in a recursive call: the steps of the call and of the last cell.
fn pending_cell(body: &Body, id: FunctionId) -> Option<(usize, usize)> {
    let ((call_at, result), End::Return(returned)) = (body.last_call_to(id)?, &body.end) else { return None };
    let &[mut list] = &returned[..] else { return None };
    let uses = |atom: Atom| {
        body.steps[call_at..]
            .iter()
            .flat_map(Step::operands)
            .chain([returned[0]])
            .filter(|used| *used == atom)
            .count()
    };
    for at in (call_at..body.steps.len()).rev() {
        if let Step::Let(cell, Operation::Construct(Shape::Cons, fields), _) = &body.steps[at]
            && list == Atom::Var(*cell)
            && uses(list) == 1
        {
            list = fields[1];
            if list == result.into() && uses(list) == 1 {
                return Some((call_at, at));
            }
        }
    }
    None
}

/// Builds the cells without the call. Gives the whole list, and the call that will fill its hole.
fn make_hole(body: &mut Body, id: FunctionId, worker: FunctionId, names: &mut Names) -> Option<(Atom, Call)> {
    let (call_at, cell_at) = pending_cell(body, id)?;
    let Step::Let(cell, Operation::Construct(_, ref mut fields), span) = body.steps[cell_at] else {
        return None;
    };
    let hole = names.var();
    fields[1] = Atom::Unfilled;
    body.steps.insert(cell_at + 1, Step::Let(hole, Operation::Hole(cell.into()), span));
    let Step::Call(_, call) = body.steps.remove(call_at) else { return None };
    Some((body.end.operands().next()?, into(worker, &call, hole)))
}

fn into(worker: FunctionId, call: &Call, hole: Var) -> Call {
    Call::known(worker, [&call.arguments[..], &[hole.into()]].concat(), call.span)
}
