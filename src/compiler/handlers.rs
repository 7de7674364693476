//! Handlers without an unwinder: a failure becomes a return with a flag, as in Swift and Koka. ANF with `try` goes in,
//! and ANF without it comes out. Only a program with a handler meets this pass.
//!
//! ```text
//! x = try f            ⟹     begin try; x = f(()); end try
//!
//! error "why"          ⟹     if raise "why" then return () else error "why"
//!
//! y = g(a)             ⟹     y = g(a); if has failed then return ()
//! ```
//!
//! `raise` sets the flag only if a `try` is running. Otherwise the run stops where it is, as in any other program. While
//! the flag is set, each function returns at once, with results that nobody uses, until a `try` looks at the flag. A tail
//! call needs no test, since its caller's caller makes one. So tail calls stay tail calls.
//!
//! This comes after the optimiser, which therefore sees no tests, and before counting, which therefore drops all that a
//! failure passes as it would on any other path.

use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::compiler::anf::{
    Action, Atom, Body, Call, Callee, Effect, End, FunctionId, Handlers, Names, Operation, Program, Shape,
    Step, Test, Var,
};
use crate::compiler::graph::Graph;
use crate::language::abt::Constructor;
use crate::language::source::Span;
use crate::runtime::packed::Packed;

/// A function, or `None` for whatever an unknown call may call.
type Callable = Option<FunctionId>;

pub fn return_failures(program: &mut Program) {
    let (failing, tried) = (may_fail(program), run_under_try(program));
    for (id, function) in &mut program.functions {
        if failing.contains(&Some(*id)) && tried.contains(&Some(*id)) && *id != FunctionId::MAIN {
            let mut returns =
                Returns { failing: &failing, results: function.results, names: &mut program.names };
            function.body.rewrite(&mut |body| returns.add_to(body));
        }
        // This comes second, so the call that a `try` becomes gets no early return: the handler's own test follows it.
        replace_tries(&mut function.body, &mut program.names);
    }
}

/// The functions whose calls may fail. At the prompt a closure may be any entry's, so every unknown call is among them.
fn may_fail(program: &Program) -> FxHashSet<Callable> {
    let mut callers = Graph::default();
    callers.roots([None]);
    for (id, function) in &program.functions {
        let fails = function.body.all_ends().any(|end| matches!(end, End::Error(_)))
            || function.body.all_steps().any(|step| divisor(step).is_some());
        callers.roots(fails.then_some(Some(*id)));
        function.body.all_calls().for_each(|call| callers.edges(call.function(), [Some(*id)]));
    }
    callers.reached()
}

/// The functions that may run while a `try` does. No failure of another function can be handled.
fn run_under_try(program: &Program) -> FxHashSet<Callable> {
    let mut calls = Graph::default();
    calls.roots((program.handlers == Handlers::OfAnyEntry).then_some(None));
    for (id, function) in &program.functions {
        let closures = closures(&function.body);
        let tried = function.body.all_steps().filter_map(tried_closure);
        calls.roots(tried.map(|closure| closures.get(&closure).map(|(id, _)| *id)));
        calls.edges(Some(*id), function.body.all_calls().map(Call::function));
        calls.edges(None, closures.values().map(|(id, _)| Some(*id)));
    }
    calls.reached()
}

/// The function of each closure that the body makes, and what it captures.
fn closures(body: &Body) -> FxHashMap<Atom, (FunctionId, Vec<Atom>)> {
    let closure = |(var, shape, captured): (Var, Shape, &[Atom])| {
        Some((var.into(), (shape.function()?, captured.to_vec())))
    };
    body.all_steps().filter_map(Step::construction).filter_map(closure).collect()
}

fn tried_closure(step: &Step) -> Option<Atom> {
    if let Some((Action::Try, &[closure])) = step.action() { Some(closure) } else { None }
}

/// If the step is a division that may fail: its divisor and its place.
fn divisor(step: &Step) -> Option<(Atom, Span)> {
    match step {
        Step::Let(_, Operation::Arithmetic(_, [_, divisor], _), span) if !step.is_total() => {
            Some((*divisor, *span))
        }
        _ => None,
    }
}

fn replace_tries(body: &mut Body, names: &mut Names) {
    if !body.all_steps().any(|step| tried_closure(step).is_some()) {
        return;
    }
    let (closures, unit) = (closures(body), Atom::Constant(Constructor::unit()));
    body.rewrite(&mut |body| {
        for step in mem::take(&mut body.steps) {
            let (Some(closure), &Step::Let(result, _, span)) = (tried_closure(&step), &step) else {
                body.steps.push(step);
                continue;
            };
            let call = match closures.get(&closure) {
                Some((id, captured)) => Call::known(*id, [&captured[..], &[unit]].concat(), span),
                None => Call { callee: Callee::Unknown(closure), arguments: vec![unit], span },
            };
            let mut marker = |action| Step::Let(names.var(), Operation::Act(action, Vec::new()), span);
            body.steps.extend([
                marker(Action::BeginTry),
                Step::Call(vec![result], call),
                marker(Action::EndTry),
            ]);
        }
    });
    body.drop_unused_steps();
}

/// Adds to one function the returns by which a failure leaves it.
struct Returns<'a> {
    failing: &'a FxHashSet<Callable>,
    results: usize,
    names: &'a mut Names,
}

impl Returns<'_> {
    fn add_to(&mut self, body: &mut Body) {
        for step in mem::take(&mut body.steps) {
            if let Some((divisor, span)) = divisor(&step) {
                let check = self.check(|returns, go_on| {
                    let raising = returns.return_if(Action::RaiseDivision, Vec::new(), go_on.clone(), span);
                    End::conditional(Test::equal(divisor, Atom::Small(0)), raising, go_on, span).into()
                });
                body.steps.push(check);
            }
            let failing_call =
                step.call().filter(|call| self.failing.contains(&call.function())).map(|call| call.span);
            body.steps.push(step);
            if let Some(span) = failing_call {
                body.steps.push(
                    self.check(|returns, go_on| {
                        returns.return_if(Action::HasFailed, Vec::new(), go_on, span)
                    }),
                );
            }
        }
        // Lowering puts a failure's text in a `Remark` just before it. Only the path that stops the run keeps that step.
        if let End::Error(span) = body.end {
            let remark = body.steps.iter().enumerate().rev().find_map(|(at, step)| match step {
                Step::Do(Effect::Remark(text), _) => Some((at, *text)),
                _ => None,
            });
            let (at, text) =
                remark.unwrap_or((body.steps.len(), Atom::Text(Packed::new("").expect("it is short"))));
            let unhandled = Body { steps: body.steps.split_off(at), end: End::Error(span) };
            let raising = self.return_if(Action::Raise, vec![text], unhandled, span);
            body.steps.extend(raising.steps);
            body.end = raising.end;
        }
    }

    /// A join, so that the steps after it need not move into a branch. `build` is given the body that goes on to them.
    fn check(&mut self, build: impl FnOnce(&mut Self, Body) -> Body) -> Step {
        let label = self.names.label();
        Step::Join(label, Vec::new(), build(self, End::Jump(label, Vec::new()).into()))
    }

    /// The body that returns if the action gives `true`.
    fn return_if(&mut self, action: Action, operands: Vec<Atom>, otherwise: Body, span: Span) -> Body {
        let truth = self.names.var();
        // Nobody uses these results. They are `()`, because a number would make `plain` think that the function returns numbers.
        let leaving = End::Return(vec![Atom::Constant(Constructor::unit()); self.results]).into();
        Body {
            steps: vec![Step::Let(truth, Operation::Act(action, operands), span)],
            end: End::conditional(Test::equal(truth.into(), Atom::Bool(true)), leaving, otherwise, span),
        }
    }
}
