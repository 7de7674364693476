//! Room to recurse.
//!
//! Every stage is a plain recursive function over a tree, and a tree may be 250,000 deep. So all work is
//! done on a thread with a very large stack, of which only the part in use costs memory.

use std::cell::Cell;

use crate::language::limits::NESTING;

/// What any stage may use for one level of a tree.
const BYTES_PER_LEVEL: usize = 8 << 10;
/// Kept back for the libraries that the deepest frame calls.
const RESERVE: usize = 1 << 20;
/// A smaller stack is not worth a thread.
const SMALLEST: usize = 4 * RESERVE;

thread_local! {
    /// The lowest usable address of this thread's stack, if [`with_room`] made it.
    static FLOOR: Cell<Option<usize>> = const { Cell::new(None) };
}

/// Runs `work` with stack enough for the deepest term, and for `bytes` if that is more; or with as much as
/// the system will give. Within such work it is usually a plain call.
#[cfg(unix)]
pub fn with_room<T: Send>(bytes: usize, work: impl FnOnce() -> T + Send) -> T {
    use std::thread;

    // Where address space is rationed, three quarters of it are left for the heap.
    let ration = crate::runtime::host::address_space_limit() / 4;
    if FLOOR.get().is_some() && (bytes <= remaining() || bytes >= ration) {
        return work();
    }
    let wanted = bytes.max(NESTING * BYTES_PER_LEVEL).saturating_add(2 * RESERVE);
    let mut bytes = wanted.min(ration).max(SMALLEST);
    let mut work = Some(work);
    loop {
        let finished = thread::scope(|scope| {
            let spawned = thread::Builder::new().stack_size(bytes).spawn_scoped(scope, || {
                FLOOR.set(Some(position() - bytes + RESERVE));
                work.take().map(|work| work())
            });
            spawned.ok()?.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        });
        // If the system refused the thread, ask for half as much.
        match finished {
            Some(result) => return result,
            None if bytes / 2 >= SMALLEST => bytes /= 2,
            None => return work.take().expect("no thread took the work")(),
        }
    }
}

/// WebAssembly has no threads, and one stack, which ends at address 0. The browser keeps the calls on another, which
/// is small and cannot be seen from here. So a run gets just the `bytes` that it asks for. Other work asks for 0, as it
/// has no limit of its own, and gets all of our stack.
#[cfg(target_family = "wasm")]
pub fn with_room<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    let floor = if bytes == 0 { RESERVE } else { position().saturating_sub(bytes).max(RESERVE) };
    let outer = FLOOR.replace(Some(floor));
    let result = work();
    FLOOR.set(outer);
    result
}

/// Roughly the stack pointer. The stack grows down, so the difference of two positions is the stack used.
#[inline(always)]
pub fn position() -> usize {
    let marker = 0u8;
    std::hint::black_box(&raw const marker) as usize
}

/// How many more bytes of stack this thread may use.
pub fn remaining() -> usize {
    FLOOR.get().map_or(RESERVE, |floor| position().saturating_sub(floor))
}

/// Whether every stage can walk a tree of this depth from here.
pub fn holds(depth: usize) -> bool {
    depth.saturating_mul(BYTES_PER_LEVEL / 2) <= remaining()
}
