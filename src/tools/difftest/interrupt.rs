//! Ctrl-C as a request to stop, so that a long run can end its children and still give its summary.

use std::sync::atomic::{AtomicBool, Ordering};

/// A shell's status for a process that SIGINT has ended: 128 plus the signal's number.
const ENDED_BY_CTRL_C: i32 = 130;

static REQUESTED: AtomicBool = AtomicBool::new(false);

/// From here on the first Ctrl-C is a request. A second one ends the process.
pub fn listen() {
    // Without a handler Ctrl-C ends the process at once, which loses only the summary.
    let _ = ctrlc::set_handler(|| {
        if REQUESTED.swap(true, Ordering::Relaxed) {
            std::process::exit(ENDED_BY_CTRL_C);
        }
    });
}

pub fn requested() -> bool {
    REQUESTED.load(Ordering::Relaxed)
}
