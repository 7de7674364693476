//! The `explore` command's host, which runs the machine code itself.

use std::time::{Duration, Instant};

use super::subject::{EngineEnding, Host, Subject};
use crate::compiler::codegen::{self, Crash, Versions};
use crate::language::inputs::Inputs;
use crate::language::source::{Diagnostic, Status};

/// The processor time that the native code gets, with its compilation.
const SECONDS: u64 = 5;
/// Finding the fewest changes that a pass made can take quadratic time.
const TIME_TO_COMPARE: Duration = Duration::from_millis(500);

pub const NATIVE: Host = Host {
    engine: "native code",
    run: run_native,
    advise: |diagnostic| diagnostic,
    diff_deadline: || Some(Instant::now() + TIME_TO_COMPARE),
};

fn run_native(versions: &Versions, inputs: &Inputs, subject: &Subject) -> (String, EngineEnding) {
    let stopped = |message: String| EngineEnding::Stopped(Diagnostic::new(Status::Limit, message));
    let (output, finish) = match codegen::run_isolated(SECONDS, b"", |output| {
        codegen::run(versions, subject.options.settings, inputs, subject.limits, output)
    }) {
        Ok(ran) => ran,
        Err(error) => return (String::new(), stopped(format!("it could not be started: {error}"))),
    };
    let ending = match finish {
        Ok(Ok(0)) => EngineEnding::Finished(Ok(())),
        Ok(Ok(live)) => EngineEnding::Broken(format!("left {live} objects live")),
        Ok(Err(fault)) if fault.cause.is_checked_error() => {
            EngineEnding::Finished(Err(fault.diagnostic(&subject.limits)))
        }
        Ok(Err(fault)) => stopped(fault.diagnostic(&subject.limits).message),
        Err(Crash::Hung | Crash::Blocked) => stopped(format!("out of time (the limit is {SECONDS} seconds)")),
        Err(Crash::NotCompiled) => stopped("its code could not be generated".to_owned()),
        Err(Crash::Signal(signal)) => EngineEnding::Broken(format!("was ended by signal {signal}")),
    };
    (String::from_utf8_lossy(&output).into_owned(), ending)
}
