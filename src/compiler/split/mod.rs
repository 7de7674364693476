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
//! The steps keep their order, and so do their effects. This pass comes last, when the counts are all written, so a value
//! that is saved and restored is only moved. A function gives back its places before it returns or makes a tail call
//! of its own, so a loop still runs in constant space.
//!
//! `drops` first shortens the function, this file cuts it, and `places` adds the steps that save and restore.

mod drops;
mod places;

use std::{mem, vec};

use crate::compiler::anf::{
    Body, Count, End, Function, FunctionId, Names, Operation, Program, Step, Threshold, dying,
};
use drops::call_for_drops;
use places::{Pieces, Places, go_to};

pub fn split(program: &mut Program<Count>) {
    let Program { functions, names, thresholds, .. } = program;
    let mut added = Vec::new();
    for (&id, function) in functions.iter_mut() {
        if function.body.size() <= thresholds[Threshold::Split] {
            continue;
        }
        let mut places = Places::default();
        added.extend(call_for_drops(function, &mut places, names, thresholds));
        let mut pieces = Pieces::new();
        if function.body.size() > thresholds[Threshold::Split] {
            let size = thresholds[Threshold::Piece];
            pieces =
                Cutter { id, names, size, pending: Vec::new(), places: &mut places }.cut(&mut function.body);
        }
        // The first piece must not become huge again.
        let most_saves = thresholds[Threshold::Split] / 2;
        places.share(&mut function.body, &mut pieces, &function.parameters, most_saves);
        let piece =
            |body| Function { parameters: Vec::new(), results: function.results, body, span: function.span };
        added.extend(pieces.into_iter().map(|(id, body)| (id, piece(body))));
    }
    functions.extend(added);
}

/// What is left of a body.
type Rest = (vec::IntoIter<Step<Count>>, End<Count>);

struct Cutter<'a> {
    id: FunctionId,
    names: &'a mut Names,
    /// A piece ends once it has this many steps. A body that is no larger is never cut.
    size: usize,
    pending: Vec<(FunctionId, Rest)>,
    places: &'a mut Places,
}

impl Cutter<'_> {
    /// Leaves the first piece in `body`, and gives the others.
    fn cut(&mut self, body: &mut Body<Count>) -> Pieces {
        let whole = mem::take(body);
        *body = self.take((whole.steps.into_iter(), whole.end), &mut 0);
        let mut pieces = Pieces::new();
        while let Some((id, rest)) = self.pending.pop() {
            pieces.insert(id, self.take(rest, &mut 0));
        }
        pieces
    }

    /// Takes as many steps as fit in the current piece, which has `taken` steps so far. The rest is left to other
    /// pieces.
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
                    // The join's jumps will lie in several pieces, so the steps after it become a piece that they can
                    // all call.
                    None => {
                        let following = self.postpone((rest, end));
                        self.places.joins.insert(label, (following, vars));
                        (rest, end) = (inner.steps.into_iter(), inner.end);
                    }
                },
                // The drops of its operands stay with it, so that their digits can be reused.
                Some(step @ Step::Let(_, Operation::Arithmetic(_, operands, _), _)) => {
                    let drops = dying(operands, rest.as_slice()).into_iter().filter(|dies| *dies).count();
                    steps.push(step);
                    steps.extend(rest.by_ref().take(drops));
                }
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

    /// A body's size, unless it is larger than a piece. The count stops at that size.
    fn small_size(&self, body: &Body<Count>) -> Option<usize> {
        body.bodies()
            .try_fold(0, |size, body| Some(size + body.steps.len() + 1).filter(|size| *size <= self.size))
    }
}
