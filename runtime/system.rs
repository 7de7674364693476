//! The process around a program: its limits, a few files, and the allocator for Rust's own data.

use alloc::ffi::CString;
use alloc::string::String;
use alloc::vec::Vec;
use core::alloc::{GlobalAlloc, Layout};
use core::ptr;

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
        match read(descriptor, &mut buffer) {
            Ok(0) => break String::from_utf8(bytes).ok(),
            Ok(length) => bytes.extend(&buffer[..length]),
            Err(_) => break None,
        }
    };
    // SAFETY: the descriptor was opened above, and is not used again.
    unsafe { libc::close(descriptor) };
    text
}

/// Reads some bytes from a file descriptor and gives how many, or gives the error number. A closed one is empty.
pub fn read(descriptor: i32, buffer: &mut [u8]) -> Result<usize, i32> {
    loop {
        // SAFETY: the pointer and length are the buffer's.
        match unsafe { libc::read(descriptor, buffer.as_mut_ptr().cast(), buffer.len()) } {
            length @ 0.. => return Ok(length as usize),
            _ if error_number() == libc::EINTR => {}
            _ if error_number() == libc::EBADF => return Ok(0),
            _ => return Err(error_number()),
        }
    }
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
