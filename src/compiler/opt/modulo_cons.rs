//! Tail recursion modulo cons (Leijen and Lorenzen, 2023): a recursive call that only makes a field of a new
//! cell becomes a loop. The cell is built first, with a hole, and the call is told where to put its result.
//!
//! ```text
//! fun map(f, xs)                  ⟹     fun map_into(f, xs, out)
//!   ... r = map(f, rest)                  ... c = cons(y, ?); h = hole at c[1]
//!   c = cons(y, r); return c              fill out with c; tail map_into(f, rest, h)
//! ```
//!
//! `map` itself makes the first cell, and calls `map_into` for the rest. The call only changes places with total
//! steps. The new cells and the call's result are each used once, in the result, so nothing sees a cell before its
//! hole is filled. A later pass that looked into the cell would find `?`, which the verifier allows nowhere else.
//! No effect of the call can store the new cells, as it is not given them. If it fails, they are dropped with the hole empty.

use crate::compiler::anf::{
    Atom, Body, Call, Effect, End, Function, FunctionId, Names, Numbers, Operation, Program, Shape, Step,
    Var, last_call_to,
};
use crate::language::abt::Field;

pub fn modulo_cons(program: &mut Program) {
    let numbers = program.numbers;
    for id in program.optimisable() {
        if !applies(&program.functions[&id], id, numbers) {
            continue;
        }
        let (worker_id, out) = (program.names.function_like(id, "_into"), program.names.var());
        program.names.name_var(out, "out");
        let mut worker = Function { results: 0, ..program.functions[&id].duplicate(&mut program.names) };
        let span = worker.span;
        worker.parameters.push(out);
        let fill = |value: Atom| Step::Do(Effect::Fill([out.into(), value]), span);
        worker.body.rewrite(&mut |leaf| {
            if let Some((whole, call)) = make_hole(leaf, id, worker_id, numbers, &mut program.names) {
                leaf.steps.push(fill(whole));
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
                if let Some((_, call)) = make_hole(leaf, id, worker_id, numbers, &mut program.names) {
                    leaf.steps.push(Step::Call(Vec::new(), call));
                }
            });
        });
    }
}

pub fn applies(function: &Function, id: FunctionId, numbers: Numbers) -> bool {
    function.body.bodies().any(|body| pending_cell(body, id, numbers).is_some())
}

/// A recursive call whose result goes into a new cell, which is returned, or goes into another that is.
struct Pending {
    /// The steps of the call and of that cell.
    call: usize,
    cell: usize,
    field: Field,
}

fn pending_cell(body: &Body, id: FunctionId, numbers: Numbers) -> Option<Pending> {
    let (call, result) = last_call_to(id, &body.steps, numbers)?;
    let End::Return(returned) = &body.end else { return None };
    let mut pending = None;
    // The result, and then each cell that holds it.
    let mut carrier = Atom::Var(result);
    let mut used_up = Vec::new();
    for (at, step) in body.steps.iter().enumerate().skip(call + 1) {
        if step.operands().any(|operand| used_up.contains(&operand)) {
            return None;
        }
        let mut uses = step.operands().enumerate().filter(|(_, operand)| *operand == carrier);
        let Some((index, _)) = uses.next() else { continue };
        let (Some((cell, Shape::Data(constructor), _)), None) = (step.construction(), uses.next()) else {
            return None;
        };
        pending.get_or_insert(Pending { call, cell: at, field: Field { constructor, index } });
        used_up.push(carrier);
        carrier = cell.into();
    }
    pending.filter(|_| *returned == [carrier])
}

/// Builds the cells without the call. Gives the outermost, and the call that will fill the hole.
fn make_hole(
    body: &mut Body,
    id: FunctionId,
    worker: FunctionId,
    numbers: Numbers,
    names: &mut Names,
) -> Option<(Atom, Call)> {
    let pending = pending_cell(body, id, numbers)?;
    let Step::Let(cell, Operation::Construct(_, ref mut fields), span) = body.steps[pending.cell] else {
        return None;
    };
    let hole = names.var();
    fields[pending.field.index] = Atom::Unfilled;
    body.steps.insert(pending.cell + 1, Step::Let(hole, Operation::Hole(cell.into(), pending.field), span));
    let Step::Call(_, call) = body.steps.remove(pending.call) else { return None };
    Some((body.end.operands().next()?, into(worker, &call, hole)))
}

fn into(worker: FunctionId, call: &Call, hole: Var) -> Call {
    Call::known(worker, [&call.arguments[..], &[hole.into()]].concat(), call.span)
}
