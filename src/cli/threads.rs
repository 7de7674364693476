//! Sharing work among the machine's cores, and watching the clock while it is done.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{panic, thread};

use crate::language::stack;

pub fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// The results of `work` on each of `0..shares`, all done at once. This thread takes the first share, and those
/// of any threads that the system refuses.
pub fn each<T: Send>(shares: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let work = &work;
    thread::scope(|scope| {
        let spawn =
            |share| thread::Builder::new().spawn_scoped(scope, move || stack::with_room(0, || work(share)));
        let workers: Vec<_> = (1..shares).map(spawn).collect();
        let mut results = vec![work(0)];
        for (share, worker) in (1..).zip(workers) {
            results.push(match worker {
                Ok(worker) => worker.join().unwrap_or_else(|panic| panic::resume_unwind(panic)),
                Err(_) => work(share),
            });
        }
        results
    })
}

/// Does the work, and calls `ring` from another thread if it is not done `after` so long.
pub fn with_alarm(after: Duration, ring: fn(), work: &mut dyn FnMut()) {
    let (sender, receiver) = mpsc::channel::<()>();
    thread::scope(|scope| {
        // If the system refuses a thread, the work goes unwatched.
        let _ = thread::Builder::new().spawn_scoped(scope, move || {
            if receiver.recv_timeout(after) == Err(RecvTimeoutError::Timeout) {
                ring();
            }
        });
        work();
        // That wakes the other thread before its time.
        drop(sender);
    });
}
