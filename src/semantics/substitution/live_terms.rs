//! The memory of the dynamics that substitute. Their data are terms, which share subterms, so it is measured
//! as a garbage collector would: by a walk from the roots, once enough has been allocated to pay for one.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::abt::{Term, View};
use crate::language::source::Span;
use crate::semantics::common::meter::Meter;
use crate::semantics::common::sizes;
use crate::semantics::common::stop::Evaluated;

/// A node with its arguments, and its entries in the tables here.
const BYTES_PER_NODE: usize = 256;
/// The bytes that may be allocated between two measurements, however little is live.
const SHORTEST_INTERVAL: usize = 8 << 20;

#[derive(Default)]
pub struct LiveTerms {
    /// The bytes that the last measurement found.
    live: usize,
    /// The bytes allocated since then.
    allocated: usize,
    /// Whether a large term has only values for arguments. The entry holds the term, so that its address
    /// cannot be used again.
    pub known_values: FxHashMap<usize, (Term, bool)>,
}

impl LiveTerms {
    pub fn live(&self) -> usize {
        self.live
    }

    /// Counts the root of a term that was just built.
    pub fn allocate(&mut self, term: &Term) {
        self.allocated += bytes(term);
    }

    /// Counts the nodes that a substitution made in turning `old` into `new`, and returns their number.
    pub fn allocate_copy(&mut self, old: &Term, new: &Term) -> usize {
        if old.is(new) || old.arguments().is_empty() {
            return 0;
        }
        self.allocate(new);
        1 + old.subterms().zip(new.subterms()).map(|(old, new)| self.allocate_copy(old, new)).sum::<usize>()
    }

    /// Once enough has been allocated, measures the terms that the roots reach, and forgets all others.
    pub fn measure_if_due(
        &mut self,
        roots: impl FnOnce() -> Vec<Term>,
        meter: &Meter,
        span: Span,
    ) -> Evaluated<()> {
        // A measurement is due when twice as much has been allocated as was live, or sooner if the limit is near.
        let limit = meter.limits().memory;
        let room = limit.saturating_sub(self.live).max(limit / 4);
        if self.allocated < (2 * self.live).max(SHORTEST_INTERVAL).min(room) {
            return Ok(());
        }
        let roots = roots();
        let mut pending: Vec<&Term> = roots.iter().collect();
        let mut reached = FxHashSet::default();
        self.live = 0;
        self.allocated = 0;
        while let Some(term) = pending.pop() {
            if reached.insert(term.address()) {
                self.live += bytes(term);
                pending.extend(term.subterms());
            }
        }
        self.known_values.retain(|address, _| reached.contains(address));
        meter.hold(self.live, span)
    }
}

/// The memory of a term's root.
pub fn bytes(term: &Term) -> usize {
    match term.view() {
        View::Literal(literal) => BYTES_PER_NODE + sizes::bytes(literal),
        _ => BYTES_PER_NODE,
    }
}
