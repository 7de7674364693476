//! Lending in a tail call. If something owned goes to a borrowed parameter, no one is left to drop it. There are two
//! ways out, and neither lets the stack grow with a loop:
//!
//! ```text
//! tail find(name, env)          ⟹     v = find(name, env); return v
//! tail evaluate(body, env)      ⟹     tail evaluate_owning(body, env)
//! ```
//!
//! `find` tail-calls only itself, so it cannot lead back here without a return, and the call may be an ordinary one.
//! Any other callee gets a copy that owns its parameters. The copy still borrows their parts, and lends those in its
//! inner calls, so an interpreter counts only the nodes in tail position.

use std::collections::BTreeSet;
use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::compiler::anf::{
    Atom, Call, Callee, End, Function, FunctionId, Holding, Names, Operation, Program, Shape, Step, Var,
};

/// The functions whose tail calls all go to themselves.
pub fn closed_loops(program: &Program) -> FxHashSet<FunctionId> {
    let is_closed = |id: &FunctionId| program.functions[id].body.tail_calls().all(|call| call.is_to(*id));
    program.functions.keys().copied().filter(is_closed).collect()
}

/// What outlives a call: a borrowed parameter, a global, a closure that captures nothing, and the parts of all these.
pub fn outliving(function: &Function, names: &Names) -> FxHashSet<Var> {
    let is_borrowed = |var: &Var| names.holding(*var) == Holding::Borrowed;
    let mut outliving: FxHashSet<Var> = function.parameters.iter().copied().filter(is_borrowed).collect();
    for step in function.body.all_steps() {
        let Step::Let(var, operation, _) = step else { continue };
        let outlives = match operation {
            Operation::Global(_) => true,
            Operation::Construct(Shape::Closure(_), captured) => captured.is_empty(),
            Operation::Field(Atom::Var(cell), _) => outliving.contains(cell),
            _ => false,
        };
        outliving.extend(outlives.then_some(*var));
    }
    outliving
}

pub fn mend_tail_calls(program: &mut Program) {
    let loops = closed_loops(program);
    let mut copies = FxHashMap::default();
    let mut pending = Vec::from_iter(program.functions.keys().copied());
    while let Some(id) = pending.pop() {
        let outliving = outliving(&program.functions[&id], &program.names);
        // A copy of a closed loop is one too, so it must not call the original and wait.
        let may_wait_for =
            |callee: FunctionId| loops.contains(&callee) && callee != id && copies.get(&callee) != Some(&id);
        let borrowers =
            program.functions[&id].body.tail_calls().filter_map(|call| lent_to(call, &outliving, program));
        let copied: BTreeSet<FunctionId> = borrowers.filter(|callee| !may_wait_for(*callee)).collect();
        for callee in &copied {
            if let Entry::Vacant(entry) = copies.entry(*callee) {
                pending.push(*entry.insert(add_owning_copy(program, *callee)));
            }
        }
        program.edit(id, |program, body| {
            body.rewrite(&mut |leaf| {
                let End::TailCall(call) = &mut leaf.end else { return };
                match lent_to(call, &outliving, program) {
                    Some(callee) if copied.contains(&callee) => call.callee = Callee::Known(copies[&callee]),
                    Some(callee) => {
                        leaf.redirect(program.functions[&callee].results, &mut program.names, End::Return)
                    }
                    None => {}
                }
            })
        });
    }
}

/// The callee, if it would borrow something that its caller has to keep alive.
fn lent_to(call: &Call, outliving: &FxHashSet<Var>, program: &Program) -> Option<FunctionId> {
    let callee = call.function()?;
    let is_lent = |(argument, parameter): (&Atom, &Var)| {
        let is_safe =
            argument.is_plain(&program.names) || argument.var().is_some_and(|var| outliving.contains(&var));
        !is_safe && program.names.holding(*parameter) == Holding::Borrowed
    };
    call.arguments.iter().zip(&program.functions[&callee].parameters).any(is_lent).then_some(callee)
}

fn add_owning_copy(program: &mut Program, id: FunctionId) -> FunctionId {
    let names = &mut program.names;
    let copy = program.functions[&id].duplicate(names);
    for var in outliving(&copy, names) {
        if names.holding(var) != Holding::Plain {
            names.hold(var, if copy.parameters.contains(&var) { Holding::Owned } else { Holding::Borrowed });
        }
    }
    let copy_id = names.function_like(id, "_owning");
    program.functions.insert(copy_id, copy);
    copy_id
}
