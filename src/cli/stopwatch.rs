//! The time that each stage of a command takes.

use std::io::{self, Write};
use std::time::{Duration, Instant};

pub struct Stopwatch {
    lap_start: Instant,
    laps: Vec<(&'static str, Duration)>,
}

impl Stopwatch {
    pub fn start() -> Stopwatch {
        Stopwatch { lap_start: Instant::now(), laps: Vec::new() }
    }

    /// Charges the time since the last lap to this stage.
    pub fn lap(&mut self, stage: &'static str) {
        let time = std::mem::replace(&mut self.lap_start, Instant::now()).elapsed();
        match self.laps.iter_mut().find(|(name, _)| *name == stage) {
            Some((_, total)) => *total += time,
            None => self.laps.push((stage, time)),
        }
    }

    pub fn report(&self) {
        for (stage, time) in &self.laps {
            let _ = writeln!(io::stderr(), "{stage:12} {:9.2} ms", 1000.0 * time.as_secs_f64());
        }
    }
}
