//! Hoisting: if a call is given one field of a record, the fields that are needed later are read before it. The record
//! can then die first, so the callee may find its argument unshared, and change it in place.
//!
//! ```text
//! l = t.left              ⟹     l = t.left; r = t.right
//! m = insert(k, l)              m = insert(k, l)
//! r = t.right
//! ```
//!
//! A record or a pair has only one constructor, so a field can be read wherever its variable is in scope. No effect
//! changes a field: one that is a cell stays that cell.

use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};

use super::simplify::simplify_function;
use crate::compiler::anf::{Atom, Body, Call, Operation, Program, Step, Threshold, Var};

pub fn hoist(program: &mut Program) {
    let widest = program.thresholds[Threshold::Hoisted];
    for id in program.optimisable() {
        let steps = program.functions[&id].body.all_steps();
        let records: FxHashMap<Atom, Var> = steps.filter_map(|step| field_and_record(step, widest)).collect();
        let mut changed = false;
        program.edit(id, |_, body| body.rewrite(&mut |body| changed |= hoist_in(body, &records, widest)));
        // Several branches may have read the same field.
        if changed {
            simplify_function(program, id);
        }
    }
}

/// `records` gives the record of each variable that is a field of one.
fn hoist_in(body: &mut Body, records: &FxHashMap<Atom, Var>, widest: usize) -> bool {
    let mut changed = false;
    for at in (0..body.steps.len()).rev() {
        let calls: Vec<&Call> = match &body.steps[at] {
            Step::Call(_, call) => vec![call],
            Step::Join(_, _, inner) => inner.inner_calls().collect(),
            Step::Let(..) | Step::Do(..) | Step::Count(_) => continue,
        };
        let arguments = calls.into_iter().flat_map(|call| &call.arguments);
        let given: FxHashSet<Var> = arguments.filter_map(|argument| records.get(argument)).copied().collect();
        if given.is_empty() {
            continue;
        }
        let is_wanted = |step: &mut Step| {
            field_and_record(step, widest).is_some_and(|(_, record)| given.contains(&record))
        };
        let mut rest = Body { steps: body.steps.split_off(at + 1), end: mem::take(&mut body.end) };
        let mut reads = Vec::new();
        rest.rewrite(&mut |later| reads.extend(later.steps.extract_if(.., is_wanted)));
        changed |= !reads.is_empty();
        body.steps.splice(at..at, reads);
        body.steps.extend(rest.steps);
        body.end = rest.end;
    }
    changed
}

fn field_and_record(step: &Step, widest: usize) -> Option<(Atom, Var)> {
    match *step {
        Step::Let(var, Operation::Field(Atom::Var(record), field), _)
            if field.constructor.is_sole() && field.constructor.fields().len() <= widest =>
        {
            Some((var.into(), record))
        }
        _ => None,
    }
}
