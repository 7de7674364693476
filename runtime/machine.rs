//! A machine to run compiled code on: a heap, the globals, a stack of its own, and a way to stop.
//!
//! The code runs as a coroutine. To stop at an error that nothing handles, it suspends and is never resumed, so
//! compiled code has no paths for unwinding. It also suspends to read and write: the console may be anybody's code, which
//! must run on its owner's stack, since nobody knows how much of one it needs.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::mem::offset_of;
use core::ptr::NonNull;
use core::sync::atomic::AtomicBool;

use corosensei::{Coroutine, CoroutineResult, Yielder};

use super::contract::{Allocation, Reason, Site, offset};
use super::heap::Heap;
use super::layout::{ENTRIES, Value};
use super::mapping::Stack;
use super::order::Unfinished;
use super::print::{Formats, Output};
use super::streams::{Console, Replay};
use super::system::address_space_limit;
use super::{number, text};

/// The stack that the runtime's own functions may use beyond the limit.
const STACK_RESERVE: usize = 256 << 10;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stop {
    pub reason: Reason,
    pub site: Site,
    /// The site of the item that was running.
    pub item: Site,
    /// The text of the `error` that stopped the run.
    pub remark: Option<String>,
}

impl Stop {
    /// A stop for which no place in the program is to blame.
    const fn nowhere(reason: Reason) -> Stop {
        Stop { reason, site: Site(0), item: Site(0), remark: None }
    }
}

/// Why the coroutine suspends.
enum Request {
    Write(*const [u8]),
    WriteError(*const [u8]),
    Flush,
    BeginValue,
    /// The next line of the input goes into this buffer.
    ReadLine(*mut Vec<u8>),
    Stop(Stop),
}

/// Whether a request has been met, or else why the run must stop.
type Answer = Result<(), Reason>;

/// What a global holds when the program starts: an input or a literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Initial<'a> {
    /// A number, in decimal digits.
    Number(&'a str),
    Text(&'a str),
    Bool(bool),
    /// The global has no initial value, since the program defines it.
    Unset,
}

/// A compiled program.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Code {
    pub entry: unsafe extern "C" fn(*mut Context),
    /// The bytes of the largest stack frame among all the functions that it may call.
    pub largest_frame: usize,
}

/// What compiled code keeps a pointer to, in a register of its own.
#[repr(C)]
pub struct Context {
    /// The lowest that the stack pointer may be at a call.
    pub(super) stack_limit: usize,
    /// The end of the values that huge functions have spilled. They grow up from the far end of the stack.
    pub(super) spilled: usize,
    first_global: *mut Value,
    pub(super) interrupt: &'static AtomicBool,
    /// Whether a failure is on its way to a handler, as a boolean.
    pub(super) has_failed: Value,
    /// The item that is running.
    item: Site,
    /// How many bodies of `try` are running.
    pub(super) handlers: usize,
    /// The arguments of a partial application, or of a call that preserves every register; then that call's result.
    pub(super) arguments: [Value; ENTRIES],
    pub(super) heap: Heap,
    pub(super) globals: Vec<Value>,
    pub(super) remark: Option<String>,
    /// The text of the failure that is on its way to a handler.
    pub(super) failure: Value,
    /// The latest line of the input.
    pub(super) line: Vec<u8>,
    pub(super) replay: Replay,
    pub(super) formats: Formats,
    /// Kept from one comparison to the next, so that a comparison seldom allocates.
    pub(super) unfinished: Vec<Unfinished>,
    yielder: Option<NonNull<Yielder<Answer, Request>>>,
}

const _: () = {
    assert!(offset_of!(Context, stack_limit) == offset::STACK_LIMIT);
    assert!(offset_of!(Context, spilled) == offset::SPILLED);
    assert!(offset_of!(Context, first_global) == offset::GLOBALS);
    assert!(offset_of!(Context, interrupt) == offset::INTERRUPT);
    assert!(offset_of!(Context, has_failed) == offset::HAS_FAILED);
    assert!(offset_of!(Context, item) == offset::ITEM);
    assert!(offset_of!(Context, handlers) == offset::HANDLERS);
    assert!(offset_of!(Context, arguments) == offset::ARGUMENTS);
    assert!(offset_of!(Context, heap) == offset::CURRENT_PAGES);
};

impl Context {
    pub(super) fn stop(&mut self, reason: Reason, site: Site) -> ! {
        let remark = self.remark.take();
        _ = self.suspend(Request::Stop(Stop { reason, site, item: self.item, remark }));
        unreachable!("a stopped program is never resumed")
    }

    fn suspend(&mut self, request: Request) -> Answer {
        // SAFETY: only code that `Machine::run` entered gets here, and that set the yielder.
        unsafe { self.yielder.expect("the program is running").as_ref() }.suspend(request)
    }

    pub(super) fn flush(&mut self) -> Answer {
        self.suspend(Request::Flush)
    }

    pub(super) fn write_error(&mut self, bytes: &[u8]) {
        _ = self.suspend(Request::WriteError(bytes));
    }

    pub(super) fn begin_value(&mut self) {
        _ = self.suspend(Request::BeginValue);
    }

    pub(super) fn read_line(&mut self) -> Answer {
        let line = &raw mut self.line;
        self.suspend(Request::ReadLine(line))
    }
}

impl Output for Context {
    fn write(&mut self, bytes: &[u8]) -> Option<()> {
        self.suspend(Request::Write(bytes)).ok()
    }
}

/// A program on its stack. To drop a coroutine that has not finished is to unwind it, which compiled code does not allow.
/// So this one is first marked as finished, and its stack is then free for the next.
struct Running<'a>(Coroutine<Answer, Request, (), &'a mut Stack>);

impl Drop for Running<'_> {
    fn drop(&mut self) {
        // SAFETY: compiled code has no destructors, and a routine stops only once its own values are dropped. If the
        // output panics, the printer's buffers are leaked, and nothing else refers to them.
        unsafe { self.0.force_reset() }
    }
}

pub struct Machine {
    pub(super) context: Box<Context>,
    stack: Stack,
    /// What a full stack means: `Memory` if the system gave less than the limit allows.
    full_stack: Reason,
    memory: usize,
    allocation: Allocation,
}

const OUT_OF_MEMORY: Stop = Stop::nowhere(Reason::Memory);
/// No system maps more than this in one piece.
const LARGEST_STACK: usize = 1 << 46;
pub(super) static NEVER_SET: AtomicBool = AtomicBool::new(false);

impl Machine {
    pub fn new(stack_bytes: usize, memory: usize, allocation: Allocation) -> Result<Machine, Stop> {
        // The heap and the compiler need the rest of the address space. If the system refuses, we ask for half.
        let wanted = stack_bytes.min(address_space_limit() / 4).min(LARGEST_STACK);
        let sizes = core::iter::successors(Some(wanted), |bytes| Some(bytes / 2).filter(|half| *half > 0));
        let stack = sizes.map(|bytes| bytes + STACK_RESERVE).find_map(Stack::new).ok_or(OUT_OF_MEMORY)?;
        let context = Box::new(Context {
            stack_limit: 0,
            first_global: core::ptr::null_mut(),
            spilled: 0,
            interrupt: &NEVER_SET,
            has_failed: false.into(),
            item: Site(0),
            handlers: 0,
            arguments: [Value::default(); ENTRIES],
            heap: Heap::new(memory, allocation),
            globals: Vec::new(),
            remark: None,
            failure: Value::default(),
            line: Vec::new(),
            replay: Replay::default(),
            formats: Formats::default(),
            unfinished: Vec::new(),
            yielder: None,
        });
        let full_stack =
            if stack.usable().len() - STACK_RESERVE < stack_bytes { Reason::Memory } else { Reason::Stack };
        Ok(Machine { context, stack, full_stack, memory, allocation })
    }

    /// Runs the version of a program that assumes small numbers, if it has one. If that meets a big number,
    /// the heap is thrown away with all its cells, and the general version runs. What is left of the first attempt is its
    /// input and output, and `streams.rs` makes up for those.
    ///
    /// # Safety
    /// The code was compiled for these globals and this machine's kind of allocation.
    pub unsafe fn run_versions(
        &mut self,
        globals: &[Initial],
        small: Option<Code>,
        general: impl FnOnce() -> Option<Code>,
        console: &mut dyn Console,
    ) -> Result<(), Stop> {
        self.add_globals(globals)?;
        let is_big = |(initial, value): (&Initial, &Value)| {
            matches!(initial, Initial::Number(_)) && value.as_small().is_none()
        };
        if let Some(small) = small.filter(|_| !globals.iter().zip(&self.context.globals).any(is_big)) {
            self.context.replay.may_start_again = true;
            match self.run(small, console) {
                Err(Stop { reason: Reason::StartAgain, .. }) => {}
                finished => return finished,
            }
            self.context.replay.may_start_again = false;
            self.context.globals.clear();
            self.context.heap = Heap::new(self.memory, self.allocation);
            self.add_globals(globals)?;
        }
        self.run(general().ok_or(OUT_OF_MEMORY)?, console)
    }

    pub fn add_globals(&mut self, globals: &[Initial]) -> Result<(), Stop> {
        for initial in globals {
            let heap = &mut self.context.heap;
            let value = match *initial {
                Initial::Number(digits) => digits.parse().ok().and_then(|parsed| number::store(heap, parsed)),
                Initial::Text(text) => text::store(heap, text),
                Initial::Bool(truth) => Some(truth.into()),
                Initial::Unset => Some(Value::default()),
            };
            self.context.globals.push(value.ok_or(OUT_OF_MEMORY)?);
        }
        Ok(())
    }

    /// # Safety
    /// The code was compiled for this machine's globals and kind of allocation.
    pub unsafe fn run(&mut self, code: Code, console: &mut dyn Console) -> Result<(), Stop> {
        // After a check that passes, the callee makes its frame, and so may a function that calls no other, without a
        // check. The third frame is for the helpers between them, such as the code that forces a thunk.
        let limit = self.stack.usable().start + STACK_RESERVE + 3 * code.largest_frame;
        if limit >= self.stack.usable().end {
            return Err(Stop::nowhere(self.full_stack));
        }
        self.context.stack_limit = limit;
        (self.context.item, self.context.handlers, self.context.has_failed) = (Site(0), 0, false.into());
        self.context.spilled = self.stack.usable().start;
        self.context.first_global = self.context.globals.as_mut_ptr();
        let context: *mut Context = &mut *self.context;
        let enter = |yielder: &Yielder<Answer, Request>, _| {
            // SAFETY: the context is this machine's, and the caller vouches for the code.
            unsafe {
                (*context).yielder = Some(yielder.into());
                (code.entry)(context);
            }
        };
        // SAFETY: the coroutine is dropped in this function, so it does not outlive what it borrows.
        let mut program = Running(unsafe { Coroutine::with_stack_unchecked(&mut self.stack, enter) });
        let mut answer = Ok(());
        let ending = loop {
            let CoroutineResult::Yield(request) = program.0.resume(answer) else { break Ok(()) };
            // SAFETY: the routine that made the request is suspended until it has its answer.
            answer = unsafe {
                match request {
                    Request::Write(bytes) => (*context).replay.write(&*bytes, console),
                    Request::WriteError(bytes) => {
                        (*context).replay.write_error(&*bytes, console);
                        Ok(())
                    }
                    Request::Flush => console.flush().ok_or(Reason::Output),
                    Request::BeginValue => {
                        console.begin_value();
                        Ok(())
                    }
                    Request::ReadLine(line) => (*context).replay.read_line(&mut *line, self.memory, console),
                    Request::Stop(stop) if stop.reason == Reason::Stack => {
                        break Err(Stop { reason: self.full_stack, ..stop });
                    }
                    Request::Stop(stop) => break Err(stop),
                }
            };
        };
        ending.and(console.flush().ok_or(Stop::nowhere(Reason::Output)))
    }

    /// Lets go of the globals after the first `kept`.
    pub fn release_globals(&mut self, kept: usize) {
        let Context { heap, globals, .. } = &mut *self.context;
        // SAFETY: each global has a reference to its value.
        globals.drain(kept..).for_each(|global| unsafe { heap.release(global) });
    }

    /// The number of objects that are live, once those in dead cycles have been freed.
    pub fn live_objects(&mut self) -> usize {
        if self.context.heap.schedule.expects_cycles {
            self.context.heap.collect_cycles();
        }
        self.context.heap.live().count()
    }
}
