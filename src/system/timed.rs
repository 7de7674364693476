//! Work that never asks whether it should stop, such as one product of enormous numbers. It is done in a child process,
//! which the system ends when its time is up. Its output and its result come back through sockets.

use std::io::{self, ErrorKind, Read, Write};
use std::os::unix::net::UnixStream;
use std::os::unix::process::ExitStatusExt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;
use std::{mem, ptr};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::alarm;
use super::child::Child;

/// How often the parent looks at its flag while the child is silent.
const GLANCE: Duration = Duration::from_millis(20);
const BUFFER_BYTES: usize = 1 << 16;

/// When the work is given up.
#[derive(Clone, Copy)]
pub struct StopWhen<'a> {
    /// Once it has used this much processor time.
    pub time: Option<Duration>,
    /// Once this is set.
    pub interrupt: Option<&'a AtomicBool>,
}

/// Why the work gave no result.
#[derive(Debug)]
pub enum Unfinished {
    /// The time ran out, or the flag was set.
    GivenUp,
    /// The output refused what it wrote.
    Output,
    /// Something else ended the child, as the system does when memory runs out.
    Lost,
    /// The system gave no child, so the work has not begun.
    Refused(io::Error),
}

/// Passes on to `output` what the work writes, as it comes. No other change that the work makes is seen here.
pub fn run<T: Serialize + DeserializeOwned>(
    stop_when: StopWhen,
    output: &mut dyn Write,
    work: impl FnOnce(&mut (dyn Write + Send)) -> T,
) -> Result<T, Unfinished> {
    let (child, written, mut result) = start(stop_when.time, work).map_err(Unfinished::Refused)?;
    relay(written, output, stop_when.interrupt)?;
    let mut encoded = Vec::new();
    result.read_to_end(&mut encoded).map_err(|_| Unfinished::Lost)?;
    let signal = child.wait().ok().and_then(|status| status.signal());
    let unfinished = if signal == Some(libc::SIGPROF) { Unfinished::GivenUp } else { Unfinished::Lost };
    serde_json::from_slice(&encoded).map_err(|_| unfinished)
}

/// Gives the child, the socket of its output, and that of its result.
fn start<T: Serialize>(
    time: Option<Duration>,
    work: impl FnOnce(&mut (dyn Write + Send)) -> T,
) -> io::Result<(Child, UnixStream, UnixStream)> {
    // A socket ends only when every copy of its other end is closed. So no other child may start while the parent
    // still has those ends.
    static STARTING: Mutex<()> = Mutex::new(());
    let _alone = STARTING.lock().unwrap_or_else(PoisonError::into_inner);
    let ((written, mut output), (result, answer)) = (UnixStream::pair()?, UnixStream::pair()?);
    written.set_read_timeout(Some(GLANCE))?;
    let child = Child::fork(move || {
        leave_signals_to_the_parent();
        alarm::set(time);
        let result = work(&mut output);
        drop(output);
        serde_json::to_writer(answer, &result).is_ok()
    })?;
    Ok((child, written, result))
}

/// The child has inherited handlers that are not meant for it. It heeds only its alarm, and Ctrl-Z.
fn leave_signals_to_the_parent() {
    // SAFETY: the set is initialised before it is used, and these calls change only how signals are treated.
    unsafe {
        let mut blocked = mem::zeroed();
        libc::sigfillset(&mut blocked);
        for heeded in [libc::SIGPROF, libc::SIGTSTP] {
            libc::signal(heeded, libc::SIG_DFL);
            libc::sigdelset(&mut blocked, heeded);
        }
        libc::sigprocmask(libc::SIG_SETMASK, &blocked, ptr::null_mut());
    }
}

fn relay(
    mut written: UnixStream,
    output: &mut dyn Write,
    interrupt: Option<&AtomicBool>,
) -> Result<(), Unfinished> {
    let mut buffer = vec![0; BUFFER_BYTES];
    while !interrupt.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
        match written.read(&mut buffer) {
            Ok(0) => return Ok(()),
            Ok(length) => output.write_all(&buffer[..length]).map_err(|_| Unfinished::Output)?,
            Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {}
            Err(_) => return Err(Unfinished::Lost),
        }
    }
    Err(Unfinished::GivenUp)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_spent_waiting_is_not_counted() {
        let stop_when = StopWhen { time: Some(Duration::from_millis(100)), interrupt: None };
        let waited = run(stop_when, &mut io::sink(), |_| std::thread::sleep(Duration::from_millis(300)));
        assert!(waited.is_ok(), "{waited:?}");
    }

    #[test]
    fn a_child_that_is_killed_is_not_taken_for_one_that_ran_out_of_time() {
        let stop_when = StopWhen { time: Some(Duration::MAX), interrupt: None };
        let killed = run(stop_when, &mut io::sink(), |_| unsafe { libc::raise(libc::SIGKILL) });
        assert!(matches!(killed, Err(Unfinished::Lost)), "{killed:?}");
    }
}
