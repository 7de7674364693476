//! Operations on enormous numbers, on a machine that may be interrupted.
//!
//! Compiled code looks for an interrupt at each call. But one product may take minutes, in a library that never looks.
//! So a child process works it out and sends the result. If the interrupt comes first, the child is killed. The heap
//! here has not been touched, and the definitions live on.

use std::fmt::Write as _;
use std::io;

use dashu_int::IBig;

use super::contract::{Reason, Site};
use super::heap::{Heap, digit_bytes};
use super::layout::Value;
use super::machine::Context;
use super::number::{self, Calculation};
use super::text;
use crate::system::alarm;
use crate::system::timed::{self, StopWhen, Unfinished};

/// To multiply two numbers of this size, or to write one in decimal, takes far longer than to start a process.
const LONG_BYTES: usize = 256 << 10;

/// As [`number::calculate`]. None if the work is not long, and is left to the caller.
#[inline]
pub unsafe fn calculate(
    context: &mut Context,
    calculation: Calculation,
    [left, right]: [Value; 2],
    site: Site,
) -> Option<Value> {
    if !context.is_watched() {
        return None;
    }
    // A division takes about as long as the product of its divisor and its quotient.
    let factor = match calculation {
        Calculation::Add | Calculation::Subtract => return None,
        Calculation::Multiply => size(left),
        Calculation::Divide | Calculation::Remainder => size(left).saturating_sub(size(right)),
    };
    if factor.saturating_mul(size(right)) < LONG_BYTES * LONG_BYTES {
        return None;
    }
    let send = |heap: &mut Heap, output: &mut dyn io::Write| {
        output.write_all(&number::read(number::calculate(heap, calculation, left, right)?).to_le_bytes()).ok()
    };
    let receive = |heap: &mut Heap, bytes: &[u8]| {
        heap.release(left);
        heap.release(right);
        heap.make_room(bytes.len())?;
        number::store(heap, IBig::from_le_bytes(bytes))
    };
    let result = fetch(context, send, receive)?;
    Some(result.unwrap_or_else(|reason| context.stop(reason, site)))
}

/// As [`text::show`]. None if the work is left to the caller.
pub unsafe fn show(context: &mut Context, number: Value, site: Site) -> Option<Value> {
    let shown = with_digits(context, number, text::store)?;
    Some(shown.unwrap_or_else(|reason| context.stop(reason, site)))
}

/// As [`number::write`]. None if the work is left to the caller.
pub unsafe fn write(context: &mut Context, number: Value, text: &mut String) -> Option<Result<(), Reason>> {
    with_digits(context, number, |_, digits| text.write_str(digits).ok())
}

unsafe fn with_digits<T>(
    context: &mut Context,
    number: Value,
    receive: impl FnOnce(&mut Heap, &str) -> Option<T>,
) -> Option<Result<T, Reason>> {
    if !context.is_watched() || size(number) < LONG_BYTES {
        return None;
    }
    let send = |heap: &mut Heap, output: &mut dyn io::Write| {
        let mut digits = String::new();
        number::write(heap, number, &mut digits)?;
        output.write_all(digits.as_bytes()).ok()
    };
    fetch(context, send, |heap, digits| receive(heap, str::from_utf8(digits).ok()?))
}

unsafe fn size(number: Value) -> usize {
    digit_bytes(&number::read(number))
}

/// A child makes a result with its copy of the heap, and `send`s it as bytes. `receive` makes the same result here.
/// Either gives nothing if memory runs out.
///
/// The child's time counts as this process's own. None if the system gives no child.
#[cold]
fn fetch<T>(
    context: &mut Context,
    send: impl FnOnce(&mut Heap, &mut dyn io::Write) -> Option<()>,
    receive: impl FnOnce(&mut Heap, &[u8]) -> Option<T>,
) -> Option<Result<T, Reason>> {
    let (interrupt, mut bytes) = (Some(context.interrupt), Vec::new());
    let work = |output: &mut (dyn io::Write + Send)| send(&mut context.heap, output).is_some();
    Some(
        match alarm::charging_child_time(|time| timed::run(StopWhen { time, interrupt }, &mut bytes, work)) {
            Ok(true) => receive(&mut context.heap, &bytes).ok_or(Reason::Memory),
            Ok(false) | Err(Unfinished::Lost | Unfinished::Output) => Err(Reason::Memory),
            Err(Unfinished::GivenUp) => Err(Reason::Interrupted),
            Err(Unfinished::Refused(_)) => return None,
        },
    )
}
