//! A clock and an alarm that go by processor time. That passes only while this process runs, so a limit on it means the
//! same on a busy machine as on an idle one.
//!
//! A process has one such alarm, which sends it the signal SIGPROF. Unless that is caught, it ends the process.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;
use std::{io, mem, ptr};

/// The system takes a time of zero to mean no alarm.
const SHORTEST: Duration = Duration::from_micros(1);
/// About three years. macOS refuses a longer time.
const LONGEST: Duration = Duration::from_secs(100_000_000);

/// The [`processor_time`] at which the alarm is to ring, in microseconds. Zero if it is off.
static DEADLINE: AtomicU64 = AtomicU64::new(0);

/// What this process has used so far, with those of its children that have ended.
pub fn processor_time() -> Duration {
    let used_by = |who| {
        // SAFETY: the structure holds only numbers, and is a valid place for the answer.
        let usage = unsafe {
            let mut usage: libc::rusage = mem::zeroed();
            libc::getrusage(who, &mut usage);
            usage
        };
        duration(usage.ru_utime) + duration(usage.ru_stime)
    };
    used_by(libc::RUSAGE_SELF) + used_by(libc::RUSAGE_CHILDREN)
}

/// From now on the alarm calls `ring`. That runs in a signal's handler, so it may do no more than set a flag.
pub fn on_ring(ring: fn()) -> io::Result<()> {
    // SAFETY: setting a flag is allowed in a handler.
    unsafe { signal_hook::low_level::register(libc::SIGPROF, ring)? };
    // Whoever started this process may have left the signal blocked.
    // SAFETY: the set is initialised before it is used, and the call changes only which signals arrive.
    unsafe {
        let mut signals = mem::zeroed();
        libc::sigemptyset(&mut signals);
        libc::sigaddset(&mut signals, libc::SIGPROF);
        libc::pthread_sigmask(libc::SIG_UNBLOCK, &signals, ptr::null_mut());
    }
    Ok(())
}

/// Sets the alarm to ring after this long, or switches it off.
pub fn set(after: Option<Duration>) {
    let after = after.map(|after| after.clamp(SHORTEST, LONGEST));
    DEADLINE.store(after.map_or(0, |after| (processor_time() + after).as_micros() as u64), Relaxed);
    start_timer(after.unwrap_or(Duration::ZERO));
}

/// The system's timer does not count a child's time. So `work`, which waits for a child, is told how much is left, and
/// the timer is then set to what is left after it.
pub fn charging_child_time<T>(work: impl FnOnce(Option<Duration>) -> T) -> T {
    let result = work(time_left());
    match time_left() {
        // SAFETY: this only sends the signal that the timer would have.
        Some(Duration::ZERO) => _ = unsafe { libc::raise(libc::SIGPROF) },
        Some(left) => start_timer(left),
        None => {}
    }
    result
}

/// The timer itself is not asked, since it rounds up each time that it is set.
fn time_left() -> Option<Duration> {
    let deadline = Duration::from_micros(DEADLINE.load(Relaxed));
    (!deadline.is_zero()).then(|| deadline.saturating_sub(processor_time()))
}

fn start_timer(after: Duration) {
    let timer = libc::itimerval { it_value: timeval(after), it_interval: timeval(Duration::ZERO) };
    // SAFETY: the new value is a valid place, and the old one is not asked for.
    unsafe { libc::setitimer(libc::ITIMER_PROF, &timer, ptr::null_mut()) };
}

fn duration(time: libc::timeval) -> Duration {
    Duration::from_secs(time.tv_sec as u64) + Duration::from_micros(time.tv_usec as u64)
}

fn timeval(time: Duration) -> libc::timeval {
    libc::timeval { tv_sec: time.as_secs() as _, tv_usec: time.subsec_micros() as _ }
}
