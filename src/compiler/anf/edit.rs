//! The changes that several optimisations make.

use std::mem;

use super::count::{Count, Counting};
use super::ir::{Atom, Body, Call, Callee, End, Operation, Program, Shape, Step};
use super::names::{FunctionId, Names, Var};
use super::steps::atoms;

impl<C: Counting> Program<C> {
    /// Changes one function's body, which is out of the program meanwhile.
    pub fn edit<T>(&mut self, id: FunctionId, change: impl FnOnce(&mut Self, &mut Body<C>) -> T) -> T {
        let mut body = mem::take(self.body_mut(id));
        let result = change(self, &mut body);
        *self.body_mut(id) = body;
        result
    }

    pub fn body_mut(&mut self, id: FunctionId) -> &mut Body<C> {
        &mut self.functions.get_mut(&id).expect("the function exists").body
    }
}

impl Body<Count> {
    /// Puts steps at the start of a function's body; but the step that takes a spare object stays first.
    pub fn prepend(&mut self, steps: impl IntoIterator<Item = Step<Count>>) {
        let start = if self.steps.first().and_then(Step::spare).is_some() { 1 } else { 0 };
        self.steps.splice(start..start, steps);
    }
}

impl Body {
    /// Sends the body's results elsewhere: `exit` gives the end that takes the place of each return.
    pub fn redirect(&mut self, results: usize, names: &mut Names, exit: impl Fn(Vec<Atom>) -> End) {
        self.rewrite(&mut |leaf| {
            leaf.end = match mem::take(&mut leaf.end) {
                End::Return(atoms) => exit(atoms),
                End::TailCall(call) => {
                    let vars: Vec<Var> = (0..results).map(|_| names.var()).collect();
                    leaf.steps.push(Step::Call(vars.clone(), call));
                    exit(atoms(&vars))
                }
                other => other,
            }
        });
    }

    /// If the body ends by giving one result: that result. A tail call becomes a step, and the end is the caller's to set.
    pub fn take_result(&mut self, names: &mut Names) -> Option<Atom> {
        match &self.end {
            End::Return(results) => Some(results[0]),
            End::TailCall(call) => {
                let result = names.var();
                self.steps.push(Step::Call(vec![result], call.clone()));
                Some(result.into())
            }
            End::Jump(..) | End::Branch(..) | End::Error(_) => None,
        }
    }

    /// Removes the total steps whose results are not used.
    pub fn drop_unused_steps(&mut self) {
        let mut uses = self.use_counts();
        self.rewrite(&mut |body| {
            for at in (0..body.steps.len()).rev() {
                let step = &body.steps[at];
                if step.is_total() && uses.get(&step.bound()[0]).is_none_or(|uses| *uses == 0) {
                    for var in body.steps.remove(at).all_uses() {
                        uses.entry(var).and_modify(|uses| *uses -= 1);
                    }
                }
            }
        });
    }

    /// Changes every reference to a function in this body alone, not in those inside it.
    pub fn change_references(&mut self, change: &mut impl FnMut(&mut FunctionId, &mut Vec<Atom>)) {
        for step in &mut self.steps {
            match step {
                Step::Call(_, Call { callee: Callee::Known(function), arguments, .. })
                | Step::Let(
                    _,
                    Operation::Construct(Shape::Closure(function) | Shape::Thunk(function), arguments),
                    _,
                ) => change(function, arguments),
                _ => {}
            }
        }
        if let End::TailCall(Call { callee: Callee::Known(function), arguments, .. }) = &mut self.end {
            change(function, arguments);
        }
    }
}
