//! Arity raising: where a function's result is applied at once, a copy of the function takes those arguments
//! too, and need not build the closure. State monads and parser combinators become plain loops.
//!
//! ```text
//! m = count(n)          ⟹     r = count_applied(n, s)
//! r = apply m(s)              fun count_applied(n, s) = the body of count, with each result applied to s
//! ```
//!
//! No work is repeated, since that closure was applied only once. Errors and effects keep their order, since only total
//! steps came between the two calls. The original stays for its other callers, whose results may not be functions.

use rustc_hash::FxHashMap;

use super::inline::inline_small_into;
use super::simplify::simplify_function;
use crate::compiler::anf::{
    Atom, Body, Call, Callee, End, FunctionId, MOST_ARGUMENTS, Program, Step, Threshold, Var, atoms,
};

struct Raiser {
    /// The copy of each function that takes so many more arguments.
    copies: FxHashMap<(FunctionId, usize), FunctionId>,
    /// Copies that have been named, but not yet written.
    unwritten: Vec<(FunctionId, usize, FunctionId)>,
    budget: usize,
}

pub fn raise(program: &mut Program) {
    let budget = program.thresholds[Threshold::CopyBudget];
    let mut raiser = Raiser { copies: FxHashMap::default(), unwritten: Vec::new(), budget };
    let mut pending = program.optimisable();
    while !pending.is_empty() {
        pending.iter().for_each(|id| raiser.function(program, *id));
        pending.clear();
        while let Some((original, extra, copy)) = raiser.unwritten.pop() {
            raiser.write(program, original, extra, copy);
            pending.push(copy);
        }
        // Only with its closures gone does a copy show the recursive call that should come back to it.
        for copy in &pending {
            simplify_function(program, *copy);
            inline_small_into(program, *copy);
        }
    }
}

impl Raiser {
    fn function(&mut self, program: &mut Program, id: FunctionId) {
        if program.functions[&id].body.all_calls().all(|call| matches!(call.callee, Callee::Known(_))) {
            return;
        }
        let mut body = program.functions[&id].body.clone();
        let uses = body.use_counts();
        body.rewrite(&mut |body| {
            let mut at = 0;
            while at < body.steps.len() {
                if self.merge(program, body, at, &uses).is_none() {
                    at += 1;
                }
            }
        });
        *program.body_mut(id) = body;
    }

    /// Merges the call at this step into the next call, if that applies its result.
    fn merge(
        &mut self,
        program: &mut Program,
        body: &mut Body,
        at: usize,
        uses: &FxHashMap<Var, usize>,
    ) -> Option<()> {
        let (Step::Call(results, first), rest) = body.steps[at..].split_first_mut()? else { return None };
        let second =
            match (rest.iter_mut().find(|step| !step.may_be_overtaken(program.numbers)), &mut body.end) {
                (Some(Step::Call(_, call)), _) | (None, End::TailCall(call)) => call,
                _ => return None,
            };
        let &[result] = &results[..] else { return None };
        if second.callee != Callee::Unknown(result.into()) || uses[&result] != 1 {
            return None;
        }
        *second = self.applied(program, first, &second.arguments)?;
        body.steps.remove(at);
        Some(())
    }

    /// One call that does what `call` does, and applies its result to `extra`.
    fn applied(&mut self, program: &mut Program, call: &Call, extra: &[Atom]) -> Option<Call> {
        let arguments = [&call.arguments, extra].concat();
        let callee = match call.callee {
            Callee::Unknown(_) => (arguments.len() <= MOST_ARGUMENTS).then_some(call.callee)?,
            Callee::Known(id) if let Some(copy) = self.copies.get(&(id, extra.len())) => Callee::Known(*copy),
            Callee::Known(id) => {
                // A copy that is yet to be written cannot be copied in its turn.
                let size = program.functions.get(&id)?.body.size();
                if size > program.thresholds[Threshold::Copied]
                    || arguments.len() > program.thresholds[Threshold::CopyParameters]
                {
                    return None;
                }
                self.budget = self.budget.checked_sub(size)?;
                let copy = program.names.function_like(id, "_applied");
                self.copies.insert((id, extra.len()), copy);
                self.unwritten.push((id, extra.len(), copy));
                Callee::Known(copy)
            }
        };
        Some(Call { callee, arguments, span: call.span })
    }

    /// Writes a copy. A tail call that cannot be raised stops being one, since its result must still be applied.
    /// That costs one frame and no more: it goes to an original function, whose own tail calls are as they were.
    fn write(&mut self, program: &mut Program, original: FunctionId, extra: usize, copy: FunctionId) {
        let mut function = program.functions[&original].duplicate(&mut program.names);
        let parameters: Vec<Var> = (0..extra).map(|_| program.names.var()).collect();
        let (arguments, span) = (atoms(&parameters), function.span);
        function.parameters.extend(parameters);
        function.body.rewrite(&mut |leaf| {
            if let End::TailCall(call) = &leaf.end
                && let Some(raised) = self.applied(program, call, &arguments)
            {
                leaf.end = End::TailCall(raised);
            } else if let Some(result) = leaf.take_result(&mut program.names) {
                leaf.end = End::TailCall(Call {
                    callee: Callee::Unknown(result),
                    arguments: arguments.clone(),
                    span,
                });
            }
        });
        program.functions.insert(copy, function);
    }
}
