//! The side conditions of the rules, such as "n₁ + n₂ is n": constants in, a constant out.

use num_bigint::BigInt;
use num_traits::Zero;

use super::meter::Meter;
use super::sizes::{bytes, printed_length, printing_work, product_work};
use super::stop::{Evaluated, Stop};
use crate::language::abt::Literal::{self, Bool, Num, Str};
use crate::language::abt::{Binary, Unary};
use crate::language::limits::Cause;
use crate::language::source::Span;

/// `None` if the operand is of the wrong kind.
pub fn unary(operator: Unary, operand: &Literal, budget: Budget<'_>) -> Evaluated<Option<Literal>> {
    let size = bytes(operand);
    match (operator, operand) {
        (Unary::Show, Num(_)) => budget.afford(printed_length(operand), printing_work(operand))?,
        (Unary::Succ | Unary::Pred, _) => budget.afford(size, size)?,
        (Unary::Len, _) => budget.afford(0, size / 8)?,
        _ => {}
    }
    Ok(Some(match (operator, operand) {
        (Unary::Succ, Num(n)) => Num(n + 1),
        (Unary::Pred, Num(n)) if n.is_zero() => Num(BigInt::ZERO),
        (Unary::Pred, Num(n)) => Num(n - 1),
        (Unary::IsZero, Num(n)) => Bool(n.is_zero()),
        (Unary::Not, Bool(b)) => Bool(!b),
        (Unary::Len, Str(s)) => Num(s.chars().count().into()),
        (Unary::Show, Num(n)) => Str(n.to_string().into()),
        _ => return Ok(None),
    }))
}

/// `None` if an operand is of the wrong kind.
pub fn binary(
    operator: Binary,
    left: &Literal,
    right: &Literal,
    budget: Budget<'_>,
) -> Evaluated<Option<Literal>> {
    let (span, l, r) = (budget.span, bytes(left), bytes(right));
    match operator {
        Binary::Times | Binary::Div | Binary::Rem => budget.afford(l + r, l + r + product_work(l, r))?,
        Binary::Cat => budget.afford(l + r, l + r)?,
        Binary::Plus | Binary::Minus => budget.afford(l.max(r), l.max(r))?,
        _ => budget.afford(0, l.min(r))?,
    }
    let alike = std::mem::discriminant(left) == std::mem::discriminant(right);
    Ok(Some(match (operator, left, right) {
        (Binary::Plus, Num(m), Num(n)) => Num(m + n),
        (Binary::Minus, Num(m), Num(n)) => Num(m - n),
        (Binary::Times, Num(m), Num(n)) => Num(m * n),
        (Binary::Div | Binary::Rem, Num(_), Num(n)) if n.is_zero() => {
            return Err(Stop::fault(Cause::DivisionByZero, span));
        }
        (Binary::Div, Num(m), Num(n)) => Num(m / n),
        (Binary::Rem, Num(m), Num(n)) => Num(m % n),
        (Binary::Cat, Str(s), Str(t)) => Str([&**s, &**t].concat().into()),
        (Binary::Equal, ..) if alike => Bool(left == right),
        (Binary::NotEqual, ..) if alike => Bool(left != right),
        (Binary::Less, Num(m), Num(n)) => Bool(m < n),
        (Binary::LessEqual, Num(m), Num(n)) => Bool(m <= n),
        (Binary::Greater, Num(m), Num(n)) => Bool(m > n),
        (Binary::GreaterEqual, Num(m), Num(n)) => Bool(m >= n),
        _ => return Ok(None),
    }))
}

/// Lets an operation be refused before it makes an enormous result.
pub struct Budget<'a> {
    pub meter: &'a mut Meter,
    /// The bytes that the run holds already.
    pub held: usize,
    pub span: Span,
}

impl Budget<'_> {
    fn afford(self, result: usize, work: usize) -> Evaluated<()> {
        // A result is built in a buffer and then copied.
        self.meter.hold(self.held + 2 * result, self.span)?;
        self.meter.work(work, self.span)
    }
}
