//! Running generated code in a child process, so that whoever tests it survives its crashes and hangs.

use std::fs::File;
use std::io::{self, BufWriter, Read, Seek};
use std::os::unix::process::ExitStatusExt;
use std::sync::atomic::{AtomicU64, Ordering};

use super::Finish;
use crate::language::console::{Console, Streams};
use crate::language::source::Diagnostic;
use crate::system::child::Child;

/// More output than this ends the run with `Cause::Output`.
const MOST_OUTPUT: u64 = 256 << 20;

/// A child counts as blocked once it has lasted this many times its processor time. It may share its core.
const PATIENCE: u64 = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Crash {
    Signal(i32),
    /// The child used up its processor time.
    Hung,
    /// The child did not end, but used little processor time: it is waiting for something.
    Blocked,
    /// The code generator panicked, or Cranelift refused what it made.
    NotCompiled,
}

/// Gives `run` at most `seconds` of processor time to run some code. It reads `input`. Gives the output, and how the run ended.
pub fn run_isolated(
    seconds: u64,
    input: &[u8],
    run: impl FnOnce(&mut dyn Console) -> Result<Finish, Diagnostic>,
) -> io::Result<(Vec<u8>, Result<Finish, Crash>)> {
    let (mut output, mut ending) = (tempfile::tempfile()?, tempfile::tempfile()?);
    let crash = in_child(seconds, || {
        let finish = run(&mut Streams::new(input, BufWriter::new(&output)));
        finish.is_ok_and(|finish| serde_json::to_writer(&mut ending, &finish).is_ok())
    })?;
    let finish = match (crash, serde_json::from_slice(&contents(&mut ending)?)) {
        (Ok(true), Ok(finish)) => Ok(finish),
        (Ok(_), _) => Err(Crash::NotCompiled),
        (Err(crash), _) => Err(crash),
    };
    Ok((contents(&mut output)?, finish))
}

/// What `work` says when a [`Child`] runs it, with at most `seconds` of processor time.
pub fn in_child(seconds: u64, work: impl FnOnce() -> bool) -> io::Result<Result<bool, Crash>> {
    let confined = || {
        confine(seconds);
        work()
    };
    let status = Child::fork(confined)?.wait()?;
    Ok(match status.signal() {
        None => Ok(status.success()),
        Some(libc::SIGXCPU) => Err(Crash::Hung),
        Some(libc::SIGALRM) => Err(Crash::Blocked),
        Some(signal) => Err(Crash::Signal(signal)),
    })
}

/// Limits this process's time and output. Its crash will leave no core, and no words on the terminal.
fn confine(seconds: u64) {
    let limits = [(libc::RLIMIT_CPU, seconds), (libc::RLIMIT_FSIZE, MOST_OUTPUT), (libc::RLIMIT_CORE, 0)];
    // SAFETY: these calls change only how the system treats the process.
    unsafe {
        for (resource, most) in limits {
            libc::setrlimit(resource, &libc::rlimit { rlim_cur: most, rlim_max: most + 1 });
        }
        // Linux ignores the limit on cores where it pipes them to a program, as systemd has it do.
        #[cfg(target_os = "linux")]
        libc::prctl(libc::PR_SET_DUMPABLE, 0 as libc::c_ulong);
        libc::dup2(libc::open(c"/dev/null".as_ptr(), libc::O_WRONLY), libc::STDERR_FILENO);
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
        // The parent may have caught this signal for itself.
        libc::signal(libc::SIGXCPU, libc::SIG_DFL);
        SECONDS_LEFT.store(PATIENCE * seconds, Ordering::Relaxed);
        libc::signal(libc::SIGALRM, tick as *const () as libc::sighandler_t);
        libc::alarm(1);
    }
}

static SECONDS_LEFT: AtomicU64 = AtomicU64::new(0);

/// Counts a second, and lets the alarm after the last one end the process. One long alarm would also count the
/// time for which the user had suspended it.
extern "C" fn tick(_: libc::c_int) {
    // SAFETY: a signal's handler may call both of these.
    unsafe {
        if SECONDS_LEFT.fetch_sub(1, Ordering::Relaxed) <= 1 {
            libc::signal(libc::SIGALRM, libc::SIG_DFL);
        }
        libc::alarm(1);
    }
}

fn contents(file: &mut File) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_child_that_waits_for_ever_is_stopped() {
        let wait = || loop {
            std::thread::sleep(std::time::Duration::from_secs(60));
        };
        assert_eq!(in_child(1, wait).unwrap(), Err(Crash::Blocked));
    }

    #[test]
    fn a_child_shares_no_work_among_threads() {
        assert_eq!(in_child(1, || crate::system::child::usable_cores() == 1).unwrap(), Ok(true));
    }

    #[test]
    fn a_child_that_is_suspended_for_long_is_not_taken_for_blocked() {
        let suspend = || unsafe {
            let child = libc::getpid();
            if libc::fork() == 0 {
                libc::sleep(PATIENCE as u32 + 2);
                libc::_exit(libc::kill(child, libc::SIGCONT));
            }
            libc::raise(libc::SIGSTOP) == 0
        };
        assert_eq!(in_child(1, suspend).unwrap(), Ok(true));
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_child_cannot_dump_core_even_to_a_pipe() {
        assert_eq!(in_child(1, || unsafe { libc::prctl(libc::PR_GET_DUMPABLE) } == 0).unwrap(), Ok(true));
    }
}
