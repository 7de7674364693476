//! Types under inference: equations go in, and their most general solution builds up in a union-find forest.
//!
//! Each unknown has a *rank*, at first its age. Solving an unknown lowers the ranks in its solution to its
//! own, so an unknown that the context can reach is never younger than the context. A `let` may therefore
//! generalise just the unknowns whose rank is no older than the `let` (Rémy's method). Every compound type
//! knows the highest rank inside it, which lets a walk pass over what cannot concern it.

use std::mem;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::language::abt::{Datatype, Type};
use crate::language::limits::TYPE_SIZE;
use crate::language::source::Span;
use crate::language::stack;

/// All walks together may visit this many nodes for each term of a program, and a few of the largest types
/// besides.
const VISITS_PER_TERM: usize = 64;
const FREE_VISITS: usize = 20 * TYPE_SIZE;
/// A walk stops while the stack still has room for this many levels, in which to report it.
const SPARE_LEVELS: usize = 16;

/// A type in the [`Solver`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeId(u32);

pub const NUM: TypeId = TypeId(0);
pub const STR: TypeId = TypeId(1);
pub const BOOL: TypeId = TypeId(2);

/// What is known of a type at its root: its type former, with the types that this is applied to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Former {
    Num,
    Str,
    Bool,
    Arrow(TypeId, TypeId),
    Data(Datatype, Parts),
    Unknown,
    /// An unknown that `==` needs to hold no function, cell or array.
    Comparable,
}

/// Most types have no more than two, which then need no allocation.
type Parts = SmallVec<[TypeId; 2]>;

/// A type without unknowns has rank 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank(u32);

impl Rank {
    const OLDEST: Rank = Rank(1);

    fn just_before(self) -> Rank {
        Rank(self.0 - 1)
    }
}

/// A type in which the unknowns from a rank up stand for any type.
#[derive(Clone, Copy, Debug)]
pub struct Scheme {
    pub body: TypeId,
    pub generic_from: Rank,
}

impl Scheme {
    /// The unknowns that arose since `start`, and that the context cannot reach, stand for any type.
    pub fn generalised(body: TypeId, start: Rank) -> Scheme {
        Scheme { body, generic_from: start }
    }

    pub fn monomorphic(body: TypeId) -> Scheme {
        Scheme { body, generic_from: Rank(u32::MAX) }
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
struct TypeNode {
    former: Former,
    rank: Rank,
    /// The next node towards the representative, which is its own parent.
    parent: TypeId,
    /// The last walk that visited this node. Types share their parts, and a walk must visit each only once.
    walk: u32,
    /// Whether this type and all its parts have been constrained to hold no function.
    is_comparable: bool,
    /// Whether this type may be that of a new cell's contents, or a part of that. See `state_rules.rs`.
    is_imperative: bool,
    /// For a solved unknown, the term that solved it.
    decided_at: Option<Span>,
}

#[derive(Clone)]
pub struct Solver {
    /// The oldest nodes, which the solver's clones share, and then the others.
    shared: imbl::Vector<TypeNode>,
    nodes: Vec<TypeNode>,
    /// The unknowns for the type variables in the current item's annotations, and the rank that they start with.
    named: FxHashMap<Type, TypeId>,
    item_rank: Rank,
    walk: u32,
    /// The nodes that the current walk has visited.
    visits: usize,
    /// The visits that all walks together may still make. Many large types are as bad as a huge one.
    allowance: usize,
    has_imperative_unknowns: bool,
}

impl Default for Solver {
    fn default() -> Solver {
        let (shared, nodes, named, item_rank, has_imperative_unknowns) = Default::default();
        let mut solver = Solver {
            shared,
            nodes,
            named,
            item_rank,
            walk: 0,
            visits: 0,
            allowance: 0,
            has_imperative_unknowns,
        };
        for base in [Former::Num, Former::Str, Former::Bool] {
            solver.add(base);
        }
        solver
    }
}

impl Former {
    pub fn parts(&self) -> Parts {
        match self {
            Former::Arrow(from, to) => smallvec![*from, *to],
            Former::Data(_, arguments) => arguments.clone(),
            Former::Num | Former::Str | Former::Bool | Former::Unknown | Former::Comparable => Parts::new(),
        }
    }

    pub fn is_unknown(&self) -> bool {
        matches!(self, Former::Unknown | Former::Comparable)
    }
}

impl Solver {
    /// Sets the allowance for a program of this many nodes.
    pub fn allow_for(&mut self, size: usize) {
        self.allowance = size.saturating_mul(VISITS_PER_TERM).saturating_add(FREE_VISITS);
    }

    /// Makes a clone of the solver cheap. In return, the types so far are slower to reach.
    pub fn share_types(&mut self) {
        self.shared.extend(self.nodes.drain(..));
    }

    /// The rank that the next unknown will have.
    pub fn now(&self) -> Rank {
        Rank((self.shared.len() + self.nodes.len()) as u32)
    }

    pub fn add(&mut self, former: Former) -> TypeId {
        let id = TypeId(self.now().0);
        let rank = if former.is_unknown() { self.now() } else { self.highest_rank(&former) };
        self.nodes.push(TypeNode {
            former,
            rank,
            parent: id,
            walk: 0,
            is_comparable: false,
            is_imperative: false,
            decided_at: None,
        });
        id
    }

    /// Starts a new item, in which `'a` names a new unknown. That unknown is older than any `let` in the item, so only
    /// the item itself generalises it.
    pub fn begin_item(&mut self) -> Rank {
        self.named.clear();
        self.item_rank = self.now();
        // A rank is an age, so this node makes every `let` that follows younger.
        self.add(Former::Unknown);
        self.item_rank
    }

    /// The type that an annotation writes, with an unknown for each part that it leaves open.
    pub fn annotation(&mut self, annotation: &Type) -> TypeId {
        self.declared(annotation, &mut [])
    }

    fn type_variable(&mut self, variable: &Type, former: Former) -> TypeId {
        if let Some(id) = self.named.get(variable) {
            return *id;
        }
        let id = self.add(former);
        self.node(id).rank = self.item_rank;
        self.named.insert(variable.clone(), id);
        id
    }

    /// A type from a datatype's declaration, with these arguments for its parameters. An argument that is
    /// needed, and has not been given, becomes an unknown.
    pub fn declared(&mut self, declared: &Type, arguments: &mut [Option<TypeId>]) -> TypeId {
        let former = match declared {
            Type::Num => return NUM,
            Type::Str => return STR,
            Type::Bool => return BOOL,
            Type::Arrow(from, to) => {
                Former::Arrow(self.declared(from, arguments), self.declared(to, arguments))
            }
            Type::Data(datatype, parts) => {
                Former::Data(*datatype, parts.iter().map(|part| self.declared(part, arguments)).collect())
            }
            Type::Variable(parameter) if let Some(argument) = arguments.get_mut(*parameter as usize) => {
                return *argument.get_or_insert_with(|| self.add(Former::Unknown));
            }
            Type::Variable(_) => return self.type_variable(declared, Former::Unknown),
            Type::Comparable(_) => return self.type_variable(declared, Former::Comparable),
            Type::Hole => Former::Unknown,
        };
        self.add(former)
    }

    fn node(&mut self, id: TypeId) -> &mut TypeNode {
        match (id.0 as usize).checked_sub(self.shared.len()) {
            Some(index) => &mut self.nodes[index],
            None => &mut self.shared[id.0 as usize],
        }
    }

    /// The representative of all the types that are known to equal this one. It halves the path as it goes.
    pub fn find(&mut self, mut id: TypeId) -> TypeId {
        while self.node(id).parent != id {
            let parent = self.node(id).parent;
            let grandparent = self.node(parent).parent;
            self.node(id).parent = grandparent;
            id = grandparent;
        }
        id
    }

    pub fn former(&mut self, id: TypeId) -> Former {
        let id = self.find(id);
        self.node(id).former.clone()
    }

    pub fn rank(&mut self, id: TypeId) -> Rank {
        let id = self.find(id);
        self.node(id).rank
    }

    fn highest_rank(&mut self, former: &Former) -> Rank {
        former.parts().into_iter().map(|part| self.rank(part)).max().unwrap_or_default()
    }

    pub fn decided_at(&mut self, id: TypeId) -> Option<Span> {
        self.node(id).decided_at
    }

    pub fn begin_walk(&mut self) {
        self.walk += 1;
        self.visits = 0;
    }

    /// Every walk calls this at every node, so that none is too long or too deep.
    pub fn visit(&mut self) -> Result<(), Clash> {
        self.visits += 1;
        if self.allowance == 0 || self.visits > TYPE_SIZE {
            return Err(Clash::TooLarge);
        }
        self.allowance -= 1;
        if stack::holds(SPARE_LEVELS) { Ok(()) } else { Err(Clash::NoStack) }
    }

    /// Makes the two types equal, for the sake of the term at `span`.
    pub fn unify(&mut self, left: TypeId, right: TypeId, span: Span) -> Result<(), Clash> {
        let (left, right) = (self.find(left), self.find(right));
        if left == right {
            return Ok(());
        }
        self.begin_walk();
        self.visit()?;
        match (self.former(left), self.former(right)) {
            (Former::Unknown, _) => return self.solve(left, right, span),
            (_, Former::Unknown) => return self.solve(right, left, span),
            (Former::Comparable, _) => return self.solve(left, right, span),
            (_, Former::Comparable) => return self.solve(right, left, span),
            (Former::Arrow(a, b), Former::Arrow(c, d)) => {
                self.unify(a, c, span)?;
                self.unify(b, d, span)?;
            }
            (Former::Data(first, these), Former::Data(second, those)) if first == second => {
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

    fn solve(&mut self, unknown: TypeId, solution: TypeId, span: Span) -> Result<(), Clash> {
        let former = self.former(solution);
        if self.former(unknown) == Former::Comparable {
            self.make_comparable(solution)?;
        }
        if self.node(unknown).is_imperative {
            self.make_imperative(solution)?;
        }
        self.check_occurs_and_rerank(solution, unknown)?;
        self.node(unknown).parent = solution;
        if !former.is_unknown() {
            self.node(unknown).decided_at = Some(span);
        }
        Ok(())
    }

    /// Makes sure that a type holds no function, whatever its unknowns turn out to be.
    fn make_comparable(&mut self, id: TypeId) -> Result<(), Clash> {
        let id = self.find(id);
        if self.node(id).is_comparable {
            return Ok(());
        }
        self.visit()?;
        match self.former(id) {
            Former::Num | Former::Str | Former::Bool | Former::Comparable => {}
            Former::Unknown => self.node(id).former = Former::Comparable,
            Former::Arrow(..) => return Err(Clash::NotComparable),
            Former::Data(datatype, _) if datatype.row().is_incomparable => return Err(Clash::NotComparable),
            Former::Data(_, arguments) => {
                arguments.into_iter().try_for_each(|argument| self.make_comparable(argument))?
            }
        }
        self.node(id).is_comparable = true;
        Ok(())
    }

    pub fn imperative_unknown(&mut self) -> TypeId {
        let id = self.add(Former::Unknown);
        self.node(id).is_imperative = true;
        self.has_imperative_unknowns = true;
        id
    }

    pub fn has_imperative_unknowns(&self) -> bool {
        self.has_imperative_unknowns
    }

    pub fn is_imperative(&mut self, id: TypeId) -> bool {
        let id = self.find(id);
        self.node(id).is_imperative
    }

    fn make_imperative(&mut self, id: TypeId) -> Result<(), Clash> {
        let id = self.find(id);
        if self.node(id).is_imperative {
            return Ok(());
        }
        self.visit()?;
        self.node(id).is_imperative = true;
        self.former(id).parts().into_iter().try_for_each(|part| self.make_imperative(part))
    }

    /// Makes the imperative unknowns in a type just older than `start`, so that they are not generalised from there.
    pub fn keep_imperative_in_context(&mut self, id: TypeId, start: Rank) -> Result<(), Clash> {
        self.begin_walk();
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            let (id, walk) = (self.find(id), self.walk);
            let node = self.node(id);
            if node.rank < start || mem::replace(&mut node.walk, walk) == walk {
                continue;
            }
            if node.is_imperative && node.former.is_unknown() {
                node.rank = start.just_before();
            }
            pending.extend(node.former.parts());
            self.visit()?;
        }
        Ok(())
    }

    /// An unknown that is older than every item, so that none generalises it.
    pub fn unknown_of_context(&mut self) -> TypeId {
        let id = self.add(Former::Unknown);
        self.node(id).rank = Rank::OLDEST;
        id
    }

    /// Keeps a type from being generalised for as long as this unknown is not.
    pub fn tie(&mut self, id: TypeId, unknown: TypeId) -> Result<(), Clash> {
        self.begin_walk();
        let unknown = self.find(unknown);
        self.check_occurs_and_rerank(id, unknown)
    }

    /// The occurs check: `unknown` must not occur in the type. It also lowers the type's ranks to that of `unknown`.
    fn check_occurs_and_rerank(&mut self, id: TypeId, unknown: TypeId) -> Result<(), Clash> {
        let id = self.find(id);
        let limit = self.rank(unknown);
        let node = self.node(id).clone();
        if id == unknown {
            return Err(Clash::Infinite);
        }
        if node.rank < limit || node.walk == self.walk {
            return Ok(());
        }
        self.visit()?;
        for part in node.former.parts() {
            self.check_occurs_and_rerank(part, unknown)?;
        }
        let rank = if node.former.is_unknown() { limit } else { self.highest_rank(&node.former) };
        *self.node(id) = TypeNode { rank, walk: self.walk, ..node };
        Ok(())
    }

    /// The scheme's type, with new unknowns for its generic ones.
    pub fn instantiate(&mut self, scheme: Scheme) -> Result<TypeId, Clash> {
        self.begin_walk();
        self.copy(scheme.body, scheme.generic_from, &mut FxHashMap::default())
    }

    fn copy(
        &mut self,
        id: TypeId,
        generic_from: Rank,
        copies: &mut FxHashMap<TypeId, TypeId>,
    ) -> Result<TypeId, Clash> {
        if self.rank(id) < generic_from {
            return Ok(id);
        }
        let id = self.find(id);
        if let Some(copy) = copies.get(&id) {
            return Ok(*copy);
        }
        self.visit()?;
        let original = self.former(id);
        let mut part = |part| self.copy(part, generic_from, copies);
        let former = match &original {
            Former::Arrow(from, to) => Former::Arrow(part(*from)?, part(*to)?),
            Former::Data(datatype, arguments) => {
                Former::Data(*datatype, arguments.iter().copied().map(part).collect::<Result<_, _>>()?)
            }
            unknown => unknown.clone(),
        };
        // A rank is only an upper bound. If nothing inside was generic after all, no copy is needed.
        if !former.is_unknown() {
            self.node(id).rank = self.highest_rank(&original);
        }
        let copy = if self.rank(id) < generic_from { id } else { self.add(former) };
        self.node(copy).is_imperative = self.node(id).is_imperative;
        copies.insert(id, copy);
        Ok(copy)
    }
}
