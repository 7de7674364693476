//! Memory straight from the operating system: for the heap's pages, and for a program's stack.

use core::ops::Range;
use core::ptr;

use corosensei::stack::StackPointer;

/// Zeroed address space, which costs memory only where it is touched.
pub struct Mapping {
    pub start: usize,
    pub bytes: usize,
}

impl Mapping {
    pub fn new(bytes: usize) -> Option<Mapping> {
        let flags = libc::MAP_PRIVATE | libc::MAP_ANON | libc::MAP_NORESERVE;
        // SAFETY: a new anonymous mapping overlaps nothing.
        let start =
            unsafe { libc::mmap(ptr::null_mut(), bytes, libc::PROT_READ | libc::PROT_WRITE, flags, -1, 0) };
        (start != libc::MAP_FAILED).then(|| Mapping { start: start as usize, bytes })
    }

    /// Asks for huge pages in the first `bytes`, which make a large heap or stack cheaper to fill and to walk.
    pub fn expect_heavy_use(&self, bytes: usize) {
        // SAFETY: advice about our own mapping changes none of its contents.
        #[cfg(target_os = "linux")]
        unsafe {
            libc::madvise(self.start as *mut _, bytes, libc::MADV_HUGEPAGE);
        }
        #[cfg(not(target_os = "linux"))]
        let _ = bytes;
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: the mapping is ours, and whatever lived in it went with its owner.
        unsafe { libc::munmap(self.start as *mut _, self.bytes) };
    }
}

/// Lets the system have the memory behind these addresses, which stay mapped.
///
/// # Safety
/// They lie in mappings of ours, and what they hold is not needed.
pub unsafe fn give_back(start: usize, bytes: usize) {
    let Some(page_bytes) = system_page_bytes() else { return };
    // The system deals in whole pages of its own, which may be larger than ours.
    let (first, end) = (start.next_multiple_of(page_bytes), (start + bytes) / page_bytes * page_bytes);
    libc::madvise(first as *mut _, end.saturating_sub(first), libc::MADV_DONTNEED);
}

/// Lets the system have the memory that `free` has kept for later.
pub fn give_back_freed_blocks() {
    // SAFETY: no block that is in use changes.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::malloc_trim(0);
    }
}

fn system_page_bytes() -> Option<usize> {
    // SAFETY: this only asks a question.
    usize::try_from(unsafe { libc::sysconf(libc::_SC_PAGESIZE) }).ok()
}

/// A huge page stands for one whole page of the page table's entries. It is 2 MiB where a page is 4 KiB, but 512 MiB on
/// an Arm machine whose pages are 64 KiB.
fn huge_page_bytes(page_bytes: usize) -> usize {
    page_bytes / size_of::<usize>() * page_bytes
}

/// A stack for a coroutine. Compiled code checks the stack pointer itself, but the runtime's functions do
/// not. So the lowest page is a guard, which turns an overrun into a fault before it can do harm.
pub struct Stack {
    mapping: Mapping,
    guard_bytes: usize,
}

impl Stack {
    /// A stack with at least `bytes` above its guard.
    pub fn new(bytes: usize) -> Option<Stack> {
        let page_bytes = system_page_bytes()?;
        let mapping = Mapping::new(page_bytes + bytes.next_multiple_of(page_bytes))?;
        // Most programs stay near the top of the stack, and should not pay for clearing a huge page.
        mapping.expect_heavy_use(mapping.bytes.saturating_sub(huge_page_bytes(page_bytes)));
        // SAFETY: the page is the first of our own mapping, and nothing is in it.
        let is_guarded = unsafe { libc::mprotect(mapping.start as *mut _, page_bytes, libc::PROT_NONE) } == 0;
        is_guarded.then_some(Stack { mapping, guard_bytes: page_bytes })
    }

    /// The addresses above the guard.
    pub fn usable(&self) -> Range<usize> {
        self.mapping.start + self.guard_bytes..self.mapping.start + self.mapping.bytes
    }
}

// SAFETY: the range is whole pages that are mapped, and the lowest of them is a guard.
unsafe impl corosensei::stack::Stack for Stack {
    fn base(&self) -> StackPointer {
        self.limit().saturating_add(self.mapping.bytes)
    }

    fn limit(&self) -> StackPointer {
        StackPointer::new(self.mapping.start).unwrap_or(StackPointer::MIN)
    }
}

#[cfg(test)]
mod tests {
    use std::os::fd::AsRawFd;

    use super::*;

    /// Asks the kernel to read the byte, since it answers with an error where we would get a signal.
    fn is_readable(address: usize) -> bool {
        let (_reader, writer) = std::io::pipe().unwrap();
        unsafe { libc::write(writer.as_raw_fd(), address as *const _, 1) == 1 }
    }

    #[test]
    fn a_stack_has_the_bytes_that_were_asked_for_and_a_guard_below_them() {
        let stack = Stack::new(100_001).unwrap();
        let usable = stack.usable();
        assert!(usable.len() >= 100_001 && stack.mapping.start < usable.start);
        assert!(is_readable(usable.start) && is_readable(usable.end - 1));
        assert!(!is_readable(usable.start - 1));
    }
}
