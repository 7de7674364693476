//! Outlining: the large branches of a large function become functions, until what is left is small enough for the other
//! passes and for Cranelift. So a loop is no slower for the cold code beside it.
//!
//! ```text
//! fun f(n, a)                         ⟹     fun f(n, a)
//!   if n > 0 then tail f(n - 1, a)            if n > 0 then tail f(n - 1, a)
//!   else … thousands of steps …               else tail f_part(a)
//! ```
//!
//! A part takes the variables that its branch uses, and runs the same steps, with the same effects, in the same order. If the branch jumps to a
//! join, the part returns the value, and its caller makes the jump. A branch with a recursive call moves only as a last
//! resort, since the other passes can turn a recursion into a loop only if it lies within one function.

use std::collections::BTreeSet;
use std::mem;

use rustc_hash::FxHashSet;

use crate::compiler::anf::{
    Atom, Body, Call, Cycles, End, Function, FunctionId, Label, Program, Step, Threshold, Var, atoms,
};

/// First the branches above half the threshold move, then those above an eighth, then a sixty-fourth, until the
/// function is small enough. The last are for a switch with hundreds of short arms.
const DIVISORS: [usize; 3] = [2, 8, 64];

pub fn outline(program: &mut Program) {
    let largest = program.thresholds[Threshold::Outlined];
    let is_large = |id: &FunctionId| program.functions[id].body.size() > largest;
    // `main` runs only once, so nothing in it is hot.
    let ids = Vec::from_iter(
        program.functions.keys().copied().filter(|id| *id != FunctionId::MAIN && is_large(id)),
    );
    if ids.is_empty() {
        return;
    }
    let (has_thunks, cycles) = (program.has_thunks(), &Cycles::of(program));
    for id in ids {
        program.edit(id, |program, body| {
            let returnable = &returnable(body, has_thunks);
            for (takes_recursion, goal) in [(false, Threshold::Outlined), (true, Threshold::Optimised)] {
                for large in DIVISORS.map(|divisor| largest / divisor) {
                    if body.size() > program.thresholds[goal] {
                        Outliner { program, cycles, id, large, takes_recursion, returnable }.body(body);
                    }
                }
            }
        });
    }
}

/// The joins that take exactly one value, which is never a thunk. A part can return that value in place of jumping.
fn returnable(body: &Body, has_thunks: bool) -> FxHashSet<Label> {
    let values = body.all_steps().filter_map(|step| match step {
        Step::Let(var, operation, _) if !operation.may_be_thunk() => Some(*var),
        Step::Call(results, _) if results.len() == 1 => Some(results[0]),
        _ => None,
    });
    let values: FxHashSet<Var> = values.collect();
    let is_value = |atom: &Atom| !has_thunks || atom.var().is_none_or(|var| values.contains(&var));
    let mut labels: FxHashSet<Label> = body.joins().map(|(label, _)| label).collect();
    for end in body.all_ends() {
        if let End::Jump(label, results) = end
            && !matches!(&results[..], [result] if is_value(result))
        {
            labels.remove(label);
        }
    }
    labels
}

struct Outliner<'a> {
    program: &'a mut Program,
    cycles: &'a Cycles,
    id: FunctionId,
    /// A branch with more steps is outlined.
    large: usize,
    takes_recursion: bool,
    returnable: &'a FxHashSet<Label>,
}

/// What a body needs of the function around it.
#[derive(Default)]
struct Summary {
    size: usize,
    free: BTreeSet<Var>,
    /// The joins outside it that it jumps to.
    jumps: FxHashSet<Label>,
    returns: bool,
    is_recursive: bool,
}

impl Outliner<'_> {
    /// Inner branches go first, so no part is much larger than `large` if it has branches of its own.
    fn body(&mut self, body: &mut Body) -> Summary {
        let mut summary = Summary { size: body.steps.len() + 1, ..Summary::default() };
        match &mut body.end {
            End::Branch(_, branches, _) => {
                branches.iter_mut().for_each(|branch| summary.add(self.branch(branch)))
            }
            End::Jump(label, _) => _ = summary.jumps.insert(*label),
            End::TailCall(call) => (summary.returns, summary.is_recursive) = (true, self.is_recursive(call)),
            End::Return(_) => summary.returns = true,
            End::Error(_) => {}
        }
        summary.free.extend(body.end.operands().filter_map(Atom::var));
        for step in body.steps.iter_mut().rev() {
            step.bound().iter().for_each(|var| _ = summary.free.remove(var));
            summary.free.extend(step.operands().filter_map(Atom::var));
            match step {
                Step::Join(label, _, inner) => {
                    summary.add(self.body(inner));
                    summary.jumps.remove(label);
                }
                Step::Call(_, call) => summary.is_recursive |= self.is_recursive(call),
                Step::Let(..) | Step::Do(..) | Step::Count(_) => {}
            }
        }
        summary
    }

    fn is_recursive(&self, call: &Call) -> bool {
        call.function().is_some() && self.cycles.leads_back(self.id, call)
    }

    fn branch(&mut self, branch: &mut Body) -> Summary {
        let summary = self.body(branch);
        // A part takes no more arguments than it has steps, so the code grows by a bounded factor. A recursive part is
        // called on every turn, so it may take only as many as a function may capture.
        let threshold = if summary.is_recursive { Threshold::Captures } else { Threshold::Arguments };
        let most_arguments = summary.size.min(self.program.thresholds[threshold]);
        let is_held_back = summary.is_recursive && !self.takes_recursion;
        if summary.size <= self.large || summary.free.len() > most_arguments || is_held_back {
            return summary;
        }
        match summary.jumps.iter().next() {
            // The branch always fails, so the `error` after the call is never reached. A tail call would count as
            // returning, and then a branch around this one that jumps to a join could not be outlined.
            None if !summary.returns => {
                let call = self.part(branch, &summary, 1);
                branch.end = End::Error(call.span);
                branch.steps.push(Step::Call(vec![self.program.names.var()], call));
            }
            None => {
                branch.end =
                    End::TailCall(self.part(branch, &summary, self.program.functions[&self.id].results))
            }
            Some(&label)
                if summary.jumps.len() == 1 && !summary.returns && self.returnable.contains(&label) =>
            {
                branch.rewrite(&mut |leaf| {
                    if let End::Jump(to, results) = &mut leaf.end
                        && *to == label
                    {
                        leaf.end = End::Return(mem::take(results));
                    }
                });
                let (call, result) = (self.part(branch, &summary, 1), self.program.names.var());
                *branch = Body {
                    steps: vec![Step::Call(vec![result], call)],
                    end: End::Jump(label, vec![result.into()]),
                };
            }
            Some(_) => return summary,
        }
        Summary { size: branch.size(), ..summary }
    }

    /// Moves a branch to a new function, and gives the call of that.
    fn part(&mut self, branch: &mut Body, summary: &Summary, results: usize) -> Call {
        let Program { functions, names, .. } = self.program;
        let (id, span) = (names.function_like(self.id, "_part"), functions[&self.id].span);
        let parameters = Vec::from_iter(summary.free.iter().copied());
        let call = Call::known(id, atoms(&parameters), span);
        // A variable is bound only once, so the parameters need fresh ones.
        functions
            .insert(id, Function { parameters, results, body: mem::take(branch), span }.duplicate(names));
        call
    }
}

impl Summary {
    /// The smaller set goes into the larger, so that a long chain of branches does not take quadratic time.
    fn add(&mut self, mut inner: Summary) {
        if inner.free.len() > self.free.len() {
            mem::swap(&mut self.free, &mut inner.free);
        }
        if inner.jumps.len() > self.jumps.len() {
            mem::swap(&mut self.jumps, &mut inner.jumps);
        }
        self.free.extend(inner.free);
        self.jumps.extend(inner.jumps);
        self.size += inner.size;
        self.returns |= inner.returns;
        self.is_recursive |= inner.is_recursive;
    }
}
