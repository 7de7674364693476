//! The side condition of `==`, `!=` and `compare`: two values go in, and their order comes out. They are compared
//! part by part, in the order in which they print, as far as the first difference.

use std::cmp::Ordering;

use super::items::{Interpreter, Outermost};
use super::sizes::bytes;
use super::stop::Evaluated;
use crate::language::abt::{Binary, Literal};
use crate::language::source::Span;

/// Sharing can give a small value very many parts, so every part is paid for.
const WORK_PER_PART: usize = 16;

/// `None` if the comparison meets a function, or two parts of different kinds.
pub fn order<I: Interpreter>(
    interpreter: &mut I,
    left: I::Value,
    right: I::Value,
    span: Span,
) -> Evaluated<Option<Ordering>> {
    let mut pending = vec![(left, right)];
    while let Some((left, right)) = pending.pop() {
        let (left, right) = (interpreter.outermost(&left)?, interpreter.outermost(&right)?);
        interpreter.budget(span).meter.work(work(&left, &right), span)?;
        match (outermost_order(&left, &right), left, right) {
            (Some(Ordering::Equal), Outermost::Data(_, these), Outermost::Data(_, those)) => {
                pending.extend(these.into_iter().zip(those).rev())
            }
            (Some(Ordering::Equal), ..) => {}
            (decided, ..) => return Ok(decided),
        }
    }
    Ok(Some(Ordering::Equal))
}

/// Constants are in their natural order, and constructors in that of their declaration.
pub fn outermost_order<V>(left: &Outermost<V>, right: &Outermost<V>) -> Option<Ordering> {
    match (left, right) {
        (Outermost::Constant(this), Outermost::Constant(that)) => this.is_like(that).then(|| this.cmp(that)),
        (Outermost::Data(this, _), Outermost::Data(that, _)) => {
            (this.datatype == that.datatype).then(|| this.tag.cmp(&that.tag))
        }
        _ => None,
    }
}

pub fn work<V>(left: &Outermost<V>, right: &Outermost<V>) -> usize {
    match (left, right) {
        (Outermost::Constant(this), Outermost::Constant(that)) => bytes(this).min(bytes(that)),
        _ => WORK_PER_PART,
    }
}

/// What the operator gives for operands in this order.
pub fn verdict(operator: Binary, order: Ordering) -> Literal {
    match operator {
        Binary::Equal => Literal::Bool(order.is_eq()),
        Binary::NotEqual => Literal::Bool(order.is_ne()),
        _ => Literal::Num((order as i8).into()),
    }
}
