//! Operations on enormous numbers, on a machine that may be interrupted.
//!
//! Compiled code looks for an interrupt at each call. But one product may take minutes, in a library that never looks.
//! So a child process works it out and sends the result. If the interrupt comes first, the child is killed. The heap
//! here has not been touched, and the definitions live on.

use std::io::Write;
use std::sync::atomic::AtomicBool;

use dashu_int::IBig;

use super::contract::{Reason, Site};
use super::heap::{Heap, digit_bytes};
use super::layout::Value;
use super::machine::Context;
use super::number::{self, Calculation};
use super::print::Output;
use super::text;
use crate::system::alarm;
use crate::system::timed::{self, Patience, Unfinished};

/// To multiply two numbers of this size, or to write one in decimal, takes far longer than to start a process.
const LONG_BYTES: usize = 256 << 10;

/// As [`number::calculate`]. None if the calculation is to be done as usual; and so for the next function.
#[inline]
pub unsafe fn calculate(
    context: &mut Context,
    calculation: Calculation,
    [left, right]: [Value; 2],
    site: Site,
) -> Option<Value> {
    let is_linear = matches!(calculation, Calculation::Add | Calculation::Subtract);
    if is_linear || !context.is_watched() || size(left).saturating_mul(size(right)) < LONG_BYTES * LONG_BYTES
    {
        return None;
    }
    let send = |heap: &mut Heap, output: &mut dyn Output| {
        output.write(&number::read(number::calculate(heap, calculation, left, right)?).to_le_bytes())
    };
    let receive = |heap: &mut Heap, bytes: &[u8]| {
        heap.release(left);
        heap.release(right);
        heap.make_room(bytes.len())?;
        number::store(heap, IBig::from_le_bytes(bytes))
    };
    fetch(context, send, receive, site)
}

/// As [`text::show`].
pub unsafe fn show(context: &mut Context, number: Value, site: Site) -> Option<Value> {
    if !context.is_watched() || size(number) < LONG_BYTES {
        return None;
    }
    let send = |heap: &mut Heap, output: &mut dyn Output| {
        output.write(text::read(text::show(heap, number)?).as_bytes())
    };
    fetch(context, send, |heap, digits| text::store(heap, str::from_utf8(digits).ok()?), site)
}

unsafe fn size(number: Value) -> usize {
    digit_bytes(&number::read(number))
}

/// A child makes a value in its copy of the heap, and `send`s it as bytes. `receive` makes the same value here.
#[cold]
fn fetch(
    context: &mut Context,
    send: impl FnOnce(&mut Heap, &mut dyn Output) -> Option<()>,
    receive: impl FnOnce(&mut Heap, &[u8]) -> Option<Value>,
    site: Site,
) -> Option<Value> {
    let mut bytes = Vec::new();
    let ending = in_child(context.interrupt, &mut bytes, |output| send(&mut context.heap, output))?;
    let value = ending.and_then(|()| receive(&mut context.heap, &bytes).ok_or(Reason::Memory));
    // A stop runs no destructors.
    drop(bytes);
    Some(value.unwrap_or_else(|reason| context.stop(reason, site)))
}

/// The child's time counts as this process's own. None if the system gives no child.
fn in_child(
    interrupt: &AtomicBool,
    output: &mut dyn Write,
    work: impl FnOnce(&mut dyn Output) -> Option<()>,
) -> Option<Result<(), Reason>> {
    let interrupt = Some(interrupt);
    let run =
        |time| timed::run(Patience { time, interrupt }, output, |mut output| work(&mut output).is_some());
    match alarm::lend(run) {
        Ok(true) => Some(Ok(())),
        Ok(false) | Err(Unfinished::Lost) => Some(Err(Reason::Memory)),
        Err(Unfinished::GivenUp) => Some(Err(Reason::Interrupted)),
        Err(Unfinished::Output) => Some(Err(Reason::Output)),
        Err(Unfinished::Refused(_)) => None,
    }
}
