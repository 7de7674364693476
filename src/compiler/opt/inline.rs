//! Inlining: a call of a small function, or of one that is used only there, becomes a copy of its body.
//!
//! ```text
//! fun square(x) = x * x
//! y = square(a)         ⟹     y = a * a
//! ```
//!
//! The arguments are atoms, so putting them in for the parameters repeats no work or effect and moves none. The copy's
//! variables are fresh, so nothing is captured.
//!
//! A larger function is inlined too if it builds the data that a recursive caller takes apart, as the `balance` of a
//! search tree does. Only within one function can a cell that dies be reused.
//!
//! Callees go first, so what is copied has had its own calls inlined. Simplifying a copy may show which
//! function a closure is, and so bring new calls to light; that goes on for a few turns.

use std::collections::BTreeSet;
use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};

use super::simplify::simplify_function;
use crate::compiler::anf::{
    Body, Call, End, Function, FunctionId, Names, Operation, Program, Step, Threshold,
};
use crate::language::abt::Datatype;

/// Where a function may be inlined.
enum Candidate {
    Anywhere,
    /// Where values of one of these datatypes are taken apart.
    ToReuse(FxHashSet<Datatype>),
}

pub fn inline(program: &mut Program) {
    let (mut order, mut references) = (Vec::new(), FxHashMap::default());
    callees_first(program, FunctionId::MAIN, &mut references, &mut order);
    // What could be copied. A function is entered here once its own turn is over.
    let mut candidates = FxHashMap::default();
    for id in order {
        let callees = |program: &Program| -> FxHashSet<FunctionId> {
            program.functions[&id].body.all_references().map(|(callee, _)| callee).collect()
        };
        let is_used_once = |id: &FunctionId| references.get(id) == Some(&1);
        let before = callees(program);
        let size = inline_into(program, id, &candidates);
        // Without this, a long chain of functions would leave a copy of itself at each link.
        for taken in before.difference(&callees(program)) {
            if is_used_once(taken) && candidates.contains_key(taken) {
                *program.body_mut(*taken) = Body::default();
            }
        }
        let threshold = if is_used_once(&id) { Threshold::InlinedOnce } else { Threshold::Inlined };
        let function = &program.functions[&id];
        if function.calls(id) {
            continue;
        }
        if size <= program.thresholds[threshold] {
            candidates.insert(id, Candidate::Anywhere);
        } else if size <= program.thresholds[Threshold::InlinedForReuse] {
            candidates.insert(id, Candidate::ToReuse(function.body.datatypes_built()));
        }
    }
}

/// Inlines the small functions that one function calls.
pub fn inline_small_into(program: &mut Program, id: FunctionId) {
    let is_small = |(callee, function): &(&FunctionId, &Function)| {
        **callee != id
            && function.body.size() <= program.thresholds[Threshold::Inlined]
            && !function.calls(**callee)
    };
    // The order decides which are taken, and that of a hash table differs between machines.
    let mut reached = BTreeSet::from([id]);
    for _ in 0..program.thresholds[Threshold::InlineTurns] {
        let next = reached
            .iter()
            .flat_map(|id| program.functions[id].body.all_references())
            .map(|(callee, _)| callee);
        reached.extend(next.take(program.thresholds[Threshold::Grown]).collect::<Vec<_>>());
    }
    let reached = reached.iter().filter_map(|id| program.functions.get_key_value(id));
    let candidates = reached.filter(is_small).map(|(id, _)| (*id, Candidate::Anywhere)).collect();
    inline_into(program, id, &candidates);
}

/// Puts a copy of `model` in the place of each of a function's calls to itself, other than its tail calls.
pub fn expand_recursion(program: &mut Program, id: FunctionId, model: &Function) {
    program.edit(id, |program, body| {
        replace_calls(body, &mut program.names, &mut |call, site, names| {
            (call.is_to(id) && site == CallSite::Inner).then(|| model.instantiate(&call.arguments, names))
        });
    });
    simplify_function(program, id);
}

fn callees_first(
    program: &Program,
    id: FunctionId,
    references: &mut FxHashMap<FunctionId, usize>,
    order: &mut Vec<FunctionId>,
) {
    for callee in Vec::from_iter(program.functions[&id].body.all_references().map(|(callee, _)| callee)) {
        if *references.entry(callee).and_modify(|count| *count += 1).or_insert(1) == 1 {
            callees_first(program, callee, references, order);
        }
    }
    order.push(id);
}

/// Gives the function's new size.
fn inline_into(
    program: &mut Program,
    id: FunctionId,
    candidates: &FxHashMap<FunctionId, Candidate>,
) -> usize {
    let mut size = program.functions[&id].body.size();
    for _ in 0..program.thresholds[Threshold::InlineTurns] {
        // No callee would fit, so the search for calls is skipped.
        if size >= program.thresholds[Threshold::Grown] {
            break;
        }
        let (before, taken_apart) = (size, taken_apart_in_recursion(&program.functions[&id], id));
        program.edit(id, |Program { functions, names, thresholds, .. }, body| {
            replace_calls(body, names, &mut |call, _, names| {
                let callee = call.function()?;
                let is_wanted = match candidates.get(&callee)? {
                    Candidate::Anywhere => true,
                    Candidate::ToReuse(built) => !built.is_disjoint(&taken_apart),
                };
                let grown = size + functions[&callee].body.size();
                if !is_wanted || grown > thresholds[Threshold::Grown] {
                    return None;
                }
                size = grown;
                Some(functions[&callee].instantiate(&call.arguments, names))
            });
        });
        if size == before {
            break;
        }
        simplify_function(program, id);
        size = program.functions[&id].body.size();
    }
    size
}

fn taken_apart_in_recursion(function: &Function, id: FunctionId) -> FxHashSet<Datatype> {
    let taken_apart = function.body.all_steps().filter_map(|step| match step {
        Step::Let(_, Operation::Field(_, field), _) if field.holds_subtrees() => {
            Some(field.constructor.datatype)
        }
        _ => None,
    });
    if function.calls(id) { taken_apart.collect() } else { FxHashSet::default() }
}

#[derive(Clone, Copy, PartialEq)]
enum CallSite {
    Inner,
    Tail,
}

/// Puts the body that `expand` gives, if any, in the place of each call.
fn replace_calls(
    body: &mut Body,
    names: &mut Names,
    expand: &mut impl FnMut(&Call, CallSite, &mut Names) -> Option<Body>,
) {
    body.rewrite(&mut |body| {
        for step in &mut body.steps {
            if let Step::Call(results, call) = step
                && let Some(mut copy) = expand(call, CallSite::Inner, names)
            {
                let label = names.label();
                copy.redirect(results.len(), names, |results| End::Jump(label, results));
                *step = Step::Join(label, mem::take(results), copy);
            }
        }
        if let End::TailCall(call) = &body.end
            && let Some(copy) = expand(call, CallSite::Tail, names)
        {
            body.steps.extend(copy.steps);
            body.end = copy.end;
        }
    });
}
