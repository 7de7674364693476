//! The constants of the base types.

use std::sync::Arc;

use num_bigint::BigInt;

/// Two literals of one type are ordered as the primitive `compare` orders them.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Literal {
    Num(BigInt),
    Str(Arc<str>),
    Bool(bool),
}

impl Literal {
    /// Whether the two are of one type.
    pub fn is_like(&self, other: &Literal) -> bool {
        std::mem::discriminant(self) == std::mem::discriminant(other)
    }

    pub fn is_negative(&self) -> bool {
        matches!(self, Literal::Num(number) if *number < BigInt::ZERO)
    }
}
