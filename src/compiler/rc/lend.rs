//! Lending a value that dies at the call. If it goes to a borrowed parameter, the caller must drop it afterwards. A
//! tail call cannot do that, and a recursion that did would keep a dead value in every frame. There are two ways out:
//!
//! ```text
//! tail find(name, env)          ⟹     v = find(name, env); return v
//! tail evaluate(body, env)      ⟹     tail evaluate_owning(body, env)
//! ```
//!
//! `find` cannot lead back to its caller, so the call may be an ordinary one, after which `env` is dropped. Any other
//! callee gets a copy that owns its parameters. That copy lends a parameter to a recursive call only if it needs the
//! value afterwards. Otherwise it calls an owning copy again.
//!
//! The copy may still borrow the parts of a parameter, and lend those, so that an interpreter counts few of the nodes
//! that it visits. The parameter then lives as long as any of its parts. So this is done only for a datatype that the
//! recursion never builds: all that such a value holds was live when the recursion began. A part is a field
//! of data, so no write can take it away.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::compiler::anf::{
    Atom, Body, Call, Callee, Cycles, End, Function, FunctionId, Holding, Label, Names, Operation, Program,
    Shape, Step, Var, atoms,
};
use crate::compiler::graph::Graph;
use crate::language::abt::Datatype;

/// The variables whose values outlive any call: borrowed parameters, globals, closures that capture nothing, and the
/// parts of all these.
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

pub fn mend_calls(program: &mut Program, cycles: &Cycles) {
    let (mut copies, mut mended) = (FxHashMap::default(), Vec::new());
    // For each function, the original that it is a copy of, or else itself.
    let mut pending = Vec::from_iter(program.functions.keys().map(|id| (*id, *id)));
    let calls = call_graph(program);
    while let Some((id, original)) = pending.pop() {
        let outliving = outliving(&program.functions[&id], &program.names);
        let mut body = program.functions[&id].body.clone();
        let mut call_owning_copy = |call: &mut Call, callee: FunctionId, program: &mut Program| {
            call.callee = Callee::Known(*copies.entry(callee).or_insert_with(|| {
                let copy = add_owning_copy(program, callee, &datatypes_built_by(callee, &calls, program));
                pending.push((copy, callee));
                copy
            }));
        };
        body.rewrite(&mut |leaf| {
            let End::TailCall(call) = &mut leaf.end else { return };
            let Some(callee) = lent_to(call, program, |var| !outliving.contains(&var)) else { return };
            if cycles.leads_back(original, call) {
                call_owning_copy(call, callee, program);
            } else {
                let results =
                    Vec::from_iter((0..program.functions[&callee].results).map(|_| program.names.var()));
                leaf.steps.push(Step::Call(results.clone(), call.clone()));
                leaf.end = End::Return(atoms(&results));
            }
        });
        // Only a copy needs this. In an original, `borrow` has given each owned argument of a recursive call to an
        // owned parameter.
        if id != original {
            each_inner_call(&mut body, &mut FxHashMap::default(), &mut |call, live| {
                let dies = |var: Var| {
                    program.names.holding(var) == Holding::Owned
                        && !outliving.contains(&var)
                        && !live.contains(&var)
                };
                if let Some(callee) =
                    lent_to(call, program, dies).filter(|_| cycles.leads_back(original, call))
                {
                    call_owning_copy(call, callee, program);
                }
            });
        }
        mended.push((id, body));
    }
    // Until now the functions had to stay as they were, since any of them might yet be copied.
    for (id, body) in mended {
        *program.body_mut(id) = body;
    }
}

/// The callee, if it would borrow a variable that `dies` at the call.
fn lent_to(call: &Call, program: &Program, dies: impl Fn(Var) -> bool) -> Option<FunctionId> {
    let callee = call.function()?;
    let is_lent = |(argument, parameter): (&Atom, &Var)| {
        program.names.holding(*parameter) == Holding::Borrowed
            && !argument.is_plain(&program.names)
            && argument.var().is_some_and(&dies)
    };
    call.arguments.iter().zip(&program.functions[&callee].parameters).any(is_lent).then_some(callee)
}

type Live = BTreeSet<Var>;

/// Visits each call that is not a tail call, with the variables that are used after it. `joins` has those that are used
/// after each join around the body. Gives those that are used from the body's start on.
fn each_inner_call(
    body: &mut Body,
    joins: &mut FxHashMap<Label, Live>,
    visit: &mut impl FnMut(&mut Call, &Live),
) -> Live {
    let mut live = match &mut body.end {
        End::Jump(label, _) => joins[label].clone(),
        End::Branch(_, branches, _) => {
            branches.iter_mut().flat_map(|branch| each_inner_call(branch, joins, visit)).collect()
        }
        End::Return(_) | End::TailCall(_) | End::Error(_) => Live::new(),
    };
    live.extend(body.end.operands().filter_map(Atom::var));
    for step in body.steps.iter_mut().rev() {
        step.bound().iter().for_each(|var| _ = live.remove(var));
        match step {
            Step::Call(_, call) => visit(call, &live),
            Step::Join(label, _, inner) => {
                joins.insert(*label, live);
                live = each_inner_call(inner, joins, visit);
            }
            Step::Let(..) | Step::Do(..) | Step::Count(_) => {}
        }
        live.extend(step.operands().filter_map(Atom::var));
    }
    live
}

/// The call graph. `None` is the callee of every unknown call, and has an edge to every closure's function.
fn call_graph(program: &Program) -> Graph<Option<FunctionId>> {
    let mut calls = Graph::default();
    for (id, Function { body, .. }) in &program.functions {
        calls.edges(Some(*id), body.all_calls().map(Call::function));
        calls.edges(None, body.all_captures().map(|(_, captured, _)| Some(captured)));
    }
    calls
}

/// The datatypes whose values may be made during a call of the function.
fn datatypes_built_by(
    id: FunctionId,
    calls: &Graph<Option<FunctionId>>,
    program: &Program,
) -> FxHashSet<Datatype> {
    let mut calls = calls.clone();
    calls.roots([Some(id)]);
    let mut built = FxHashSet::default();
    for callee in calls.reached().into_iter().flatten() {
        let body = &program.functions[&callee].body;
        built.extend(body.datatypes_built());
        built.extend(body.all_steps().any(Step::builds_list_unseen).then_some(Datatype::List));
    }
    built
}

/// `built` has the datatypes whose values may be made during a call of the function.
fn add_owning_copy(program: &mut Program, id: FunctionId, built: &FxHashSet<Datatype>) -> FunctionId {
    let names = &mut program.names;
    let copy = program.functions[&id].duplicate(names);
    // The parameters, and each part that gets a reference of its own.
    let mut owners = FxHashSet::from_iter(copy.parameters.iter().copied());
    // The parameters are still marked as borrowed, so this finds them and their parts.
    let borrowed = outliving(&copy, names);
    for step in copy.body.all_steps() {
        if let Step::Let(part, Operation::Field(Atom::Var(cell), field), _) = step
            && owners.contains(cell)
            && built.contains(&field.constructor.datatype)
        {
            owners.insert(*part);
        }
    }
    for var in borrowed {
        if names.holding(var) != Holding::Plain {
            names.hold(var, if owners.contains(&var) { Holding::Owned } else { Holding::Borrowed });
        }
    }
    let copy_id = names.function_like(id, "_owning");
    program.functions.insert(copy_id, copy);
    copy_id
}
