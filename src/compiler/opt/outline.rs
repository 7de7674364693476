//! Outlining: the large branches of a large function become functions, until what is left is small enough for the other
//! passes and for Cranelift. So a loop is no slower for the cold code beside it.
//!
//! ```text
//! fun f(n, a)                         ⟹     fun f(n, a)
//!   if n > 0 then tail f(n - 1, a)            if n > 0 then tail f(n - 1, a)
//!   else … thousands of steps …               else tail f_part(a)
//! ```
//!
//! A part takes the variables that its branch uses, and runs the same steps in the same order. Branches that do not call
//! the function go first, since the other passes make most of a recursion that lies within one function.

use std::collections::BTreeSet;
use std::mem;

use rustc_hash::FxHashSet;

use crate::compiler::anf::{
    Atom, Body, Call, End, Function, FunctionId, Label, Program, Step, Threshold, Var, atoms,
};

/// A branch is large if it has more steps than the threshold over one of these. Each is tried only if the function is
/// still too large, as when it is a switch with hundreds of short arms.
const FRACTIONS: [usize; 3] = [2, 8, 64];

pub fn outline(program: &mut Program) {
    let largest = program.thresholds[Threshold::Outlined];
    let has_thunks = program.has_thunks();
    // `main` runs only once, so nothing in it is hot.
    for id in Vec::from_iter(program.functions.keys().copied().filter(|id| *id != FunctionId::MAIN)) {
        if program.functions[&id].body.size() <= largest {
            continue;
        }
        program.edit(id, |program, body| {
            let returnable = returnable(body, has_thunks);
            for takes_recursion in [false, true] {
                for large in FRACTIONS.map(|fraction| largest / fraction) {
                    if body.size() > largest {
                        Outliner { program, id, large, takes_recursion, returnable: &returnable }.body(body);
                    }
                }
            }
        });
    }
}

/// The joins whose result a function could return: there is just one, and it is never a thunk.
fn returnable(body: &Body, has_thunks: bool) -> FxHashSet<Label> {
    let values = body.all_steps().filter_map(|step| match step {
        Step::Let(var, operation, _) if !operation.may_wait() => Some(*var),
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
            End::TailCall(call) => (summary.returns, summary.is_recursive) = (true, call.is_to(self.id)),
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
                Step::Call(_, call) => summary.is_recursive |= call.is_to(self.id),
                Step::Let(..) | Step::Do(..) | Step::Count(_) => {}
            }
        }
        summary
    }

    fn branch(&mut self, branch: &mut Body) -> Summary {
        let summary = self.body(branch);
        // A call has no more arguments than the steps that it stands for, so the code grows by a bounded factor.
        // One that a loop goes through has few.
        let threshold = if summary.is_recursive { Threshold::Captures } else { Threshold::Arguments };
        let most_arguments = summary.size.min(self.program.thresholds[threshold]);
        let is_held_back = summary.is_recursive && !self.takes_recursion;
        if summary.size <= self.large || summary.free.len() > most_arguments || is_held_back {
            return summary;
        }
        match summary.jumps.iter().next() {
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
        Summary { size: branch.size(), returns: summary.jumps.is_empty(), ..summary }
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
