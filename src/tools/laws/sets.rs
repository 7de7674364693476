//! TAPL's sets of terms (3.2.3): S₀ is empty, and Sᵢ₊₁ has the constants and every operator on terms of Sᵢ.

use num_bigint::BigUint;

use crate::language::abt::build;
use crate::language::abt::{Operator, Term, Unary};

/// S₄ has about 2 × 10¹⁴ terms.
pub const DEEPEST_LISTED: usize = 3;
/// The number of digits in |Sᵢ| triples at each level. |S₁₂| has about 94,000.
pub const DEEPEST_COUNTED: usize = 12;

pub fn terms(depth: usize) -> Vec<Term> {
    let Some(shallower) = depth.checked_sub(1).map(terms) else { return Vec::new() };
    let mut set = vec![build::boolean(true), build::boolean(false), build::number(0)];
    for operator in [Unary::Succ, Unary::Pred, Unary::IsZero] {
        set.extend(shallower.iter().map(|t| build::unary(operator, t.clone())));
    }
    for t1 in &shallower {
        for t2 in &shallower {
            set.extend(
                shallower.iter().map(|t3| build::operation(Operator::If, [t1, t2, t3].map(Term::clone))),
            );
        }
    }
    set
}

/// |Sᵢ₊₁| = 3 + 3|Sᵢ| + |Sᵢ|³
pub fn count(depth: usize) -> BigUint {
    (0..depth).fold(BigUint::ZERO, |count, _| 3u32 + 3u32 * &count + count.pow(3))
}
