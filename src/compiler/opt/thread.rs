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

use super::simplify::simplify_function;
use crate::compiler::anf::{Atom, Body, End, Label, Names, Program, Step, Var, atoms};

/// One join that is threaded may bring the next to light, so a function is searched up to this often.
const TURNS: usize = 4;

pub fn thread(program: &mut Program) {
    for id in program.tractable() {
        for _ in 0..TURNS {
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
    let (Some(Step::Join(label, vars, inner)), End::Branch(choice, branches, span)) =
        (body.steps.last_mut(), &mut body.end)
    else {
        return false;
    };
    let [subject, others @ ..] = choice.operands() else { return false };
    let Some(tested) = vars.iter().position(|var| *subject == Atom::Var(*var)) else { return false };
    // It is worth it for a boolean, or where some jump will know the answer.
    let gives_literal =
        |end: &End| matches!(end, End::Jump(to, results) if to == label && results[tested].var().is_none());
    let is_worth_it = matches!(others, [Atom::Bool(_)]) || inner.all_ends().any(gives_literal);
    if !is_worth_it || others.iter().any(|other| other.var().is_some()) {
        return false;
    }

    let labels: Vec<Label> = branches.iter().map(|_| names.label()).collect();
    inner.rewrite(&mut |leaf| {
        if let End::Jump(to, results) = &leaf.end
            && to == label
        {
            let mut own_choice = *choice;
            own_choice.operands_mut()[0] = results[tested];
            let jumps = labels.iter().map(|label| End::Jump(*label, results.clone()).into());
            leaf.end = End::Branch(own_choice, jumps.collect(), *span);
        }
    });
    // Each branch starts with a join around all that came before it, and has its own copies of the variables.
    let mut nest = mem::take(inner);
    for (label, mut branch) in labels.into_iter().zip(mem::take(branches)) {
        let own_vars: Vec<Var> = vars.iter().map(|var| names.var_like(*var)).collect();
        branch.substitute(&vars.iter().copied().zip(atoms(&own_vars)).collect());
        branch.steps.insert(0, Step::Join(label, own_vars, nest));
        nest = branch;
    }
    body.steps.pop();
    body.steps.extend(nest.steps);
    body.end = nest.end;
    true
}
