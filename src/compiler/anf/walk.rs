//! Ways through a body and the bodies inside it, and through a program.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Atom, Body, Call, Callee, Counting, End, Function, FunctionId, Global, Label, Operation, Program, Shape,
    Step, Threshold, Var,
};
use crate::language::abt::Literal;
use crate::language::inputs::Inputs;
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
        let joins = self
            .steps
            .iter()
            .filter_map(|step| if let Step::Join(_, _, body) = step { Some(body) } else { None });
        joins.chain(if let End::If(_, branches, _) = &self.end { &branches[..] } else { &[] })
    }

    pub fn children_mut(&mut self) -> impl Iterator<Item = &mut Body<C>> {
        let joins = self
            .steps
            .iter_mut()
            .filter_map(|step| if let Step::Join(_, _, body) = step { Some(body) } else { None });
        joins.chain(if let End::If(_, branches, _) = &mut self.end { &mut branches[..] } else { &mut [] })
    }

    /// This body and all inside it, outermost first.
    pub fn bodies(&self) -> impl Iterator<Item = &Body<C>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|body| pending.extend(body.children().rev())))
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
        self.bodies().flat_map(Body::operands).filter_map(Atom::var)
    }

    fn operands(&self) -> impl Iterator<Item = Atom> {
        self.steps.iter().flat_map(Step::operands).chain(self.end.operands())
    }

    pub fn use_counts(&self) -> FxHashMap<Var, usize> {
        let mut counts = FxHashMap::default();
        self.all_uses().for_each(|var| *counts.entry(var).or_default() += 1);
        counts
    }

    /// The operation that defines each variable that has one.
    pub fn definitions(&self) -> FxHashMap<Var, &Operation> {
        self.all_steps()
            .filter_map(
                |step| if let Step::Let(var, operation, _) = step { Some((*var, operation)) } else { None },
            )
            .collect()
    }

    pub fn joins(&self) -> impl Iterator<Item = (Label, &[Var])> {
        self.all_steps().filter_map(|step| {
            if let Step::Join(label, vars, _) = step { Some((*label, &vars[..])) } else { None }
        })
    }

    /// If a call of this function could be put off to the end of this body: the call's step, and its one result.
    pub fn last_call_to(&self, function: FunctionId) -> Option<(usize, Var)> {
        let at = self.steps.iter().rposition(|step| !step.may_be_overtaken())?;
        match &self.steps[at] {
            Step::Call(results, call) if call.is_to(function) && results.len() == 1 => Some((at, results[0])),
            _ => None,
        }
    }

    /// Every call that is not a tail call.
    pub fn inner_calls(&self) -> impl Iterator<Item = &Call> {
        self.all_steps().filter_map(|step| if let Step::Call(_, call) = step { Some(call) } else { None })
    }

    pub fn tail_calls(&self) -> impl Iterator<Item = &Call> {
        self.all_ends().filter_map(|end| if let End::TailCall(call) = end { Some(call) } else { None })
    }

    pub fn all_calls(&self) -> impl Iterator<Item = &Call> {
        self.inner_calls().chain(self.tail_calls())
    }

    /// Every closure and thunk that it makes.
    pub fn all_captures(&self) -> impl Iterator<Item = (Shape, FunctionId, &[Atom])> {
        let constructions = self.all_steps().filter_map(Step::construction);
        constructions.filter_map(|(_, shape, fields)| Some((shape, shape.function()?, fields)))
    }

    /// Every function that it calls or captures, with the arguments, which may be only the first few.
    pub fn all_references(&self) -> impl Iterator<Item = (FunctionId, &[Atom])> {
        let calls = self.all_calls().filter_map(|call| match call.callee {
            Callee::Known(function) => Some((function, &call.arguments[..])),
            Callee::Unknown(_) => None,
        });
        calls.chain(self.all_captures().map(|(_, function, atoms)| (function, atoms)))
    }

    /// Whether it is left only by errors and by jumps to this label. One of more than `most` bodies is not searched.
    pub fn always_jumps_to(&self, label: Label, most: usize) -> bool {
        self.bodies().nth(most).is_none()
            && self.all_ends().all(|end| match end {
                End::Jump(to, _) => *to == label || self.joins().any(|(inner, _)| inner == *to),
                End::If(..) | End::Error(_) => true,
                End::Return(_) | End::TailCall(_) => false,
            })
    }

    pub fn depth(&self) -> usize {
        1 + self.children().map(Body::depth).max().unwrap_or(0)
    }

    /// The number of steps and ends.
    pub fn size(&self) -> usize {
        self.bodies().map(|body| body.steps.len() + 1).sum()
    }
}

impl<C: Counting> Function<C> {
    pub fn calls(&self, function: FunctionId) -> bool {
        self.body.all_calls().any(|call| call.is_to(function))
    }
}

impl<C: Counting> Program<C> {
    /// Changes one function's body, which is out of the program meanwhile.
    pub fn edit<T>(&mut self, id: FunctionId, change: impl FnOnce(&mut Self, &mut Body<C>) -> T) -> T {
        let mut body = self
            .functions
            .get_mut(&id)
            .map(|function| std::mem::take(&mut function.body))
            .unwrap_or_default();
        let result = change(self, &mut body);
        self.functions.entry(id).and_modify(|function| function.body = body);
        result
    }

    /// The number of steps and ends in all its functions.
    pub fn size(&self) -> usize {
        self.functions.values().map(|function| function.body.size()).sum()
    }

    /// The functions that are not too large to optimise.
    pub fn tractable(&self) -> Vec<FunctionId> {
        let largest = self.thresholds[Threshold::Optimised];
        let small = self.functions.iter().filter(|(_, function)| function.body.size() <= largest);
        small.map(|(id, _)| *id).collect()
    }

    /// The functions that some call names.
    pub fn called_directly(&self) -> FxHashSet<FunctionId> {
        let calls = self.functions.values().flat_map(|function| function.body.all_calls());
        calls.filter_map(|call| if let Callee::Known(id) = call.callee { Some(id) } else { None }).collect()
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

    /// What each global holds at the start, if anything.
    pub fn initial_values<'a>(&'a self, inputs: &'a Inputs) -> impl Iterator<Item = Option<&'a Literal>> {
        let mut inputs = inputs.0.iter().map(|(_, value)| value);
        self.globals.iter().map(move |global| match global {
            Global::Input => inputs.next(),
            Global::Literal(literal) => Some(literal),
            Global::Definition | Global::Earlier => None,
        })
    }
}
