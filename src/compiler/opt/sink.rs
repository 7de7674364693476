//! Sinking: a total step that only one branch needs moves into that branch.
//!
//! ```text
//! p = pair(a, b)              ⟹     if c then p = pair(a, b); return p
//! if c then return p                else return q
//! else return q
//! ```
//!
//! The step cannot fail, so it does not matter when it runs, or that the other branch goes without it. But its
//! operands stay alive until then, and a call or an append on the way might have changed one in place. Only a
//! construction may pass those, since it would have kept its operands alive anyway.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::compiler::anf::{Body, End, Names, Operation, Program, Shape, Step, Var};

pub fn sink(program: &mut Program) {
    for id in program.tractable() {
        program.edit(id, |program, body| sink_in(body, &mut program.names));
    }
}

fn sink_in(body: &mut Body, names: &mut Names) {
    if let End::If(test, branches, _) = &mut body.end
        && body.steps.iter().any(Step::is_total)
    {
        let mut used = branches.each_ref().map(|branch| branch.all_uses().collect::<FxHashSet<Var>>());
        let mut pinned: FxHashSet<Var> = test.1.iter().filter_map(|atom| atom.var()).collect();
        let mut is_barred = false;
        for at in (0..body.steps.len()).rev() {
            let step = &body.steps[at];
            let may_move =
                step.is_total() && (!is_barred || matches!(step, Step::Let(_, Operation::Construct(..), _)));
            let sides = match *step {
                Step::Let(var, ..) if may_move && !pinned.contains(&var) => sides(step, var, &used, branches),
                _ => &[],
            };
            if sides.is_empty() {
                is_barred |= !step.may_be_overtaken();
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
    body.children_mut().for_each(|child| sink_in(child, names));
}

/// The branches that a step should move to. A thunk goes to both if one forces it, as `strict` can then
/// remove it there.
fn sides(step: &Step, var: Var, used: &[FxHashSet<Var>; 2], branches: &[Body; 2]) -> &'static [usize] {
    let forces =
        |step: &Step| matches!(step, Step::Let(_, Operation::Force(forced), _) if *forced == var.into());
    let is_thunk = matches!(step, Step::Let(_, Operation::Construct(Shape::Thunk(_), _), _));
    match used.each_ref().map(|used| used.contains(&var)) {
        [true, false] => &[0],
        [false, true] => &[1],
        [true, true] if is_thunk && branches.iter().any(|branch| branch.steps.iter().any(forces)) => &[0, 1],
        _ => &[],
    }
}
