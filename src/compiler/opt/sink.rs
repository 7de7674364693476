//! Sinking: a total step that only one branch needs moves into that branch.
//!
//! ```text
//! p = pair(a, b)              ⟹     if c then p = pair(a, b); return p
//! if c then return p                else return q
//! else return q
//! ```
//!
//! The step cannot fail and touches no cell, so it does not matter when it runs, or that the other branch goes without it. But its
//! operands stay alive until then, and a call, an append or a sum on the way might have changed one in place.
//! Only a construction may pass those, since it would have kept its operands alive anyway.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::compiler::anf::{Body, End, Names, Numbers, Operation, Program, Shape, Step, Var};

pub fn sink(program: &mut Program) {
    for id in program.optimisable() {
        program.edit(id, |program, body| sink_in(body, program.numbers, &mut program.names));
    }
}

fn sink_in(body: &mut Body, numbers: Numbers, names: &mut Names) {
    if let End::Branch(choice, branches, _) = &mut body.end
        && body.steps.iter().any(Step::is_total)
    {
        let mut used: Vec<FxHashSet<Var>> =
            branches.iter().map(|branch| branch.all_uses().collect()).collect();
        // What the choice, or a step that stays, needs.
        let mut pinned: FxHashSet<Var> = choice.operands().iter().filter_map(|atom| atom.var()).collect();
        let mut is_barred = false;
        for at in (0..body.steps.len()).rev() {
            let step = &body.steps[at];
            let may_move = step.is_total() && (!is_barred || step.construction().is_some());
            let sides = match *step {
                Step::Let(var, ..) if may_move && !pinned.contains(&var) => sides(step, var, &used, branches),
                _ => Vec::new(),
            };
            if sides.is_empty() {
                is_barred |= !step.may_be_overtaken(numbers);
                pinned.extend(step.all_uses());
            } else if let Step::Let(var, operation, span) = body.steps.remove(at) {
                for (copy, &side) in sides.iter().enumerate() {
                    let own = if copy == 0 { var } else { names.var_like(var) };
                    if own != var {
                        branches[side].substitute(&FxHashMap::from_iter([(var, own.into())]));
                    }
                    used[side].extend(operation.operands().iter().filter_map(|atom| atom.var()));
                    branches[side].steps.insert(0, Step::Let(own, operation.clone(), span));
                }
            }
        }
    }
    body.children_mut().for_each(|child| sink_in(child, numbers, names));
}

/// The branches that a step should move to. A thunk goes to all that use it if one forces it, as `strict` can then
/// remove it there.
fn sides(step: &Step, var: Var, used: &[FxHashSet<Var>], branches: &[Body]) -> Vec<usize> {
    let forces =
        |step: &Step| matches!(step, Step::Let(_, Operation::Force(forced), _) if *forced == var.into());
    let is_forced_thunk = matches!(step, Step::Let(_, Operation::Construct(Shape::Thunk(_), _), _))
        && branches.iter().any(|branch| branch.steps.iter().any(forces));
    let users: Vec<usize> = (0..used.len()).filter(|side| used[*side].contains(&var)).collect();
    if users.len() == 1 || is_forced_thunk { users } else { Vec::new() }
}
