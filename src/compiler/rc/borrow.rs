//! Borrowed parameters: a function that only looks at its argument leaves the counting to its caller.
//!
//! ```text
//! fun length(xs)                       ⟹     fun length(&xs)
//!   r = xs[1]; dup r; drop xs                  &r = xs[1]
//!   n = length(r)                              n = length(r)
//! ```
//!
//! Every parameter starts as borrowed. It becomes owned if it is stored, if its cell could be reused, or if it or a
//! subtree of it goes to an owned parameter. A part that is stored only costs a `dup`, so a search borrows what it
//! searches. A parameter also becomes owned if a recursive call passes it something owned: after a tail call no one is
//! left to drop that, and an inner call would keep it alive in every frame. `lend.rs` mends the calls that remain.
//!
//! The caller holds a borrowed value until the call returns, so it is never freed too soon, not even by a write to
//! the cell that it came from: a read takes a reference of its own. But it is shared for
//! that long. So a function that may append to a string or add to a big number borrows nothing, or that value might have
//! to be copied.

use rustc_hash::FxHashSet;

use super::lend::mend_calls;
use super::uses::Uses;
use crate::compiler::anf::{
    Atom, Call, Callee, Cycles, End, Function, FunctionId, Holding, Numbers, Operation, Program, Step,
    Threshold, Var, atoms,
};
use crate::compiler::graph::Graph;
use crate::language::abt::Constructor;

struct Demands<'a> {
    /// The roots are the variables that must be owned. An edge leads from a variable to one that must be owned if the
    /// first is.
    owned: Graph<Var>,
    cycles: &'a Cycles,
    /// The functions that call themselves more than once outside tail position. Those calls gain from borrowing, so a
    /// tail call goes to an owning copy, and the parameter stays borrowed.
    worth_copying: FxHashSet<FunctionId>,
}

pub fn mark_borrowed(program: &mut Program) {
    // A caller would keep the head of an endless list alive while the function walks down it.
    if program.has_thunks() {
        return;
    }
    let is_worth_copying = |id: &FunctionId| {
        let body = &program.functions[id].body;
        body.inner_calls().filter(|call| call.is_to(*id)).count() > 1
            && body.size() <= program.thresholds[Threshold::Optimised]
    };
    let worth_copying = program.functions.keys().copied().filter(is_worth_copying).collect();
    let cycles = Cycles::of(program);
    let mut demands = Demands { owned: Graph::default(), cycles: &cycles, worth_copying };
    for (id, function) in &program.functions {
        demands.function(program, *id, function);
    }
    let lent = shared(program);
    let parameters = || program.functions.values().flat_map(|function| &function.parameters).copied();
    // Where every caller gives its value away, it is cheaper to free it piece by piece while walking it.
    demands.owned.roots(parameters().filter(|parameter| !lent.contains(parameter)));
    for id in changing_in_place(program) {
        demands.owned.roots(program.functions[&id].parameters.iter().copied());
    }
    let owned = demands.owned.reached_avoiding(|var| Atom::Var(*var).is_plain(&program.names));
    for parameter in parameters().filter(|parameter| !owned.contains(parameter)) {
        if program.names.holding(parameter) == Holding::Owned {
            program.names.hold(parameter, Holding::Borrowed);
        }
    }
    mend_calls(program, &cycles);
}

impl Demands<'_> {
    fn function(&mut self, program: &Program, id: FunctionId, function: &Function) {
        let built = function.body.datatypes_built();
        let worth_owning = worth_owning_to_store(id, function);
        let is_worth_owning = |atom: &Atom| worth_owning.contains(atom);
        for step in function.body.all_steps() {
            match step {
                Step::Let(var, Operation::Field(Atom::Var(cell), field), _) => {
                    self.implies(*cell, *var);
                    // A record is only a bundle, whose parts may each be worth changing in place.
                    if field.holds_subtrees() || field.constructor.is_sole() {
                        self.implies(*var, *cell);
                    }
                    self.owned.roots(built.contains(&field.constructor.datatype).then_some(*cell));
                }
                Step::Let(_, Operation::Global(_), _) => {}
                _ => self.owned.roots(step.bound().iter().copied()),
            }
            if !matches!(step, Step::Call(_, Call { callee: Callee::Known(_), .. })) {
                self.are_owned(Uses::of_step(step, program).consumed.into_iter().filter(is_worth_owning));
            }
        }
        // A closure's caller does not know the function, so it gives every argument away.
        for (_, id, _) in function.body.all_captures() {
            self.owned.roots(program.functions[&id].parameters.iter().copied());
        }
        for call in function.body.all_calls() {
            passed(program, call).for_each(|(argument, parameter)| self.implies(parameter, argument));
        }
        let is_copied =
            |call: &Call| call.function().is_some_and(|callee| self.worth_copying.contains(&callee));
        let calls =
            function.body.inner_calls().chain(function.body.tail_calls().filter(|call| !is_copied(call)));
        for call in calls.filter(|call| self.cycles.leads_back(id, call)) {
            passed(program, call).for_each(|(argument, parameter)| self.owned.edges(argument, [parameter]));
        }
        for end in function.body.all_ends() {
            match end {
                End::TailCall(Call { callee: Callee::Known(_), .. }) => {}
                End::TailCall(_) | End::Jump(..) => self.are_owned(end.operands().filter(is_worth_owning)),
                // Several results are an unboxed tuple, so returning them counts as storing them.
                End::Return(results) if results.len() > 1 => self.are_owned(end.operands()),
                End::Return(_) | End::Branch(..) | End::Error(_) => {}
            }
        }
    }

    fn implies(&mut self, cause: Var, effect: Var) {
        self.owned.edges(cause, [effect]);
    }

    fn are_owned(&mut self, atoms: impl IntoIterator<Item = Atom>) {
        self.owned.roots(atoms.into_iter().filter_map(Atom::var));
    }
}

/// The parameters, except those that go unchanged to several recursive calls, as an interpreter's environment does.
/// If one of those were owned, it would need a `dup` for each call, which storing it now and then does not repay.
fn worth_owning_to_store(id: FunctionId, function: &Function) -> FxHashSet<Atom> {
    let recursive_calls = Vec::from_iter(function.body.inner_calls().filter(|call| call.is_to(id)));
    let is_passed_around = |index: usize, parameter: Atom| {
        recursive_calls.iter().filter(|call| call.arguments[index] == parameter).count() > 1
    };
    let parameters = atoms(&function.parameters).into_iter().enumerate();
    parameters
        .filter(|&(index, parameter)| !is_passed_around(index, parameter))
        .map(|(_, atom)| atom)
        .collect()
}

/// The functions during whose calls a string or a big number may be changed in place.
fn changing_in_place(program: &Program) -> impl Iterator<Item = FunctionId> {
    let is_general = program.numbers == Numbers::Any;
    let changes = |step: &Step| match step {
        Step::Let(_, Operation::Concatenate(_), _) => true,
        Step::Let(_, Operation::Arithmetic(arithmetic, operands, _), _) => {
            is_general && arithmetic.is_sum() && !operands.iter().all(|atom| atom.is_plain(&program.names))
        }
        _ => false,
    };
    // The callee of every unknown call is one node: it does what any closure does.
    let mut callers: Graph<Option<FunctionId>> = Graph::default();
    // The general version may be an entry at the prompt, and call a closure of any other entry.
    callers.roots(is_general.then_some(None));
    for (&id, Function { body, .. }) in &program.functions {
        callers.roots(body.all_steps().any(changes).then_some(Some(id)));
        for call in body.all_calls() {
            callers.edges(call.function(), [Some(id)]);
        }
        for (_, captured, _) in body.all_captures() {
            callers.edges(Some(captured), [None]);
        }
    }
    callers.reached().into_iter().flatten()
}

/// The variables whose values may well live on after a call: globals, captured values, what a caller uses again, the
/// elements of data, and the parts of all these.
///
/// Being an element of data is only weak evidence that a value is shared. So it is ignored at a parameter that is also
/// given newly built lists.
fn shared(program: &Program) -> FxHashSet<Var> {
    let mut shared = Graph::default();
    let (mut elements, mut given_new_lists) = (Vec::new(), FxHashSet::default());
    let new_lists = new_lists(program);
    for Function { body, .. } in program.functions.values() {
        let mut uses_left = body.use_counts();
        // Counts these uses off, and gives the variables that have more.
        let mut spend = |atoms: Vec<Atom>| {
            let mut used_again = Vec::new();
            for var in atoms.into_iter().filter_map(Atom::var) {
                let left = uses_left.entry(var).or_default();
                *left -= 1;
                if *left > 0 {
                    used_again.push(var);
                }
            }
            used_again
        };
        for body in body.bodies() {
            for step in &body.steps {
                let used_again = spend(step.operands().collect());
                match step {
                    Step::Let(var, Operation::Field(Atom::Var(cell), field), _) if field.is_recursive() => {
                        shared.edges(*cell, [*var])
                    }
                    Step::Let(var, Operation::Field(..), _) => elements.push(*var),
                    Step::Let(var, Operation::Global(_), _) => shared.roots([*var]),
                    Step::Call(_, call) => {
                        let kept =
                            passed(program, call).filter(|(argument, _)| used_again.contains(argument));
                        shared.roots(kept.map(|(_, parameter)| parameter));
                    }
                    _ => {}
                }
            }
            spend(body.end.operands().collect());
        }
        for (argument, parameter) in body.all_calls().flat_map(|call| passed(program, call)) {
            shared.edges(argument, [parameter]);
            given_new_lists.extend(new_lists.contains(&argument).then_some(parameter));
        }
        for (_, id, _) in body.all_captures() {
            shared.roots(program.functions[&id].parameters.iter().copied());
        }
    }
    let surely = shared.clone().reached();
    shared.roots(elements);
    shared.reached_avoiding(|var| given_new_lists.contains(var) && !surely.contains(var))
}

/// The results of the functions that `modulo_cons` has made to build a list in a loop.
fn new_lists(program: &Program) -> FxHashSet<Var> {
    let extends_list = |step: &Step| match step {
        Step::Let(_, Operation::Hole(_, field), _) => field.constructor == Constructor::CONS,
        _ => false,
    };
    let builders =
        program.functions.iter().filter(|(_, function)| function.body.all_steps().any(extends_list));
    let builders: FxHashSet<FunctionId> = builders.map(|(id, _)| *id).collect();
    let mut lists = FxHashSet::default();
    for step in program.functions.values().flat_map(|function| function.body.all_steps()) {
        if let Step::Call(results, Call { callee: Callee::Known(id), .. }) = step
            && builders.contains(id)
        {
            lists.extend(results);
        }
    }
    lists
}

/// Each variable that a known call passes, with its parameter.
fn passed<'a>(program: &'a Program, call: &'a Call) -> impl Iterator<Item = (Var, Var)> {
    let parameters =
        if let Callee::Known(id) = call.callee { &program.functions[&id].parameters[..] } else { &[] };
    call.arguments
        .iter()
        .zip(parameters)
        .filter_map(|(argument, parameter)| Some((argument.var()?, *parameter)))
}
