//! A function with many live values and many exits is nearly all drops. Here its rows of drops become calls.
//!
//! A row is dropped in *batches*, by functions that take several values. That may be enough to make the function small.
//!
//! ```text
//! drop a; drop b; drop c; drop d      ⟹     drop(a, b); drop(c, d)
//! ```
//!
//! If it is not, the values are dropped from their places, by a tree of functions that each serve a range of places.
//! Two rows that differ in one value share all of the tree but the path to that. So the code does not grow as the
//! live values times the exits.
//!
//! ```text
//! drop a; drop b; drop c; drop d      ⟹     drop_abcd()      fun drop_abcd() = drop_ab(); drop_cd()
//! drop b; drop c; drop d                    drop_bcd()       fun drop_bcd() = drop_b(); drop_cd()
//! ```
//!
//! A drop does nothing that a program can see, so the order within a row does not matter.

use std::mem;

use rustc_hash::FxHashMap;

use super::places::{Places, spill};
use crate::compiler::anf::{
    Body, Call, Count, End, Function, FunctionId, Names, Spill, Step, Threshold, Thresholds, Var, atoms,
};
use crate::language::source::Span;

/// Gives the functions that the new calls need.
pub fn call_for_drops(
    function: &mut Function<Count>,
    places: &mut Places,
    names: &mut Names,
    thresholds: &Thresholds,
) -> Vec<(FunctionId, Function<Count>)> {
    let (width, most_kept) = (thresholds[Threshold::Drops], thresholds[Threshold::KeptDrops]);
    let are_batches_enough =
        size_in_batches(&function.body, width, most_kept) <= thresholds[Threshold::Split];
    let mut droppers = Droppers {
        places,
        names,
        width,
        span: function.span,
        known: FxHashMap::default(),
        functions: Vec::new(),
    };
    function.body.rewrite(&mut |body| {
        let mut steps = mem::take(&mut body.steps).into_iter().peekable();
        while steps.peek().is_some() {
            let mut row = Vec::new();
            while let Some(step) = steps.next_if(|step| dropped(step).is_some()) {
                row.extend(dropped(&step));
            }
            let (kept, rest) = row.split_at(row.len().min(most_kept));
            body.steps.extend(kept.iter().copied().map(dropping));
            if are_batches_enough || rest.len() <= width {
                body.steps.extend(rest.chunks(width).map(|batch| droppers.batch(batch)));
            } else {
                body.steps.push(droppers.tree(rest));
            }
            body.steps.extend(steps.next());
        }
    });
    droppers.functions
}

fn size_in_batches(body: &Body<Count>, width: usize, most_kept: usize) -> usize {
    let are_drops = |first: &Step<Count>, second: &Step<Count>| dropped(first).and(dropped(second)).is_some();
    let rows = body.bodies().flat_map(|body| body.steps.chunk_by(are_drops));
    let batched = rows.map(|row| row.len().saturating_sub(most_kept));
    body.size() - batched.map(|drops| drops - drops.div_ceil(width)).sum::<usize>()
}

/// What a function drops.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Dropper {
    /// The function drops this many arguments.
    Batch(usize),
    /// The value in this place.
    Leaf(usize),
    /// The function calls each of these functions.
    Node(Vec<FunctionId>),
}

struct Droppers<'a> {
    places: &'a mut Places,
    names: &'a mut Names,
    /// The most values in a batch, and the most children of a node.
    width: usize,
    span: Span,
    known: FxHashMap<Dropper, FunctionId>,
    functions: Vec<(FunctionId, Function<Count>)>,
}

impl Droppers<'_> {
    fn batch(&mut self, vars: &[Var]) -> Step<Count> {
        let id = self.function(Dropper::Batch(vars.len()));
        self.call(id, vars)
    }

    /// Builds the tree from its leaves up. `level` pairs each function with the index of the range of places that it
    /// drops, and each round merges `width` neighbouring ranges.
    fn tree(&mut self, vars: &[Var]) -> Step<Count> {
        let mut places: Vec<usize> = vars.iter().map(|var| self.places.place_for(*var)).collect();
        places.sort_unstable();
        let mut level: Vec<(usize, FunctionId)> =
            places.into_iter().map(|place| (place, self.function(Dropper::Leaf(place)))).collect();
        let width = self.width;
        while level.len() > 1 {
            let siblings = level.chunk_by(|(first, _), (second, _)| first / width == second / width);
            level = siblings.map(|children| (children[0].0 / width, self.parent(children))).collect();
        }
        let (_, root) = level[0];
        self.places.readers.insert(root);
        self.call(root, &[])
    }

    fn parent(&mut self, children: &[(usize, FunctionId)]) -> FunctionId {
        match children {
            [(_, only)] => *only,
            _ => self.function(Dropper::Node(children.iter().map(|(_, id)| *id).collect())),
        }
    }

    /// The function for a dropper, which is made the first time that it is asked for.
    fn function(&mut self, dropper: Dropper) -> FunctionId {
        if let Some(id) = self.known.get(&dropper) {
            return *id;
        }
        let mut parameters = Vec::new();
        let steps = match &dropper {
            Dropper::Batch(count) => {
                parameters.resize_with(*count, || self.names.var());
                parameters.iter().copied().map(dropping).collect()
            }
            Dropper::Leaf(place) => {
                let var = self.names.var();
                vec![spill(Spill::Restore(var, *place)), dropping(var)]
            }
            Dropper::Node(children) => children.iter().map(|child| self.call(*child, &[])).collect(),
        };
        let id = self.names.function("drop");
        let body = Body { steps, end: End::Return(Vec::new()) };
        self.functions.push((id, Function { parameters, results: 0, body, span: self.span }));
        self.known.insert(dropper, id);
        id
    }

    fn call(&self, id: FunctionId, arguments: &[Var]) -> Step<Count> {
        Step::Call(Vec::new(), Call::known(id, atoms(arguments), self.span))
    }
}

fn dropped(step: &Step<Count>) -> Option<Var> {
    if let Step::Count(Count::Drop(var)) = step { Some(*var) } else { None }
}

fn dropping(var: Var) -> Step<Count> {
    Step::Count(Count::Drop(var))
}
