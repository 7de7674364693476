//! Ctrl-C as a request to stop, so that a long run can end its children and still give its summary.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::system::{leftovers, signals};

/// A shell's status for a process that SIGINT has ended: 128 plus the signal's number.
const ENDED_BY_CTRL_C: i32 = 130;

static REQUESTED: AtomicBool = AtomicBool::new(false);

/// From here on the first Ctrl-C is a request. A second one ends the process and its children, as other signals do.
pub fn listen() {
    // Without a handler Ctrl-C ends the process at once, which loses only the summary.
    let _ = signals::on_ctrl_c(|| {
        if REQUESTED.swap(true, Ordering::Relaxed) {
            leftovers::clear_and(|| std::process::exit(ENDED_BY_CTRL_C));
        }
    });
}

pub fn requested() -> bool {
    REQUESTED.load(Ordering::Relaxed)
}
