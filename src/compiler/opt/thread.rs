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
//! No step stands between the join and its test, so each path makes the same test on the same value as before.

use std::mem;

use rustc_hash::FxHashMap;

use super::simplify::simplify_function;
use crate::compiler::anf::{Atom, Body, End, Names, Program, Step, Test, Var, atoms};

pub fn thread(program: &mut Program) {
    for id in program.tractable() {
        // One join that is threaded may bring the next to light.
        for _ in 0..4 {
            let mut changed = false;
            program.edit(id, |program, body| {
                body.rewrite(&mut |body| changed |= thread_last_join(body, &mut program.names))
            });
            if !changed {
                break;
            }
            simplify_function(program, id);
        }
    }
}

fn thread_last_join(body: &mut Body, names: &mut Names) -> bool {
    let (Some(Step::Join(label, vars, inner)), End::If(test, branches, span)) =
        (body.steps.last_mut(), &mut body.end)
    else {
        return false;
    };
    let Some(tested) =
        vars.iter().position(|var| test.1[0] == Atom::Var(*var)).filter(|_| test.1[1].var().is_none())
    else {
        return false;
    };
    let gives_literal =
        |end: &End| matches!(end, End::Jump(to, results) if to == label && results[tested].var().is_none());
    if !matches!(test.1[1], Atom::Bool(_)) && !inner.all_ends().any(gives_literal) {
        return false;
    }
    let (yes, no) = (names.label(), names.label());
    inner.rewrite(&mut |leaf| {
        if let End::Jump(to, results) = &leaf.end
            && to == label
        {
            let [then, otherwise] = [yes, no].map(|label| End::Jump(label, results.clone()).into());
            leaf.end = End::branch(Test(test.0, [results[tested], test.1[1]]), then, otherwise, *span);
        }
    });
    let [mut then, mut otherwise] = mem::take(&mut **branches);
    let else_vars: Vec<Var> = vars.iter().map(|var| names.var_like(*var)).collect();
    otherwise.substitute(&vars.iter().copied().zip(atoms(&else_vars)).collect::<FxHashMap<_, _>>());
    then.steps.insert(0, Step::Join(yes, mem::take(vars), mem::take(inner)));
    body.steps.pop();
    body.steps.push(Step::Join(no, else_vars, then));
    body.steps.extend(otherwise.steps);
    body.end = otherwise.end;
    true
}
