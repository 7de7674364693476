//! Reuse: a cell that is opened shortly before another of its size is built is not freed but filled again. So `map`
//! over a list that nothing else holds allocates nothing, and nobody can tell.
//!
//! ```text
//! open xs (keep x, keep r)      ⟹     s = open xs (keep x, keep r)
//! y = f(x)                            y = f(x)
//! c = cons(y, r)                      c = cons(y, r) in s
//! ```
//!
//! The spare may be carried through a join, to a construction after it. A closure that makes another of its own size,
//! as a continuation does, is reused in the same way.
//!
//! A spare is an object that nothing else holds: the dead one, or a new one if that was still shared. So no one
//! sees it change. On every path it is filled once, by something that fits, or else freed. What `ref` and
//! `array` make is never opened or built here. It cannot reach a spare either, so the collector never sees one.

use rustc_hash::FxHashSet;

use crate::compiler::anf::{
    Atom, Body, Count, End, Function, FunctionId, Label, Names, ObjectSize, Operation, Program, Shape, Step,
    Threshold, Var, atoms,
};
use crate::language::abt::Field;

pub fn reuse(program: &mut Program<Count>) {
    reuse_cells(program);
    reuse_closures(program);
}

fn reuse_cells(program: &mut Program<Count>) {
    let reach = program.thresholds[Threshold::Reach];
    for (id, function) in &mut program.functions {
        if shuffles(*id, function, &program.names) {
            continue;
        }
        function.body.rewrite(&mut |body| {
            for at in (0..body.steps.len()).rev() {
                let Step::Count(Count::Open { fields, spare: None, .. }) = &body.steps[at] else { continue };
                let mut offer = Offer::new(program.names.var(), ObjectSize::of_data(fields.len()), reach);
                if offer.try_to_place(body, at + 1)
                    && let Step::Count(Count::Open { spare, .. }) = &mut body.steps[at]
                {
                    *spare = Some(offer.spare);
                }
            }
        });
    }
}

/// A function that is called directly has no closure to spare.
fn reuse_closures(program: &mut Program<Count>) {
    let (called_directly, fewest_captured) = (program.called_directly(), program.fewest_captured());
    let reach = program.thresholds[Threshold::Reach];
    for (id, function) in &mut program.functions {
        let Some(&captured) = fewest_captured.get(id).filter(|_| !called_directly.contains(id)) else {
            continue;
        };
        let makes_its_like = |(shape, _, fields): (Shape, FunctionId, &[Atom])| {
            matches!(shape, Shape::Closure(_)) && fields.len() == captured
        };
        if captured == 0 || !function.body.all_captures().any(makes_its_like) {
            continue;
        }
        let room = ObjectSize::of(Shape::Closure(*id), captured);
        let mut offer = Offer::new(program.names.var(), room, reach);
        if offer.try_to_place(&mut function.body, 0) {
            function.body.steps.insert(0, Step::Count(Count::Spare(offer.spare, room)));
        }
    }
}

/// Whether a recursive function merges lists into one, or deals one out into several. If it did so in place,
/// neighbours in a list would end up far apart in memory, and each step along it would miss the cache. New cells
/// lie in a row: merge sort takes a third of the time with them.
fn shuffles(id: FunctionId, function: &Function<Count>, names: &Names) -> bool {
    let (mut sources, mut sinks) = (FxHashSet::default(), FxHashSet::default());
    for step in function.body.all_steps() {
        match step {
            Step::Let(_, Operation::Field(list, field), _) if is_link(*field) => _ = sources.insert(*list),
            Step::Let(_, Operation::Construct(Shape::Data(constructor), fields), _) => sinks.extend(
                constructor.fields().filter(|field| is_link(*field)).map(|field| fields[field.index]),
            ),
            _ => {}
        }
    }
    for call in function.body.all_calls().filter(|call| call.is_to(id)) {
        for (argument, parameter) in call.arguments.iter().zip(atoms(&function.parameters)) {
            if *argument != parameter && !argument.is_plain(names) {
                sinks.insert(*argument);
            }
        }
    }
    let several = |lists: &FxHashSet<Atom>| {
        function.parameters.iter().filter(|var| lists.contains(&(**var).into())).count() > 1
    };
    function.calls(id) && (several(&sources) || several(&sinks))
}

/// Whether the field is its constructor's only recursive one, as the tail of a list is.
fn is_link(field: Field) -> bool {
    field.is_recursive() && field.constructor.fields().all(|other| other == field || !other.is_recursive())
}

/// The search for a construction that can use a spare object.
struct Offer {
    spare: Var,
    room: ObjectSize,
    /// A join with more bodies than this is not searched, so that the pass stays linear.
    widest: usize,
    /// How many more steps and branches may be searched.
    reach: usize,
    /// The joins around the current step after which the spare is wanted. A jump to one takes it along.
    onward: Vec<Label>,
}

impl Offer {
    fn new(spare: Var, room: ObjectSize, reach: usize) -> Offer {
        Offer { spare, room, widest: reach, reach, onward: Vec::new() }
    }

    /// Gives the spare to the first construction that fits, from step `from` on each path, and frees it on the
    /// paths that have none. If no path has one, changes nothing and says so. A path that jumps to a join in `onward`
    /// must keep the spare, so nothing on it may take it; that counts as placed.
    fn try_to_place(&mut self, body: &mut Body<Count>, from: usize) -> bool {
        let is_promised = self.is_promised(body, from);
        for at in from..=body.steps.len() {
            if !is_promised && !self.go_further() {
                return false;
            }
            match body.steps.get(at) {
                Some(&Step::Let(var, Operation::Construct(shape, ref fields), _))
                    if !is_promised && self.fits(shape, fields) =>
                {
                    let fields = fields.clone();
                    body.steps[at] = Step::Count(Count::Reuse { var, spare: self.spare, shape, fields });
                    return true;
                }
                Some(Step::Join(_, _, inner)) => {
                    return inner.bodies().nth(self.widest).is_none() && self.try_at_join(body, at);
                }
                _ => {}
            }
        }
        let End::Branch(_, branches, _) = &mut body.end else { return is_promised };
        let taken: Vec<bool> = branches.iter_mut().map(|branch| self.try_to_place(branch, 0)).collect();
        if !taken.contains(&true) {
            return false;
        }
        for (branch, _) in branches.iter_mut().zip(taken).filter(|(_, is_taken)| !is_taken) {
            branch.steps.insert(0, Step::Count(Count::Free(self.spare, self.room)));
        }
        true
    }

    /// The steps after the join get the first chance to use the spare.
    fn try_at_join(&mut self, body: &mut Body<Count>, at: usize) -> bool {
        let is_wanted_after = self.try_to_place(body, at + 1);
        let Step::Join(label, _, inner) = &mut body.steps[at] else { unreachable!("the step is a join") };
        self.onward.extend(is_wanted_after.then_some(*label));
        let is_placed = self.try_to_place(inner, 0);
        self.onward.pop_if(|_| is_wanted_after);
        if is_wanted_after && !is_placed {
            inner.steps.insert(0, Step::Count(Count::Free(self.spare, self.room)));
        }
        is_wanted_after || is_placed
    }

    /// Whether some path from this step must still have the spare when it jumps.
    fn is_promised(&self, body: &Body<Count>, from: usize) -> bool {
        let goes_onward =
            |end: &End<Count>| matches!(end, End::Jump(label, _) if self.onward.contains(label));
        let joins_passed = || body.steps[..from].iter().filter(|step| matches!(step, Step::Join(..))).count();
        !self.onward.is_empty()
            && (goes_onward(&body.end)
                || body.children().skip(joins_passed()).flat_map(Body::all_ends).any(goes_onward))
    }

    /// A closure that captures nothing needs no room at all.
    fn fits(&self, shape: Shape, fields: &[Atom]) -> bool {
        !matches!(shape, Shape::Thunk(_))
            && !fields.is_empty()
            && ObjectSize::of(shape, fields.len()) == self.room
    }

    fn go_further(&mut self) -> bool {
        let has_reach = self.reach > 0;
        self.reach = self.reach.saturating_sub(1);
        has_reach
    }
}
