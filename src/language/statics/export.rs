//! A type in the solver goes in; a plain [`Type`] comes out, its unknowns numbered in order of appearance.

use rustc_hash::FxHashMap;

use super::solver::{Clash, Shape, Slot, Solver, TYPE_SIZE};
use crate::language::abt::Type;

/// Types that are exported together agree on the numbers of their unknowns.
#[derive(Default)]
pub struct Exporter {
    /// The unknowns, by their numbers.
    pub unknowns: Vec<Slot>,
    open: FxHashMap<Slot, Exported>,
    /// The types without unknowns. They never change, so they are kept.
    closed: FxHashMap<Slot, Exported>,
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

    pub fn export(&mut self, solver: &mut Solver, slot: Slot) -> Result<Type, Clash> {
        solver.begin_walk();
        self.part(solver, slot).map(|exported| exported.plain)
    }

    fn part(&mut self, solver: &mut Solver, slot: Slot) -> Result<Exported, Clash> {
        let slot = solver.find(slot);
        if let Some(known) = self.closed.get(&slot).or(self.open.get(&slot)) {
            return Ok(known.clone());
        }
        solver.visit()?;
        let shape = solver.shape(slot);
        let (mut size, mut is_closed) = (1, !shape.is_unknown());
        let mut part = |slot| {
            let part = self.part(solver, slot)?;
            size += part.size;
            is_closed &= part.is_closed;
            Ok(part.plain)
        };
        let plain = match shape {
            Shape::Num => Type::Num,
            Shape::Str => Type::Str,
            Shape::Bool => Type::Bool,
            Shape::Arrow(from, to) => Type::arrow(part(from)?, part(to)?),
            Shape::Data(datatype, arguments) => {
                Type::Data(datatype, arguments.iter().copied().map(part).collect::<Result<_, _>>()?)
            }
            Shape::Unknown | Shape::Comparable => {
                self.unknowns.push(slot);
                Type::Variable(self.unknowns.len() as u32 - 1)
            }
        };
        if size > TYPE_SIZE {
            return Err(Clash::TooLarge);
        }
        let exported = Exported { plain, size, is_closed };
        if is_closed { &mut self.closed } else { &mut self.open }.insert(slot, exported.clone());
        Ok(exported)
    }
}
