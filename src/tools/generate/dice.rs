//! Random choices. Every draw has a fixed width, so a seed gives the same choices on any machine.

pub struct Dice(fastrand::Rng);

impl Dice {
    pub fn new(seed: u64, index: u64) -> Dice {
        // The seed is scrambled first, or seed 1's program 0 would be seed 0's program 1.
        let series = fastrand::Rng::with_seed(seed).u64(..);
        Dice(fastrand::Rng::with_seed(series.wrapping_add(index)).fork())
    }

    pub fn word(&mut self) -> u64 {
        self.0.u64(..)
    }

    /// From `low` to `high`, both included.
    pub fn between(&mut self, low: u32, high: u32) -> u32 {
        self.0.u32(low..=high)
    }

    /// Below `count`.
    pub fn index(&mut self, count: usize) -> usize {
        self.0.u64(..count as u64) as usize
    }

    pub fn chance(&mut self, percent: u32) -> bool {
        self.0.u32(..100) < percent
    }

    pub fn pick<'a, T>(&mut self, choices: &'a [T]) -> &'a T {
        &choices[self.index(choices.len())]
    }

    pub fn shuffle<T>(&mut self, things: &mut [T]) {
        for last in (1..things.len()).rev() {
            things.swap(last, self.index(last + 1));
        }
    }

    /// One of the choices, in proportion to the weights; none if all weigh nothing.
    pub fn try_weighted<T: Clone>(&mut self, choices: &[(u32, T)]) -> Option<T> {
        let total: u32 = choices.iter().map(|(weight, _)| weight).sum();
        let mut ticket = self.between(0, total.checked_sub(1)?);
        for (weight, choice) in choices {
            match ticket.checked_sub(*weight) {
                Some(rest) => ticket = rest,
                None => return Some(choice.clone()),
            }
        }
        None
    }

    pub fn weighted<T: Clone>(&mut self, choices: &[(u32, T)]) -> T {
        self.try_weighted(choices).expect("some choice has a weight")
    }

    /// Shares out the nodes of a term among its `N` arguments. The root takes one.
    pub fn split<const N: usize>(&mut self, size: usize) -> [usize; N] {
        let shares: [usize; N] = std::array::from_fn(|_| 1 + self.index(6));
        let total: usize = shares.iter().sum();
        shares.map(|share| (size.saturating_sub(1) * share + total / 2) / total)
    }
}

/// The weight of a choice that is open only under a condition.
pub fn when(condition: bool, weight: u32) -> u32 {
    if condition { weight } else { 0 }
}
