//! A copy of this process that does one piece of work. Unlike a thread, it can be ended at any moment.

use std::os::unix::process::ExitStatusExt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitStatus;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{io, mem, thread};

static IS_CHILD: AtomicBool = AtomicBool::new(false);

/// How many threads may share some work. A child must start none: the C library would give a new thread the stack of one
/// that the child has lost, though the child's data may still lie there.
pub fn usable_cores() -> usize {
    if IS_CHILD.load(Ordering::Relaxed) { 1 } else { thread::available_parallelism().map_or(1, usize::from) }
}

/// A child that is dropped is killed.
pub struct Child(libc::pid_t);

impl Child {
    /// The child's status is a success if `work` gives true, and not if it panics. The child has only this thread. So
    /// `work` must take no lock that another thread may hold, other than the allocator's, which the C library sees to.
    pub fn fork(work: impl FnOnce() -> bool) -> io::Result<Child> {
        // SAFETY: the child has its own memory. It leaves by `_exit`, so it runs none of the parent's destructors.
        unsafe {
            match libc::fork() {
                ..0 => Err(io::Error::last_os_error()),
                0 => {
                    IS_CHILD.store(true, Ordering::Relaxed);
                    // The child ends if its parent does.
                    #[cfg(target_os = "linux")]
                    libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong);
                    libc::_exit(i32::from(!catch_unwind(AssertUnwindSafe(work)).unwrap_or(false)))
                }
                id => Ok(Child(id)),
            }
        }
    }

    pub fn wait(self) -> io::Result<ExitStatus> {
        let status = wait_for(self.0);
        // The child's process id may now be given to another process, which must not be killed.
        mem::forget(self);
        status
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        // SAFETY: nobody has waited for the child, so the number is still its own.
        unsafe { libc::kill(self.0, libc::SIGKILL) };
        let _ = wait_for(self.0);
    }
}

fn wait_for(child: libc::pid_t) -> io::Result<ExitStatus> {
    let mut status = 0;
    // SAFETY: `status` is a valid place for the answer.
    while unsafe { libc::waitpid(child, &mut status, 0) } < 0 {
        let error = io::Error::last_os_error();
        if error.kind() != io::ErrorKind::Interrupted {
            return Err(error);
        }
    }
    Ok(ExitStatus::from_raw(status))
}
