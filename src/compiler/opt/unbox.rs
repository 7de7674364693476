//! Unboxing: a function or a join that gives a new pair gives its two parts instead, in registers (Baker-Finch,
//! Glynn and Peyton Jones, "Constructed Product Result Analysis", 2004).
//!
//! ```text
//! fun split(xs)              ⟹     fun split_parts(xs) = ... return l, r
//!   ... p = pair(l, r)             fun split(xs) = l, r = split_parts(xs); p = pair(l, r); return p
//!   return p
//! ```
//!
//! What is left of the function is small, so it is inlined, and its pair meets the projections that undo it.
//!
//! All the results of a function have one type, so if one is a new pair, all are pairs. If it tail-calls `g`,
//! then `g` returns a pair in that call, and so gets a copy that returns the parts. But `g` may be polymorphic, and
//! return anything at all to its other callers. So `g` keeps its own body.

use rustc_hash::{FxHashMap, FxHashSet};

use super::simplify::simplify_function;
use crate::compiler::anf::{
    Atom, Body, Call, Callee, End, Function, FunctionId, Names, Operation, Program, Shape, Step, Threshold,
    atoms,
};
use crate::compiler::graph::Graph;
use crate::language::source::Span;

pub fn unbox(program: &mut Program) {
    let chosen = chosen(program);
    let workers: FxHashMap<FunctionId, FunctionId> =
        chosen.iter().map(|id| (*id, program.names.function_like(*id, "_parts"))).collect();
    for id in chosen {
        let always_gives_pair = returns_new_pair(&program.functions[&id].body);
        let mut worker = Function { results: 2, ..program.functions[&id].duplicate(&mut program.names) };
        let span = worker.span;
        worker.body.rewrite(&mut |leaf| match &mut leaf.end {
            End::Return(results) => *results = parts(results[0], &mut leaf.steps, &mut program.names, span),
            End::TailCall(Call { callee: Callee::Known(callee), .. }) => *callee = workers[callee],
            _ => {}
        });
        program.functions.insert(workers[&id], worker);
        simplify_function(program, workers[&id]);
        if always_gives_pair {
            let call = Call::known(workers[&id], atoms(&program.functions[&id].parameters), span);
            program.edit(id, |program, body| *body = wrapper(call, &mut program.names));
        }
    }
    for id in program.tractable() {
        if program.edit(id, |program, body| unbox_joins(body, &mut program.names)) {
            simplify_function(program, id);
        }
    }
}

/// The body that makes a pair of the two results of a call.
fn wrapper(call: Call, names: &mut Names) -> Body {
    let [first, second, pair] = [(); 3].map(|()| names.var());
    let construction = Step::Let(pair, Operation::Construct(Shape::Pair, atoms(&[first, second])), call.span);
    Body {
        steps: vec![Step::Call(vec![first, second], call), construction],
        end: End::Return(vec![pair.into()]),
    }
}

fn returns_new_pair(body: &Body) -> bool {
    let pairs = new_pairs(body);
    body.all_ends()
        .any(|end| matches!(end, End::Return(results) if results.iter().any(|result| pairs.contains(result))))
}

/// The functions that return a new pair, and those that they reach by tail calls. None may make a tail call
/// that cannot be unboxed, which would have to stop being one.
fn chosen(program: &Program) -> Vec<FunctionId> {
    let (mut unfit, mut wanted) = (Graph::default(), Graph::default());
    for (id, function @ Function { body, results, .. }) in &program.functions {
        unfit.roots((*results != 1 || body.size() > program.thresholds[Threshold::Optimised]).then_some(*id));
        for call in body.tail_calls() {
            match call.callee {
                Callee::Known(callee) => {
                    unfit.edges(callee, [*id]);
                    wanted.edges(*id, [callee]);
                }
                Callee::Unknown(_) => unfit.roots([*id]),
            }
        }
        let stays_a_call = function.calls(*id) || body.size() > program.thresholds[Threshold::Inlined];
        wanted.roots((stays_a_call && returns_new_pair(body)).then_some(*id));
    }
    let unfit = unfit.reached();
    let wanted = wanted.reached_avoiding(|id| unfit.contains(id));
    program.functions.keys().copied().filter(|id| wanted.contains(id)).collect()
}

/// Unboxes each join to which a jump brings a new pair, if the pair is only taken apart. Says if there was one.
fn unbox_joins(body: &mut Body, names: &mut Names) -> bool {
    let pairs = new_pairs(body);
    if pairs.is_empty() {
        return false;
    }
    let mut other_uses = body.use_counts();
    for operation in body.definitions().values() {
        if let Operation::Field(Atom::Var(pair), _) = operation {
            other_uses.entry(*pair).and_modify(|uses| *uses -= 1);
        }
    }
    let mut changed = false;
    body.rewrite(&mut |body| {
        for at in (0..body.steps.len()).rev() {
            let Step::Join(label, vars, inner) = &mut body.steps[at] else { continue };
            let &[pair] = &vars[..] else { continue };
            let brings_pair = |end: &End| matches!(end, End::Jump(to, results) if to == label && pairs.contains(&results[0]));
            if other_uses.get(&pair) == Some(&0) && inner.all_ends().any(brings_pair) {
                inner.rewrite(&mut |leaf| match &mut leaf.end {
                    End::Jump(to, results) if to == label => *results = parts(results[0], &mut leaf.steps, names, Span::NOWHERE),
                    _ => {}
                });
                *vars = vec![names.var(), names.var()];
                let rebuilt = Operation::Construct(Shape::Pair, atoms(vars));
                body.steps.insert(at + 1, Step::Let(pair, rebuilt, Span::NOWHERE));
                changed = true;
            }
        }
    });
    changed
}

fn new_pairs(body: &Body) -> FxHashSet<Atom> {
    let pair = |step: &Step| {
        if let Step::Let(var, Operation::Construct(Shape::Pair, _), _) = step {
            Some((*var).into())
        } else {
            None
        }
    };
    body.all_steps().filter_map(pair).collect()
}

fn parts(pair: Atom, steps: &mut Vec<Step>, names: &mut Names, span: Span) -> Vec<Atom> {
    let parts = [names.var(), names.var()];
    steps.extend((0..2).map(|index| Step::Let(parts[index], Operation::Field(pair, index), span)));
    atoms(&parts)
}
