//! plait's types while they are being inferred, with unification.
//!
//! Each block of definitions has a *context*, and the contexts form a tree. An unknown is *tied* to the innermost context
//! in which it has one type. A definition is polymorphic in the unknowns that are tied strictly below its own context.

use rustc_hash::FxHashMap;

use crate::language::racket::tree::{Datatype, DatatypeId};
use crate::language::stack;

/// The most parts of one type that are visited. Sharing can make a type exponential in the program.
pub const LARGEST: usize = 100_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TypeId(usize);

#[derive(Clone, Copy, PartialEq)]
pub struct Context(usize);

#[derive(Clone, Copy, PartialEq)]
pub enum Former {
    /// Its parts are the parameters, and then the result.
    Function,
    Tuple,
    Named(DatatypeId),
}

#[derive(Clone)]
enum Node {
    Unknown(Option<Context>),
    Same(TypeId),
    Made(Former, Vec<TypeId>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Clash {
    Different,
    Infinite,
    TooLarge,
}

#[derive(Clone)]
pub struct Solver {
    nodes: Vec<Node>,
    /// The parent and the depth of each context.
    contexts: Vec<(Context, usize)>,
}

impl Context {
    pub const ROOT: Context = Context(0);
}

impl Solver {
    pub fn new() -> Solver {
        Solver { nodes: Vec::new(), contexts: vec![(Context::ROOT, 0)] }
    }

    fn add(&mut self, node: Node) -> TypeId {
        self.nodes.push(node);
        TypeId(self.nodes.len() - 1)
    }

    pub fn unknown(&mut self) -> TypeId {
        self.add(Node::Unknown(None))
    }

    pub fn made(&mut self, former: Former, parts: Vec<TypeId>) -> TypeId {
        self.add(Node::Made(former, parts))
    }

    pub fn inside(&mut self, parent: Context) -> Context {
        self.contexts.push((parent, self.contexts[parent.0].1 + 1));
        Context(self.contexts.len() - 1)
    }

    fn find(&mut self, mut id: TypeId) -> TypeId {
        while let Node::Same(next) = self.nodes[id.0] {
            if let Node::Same(further) = self.nodes[next.0] {
                self.nodes[id.0] = Node::Same(further);
            }
            id = next;
        }
        id
    }

    /// The former and the parts, if they are known.
    pub fn shape(&mut self, id: TypeId) -> Option<(Former, Vec<TypeId>)> {
        let id = self.find(id);
        if let Node::Made(former, parts) = &self.nodes[id.0] { Some((*former, parts.clone())) } else { None }
    }

    /// The unknowns at the leaves of a type, and the number of all its parts.
    fn leaves(&mut self, id: TypeId) -> Result<(Vec<TypeId>, usize), Clash> {
        let (mut leaves, mut pending) = (Vec::new(), vec![id]);
        for size in 0..LARGEST {
            let Some(next) = pending.pop().map(|next| self.find(next)) else { return Ok((leaves, size)) };
            match &self.nodes[next.0] {
                Node::Made(_, parts) => pending.extend(parts),
                _ => leaves.push(next),
            }
        }
        Err(Clash::TooLarge)
    }

    fn ancestor(&self, mut context: Context, depth: usize) -> Context {
        while self.contexts[context.0].1 > depth {
            context = self.contexts[context.0].0;
        }
        context
    }

    /// The context of an unknown that two contexts share. If one lies inside the other, that is the outer. Otherwise it
    /// is a new one, inside the innermost context that holds both.
    fn meet(&mut self, this: Context, that: Context) -> Context {
        let depth = self.contexts[this.0].1.min(self.contexts[that.0].1);
        let (mut this, mut that) = (self.ancestor(this, depth), self.ancestor(that, depth));
        if this == that {
            return this;
        }
        while this != that {
            (this, that) = (self.contexts[this.0].0, self.contexts[that.0].0);
        }
        self.inside(this)
    }

    pub fn tie(&mut self, id: TypeId, context: Context) -> Result<(), Clash> {
        for leaf in self.leaves(id)?.0 {
            let tie = if let Node::Unknown(Some(own)) = self.nodes[leaf.0] {
                self.meet(own, context)
            } else {
                context
            };
            self.nodes[leaf.0] = Node::Unknown(Some(tie));
        }
        Ok(())
    }

    pub fn unify(&mut self, this: TypeId, that: TypeId) -> Result<(), Clash> {
        let (this, that) = (self.find(this), self.find(that));
        match (self.nodes[this.0].clone(), self.nodes[that.0].clone()) {
            _ if this == that => return Ok(()),
            _ if !stack::holds(1) => return Err(Clash::TooLarge),
            (Node::Unknown(tie), _) => {
                if self.leaves(that)?.0.contains(&this) {
                    return Err(Clash::Infinite);
                }
                tie.map_or(Ok(()), |context| self.tie(that, context))?;
            }
            (_, Node::Unknown(_)) => return self.unify(that, this),
            (Node::Made(former, these), Node::Made(other, those))
                if former == other && these.len() == those.len() =>
            {
                these.into_iter().zip(those).try_for_each(|(this, that)| self.unify(this, that))?;
            }
            _ => return Err(Clash::Different),
        }
        self.nodes[this.0] = Node::Same(that);
        Ok(())
    }

    /// The unknowns in which a definition of this type, in this context, is polymorphic; and the size of the type.
    pub fn generic(&mut self, id: TypeId, context: Context) -> Result<(Vec<TypeId>, usize), Clash> {
        let (mut leaves, size) = self.leaves(id)?;
        leaves.sort_unstable_by_key(|leaf| leaf.0);
        leaves.dedup();
        let is_below =
            |tie: Context| tie != context && self.ancestor(tie, self.contexts[context.0].1) == context;
        leaves.retain(|leaf| matches!(self.nodes[leaf.0], Node::Unknown(Some(tie)) if is_below(tie)));
        Ok((leaves, size))
    }

    /// A copy of the type, with new unknowns for the `generic` ones.
    pub fn instantiate(&mut self, id: TypeId, generic: &[TypeId]) -> TypeId {
        let mut copies = FxHashMap::from_iter(generic.iter().map(|unknown| (*unknown, self.unknown())));
        if generic.is_empty() { id } else { self.copy(id, &mut copies) }
    }

    fn copy(&mut self, id: TypeId, copies: &mut FxHashMap<TypeId, TypeId>) -> TypeId {
        let id = self.find(id);
        if let Some(copy) = copies.get(&id) {
            return *copy;
        }
        let Some((former, parts)) = self.shape(id) else { return id };
        let parts = parts.into_iter().map(|part| self.copy(part, copies)).collect();
        let copy = self.made(former, parts);
        copies.insert(id, copy);
        copy
    }
}

/// Writes types as plait does. An unknown is `'a` if it is generic and otherwise `'_a`, with one letter in all the types.
pub struct Printer<'a> {
    pub solver: &'a mut Solver,
    pub datatypes: &'a [Datatype],
    pub generic: Vec<TypeId>,
    pub lettered: Vec<TypeId>,
}

impl Printer<'_> {
    pub fn print(&mut self, id: TypeId) -> String {
        const LETTERS: usize = 26;
        /// Deeper or wider types are no use to a reader.
        const MOST_PARTS: usize = 2000;
        if !self.solver.leaves(id).is_ok_and(|(_, size)| size <= MOST_PARTS) {
            return "...".to_owned();
        }
        let id = self.solver.find(id);
        let Some((former, parts)) = self.solver.shape(id) else {
            let index = self.lettered.iter().position(|own| *own == id).unwrap_or_else(|| {
                self.lettered.push(id);
                self.lettered.len() - 1
            });
            let letter = if index < LETTERS {
                char::from(b'a' + index as u8).to_string()
            } else {
                format!("a{index}")
            };
            return format!("'{}{letter}", if self.generic.contains(&id) { "" } else { "_" });
        };
        let mut texts = Vec::from_iter(parts.into_iter().map(|part| self.print(part)));
        match former {
            Former::Function => texts.insert(texts.len() - 1, "->".to_owned()),
            Former::Tuple => return format!("({})", texts.join(" * ")),
            Former::Named(datatype) if texts.is_empty() => return self.datatypes[datatype.0].name.clone(),
            Former::Named(datatype) => texts.insert(0, self.datatypes[datatype.0].name.clone()),
        }
        format!("({})", texts.join(" "))
    }
}
