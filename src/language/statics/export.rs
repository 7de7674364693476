//! A type in the solver goes in; a plain [`Type`] comes out, its unknowns numbered in order of appearance.

use rustc_hash::FxHashMap;

use super::solver::{Clash, Former, Rank, Solver, TypeId};
use crate::language::abt::Type;
use crate::language::limits::TYPE_SIZE;

/// Types that are exported together agree on the numbers of their unknowns.
#[derive(Default)]
pub struct Exporter {
    /// The unknowns, by their numbers.
    pub unknowns: Vec<TypeId>,
    open: FxHashMap<TypeId, Exported>,
    /// The types without unknowns. They never change, so they are kept.
    closed: FxHashMap<TypeId, Exported>,
    /// An imperative unknown below this rank is not any type, but one that is still to be decided. It comes out as `?`.
    generic_from: Rank,
}

#[derive(Clone)]
struct Exported {
    plain: Type,
    /// The size as it would be printed, with a shared part counted each time.
    size: usize,
    is_closed: bool,
}

impl Exporter {
    /// Starts again from `'a`.
    pub fn forget_unknowns(&mut self) {
        self.unknowns.clear();
        self.open = FxHashMap::default();
    }

    pub fn begin_item(&mut self, generic_from: Rank) {
        self.forget_unknowns();
        self.generic_from = generic_from;
    }

    pub fn export(&mut self, solver: &mut Solver, id: TypeId) -> Result<Type, Clash> {
        solver.begin_walk();
        self.part(solver, id).map(|exported| exported.plain)
    }

    fn part(&mut self, solver: &mut Solver, id: TypeId) -> Result<Exported, Clash> {
        let id = solver.find(id);
        if let Some(known) = self.closed.get(&id).or(self.open.get(&id)) {
            return Ok(known.clone());
        }
        solver.visit()?;
        let former = solver.former(id);
        let mut size = 1;
        let mut is_closed = !former.is_unknown();
        let mut part = |id| {
            let part = self.part(solver, id)?;
            size += part.size;
            is_closed &= part.is_closed;
            Ok(part.plain)
        };
        let plain = match former {
            Former::Num => Type::Num,
            Former::Str => Type::Str,
            Former::Bool => Type::Bool,
            Former::Arrow(from, to) => Type::arrow(part(from)?, part(to)?),
            Former::Data(datatype, arguments) => {
                Type::Data(datatype, arguments.iter().copied().map(part).collect::<Result<_, _>>()?)
            }
            _ if solver.is_imperative(id) && solver.rank(id) < self.generic_from => Type::Hole,
            Former::Unknown | Former::Comparable => {
                let number = self.unknowns.len() as u32;
                self.unknowns.push(id);
                if former == Former::Unknown { Type::Variable(number) } else { Type::Comparable(number) }
            }
        };
        if size > TYPE_SIZE {
            return Err(Clash::TooLarge);
        }
        let exported = Exported { plain, size, is_closed };
        let table = if is_closed { &mut self.closed } else { &mut self.open };
        table.insert(id, exported.clone());
        Ok(exported)
    }
}

/// The outer parts of a type that holds no function. Its unknowns, and the deep parts of a large type, are holes.
pub fn sketch(solver: &mut Solver, id: TypeId) -> Type {
    const MOST_DATATYPES: usize = 16;
    fn part(solver: &mut Solver, id: TypeId, datatypes: &mut usize) -> Type {
        match solver.former(id) {
            Former::Num => Type::Num,
            Former::Str => Type::Str,
            Former::Bool => Type::Bool,
            Former::Data(datatype, arguments) if *datatypes < MOST_DATATYPES => {
                *datatypes += 1;
                Type::Data(
                    datatype,
                    arguments.iter().map(|argument| part(solver, *argument, datatypes)).collect(),
                )
            }
            Former::Data(..) | Former::Arrow(..) | Former::Unknown | Former::Comparable => Type::Hole,
        }
    }
    part(solver, id, &mut 0)
}
