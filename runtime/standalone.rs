//! The root of the runtime when it is compiled alone: an executable's `main`.

#![no_std]

extern crate alloc;

#[path = "mod.rs"]
pub mod runtime;

use alloc::format;
use core::ffi::{CStr, c_char};
use core::slice;

use runtime::executable::{Failure, Limit, Program};
use runtime::host::{Defaults, visible};
use runtime::machine::{Code, Context};
use runtime::standard_streams::StandardStreams;
use runtime::streams::Console;
use runtime::system;

#[global_allocator]
static ALLOCATOR: system::Allocator = system::Allocator;

/// What the compiler puts in the program's object, followed by the manifest's bytes.
#[repr(C)]
struct Image {
    general: Code,
    /// The version for small numbers, which is zeros if there is none.
    small_entry: Option<unsafe extern "C" fn(*mut Context)>,
    small_frame: usize,
    manifest_bytes: usize,
}

unsafe extern "C" {
    static bigstep_program: Image;
}

/// # Safety
/// The C library calls it, with the program's arguments.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn main(count: i32, arguments: *const *const c_char) -> i32 {
    let mut streams = StandardStreams::default();
    // SAFETY: `arguments` has `count` strings, and `strerror` gives one too.
    let failure = unsafe {
        libc::signal(libc::SIGPIPE, libc::SIG_IGN);
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
        let arguments = slice::from_raw_parts(arguments, count as usize).iter().skip(1);
        match (
            run(arguments.map(|&argument| CStr::from_ptr(argument).to_bytes()), &mut streams),
            streams.error,
        ) {
            (Ok(()), _) | (_, Some(libc::EPIPE)) => return 0,
            (Err(failure), None) => failure,
            (Err(Failure(status, message)), Some(number)) => Failure(
                status,
                format!("{message}: {}", CStr::from_ptr(libc::strerror(number)).to_string_lossy()),
            ),
        }
    };
    let _ = system::write(libc::STDERR_FILENO, format!("error: {}\n", visible(&failure.1)).as_bytes());
    failure.0
}

fn run(arguments: impl Iterator<Item = &'static [u8]>, console: &mut dyn Console) -> Result<(), Failure> {
    let Defaults { stack, memory } = Defaults::of_this_process();
    let limits = (limit(c"BIGSTEP_MAX_STACK", stack)?, limit(c"BIGSTEP_MAX_MEMORY", memory)?);
    // SAFETY: the compiler wrote the image, the manifest after it, and the code, all together.
    unsafe {
        let image = &raw const bigstep_program;
        let mut program = Program::read(slice::from_raw_parts(image.add(1).cast(), (*image).manifest_bytes));
        program.bind(arguments)?;
        let small = (*image).small_entry.map(|entry| Code { entry, largest_frame: (*image).small_frame });
        program.run((small, (*image).general), limits, console)
    }
}

fn limit(variable: &'static CStr, default: usize) -> Result<Limit, Failure> {
    // SAFETY: `getenv` gives null or a string, and nothing here changes the environment.
    let setting = unsafe { libc::getenv(variable.as_ptr()).as_ref().map(|first| CStr::from_ptr(first)) };
    Limit::new(variable.to_str().unwrap_or_default(), setting.map(CStr::to_string_lossy).as_deref(), default)
}

#[panic_handler]
fn panic(information: &core::panic::PanicInfo) -> ! {
    let _ = system::write(
        libc::STDERR_FILENO,
        format!("error: a bug in the runtime: {information}\n").as_bytes(),
    );
    // SAFETY: ending the process is always sound.
    unsafe { libc::abort() }
}

// The precompiled `core` and `alloc` mention two functions for unwinding, which never happens here.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}

unsafe extern "C" {
    fn _Unwind_Resume();
}

// Left undefined, this one would make executables need the C compiler's library. Defined in Rust, it would be
// global, and clash with the real one in a static link. A label in assembly is seen by this object alone.
core::arch::global_asm!("{name}:", "ret", name = sym _Unwind_Resume);
