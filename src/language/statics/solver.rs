//! Types under inference: equations go in, and their most general solution builds up in a union-find forest.
//!
//! Each unknown has a *level*, at first its age. Solving an unknown lowers the levels in its solution to its
//! own, so an unknown that the context can reach is never younger than the context. A `let` may therefore
//! generalise just the unknowns whose level is no older than the `let` (Rémy's ranks). Every compound type
//! knows the highest level inside it, which lets a walk pass over what cannot concern it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::language::abt::{Datatype, Type};
use crate::language::source::Span;
use crate::language::stack;

/// The most constructors that one type may have.
pub const TYPE_SIZE: usize = 1_000_000;

/// A type in the [`Solver`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot(u32);

pub const NUM: Slot = Slot(0);
pub const STR: Slot = Slot(1);
pub const BOOL: Slot = Slot(2);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    Num,
    Str,
    Bool,
    Arrow(Slot, Slot),
    Data(Datatype, Arc<[Slot]>),
    Unknown,
    /// An unknown that `==` needs to be `num`, `str` or `bool`.
    Comparable,
}

/// A type without unknowns has level 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level(u32);

/// A type in which the unknowns from a level up stand for any type.
#[derive(Clone, Copy, Debug)]
pub struct Scheme {
    pub body: Slot,
    pub generic_from: Level,
}

impl Scheme {
    pub fn monomorphic(body: Slot) -> Scheme {
        Scheme { body, generic_from: Level(u32::MAX) }
    }
}

/// Why an equation has no solution, or was not solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clash {
    Different,
    Infinite,
    NotComparable,
    TooLarge,
    NoStack,
}

#[derive(Clone)]
struct Node {
    shape: Shape,
    level: Level,
    /// The next node towards the representative, which is its own parent.
    parent: Slot,
    /// The last walk that came by. Types share their parts, and a walk must not repeat itself.
    walk: u32,
}

#[derive(Clone)]
pub struct Solver {
    nodes: Vec<Node>,
    /// The comparable unknowns that no binding has settled yet, the youngest last.
    undecided: Vec<Slot>,
    /// For a solved unknown, the term that solved it.
    decided_at: FxHashMap<Slot, Span>,
    walk: u32,
    /// The nodes that the current walk has visited.
    visits: usize,
    /// The visits that all walks together may still make. Many large types are as bad as a huge one.
    allowance: usize,
}

impl Default for Solver {
    fn default() -> Solver {
        let (nodes, undecided, decided_at) = Default::default();
        let mut solver = Solver { nodes, undecided, decided_at, walk: 0, visits: 0, allowance: 0 };
        for base in [Shape::Num, Shape::Str, Shape::Bool] {
            solver.add(base);
        }
        solver
    }
}

impl Shape {
    fn parts(&self) -> Vec<Slot> {
        match self {
            Shape::Arrow(from, to) => vec![*from, *to],
            Shape::Data(_, arguments) => arguments.to_vec(),
            Shape::Num | Shape::Str | Shape::Bool | Shape::Unknown | Shape::Comparable => Vec::new(),
        }
    }

    pub fn is_unknown(&self) -> bool {
        matches!(self, Shape::Unknown | Shape::Comparable)
    }
}

impl Solver {
    /// Sets the allowance for a program with so many nodes.
    pub fn allow_for(&mut self, size: usize) {
        self.allowance = size.saturating_mul(64).saturating_add(20 * TYPE_SIZE);
    }

    /// The level that the next unknown will have.
    pub fn now(&self) -> Level {
        Level(self.nodes.len() as u32)
    }

    pub fn add(&mut self, shape: Shape) -> Slot {
        let slot = Slot(self.nodes.len() as u32);
        let level = if shape.is_unknown() { self.now() } else { self.highest_level(&shape) };
        self.undecided.extend((shape == Shape::Comparable).then_some(slot));
        self.nodes.push(Node { shape, level, parent: slot, walk: 0 });
        slot
    }

    /// The type that an annotation writes, with an unknown for each part that it leaves open.
    pub fn annotation(&mut self, annotation: &Type) -> Slot {
        self.instance(annotation, &mut [])
    }

    /// A type from a datatype's declaration, with these arguments for its parameters. An argument that is needed,
    /// and has not been given, becomes an unknown.
    pub fn instance(&mut self, declared: &Type, arguments: &mut [Option<Slot>]) -> Slot {
        let shape = match declared {
            Type::Num => return NUM,
            Type::Str => return STR,
            Type::Bool => return BOOL,
            Type::Arrow(from, to) => {
                Shape::Arrow(self.instance(from, arguments), self.instance(to, arguments))
            }
            Type::Data(datatype, parts) => {
                Shape::Data(*datatype, parts.iter().map(|part| self.instance(part, arguments)).collect())
            }
            Type::Variable(parameter) if let Some(argument) = arguments.get_mut(*parameter as usize) => {
                return *argument.get_or_insert_with(|| self.add(Shape::Unknown));
            }
            Type::Hole | Type::Variable(_) => Shape::Unknown,
        };
        self.add(shape)
    }

    fn node(&mut self, slot: Slot) -> &mut Node {
        &mut self.nodes[slot.0 as usize]
    }

    /// The representative of all the types that are known to equal this one. It halves the path as it goes.
    pub fn find(&mut self, mut slot: Slot) -> Slot {
        while self.node(slot).parent != slot {
            let parent = self.node(slot).parent;
            let grandparent = self.node(parent).parent;
            self.node(slot).parent = grandparent;
            slot = grandparent;
        }
        slot
    }

    pub fn shape(&mut self, slot: Slot) -> Shape {
        let slot = self.find(slot);
        self.node(slot).shape.clone()
    }

    pub fn level(&mut self, slot: Slot) -> Level {
        let slot = self.find(slot);
        self.node(slot).level
    }

    fn highest_level(&mut self, shape: &Shape) -> Level {
        shape.parts().into_iter().map(|part| self.level(part)).max().unwrap_or_default()
    }

    pub fn decided_at(&self, slot: Slot) -> Option<Span> {
        self.decided_at.get(&slot).copied()
    }

    pub fn begin_walk(&mut self) {
        self.walk += 1;
        self.visits = 0;
    }

    /// Every walk calls this at every node, so that none is too long or too deep.
    pub fn visit(&mut self) -> Result<(), Clash> {
        self.visits += 1;
        self.allowance =
            self.allowance.checked_sub(1).filter(|_| self.visits <= TYPE_SIZE).ok_or(Clash::TooLarge)?;
        if stack::holds(16) { Ok(()) } else { Err(Clash::NoStack) }
    }

    /// Makes the two types equal, for the sake of the term at `span`.
    pub fn unify(&mut self, left: Slot, right: Slot, span: Span) -> Result<(), Clash> {
        let (left, right) = (self.find(left), self.find(right));
        if left == right {
            return Ok(());
        }
        self.begin_walk();
        self.visit()?;
        match (self.shape(left), self.shape(right)) {
            (Shape::Unknown, _) => return self.solve(left, right, span),
            (_, Shape::Unknown) => return self.solve(right, left, span),
            (Shape::Comparable, _) => return self.solve(left, right, span),
            (_, Shape::Comparable) => return self.solve(right, left, span),
            (Shape::Arrow(a, b), Shape::Arrow(c, d)) => {
                self.unify(a, c, span)?;
                self.unify(b, d, span)?;
            }
            (Shape::Data(first, these), Shape::Data(second, those)) if first == second => {
                for (this, that) in these.iter().zip(&*those) {
                    self.unify(*this, *that, span)?;
                }
            }
            _ => return Err(Clash::Different),
        }
        // From here on the two are one, so parts that are shared are compared only once.
        let (left, right) = (self.find(left), self.find(right));
        self.node(left).parent = right;
        Ok(())
    }

    fn solve(&mut self, unknown: Slot, solution: Slot, span: Span) -> Result<(), Clash> {
        let shape = self.shape(solution);
        if self.shape(unknown) == Shape::Comparable && matches!(shape, Shape::Arrow(..) | Shape::Data(..)) {
            return Err(Clash::NotComparable);
        }
        self.lower(solution, unknown)?;
        self.node(unknown).parent = solution;
        if !shape.is_unknown() {
            self.decided_at.insert(unknown, span);
        }
        Ok(())
    }

    /// Lowers the levels in a type to that of `unknown`, which must not occur in it.
    fn lower(&mut self, slot: Slot, unknown: Slot) -> Result<(), Clash> {
        let (slot, limit, walk) = (self.find(slot), self.level(unknown), self.walk);
        let node = self.node(slot).clone();
        if slot == unknown {
            return Err(Clash::Infinite);
        }
        if node.level < limit || node.walk == walk {
            return Ok(());
        }
        self.visit()?;
        for part in node.shape.parts() {
            self.lower(part, unknown)?;
        }
        let level = if node.shape.is_unknown() { limit } else { self.highest_level(&node.shape) };
        *self.node(slot) = Node { level, walk, ..node };
        Ok(())
    }

    /// Generalises the unknowns that arose since `start` and that the context cannot reach. Among those, a
    /// comparable one is decided: it is `num`.
    pub fn generalise(&mut self, body: Slot, start: Level) -> Scheme {
        let recent = self.undecided.partition_point(|slot| slot.0 < start.0);
        for slot in self.undecided.split_off(recent) {
            if self.find(slot) != slot {
                continue;
            }
            if self.level(slot) >= start { self.node(slot).parent = NUM } else { self.undecided.push(slot) }
        }
        Scheme { body, generic_from: start }
    }

    /// Decides every comparable unknown that is left.
    pub fn decide_all(&mut self) {
        self.generalise(NUM, Level::default());
    }

    /// The scheme's type, with new unknowns for its generic ones.
    pub fn instantiate(&mut self, scheme: Scheme) -> Result<Slot, Clash> {
        self.begin_walk();
        self.copy(scheme.body, scheme.generic_from, &mut FxHashMap::default())
    }

    fn copy(
        &mut self,
        slot: Slot,
        generic_from: Level,
        copies: &mut FxHashMap<Slot, Slot>,
    ) -> Result<Slot, Clash> {
        if self.level(slot) < generic_from {
            return Ok(slot);
        }
        let slot = self.find(slot);
        if let Some(copy) = copies.get(&slot) {
            return Ok(*copy);
        }
        self.visit()?;
        let original = self.shape(slot);
        let mut part = |part| self.copy(part, generic_from, copies);
        let shape = match &original {
            Shape::Arrow(from, to) => Shape::Arrow(part(*from)?, part(*to)?),
            Shape::Data(datatype, arguments) => {
                Shape::Data(*datatype, arguments.iter().copied().map(part).collect::<Result<_, _>>()?)
            }
            unknown => unknown.clone(),
        };
        // A level is only an upper bound. If nothing inside was generic after all, no copy is needed.
        if !shape.is_unknown() {
            self.node(slot).level = self.highest_level(&original);
        }
        let copy = if self.level(slot) < generic_from { slot } else { self.add(shape) };
        copies.insert(slot, copy);
        Ok(copy)
    }
}
