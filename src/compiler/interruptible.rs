//! What the prompt adds to a program, so that Ctrl-C stops it and the definitions live on.
//!
//! Every function starts with a poll. Every loop is a call, so a run cannot go long without one.
//!
//! A thunk's function consumes what the thunk captured. If it were stopped halfway, the thunk could not be forced
//! again. So a thunk that may outlive a stop holds on to those values until there is a result. Other thunks must not:
//! one that walks down an endless list would keep its head alive.
//!
//! An *attempt* is the run of an entry, or of a thunk that holds its values. Nothing older can reach what an attempt
//! makes until the attempt has finished, so a stop loses all of that. A thunk therefore notes the attempt that made it,
//! and holds its values only if it is forced in another:
//!
//! ```text
//! t = delay f(a)      ⟹     t = delay f_guarded(a, current)
//!
//!                           fun f_guarded(a, maker)
//!                             outer = current
//!                             if maker == outer then tail f(a)
//!                             latest = latest + 1; current = latest
//!                             dup a; r = f(a); drop a
//!                             current = outer; return r
//! ```

use std::collections::BTreeMap;
use std::mem;

use crate::compiler::anf::{
    Arithmetic, Atom, Body, Call, Check, Count, Effect, End, Function, FunctionId, Global, Holding, Names,
    Operation, Program, Shape, Slot, Step, Test, Var, atoms,
};
use crate::language::source::Span;

/// The globals that go before all others, and are the same for every entry.
pub const COUNTERS: usize = 2;
/// The number of the attempt that is running.
const CURRENT: Slot = Slot(0);
/// The highest number that an attempt has had.
const LATEST: Slot = Slot(1);

type Steps = Vec<Step<Count>>;

pub fn make_interruptible(program: &mut Program<Count>) {
    add_counters(program);
    let Program { functions, names, .. } = program;
    let mut guards = BTreeMap::new();
    for (id, function) in functions.iter_mut() {
        function.body.rewrite(&mut |body| {
            for mut step in mem::take(&mut body.steps) {
                if let Step::Let(_, Operation::Construct(Shape::Thunk(id), captured), _) = &mut step {
                    *id = *guards.entry(*id).or_insert_with(|| names.function_like(*id, "_guarded"));
                    captured.push(compute(Operation::Global(CURRENT), &mut body.steps, names));
                }
                body.steps.push(step);
            }
        });
        let mut start = vec![Step::Do(Effect::Poll, function.span)];
        if *id == FunctionId::MAIN {
            begin_attempt(&mut start, names);
        }
        function.body.prepend(start);
    }
    for (id, guard_id) in guards {
        functions.insert(guard_id, guard(id, &functions[&id], names));
    }
}

fn add_counters(program: &mut Program<Count>) {
    program.globals.splice(0..0, [const { Global::Counter }; COUNTERS]);
    for function in program.functions.values_mut() {
        function.body.rewrite(&mut |body| {
            for step in &mut body.steps {
                if let Step::Let(_, Operation::Global(slot), _) | Step::Do(Effect::SetGlobal(slot, _), _) =
                    step
                {
                    slot.0 += COUNTERS;
                }
            }
        });
    }
}

fn guard(id: FunctionId, function: &Function<Count>, names: &mut Names) -> Function<Count> {
    let captured: Vec<Var> = function.parameters.iter().map(|var| names.var_like(*var)).collect();
    let (maker, result) = (plain_var(names), names.var());
    let call = Call::known(id, atoms(&captured), function.span);
    let mut steps = Vec::new();
    let outer = compute(Operation::Global(CURRENT), &mut steps, names);

    let mut holding = Vec::new();
    begin_attempt(&mut holding, names);
    holding.extend(captured.iter().map(|var| Step::Count(Count::Dup(*var))));
    holding.push(Step::Call(vec![result], call.clone()));
    holding.extend(captured.iter().map(|var| Step::Count(Count::Drop(*var))));
    holding.push(set(CURRENT, outer));
    let holding = Body { steps: holding, end: End::Return(vec![result.into()]) };

    let is_own = Test::equal(maker.into(), outer);
    let end = End::conditional(is_own, End::TailCall(call).into(), holding, function.span);
    let parameters = [captured, vec![maker]].concat();
    Function { parameters, results: 1, body: Body { steps, end }, span: function.span }
}

fn begin_attempt(steps: &mut Steps, names: &mut Names) {
    let latest = compute(Operation::Global(LATEST), steps, names);
    let successor = Operation::Arithmetic(Arithmetic::Add, [latest, Atom::Small(1)], Check::Needless);
    let next = compute(successor, steps, names);
    steps.extend([set(LATEST, next), set(CURRENT, next)]);
}

/// Adds a step that gives the number of an attempt.
fn compute(operation: Operation, steps: &mut Steps, names: &mut Names) -> Atom {
    let var = plain_var(names);
    steps.push(Step::Let(var, operation, Span::NOWHERE));
    var.into()
}

fn set(counter: Slot, number: Atom) -> Step<Count> {
    Step::Do(Effect::SetGlobal(counter, number), Span::NOWHERE)
}

fn plain_var(names: &mut Names) -> Var {
    let var = names.var();
    names.hold(var, Holding::Plain);
    var
}
