//! The signals that end a process. Only the command catches them; a library leaves that to its caller.

use std::sync::{Arc, Once, OnceLock};
use std::{io, mem, ptr, thread};

use libc::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ, c_int};
use signal_hook::iterator::{Handle, Signals};
use signal_hook::low_level::emulate_default_handler;

use super::leftovers;

/// What a user, a terminal, a job's manager or a limit sends to end a process.
const ENDING: [c_int; 8] = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU];

static ON_CTRL_C: OnceLock<fn()> = OnceLock::new();
/// The handle of the thread that listens for signals.
static LISTENER: OnceLock<Handle> = OnceLock::new();

/// From now on a signal first clears the [`leftovers`], and then ends the process as it would have.
pub fn clean_up_before_ending() {
    static STARTED: Once = Once::new();
    // If the system refuses a thread, the signals stay as they were.
    STARTED.call_once(|| _ = listen());
}

/// Like [`clean_up_before_ending`], but Ctrl-C only calls `react`, on another thread.
pub fn on_ctrl_c(react: fn()) -> io::Result<()> {
    ON_CTRL_C.get_or_init(|| react);
    clean_up_before_ending();
    LISTENER.get().ok_or(io::ErrorKind::OutOfMemory)?.add_signal(SIGINT)
}

/// A write past `ulimit -f` would end the process. With the signal caught, that write fails like any other.
pub fn survive_the_limit_on_files() {
    let _ = signal_hook::flag::register(SIGXFSZ, Arc::default());
}

fn listen() -> io::Result<()> {
    let mut signals = Signals::new([0; 0])?;
    let handle = signals.handle();
    thread::Builder::new().spawn(move || {
        for signal in signals.forever() {
            match ON_CTRL_C.get() {
                Some(react) if signal == SIGINT => react(),
                _ => leftovers::clear_and(|| _ = emulate_default_handler(signal)),
            }
        }
    })?;
    let handle = LISTENER.get_or_init(|| handle);
    // A signal that is ignored, as under `nohup`, stays so.
    ENDING.into_iter().filter(|signal| !is_ignored(*signal)).try_for_each(|signal| handle.add_signal(signal))
}

fn is_ignored(signal: c_int) -> bool {
    // SAFETY: without a new action this only asks for the present one, and that holds only numbers.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}
