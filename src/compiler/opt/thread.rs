//! Jump threading: where a join's only purpose is a test, each jump makes the test itself, and often
//! knows the answer. This is what turns `if a and b` into plain branches.
//!
//! ```text
//! join j(t) from                 ⟹     join no() from
//!   if a then jump j(b)                  join yes() from
//!   else jump j(false)                     if a then (if b then jump yes() else jump no())
//! if t then A else B                       else jump no()
//!                                        A
//!                                      B
//! ```
//!
//! A jump that brings a new `Some x` to a switch knows the answer too. If the branch only takes that apart, the jump
//! brings its fields, and it is never made.
//!
//! No step stands between the join and its test, so each path makes the same test on the same value as before,
//! and has the same effects in the same order.

use std::mem;

use rustc_hash::FxHashMap;

use super::simplify::simplify_function;
use super::unbox::parts;
use crate::compiler::anf::{
    Atom, Body, Choice, End, Label, Names, Operation, Program, Shape, Step, Threshold, Thresholds, Var, atoms,
};

pub fn thread(program: &mut Program) {
    for id in program.optimisable() {
        for _ in 0..program.thresholds[Threshold::ThreadTurns] {
            let mut changed = false;
            program.edit(id, |program, body| {
                body.rewrite(&mut |body| changed |= thread_in(body, &program.thresholds, &mut program.names))
            });
            if !changed {
                break;
            }
            simplify_function(program, id);
        }
    }
}

/// The test of a `case` with a shared arm stands inside that arm's join. A join just before it moves in there too, if
/// only the test and its branches need its variables: `join j(x) from A; join k() from (test x); B` is treated as
/// `join k() from (join j(x) from A; test x); B`.
fn thread_in(body: &mut Body, thresholds: &Thresholds, names: &mut Names) -> bool {
    if let Some(at) = movable_join(body)
        && let [earlier, Step::Join(_, _, test), ..] = &mut body.steps[at..]
    {
        test.steps.push(earlier.clone());
        if thread_last_join(test, thresholds, names) {
            body.steps.remove(at);
            return true;
        }
        test.steps.clear();
    }
    thread_last_join(body, thresholds, names)
}

fn movable_join(body: &Body) -> Option<usize> {
    let at = body.steps.windows(2).rposition(|pair| matches!(pair, [Step::Join(..), Step::Join(..)]))?;
    let [Step::Join(_, vars, _), Step::Join(_, _, test), later @ ..] = &body.steps[at..] else { return None };
    let End::Branch(choice, ..) = &test.end else { return None };
    let is_tested = test.steps.is_empty() && vars.contains(&choice.operands()[0].var()?);
    let branches = if let End::Branch(_, branches, _) = &body.end { &branches[..] } else { &[] };
    let mut later_uses = (later.iter().flat_map(Step::all_uses))
        .chain(body.end.operands().filter_map(Atom::var))
        .chain(branches.iter().flat_map(Body::all_uses));
    (is_tested && !later_uses.any(|var| vars.contains(&var))).then_some(at)
}

fn thread_last_join(body: &mut Body, thresholds: &Thresholds, names: &mut Names) -> bool {
    let (Some(Step::Join(label, vars, inner)), End::Branch(choice, branches, span)) =
        (body.steps.last_mut(), &mut body.end)
    else {
        return false;
    };
    let [subject, others @ ..] = choice.operands() else { return false };
    let Some(tested) = vars.iter().position(|var| *subject == Atom::Var(*var)) else { return false };
    // Threading pays for a boolean, or where some jump brings a value that decides the test.
    let new: FxHashMap<Atom, Shape> =
        inner.all_steps().filter_map(Step::construction).map(|(var, shape, _)| (var.into(), shape)).collect();
    let brought = inner.all_ends().filter_map(|end| match end {
        End::Jump(to, results) if to == label => Some(results[tested]),
        _ => None,
    });
    let (known, unknown): (Vec<Atom>, _) =
        brought.partition(|atom| atom.var().is_none() || new.contains_key(atom));
    let is_worth_it = matches!(others, [Atom::Bool(_)])
        || !known.is_empty()
            && unknown.len().saturating_sub(1) * branches.len() <= thresholds[Threshold::Threaded];
    if !is_worth_it || others.iter().any(|other| other.var().is_some()) {
        return false;
    }

    let labels: Vec<Label> = branches.iter().map(|_| names.label()).collect();
    // For each branch: the constructor, if jumps pass its fields in place of the value.
    let mut unboxed = vec![None; branches.len()];
    for shape in known.iter().filter_map(|atom| new.get(atom)) {
        if let (Choice::Switch(_, datatype), Shape::Data(built)) = (*choice, *shape)
            && built.datatype == datatype
            && built.fields().len() <= thresholds[Threshold::Unboxed]
            && only_takes_apart(&branches[built.tag], vars[tested])
        {
            unboxed[built.tag] = Some(built);
        }
    }
    inner.rewrite(&mut |leaf| {
        if let End::Jump(to, results) = &leaf.end
            && to == label
        {
            let mut own_choice = *choice;
            own_choice.operands_mut()[0] = results[tested];
            let jumps = labels.iter().zip(&unboxed).map(|(label, unboxed)| {
                let (mut steps, mut results) = (Vec::new(), results.clone());
                if let Some(built) = unboxed {
                    let whole = results.remove(tested);
                    results.extend(parts(whole, *built, &mut steps, names, *span));
                }
                Body { steps, end: End::Jump(*label, results) }
            });
            leaf.end = End::Branch(own_choice, jumps.collect(), *span);
        }
    });
    // Each branch starts with a join around all that came before it, and has its own copies of the variables.
    let mut nest = mem::take(inner);
    for ((label, unboxed), mut branch) in labels.into_iter().zip(unboxed).zip(mem::take(branches)) {
        let mut own_vars: Vec<Var> = vars.iter().map(|var| names.var_like(*var)).collect();
        branch.substitute(&vars.iter().copied().zip(atoms(&own_vars)).collect());
        if let Some(built) = unboxed {
            let fields: Vec<Var> = built.fields().map(|_| names.var()).collect();
            let rebuilt = Operation::Construct(Shape::Data(built), atoms(&fields));
            branch.steps.insert(0, Step::Let(own_vars.remove(tested), rebuilt, *span));
            own_vars.extend(fields);
        }
        branch.steps.insert(0, Step::Join(label, own_vars, nest));
        nest = branch;
    }
    body.steps.pop();
    body.steps.extend(nest.steps);
    body.end = nest.end;
    true
}

fn only_takes_apart(body: &Body, whole: Var) -> bool {
    let takes_field =
        |step: &&Step| matches!(step, Step::Let(_, Operation::Field(cell, _), _) if *cell == whole.into());
    body.all_uses().filter(|var| *var == whole).count() == body.all_steps().filter(takes_field).count()
}
