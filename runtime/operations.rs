//! The pieces that several routines are made of.

use alloc::string::String;

use super::contract::{KEEPS_LEFT, KEEPS_RIGHT, Reason, Site};
use super::layout::{CONS_TAG, Kind, Object, Value, header, word};
use super::machine::Context;
use super::number::{self, Calculation};
use super::order;
use super::print::Printer;

impl Printer for Context {
    unsafe fn write_number(&mut self, number: Value, text: &mut String) -> Result<(), Reason> {
        #[cfg(not(standalone))]
        if let Some(written) = super::long::write(self, number, text) {
            return written;
        }
        number::write(&mut self.heap, number, text).ok_or(Reason::Memory)
    }
}

/// Consumes the head and the tail. It is inlined since `explode` makes a cell for each character.
#[inline(always)]
pub unsafe fn cons(context: &mut Context, head: Value, tail: Value, site: Site) -> Value {
    const CELL_WORDS: usize = word::FIELDS + 2;
    let cell = context.heap.allocate(Kind::Data, CELL_WORDS);
    let cell = or_stop(context, cell, site);
    cell.set_word(word::HEADER, header(Kind::Data, CELL_WORDS, CONS_TAG));
    cell.set_word(word::FIELDS, head.0);
    cell.set_word(word::FIELDS + 1, tail.0);
    cell.into()
}

/// An array whose elements are still to be written, which must happen before anything else is allocated.
pub fn new_array(context: &mut Context, size: Value, site: Site) -> Object {
    let words = size.as_small().map(|size| word::ELEMENTS + size as usize);
    let array = words.and_then(|words| context.heap.allocate(Kind::Mutable, words));
    let array = or_stop(context, array, site);
    array.set_word(word::SIZE, size.0);
    array
}

/// The elements of a list, which stay the list's.
pub unsafe fn elements(list: Value) -> impl Iterator<Item = Value> {
    let cells = core::iter::successors(list.as_object(), |cell| cell.object_at(word::FIELDS + 1));
    cells.map(|cell| Value(cell.word(word::FIELDS)))
}

/// Takes a reference to the text, and starts the failure on its way.
pub fn raise(context: &mut Context, text: Value) -> Value {
    (context.failure, context.has_failed) = (text, true.into());
    true.into()
}

/// A number that does not fit in 64 bits counts as 0.
pub unsafe fn float_bits(number: Value) -> i64 {
    number.as_small().unwrap_or_else(|| i64::try_from(&*number::read(number)).unwrap_or(0))
}

pub unsafe fn dup(value: Value) {
    if let Some(object) = value.as_object() {
        object.increment();
    }
}

#[inline]
pub unsafe fn calculate(
    context: &mut Context,
    calculation: Calculation,
    [left, right]: [Value; 2],
    kept: usize,
    site: Site,
) -> Value {
    for (bit, operand) in [(KEEPS_LEFT, left), (KEEPS_RIGHT, right)] {
        if kept & bit != 0 {
            dup(operand);
        }
    }
    #[cfg(not(standalone))]
    if let Some(result) = super::long::calculate(context, calculation, [left, right], site) {
        return result;
    }
    let result = number::calculate(&mut context.heap, calculation, left, right);
    or_stop(context, result, site)
}

#[inline]
pub fn or_stop<T>(context: &mut Context, made: Option<T>, site: Site) -> T {
    made.unwrap_or_else(|| context.stop(Reason::Memory, site))
}

/// Out of line, so that the usual comparison saves no registers.
#[inline(never)]
pub unsafe extern "C" fn order_of_nested(
    context: &mut Context,
    left: Value,
    right: Value,
    site: Site,
) -> Value {
    let order = order::whole(left, right, &mut context.unfinished, context.interrupt);
    order.unwrap_or_else(|| context.stop(Reason::Interrupted, site)).into()
}
