//! Lending in a tail call. If something owned goes to a borrowed parameter, no one is left to drop it. There are two
//! ways out, and neither lets the stack grow with a loop:
//!
//! ```text
//! tail find(name, env)          ⟹     v = find(name, env); return v
//! tail evaluate(body, env)      ⟹     tail evaluate_owning(body, env)
//! ```
//!
//! `find` cannot lead back to its caller, so the call may be an ordinary one, after which `env` is dropped. Any other
//! callee gets a copy that owns its parameters. The copy still borrows their parts, and lends those in its inner
//! calls, so an interpreter counts only the nodes in tail position. The price is that a parameter lives as long as any
//! of its parts.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::compiler::anf::{
    Atom, Call, Callee, Cycles, End, Function, FunctionId, Holding, Names, Operation, Program, Shape, Step,
    Var, atoms,
};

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

pub fn mend_tail_calls(program: &mut Program, cycles: &Cycles) {
    let mut copies = FxHashMap::default();
    // Each function, with the one that it is a copy of, or else itself.
    let mut pending = Vec::from_iter(program.functions.keys().map(|id| (*id, *id)));
    while let Some((id, original)) = pending.pop() {
        let outliving = outliving(&program.functions[&id], &program.names);
        let recursive =
            program.functions[&id].body.tail_calls().filter(|call| cycles.leads_back(original, call));
        for callee in Vec::from_iter(recursive.filter_map(|call| lent_to(call, &outliving, program))) {
            copies.entry(callee).or_insert_with(|| {
                let copy = add_owning_copy(program, callee);
                pending.push((copy, callee));
                copy
            });
        }
        program.edit(id, |program, body| {
            body.rewrite(&mut |leaf| {
                let End::TailCall(call) = &mut leaf.end else { return };
                let Some(callee) = lent_to(call, &outliving, program) else { return };
                if cycles.leads_back(original, call) {
                    call.callee = Callee::Known(copies[&callee]);
                } else {
                    let results =
                        Vec::from_iter((0..program.functions[&callee].results).map(|_| program.names.var()));
                    leaf.steps.push(Step::Call(results.clone(), call.clone()));
                    leaf.end = End::Return(atoms(&results));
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
    // The parameters are still marked as borrowed, so this finds them and their parts. Only the parts stay borrowed.
    for var in outliving(&copy, names) {
        if names.holding(var) != Holding::Plain {
            names.hold(var, if copy.parameters.contains(&var) { Holding::Owned } else { Holding::Borrowed });
        }
    }
    let copy_id = names.function_like(id, "_owning");
    program.functions.insert(copy_id, copy);
    copy_id
}
