//! What the runtime asks of the operating system: memory, a stack, a few files, and somewhere to write.

use alloc::ffi::CString;
use alloc::string::String;
use alloc::vec::Vec;
use core::alloc::{GlobalAlloc, Layout};
use core::ops::Range;
use core::ptr;

use corosensei::stack::StackPointer;

/// The bytes that this process may map, whether or not it touches them. `ulimit -v` counts every mapping, and
/// `ulimit -d` every private one that can be written, as stacks and heaps are.
pub fn address_space_limit() -> usize {
    let [all, data] = [libc::RLIMIT_AS, libc::RLIMIT_DATA].map(|resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
        // SAFETY: `limit` is a valid place for the answer.
        unsafe { libc::getrlimit(resource, &mut limit) };
        limit.rlim_cur as usize
    });
    all.min(data)
}

/// glibc sets aside 128 MiB of address space for each thread's heap, and where it cannot, spends a page on
/// every allocation. So under such a limit the threads had better share one heap.
#[cfg(not(standalone))]
pub fn spare_address_space() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if address_space_limit() != libc::RLIM_INFINITY as usize {
        // SAFETY: this only tunes the allocator.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
    }
}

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

/// A stack for a coroutine. Compiled code checks the stack pointer itself, but the runtime's functions do
/// not. So the lowest page is a guard, which turns an overrun into a fault before it can do harm.
pub struct Stack {
    mapping: Mapping,
    guard_bytes: usize,
}

/// Most programs stay within this much of the top of the stack, and should not pay for clearing a huge page.
const SHALLOW_BYTES: usize = 2 << 20;

impl Stack {
    /// A stack with at least `bytes` above its guard.
    pub fn new(bytes: usize) -> Option<Stack> {
        // SAFETY: this only asks a question.
        let page_bytes = usize::try_from(unsafe { libc::sysconf(libc::_SC_PAGESIZE) }).ok()?;
        let mapping = Mapping::new(page_bytes + bytes.next_multiple_of(page_bytes))?;
        mapping.expect_heavy_use(mapping.bytes.saturating_sub(SHALLOW_BYTES));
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

/// The text of a file, if it can be read.
pub fn read_file(path: &str) -> Option<String> {
    let path = CString::new(path).ok()?;
    // SAFETY: the path ends with a zero.
    let descriptor = unsafe { libc::open(path.as_ptr(), libc::O_RDONLY | libc::O_CLOEXEC) };
    if descriptor < 0 {
        return None;
    }
    let (mut bytes, mut buffer) = (Vec::new(), [0u8; 1024]);
    let text = loop {
        // SAFETY: the pointer and length are the buffer's.
        match unsafe { libc::read(descriptor, buffer.as_mut_ptr().cast(), buffer.len()) } {
            0 => break String::from_utf8(bytes).ok(),
            length @ 1.. => bytes.extend(&buffer[..length as usize]),
            _ => break None,
        }
    };
    // SAFETY: the descriptor was opened above, and is not used again.
    unsafe { libc::close(descriptor) };
    text
}

/// Writes all the bytes to a file descriptor, or gives the error number.
pub fn write(descriptor: i32, mut bytes: &[u8]) -> Result<(), i32> {
    while !bytes.is_empty() {
        // SAFETY: the pointer and length are a slice's.
        match unsafe { libc::write(descriptor, bytes.as_ptr().cast(), bytes.len()) } {
            written @ 0.. => bytes = &bytes[written as usize..],
            _ if error_number() == libc::EINTR => {}
            _ => return Err(error_number()),
        }
    }
    Ok(())
}

fn error_number() -> i32 {
    #[cfg(not(target_vendor = "apple"))]
    use libc::__errno_location as location;
    #[cfg(target_vendor = "apple")]
    use libc::__error as location;
    // SAFETY: the C library keeps this place valid for each thread.
    unsafe { *location() }
}

/// The C library's allocator, except that a refusal ends the process with the memory message and status 4,
/// where Rust's own would end it with a signal.
pub struct Allocator;

/// What `malloc` aligns to.
const ALIGNMENT: usize = 16;

// SAFETY: these are the C library's functions, with their contracts.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let mut block = ptr::null_mut();
        if layout.align() <= ALIGNMENT {
            block = unsafe { libc::malloc(layout.size()) };
        } else {
            unsafe { libc::posix_memalign(&mut block, layout.align(), layout.size()) };
        }
        granted(block)
    }

    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        unsafe { libc::free(block.cast()) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        unsafe {
            if layout.align() <= ALIGNMENT {
                return granted(libc::realloc(block.cast(), size));
            }
            let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
            ptr::copy_nonoverlapping(block, moved, layout.size().min(size));
            self.dealloc(block, layout);
            moved
        }
    }
}

fn granted(block: *mut libc::c_void) -> *mut u8 {
    if block.is_null() {
        let _ = write(libc::STDERR_FILENO, b"error: out of memory (the system will give no more)\n");
        // SAFETY: ending the process is always sound.
        unsafe { libc::_exit(4) }
    }
    block.cast()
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
