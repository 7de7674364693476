//! Pruning: removes the total steps, parameters, join variables and functions that nothing needs.
//!
//! ```text
//! fun f(n, unused)             ⟹     fun f(n)
//!   p = pair(n, unused)                m = n - 1
//!   m = n - 1; tail f(m, p)            tail f(m)
//! ```
//!
//! Need spreads backwards from what is printed, returned, tested, given to an action or may fail. So a value that only feeds
//! itself around a loop goes too. What goes is total and reaches none of those, so no run can miss it.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::compiler::anf::{
    Atom, Body, Call, Callee, Effect, End, FunctionId, Label, Operation, Program, Shape, Step, Threshold, Var,
};
use crate::compiler::graph::Graph;

pub fn prune(program: &mut Program) {
    for _ in 0..program.thresholds[Threshold::PruneTurns] {
        prune_variables(program);
        let (functions, reachable) = (program.functions.len(), reachable(program));
        program.functions.retain(|id, _| reachable.contains(id));
        if program.functions.len() == functions {
            break;
        }
    }
    program.edit(FunctionId::MAIN, |_, main| main.rewrite(&mut prune_items));
}

/// An item with no step left cannot fail, so it need not be begun. Of each run of beginnings, the last stays.
fn prune_items(body: &mut Body) {
    let begins = |step: &Step| matches!(step, Step::Do(Effect::BeginItem, _));
    // `dedup_by` keeps the first of a run, so it is given the steps backwards.
    body.steps.reverse();
    body.steps.dedup_by(|earlier, later| begins(earlier) && begins(later));
    body.steps.reverse();
}

fn prune_variables(program: &mut Program) {
    let needed = needed(program);
    let masks = |vars: &[Var]| vars.iter().map(|var| needed.contains(var)).collect::<Vec<bool>>();
    let kept: FxHashMap<FunctionId, Vec<bool>> =
        program.functions.iter().map(|(id, function)| (*id, masks(&function.parameters))).collect();
    for function in program.functions.values_mut() {
        let joins: FxHashMap<Label, Vec<bool>> =
            function.body.joins().map(|(label, vars)| (label, masks(vars))).collect();
        function.parameters.retain(|var| needed.contains(var));
        function.body.rewrite(&mut |body| {
            body.steps.retain_mut(|step| {
                if let Step::Join(_, vars, _) = step {
                    vars.retain(|var| needed.contains(var));
                }
                !step.is_total() || needed.contains(&step.bound()[0])
            });
            body.change_references(&mut |id, arguments| keep(arguments, &kept[id]));
            if let End::Jump(label, results) = &mut body.end {
                keep(results, &joins[label]);
            }
        });
    }
}

fn keep(atoms: &mut Vec<Atom>, mask: &[bool]) {
    let mut mask = mask.iter();
    atoms.retain(|_| mask.next() == Some(&true));
}

fn needed(program: &Program) -> FxHashSet<Var> {
    let mut need = Graph::default();
    // Outer bodies come first, so a join is entered here before any jump to it is met.
    let mut joins: FxHashMap<Label, &[Var]> = FxHashMap::default();
    let pass = |need: &mut Graph<Var>, parameters: &[Var], atoms: &[Atom]| {
        parameters.iter().zip(atoms).for_each(|(parameter, atom)| need.edges(*parameter, atom.var()));
    };
    for body in program.functions.values().flat_map(|function| function.body.bodies()) {
        for step in &body.steps {
            match step {
                Step::Let(_, Operation::Construct(Shape::Closure(id) | Shape::Thunk(id), captured), _) => {
                    // The closure's callers will pass the other parameters whether they are needed or not.
                    need.roots(program.functions[id].parameters[captured.len()..].iter().copied());
                }
                Step::Let(var, ..) if step.is_total() => {
                    need.edges(*var, step.operands().filter_map(Atom::var))
                }
                Step::Join(label, vars, _) => _ = joins.insert(*label, vars),
                Step::Call(_, Call { callee: Callee::Known(_), .. }) => {}
                _ => need.roots(step.operands().filter_map(Atom::var)),
            }
        }
        match &body.end {
            End::Jump(label, results) => pass(&mut need, joins[label], results),
            End::TailCall(Call { callee: Callee::Known(_), .. }) => {}
            end => need.roots(end.operands().filter_map(Atom::var)),
        }
        for (id, arguments) in body.own_references() {
            pass(&mut need, &program.functions[&id].parameters, arguments);
        }
    }
    need.reached()
}

fn reachable(program: &Program) -> FxHashSet<FunctionId> {
    let mut references = Graph::default();
    references.roots([FunctionId::MAIN]);
    for (id, function) in &program.functions {
        references.edges(*id, function.body.all_references().map(|(callee, _)| callee));
    }
    references.reached()
}
