//! Splitting a huge function into pieces, since Cranelift would take minutes and gigabytes over the whole.
//!
//! Each piece is a function without parameters, and goes on to the next by a tail call. A variable that several
//! pieces use gets a *place*, where it is saved when it is bound. So no call passes thousands of live values.
//!
//! ```text
//! fun f(n)               ⟹     fun f(n)                          fun f_piece()
//!   a = n + 1                    enter 2 places; place 0 = n        n = place 0; a = place 1
//!   b = a * n                    a = n + 1; place 1 = a             b = a * n
//!   return b                     tail f_piece()                     leave 2 places; return b
//! ```
//!
//! The steps keep their order. This pass comes last, when the counts are all written, so a value
//! that is saved and restored is only moved. A function gives back its places before it returns or makes a tail call
//! of its own, so a loop still runs in constant space.

use std::collections::{BTreeMap, BTreeSet};
use std::{mem, vec};

use rustc_hash::FxHashMap;

use crate::compiler::anf::{
    Body, Call, Count, End, Function, FunctionId, Label, Names, Program, Spill, Step, Threshold, Var,
};
use crate::language::source::Span;

pub fn split(program: &mut Program<Count>) {
    let Program { functions, names, thresholds, .. } = program;
    let mut added = Vec::new();
    for (&id, function) in functions.iter_mut() {
        if function.body.size() <= thresholds[Threshold::Split] {
            continue;
        }
        added.extend(call_for_drops(function, names));
        let mut cutter = Cutter {
            id,
            names,
            size: thresholds[Threshold::Piece],
            pending: Vec::new(),
            joins: FxHashMap::default(),
        };
        let mut pieces = cutter.cut(mem::take(&mut function.body));
        if pieces.len() > 1 {
            share_variables(&mut pieces, id, &function.parameters, &cutter.joins);
        }
        function.body = pieces.remove(&id).unwrap_or_default();
        let piece =
            |body| Function { parameters: Vec::new(), results: function.results, body, span: function.span };
        added.extend(pieces.into_iter().map(|(id, body)| (id, piece(body))));
    }
    functions.extend(added);
}

/// A function with many live values and many exits is nearly all drops, and Cranelift takes ten times as long over a
/// drop as over a call. So the rest of a row of drops becomes calls of a function that drops, which this gives.
fn call_for_drops(
    function: &mut Function<Count>,
    names: &mut Names,
) -> Option<(FunctionId, Function<Count>)> {
    /// These may be the operands of the arithmetic before them, whose digits are then reused.
    const KEPT: usize = 2;
    let is_drop = |step: &Step<Count>| matches!(step, Step::Count(Count::Drop(_)));
    let (mut id, span) = (None, function.span);
    function.body.rewrite(&mut |body| {
        for row in body.steps.chunk_by_mut(|first, second| is_drop(first) && is_drop(second)) {
            for step in row.iter_mut().skip(KEPT) {
                let id = *id.get_or_insert_with(|| names.function("drop"));
                *step = Step::Call(Vec::new(), Call::known(id, step.operands().collect(), span));
            }
        }
    });
    let (id, dropped) = (id?, names.var());
    let body = Body { steps: vec![Step::Count(Count::Drop(dropped))], end: End::Return(Vec::new()) };
    Some((id, Function { parameters: vec![dropped], results: 0, body, span }))
}

type Pieces = BTreeMap<FunctionId, Body<Count>>;
/// For each join that has been cut through: the piece that follows it, and its variables.
type Joins = FxHashMap<Label, (FunctionId, Vec<Var>)>;
/// What is left of a body.
type Rest = (vec::IntoIter<Step<Count>>, End<Count>);

struct Cutter<'a> {
    id: FunctionId,
    names: &'a mut Names,
    /// A piece ends once it has this many steps. A body that is no larger is never cut.
    size: usize,
    pending: Vec<(FunctionId, Rest)>,
    joins: Joins,
}

impl Cutter<'_> {
    /// The first piece keeps the function's name.
    fn cut(&mut self, body: Body<Count>) -> Pieces {
        let mut pieces = Pieces::new();
        self.pending.push((self.id, (body.steps.into_iter(), body.end)));
        while let Some((id, rest)) = self.pending.pop() {
            pieces.insert(id, self.take(rest, &mut 0));
        }
        pieces
    }

    /// As much as fits in the current piece, which has `taken` steps so far. The rest is left to other pieces.
    fn take(&mut self, (mut rest, mut end): Rest, taken: &mut usize) -> Body<Count> {
        let mut steps = Vec::new();
        loop {
            if *taken >= self.size {
                return Body { steps, end: go_to(self.postpone((rest, end))) };
            }
            *taken += 1;
            match rest.next() {
                Some(Step::Join(label, vars, inner)) => match self.small_size(&inner) {
                    Some(size) => {
                        *taken += size;
                        steps.push(Step::Join(label, vars, inner));
                    }
                    // Its jumps will lie in several pieces, so what follows it must be one that they can all call.
                    None => {
                        let following = self.postpone((rest, end));
                        self.joins.insert(label, (following, vars));
                        (rest, end) = (inner.steps.into_iter(), inner.end);
                    }
                },
                Some(step) => steps.push(step),
                None => break,
            }
        }
        if let End::Branch(_, branches, _) = &mut end {
            let sizes: Vec<Option<usize>> = branches.iter().map(|branch| self.small_size(branch)).collect();
            *taken += sizes.iter().flatten().sum::<usize>();
            for (branch, _) in branches.iter_mut().zip(sizes).filter(|(_, size)| size.is_none()) {
                let large = mem::take(branch);
                *branch = self.take((large.steps.into_iter(), large.end), taken);
            }
        }
        Body { steps, end }
    }

    fn postpone(&mut self, rest: Rest) -> FunctionId {
        let id = self.names.function_like(self.id, "_piece");
        self.pending.push((id, rest));
        id
    }

    /// A body's size, unless it is larger than a piece. Only so much of it is looked at.
    fn small_size(&self, body: &Body<Count>) -> Option<usize> {
        body.bodies()
            .try_fold(0, |size, body| Some(size + body.steps.len() + 1).filter(|size| *size <= self.size))
    }
}

fn go_to(piece: FunctionId) -> End<Count> {
    End::TailCall(Call::known(piece, Vec::new(), Span::NOWHERE))
}

/// Adds the steps by which the pieces of the function `first` share its variables.
fn share_variables(pieces: &mut Pieces, first: FunctionId, parameters: &[Var], joins: &Joins) {
    let mut places: FxHashMap<Var, usize> = FxHashMap::default();
    let mut restores = FxHashMap::default();
    for (id, piece) in pieces.iter().filter(|(id, _)| **id != first) {
        let restore = |var: Var| {
            let next = places.len();
            spill(Spill::Restore(var, *places.entry(var).or_insert(next)))
        };
        restores.insert(*id, free_variables(piece).into_iter().map(restore).collect::<Vec<_>>());
    }
    let save = |var: &Var, value| Some(spill(Spill::Save(*places.get(var)?, value)));
    let is_piece = |callee: FunctionId| restores.contains_key(&callee);
    let saves_of = |vars: &[Var]| Vec::from_iter(vars.iter().filter_map(|var| save(var, (*var).into())));

    for piece in pieces.values_mut() {
        piece.rewrite(&mut |body| {
            for step in mem::take(&mut body.steps) {
                let saves = saves_of(step.bound());
                body.steps.push(step);
                body.steps.extend(saves);
            }
            match &body.end {
                End::Jump(label, results) if let Some((following, vars)) = joins.get(label) => {
                    body.steps
                        .extend(vars.iter().zip(results).filter_map(|(var, result)| save(var, *result)));
                    body.end = go_to(*following);
                }
                End::TailCall(call) if call.function().is_some_and(is_piece) => {}
                End::TailCall(_) | End::Return(_) => body.steps.push(spill(Spill::Leave(places.len()))),
                End::Jump(..) | End::Branch(..) | End::Error(_) => {}
            }
        });
    }
    for (id, piece) in pieces {
        match restores.remove(id) {
            Some(restores) => _ = piece.steps.splice(0..0, restores),
            None => {
                piece.prepend([spill(Spill::Enter(places.len()))].into_iter().chain(saves_of(parameters)))
            }
        }
    }
}

fn free_variables(piece: &Body<Count>) -> BTreeSet<Var> {
    let mut free: BTreeSet<Var> = piece.all_uses().collect();
    for var in piece.all_steps().flat_map(Step::bound) {
        free.remove(var);
    }
    free
}

fn spill(spill: Spill) -> Step<Count> {
    Step::Count(Count::Spill(spill))
}
