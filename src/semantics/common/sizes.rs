//! How large a constant is, and how much work it is to compute with or to print.

use crate::language::abt::Literal::{self, Bool, Num, Str};

/// The memory behind a constant.
pub fn bytes(literal: &Literal) -> usize {
    match literal {
        Num(n) => n.bits().div_ceil(8) as usize,
        Str(s) => s.len(),
        Bool(_) => 0,
    }
}

/// Roughly, since a bit is worth about 0.3 decimal digits.
pub fn printed_length(literal: &Literal) -> usize {
    match literal {
        Num(n) => (n.bits() * 3 / 10) as usize,
        Str(_) | Bool(_) => bytes(literal),
    }
}

pub fn printing_work(literal: &Literal) -> usize {
    let size = bytes(literal);
    if matches!(literal, Num(_)) { size + product_work(size, size) } else { size }
}

/// Long multiplication and division take the product of the lengths, in words of 8 bytes. Four products of
/// words count as one unit of work.
pub fn product_work(left: usize, right: usize) -> usize {
    (left / 8).saturating_mul(right / 8) / 4
}
