//! Ways through a body and the bodies inside it, and through a program.
//!
//! An `own_` method looks at one body alone. An `all_` method walks those inside it too, once, and outermost first. A
//! huge function does not fit in the processor's caches, so each extra walk is slow.

use rustc_hash::{FxHashMap, FxHashSet};

use super::count::Counting;
use super::ir::{Atom, Body, Call, End, Operation, Program, Shape, Step};
use super::names::{FunctionId, Var};
use crate::language::source::Span;

impl<C> From<End<C>> for Body<C> {
    fn from(end: End<C>) -> Body<C> {
        Body { steps: Vec::new(), end }
    }
}

/// What stands in for a body or an end that a pass has taken out.
impl<C> Default for End<C> {
    fn default() -> Self {
        End::Error(Span::NOWHERE)
    }
}

impl<C> Default for Body<C> {
    fn default() -> Self {
        End::default().into()
    }
}

impl<C: Counting> Body<C> {
    /// The bodies directly inside: those of its joins, then its branches.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Body<C>> {
        let joins = self.steps.iter().filter_map(|step| match step {
            Step::Join(_, _, body) => Some(body),
            _ => None,
        });
        joins.chain(if let End::Branch(_, branches, _) = &self.end { &branches[..] } else { &[] })
    }

    pub fn children_mut(&mut self) -> impl Iterator<Item = &mut Body<C>> {
        let joins = self.steps.iter_mut().filter_map(|step| match step {
            Step::Join(_, _, body) => Some(body),
            _ => None,
        });
        joins.chain(if let End::Branch(_, branches, _) = &mut self.end { &mut branches[..] } else { &mut [] })
    }

    /// This body and all inside it, outermost first.
    pub fn bodies(&self) -> impl Iterator<Item = &Body<C>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let body = pending.pop()?;
            pending.extend(body.children().rev());
            Some(body)
        })
    }

    /// Changes this body and all inside it, innermost first. What `change` adds is not visited.
    pub fn rewrite(&mut self, change: &mut impl FnMut(&mut Body<C>)) {
        self.children_mut().for_each(|child| child.rewrite(change));
        change(self);
    }

    pub fn all_steps(&self) -> impl Iterator<Item = &Step<C>> {
        self.bodies().flat_map(|body| &body.steps)
    }

    pub fn all_ends(&self) -> impl Iterator<Item = &End<C>> {
        self.bodies().map(|body| &body.end)
    }

    /// Every use of a variable.
    pub fn all_uses(&self) -> impl Iterator<Item = Var> {
        self.bodies().flat_map(Body::own_operands).filter_map(Atom::var)
    }

    fn own_operands(&self) -> impl Iterator<Item = Atom> {
        self.steps.iter().flat_map(Step::operands).chain(self.end.operands())
    }

    /// Every call that is not a tail call.
    pub fn inner_calls(&self) -> impl Iterator<Item = &Call> {
        self.all_steps().filter_map(Step::call)
    }

    pub fn tail_calls(&self) -> impl Iterator<Item = &Call> {
        self.all_ends().filter_map(End::call)
    }

    pub fn all_calls(&self) -> impl Iterator<Item = &Call> {
        self.bodies().flat_map(Body::own_calls)
    }

    fn own_calls(&self) -> impl Iterator<Item = &Call> {
        self.steps.iter().filter_map(Step::call).chain(self.end.call())
    }

    /// Every closure and thunk that it makes.
    pub fn all_captures(&self) -> impl Iterator<Item = (Shape, FunctionId, &[Atom])> {
        self.bodies().flat_map(Body::own_captures)
    }

    fn own_captures(&self) -> impl Iterator<Item = (Shape, FunctionId, &[Atom])> {
        let constructions = self.steps.iter().filter_map(Step::construction);
        constructions.filter_map(|(_, shape, fields)| Some((shape, shape.function()?, fields)))
    }

    /// Every function that it calls or captures, with the arguments, which may be only the first few.
    pub fn all_references(&self) -> impl Iterator<Item = (FunctionId, &[Atom])> {
        self.bodies().flat_map(Body::own_references)
    }

    pub fn own_references(&self) -> impl Iterator<Item = (FunctionId, &[Atom])> {
        let calls = self.own_calls().filter_map(|call| Some((call.function()?, &call.arguments[..])));
        calls.chain(self.own_captures().map(|(_, function, atoms)| (function, atoms)))
    }

    pub fn depth(&self) -> usize {
        1 + self.children().map(Body::depth).max().unwrap_or(0)
    }

    /// The number of steps and ends.
    pub fn size(&self) -> usize {
        self.bodies().map(|body| body.steps.len() + 1).sum()
    }
}

impl<C: Counting> Program<C> {
    /// The functions that some call names.
    pub fn called_directly(&self) -> FxHashSet<FunctionId> {
        let calls = self.functions.values().flat_map(|function| function.body.all_calls());
        calls.filter_map(|call| call.function()).collect()
    }

    /// The functions whose only calls are tail calls of themselves.
    pub fn calling_no_other(&self) -> FxHashSet<FunctionId> {
        let only_loops = |id: &FunctionId| {
            let body = &self.functions[id].body;
            body.inner_calls().next().is_none() && body.tail_calls().all(|call| call.is_to(*id))
        };
        self.functions.keys().copied().filter(only_loops).collect()
    }

    /// For each function that has closures: the fewest values that one is made with.
    pub fn fewest_captured(&self) -> FxHashMap<FunctionId, usize> {
        let mut fewest_captured = FxHashMap::default();
        for (shape, id, captured) in self.functions.values().flat_map(|function| function.body.all_captures())
        {
            if let Shape::Closure(_) = shape {
                let fewest = fewest_captured.entry(id).or_insert(usize::MAX);
                *fewest = captured.len().min(*fewest);
            }
        }
        fewest_captured
    }

    pub fn has_thunks(&self) -> bool {
        let waits = |step: &Step<C>| {
            matches!(step, Step::Let(_, Operation::Force(_) | Operation::Construct(Shape::Thunk(_), _), _))
        };
        self.functions.values().any(|function| function.body.all_steps().any(waits))
    }
}
