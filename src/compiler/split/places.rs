//! The places through which the pieces of a huge function share its variables.
//!
//! A variable is saved when it is bound, and restored at the start of each piece that uses it. The first piece sets the
//! places aside only on the paths that need them. So a loop that stays within it costs what it would in a small
//! function.
//!
//! ```text
//! fun f(n)                    ⟹     fun f(n)
//!   if n > 0 then tail f(…)           if n > 0 then tail f(…)
//!   else tail f_piece()               else enter 1 places; place 0 = n; tail f_piece()
//! ```

use std::collections::{BTreeMap, BTreeSet};
use std::{iter, mem};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::compiler::anf::{Atom, Body, Call, Count, End, FunctionId, Label, Spill, Step, Var};
use crate::language::source::Span;

pub type Pieces = BTreeMap<FunctionId, Body<Count>>;

#[derive(Default)]
pub struct Places {
    numbers: FxHashMap<Var, usize>,
    /// The functions that may be called only while the places are set aside.
    pub readers: FxHashSet<FunctionId>,
    /// For each join that has been cut through: the piece that follows it, and its variables.
    pub joins: FxHashMap<Label, (FunctionId, Vec<Var>)>,
}

impl Places {
    pub fn place_for(&mut self, var: Var) -> usize {
        let next = self.numbers.len();
        *self.numbers.entry(var).or_insert(next)
    }

    /// Adds the steps by which the pieces share variables. The first may grow by about `most_saves` steps.
    pub fn share(
        mut self,
        first: &mut Body<Count>,
        others: &mut Pieces,
        parameters: &[Var],
        mut most_saves: usize,
    ) {
        self.readers.extend(others.keys());
        let mut restores_for = |piece: &Body<Count>| {
            Vec::from_iter(
                free_variables(piece).into_iter().map(|var| spill(Spill::Restore(var, self.place_for(var)))),
            )
        };
        let restores: Vec<_> = others.values().map(&mut restores_for).collect();
        for (piece, restores) in others.values_mut().zip(restores) {
            self.save_and_leave(piece);
            piece.prepend(restores);
        }
        self.enter_late(first, &mut parameters.to_vec(), &mut most_saves);
    }

    /// Sets the places aside just before they are needed: in this body, or else in each of its branches that needs
    /// them. Each such branch saves all that is in scope, so all but one are paid for from `saves_left`.
    fn enter_late(&self, body: &mut Body<Count>, scope: &mut Vec<Var>, saves_left: &mut usize) {
        if !self.are_needed_in(body) {
            return;
        }
        let outer = scope.len();
        let first_need = body.steps.iter().take_while(|step| !self.are_needed_by(step)).count();
        let mut rest = Body { steps: body.steps.split_off(first_need), end: mem::take(&mut body.end) };
        scope.extend(body.steps.iter().flat_map(Step::bound));
        let branches_in_need = rest.children().filter(|child| self.are_needed_in(child)).count();
        let more_saves = branches_in_need.saturating_sub(1) * scope.len();
        if rest.steps.is_empty() && branches_in_need > 0 && more_saves <= *saves_left {
            *saves_left -= more_saves;
            // Branches that may loop go first, while `saves_left` is largest.
            let mut branches = Vec::from_iter(rest.children_mut());
            let never_loops = |branch: &Body<Count>| branch.tail_calls().all(|call| self.needs_places(call));
            branches.sort_by_cached_key(|branch| never_loops(branch));
            branches.into_iter().for_each(|branch| self.enter_late(branch, scope, saves_left));
        } else {
            body.steps.push(spill(Spill::Enter(self.numbers.len())));
            body.steps.extend(self.saves(scope));
            self.save_and_leave(&mut rest);
        }
        body.steps.extend(rest.steps);
        body.end = rest.end;
        scope.truncate(outer);
    }

    fn are_needed_in(&self, body: &Body<Count>) -> bool {
        let leaves_piece =
            |end: &End<Count>| matches!(end, End::Jump(label, _) if self.joins.contains_key(label));
        body.all_calls().any(|call| self.needs_places(call)) || body.all_ends().any(leaves_piece)
    }

    fn are_needed_by(&self, step: &Step<Count>) -> bool {
        match step {
            Step::Call(_, call) => self.needs_places(call),
            Step::Join(_, _, inner) => self.are_needed_in(inner),
            Step::Let(..) | Step::Do(..) | Step::Count(_) => false,
        }
    }

    fn needs_places(&self, call: &Call) -> bool {
        call.function().is_some_and(|callee| self.readers.contains(&callee))
    }

    /// For a body that runs with the places set aside: saves what it binds, and gives them back where it ends.
    fn save_and_leave(&self, body: &mut Body<Count>) {
        body.rewrite(&mut |body| {
            let mut steps = mem::take(&mut body.steps).into_iter().peekable();
            while let Some(step) = steps.next() {
                let saves = self.saves(step.bound());
                body.steps.push(step);
                // Arithmetic reuses the digits of an operand only if the drop comes straight after it.
                body.steps.extend(iter::from_fn(|| {
                    steps.next_if(|step| matches!(step, Step::Count(Count::Drop(_))))
                }));
                body.steps.extend(saves);
            }
            match &body.end {
                End::Jump(label, results) if let Some((following, vars)) = self.joins.get(label) => {
                    body.steps.extend(
                        vars.iter().zip(results).filter_map(|(var, result)| self.save(*var, *result)),
                    );
                    body.end = go_to(*following);
                }
                End::TailCall(call) if self.needs_places(call) => {}
                End::TailCall(_) | End::Return(_) => body.steps.push(spill(Spill::Leave(self.numbers.len()))),
                End::Jump(..) | End::Branch(..) | End::Error(_) => {}
            }
        });
    }

    fn saves(&self, vars: &[Var]) -> Vec<Step<Count>> {
        vars.iter().filter_map(|var| self.save(*var, (*var).into())).collect()
    }

    fn save(&self, var: Var, value: Atom) -> Option<Step<Count>> {
        Some(spill(Spill::Save(*self.numbers.get(&var)?, value)))
    }
}

pub fn go_to(piece: FunctionId) -> End<Count> {
    End::TailCall(Call::known(piece, Vec::new(), Span::NOWHERE))
}

pub fn spill(spill: Spill) -> Step<Count> {
    Step::Count(Count::Spill(spill))
}

fn free_variables(piece: &Body<Count>) -> BTreeSet<Var> {
    let mut free: BTreeSet<Var> = piece.all_uses().collect();
    for var in piece.all_steps().flat_map(Step::bound) {
        free.remove(var);
    }
    free
}
