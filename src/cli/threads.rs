//! Sharing work among the machine's cores.

use std::{panic, thread};

use crate::language::stack;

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
