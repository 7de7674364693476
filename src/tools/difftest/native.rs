//! Runs machine code where it can do no harm: by the JIT in a child process, or as an executable.

use std::fs::OpenOptions;
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::process::Command;
use std::time::{Duration, Instant};

use super::case::Case;
use super::outcome::{Ending, Outcome, Symptom};
use super::panics;
use super::process::{self, Finished};
use crate::compiler::codegen::{self, Crash, Finish, Processor, Settings, Target, Versions};
use crate::language::console::{Console, Streams};
use crate::language::inputs::as_argument;
use crate::language::limits::{Cause, Fault, Limits};
use crate::language::source::{Diagnostic, Span, Status};
use crate::runtime::host::visible;
use crate::system::leftovers;

/// The longest input that is passed as an argument. A longer one might not fit.
const LONGEST_ARGUMENT: usize = 4096;
/// The most inputs that are passed as arguments. More might not fit in a command line.
const MOST_ARGUMENTS: usize = 100;
/// An executable that is busy is tried again after this pause, for this many time limits.
const BUSY_PAUSE: Duration = Duration::from_millis(5);
const BUSY_TIME_LIMITS: u32 = 10;

/// A way to run machine code in the process that calls it.
pub type Run<'a> = &'a dyn Fn(&mut dyn Console) -> Result<Finish, Diagnostic>;

/// One compiled program, and how to run it.
pub struct Native<'a> {
    pub case: &'a Case,
    pub versions: &'a Versions,
    pub settings: Settings,
    pub limits: Limits,
    pub time_limit: Duration,
}

impl Native<'_> {
    /// Runs the whole program by the JIT, in this process.
    pub fn jit(&self, console: &mut dyn Console) -> Result<Finish, Diagnostic> {
        codegen::run(self.versions, self.settings, &self.case.inputs, self.limits, console)
    }

    pub fn in_child(&self, run: Run) -> io::Result<Outcome> {
        let seconds = self.time_limit.as_secs().max(1);
        let (output, ending) = codegen::run_isolated(seconds, self.case.lines, run)?;
        Ok(match ending {
            Ok(finish) => finished(output, finish),
            Err(Crash::Signal(signal)) => Outcome::signalled(output, signal),
            Err(Crash::Hung) => {
                Outcome::wrong(output, Symptom::Hang, format!("is still running after {seconds} s"))
            }
            Err(Crash::Blocked) => {
                Outcome::wrong(output, Symptom::Hang, "is blocked: it neither runs nor ends")
            }
            // The reason ended with the child, but making an object is likely to meet it again.
            Err(Crash::NotCompiled) => match self.object() {
                Err(outcome) => outcome,
                Ok(_) => Outcome::wrong(output, Symptom::Panic, "panics in the JIT"),
            },
        })
    }

    /// For a caller that is a child process itself. Output beyond what is expected ends the run.
    pub fn here(&self, run: Run, expected: &Outcome) -> Result<Outcome, Diagnostic> {
        let mut output = io::Cursor::new(vec![0; expected.output.len()].into_boxed_slice());
        let finish = run(&mut Streams::new(self.case.lines, &mut output))?;
        Ok(finished(output.get_ref()[..output.position() as usize].to_vec(), finish))
    }

    /// The bytes of the executable, or the outcome of a program for which none can be made.
    pub fn link(&self) -> Result<Vec<u8>, Outcome> {
        let (object, target) = self.object()?;
        codegen::link(&object, codegen::RUNTIME, &target).map_err(not_built)
    }

    fn object(&self) -> Result<(Vec<u8>, Target), Outcome> {
        let target = Target::new(None, Processor::Baseline).map_err(not_built)?;
        let make = || {
            codegen::object(self.versions, self.settings, &target, &self.case.program(), &self.case.sources)
        };
        let object = panics::catch(make).map_err(|panic| Outcome::wrong("", Symptom::Panic, panic))?;
        Ok((object.map_err(not_built)?, target))
    }

    pub fn execute(&self, executable: &[u8], expected: &Outcome) -> io::Result<Outcome> {
        let folder = leftovers::folder()?;
        let path = folder.path().join("program");
        OpenOptions::new().write(true).create_new(true).mode(0o700).open(&path)?.write_all(executable)?;
        let mut command = Command::new(&path);
        command.args(self.arguments());
        command.env("BIGSTEP_MAX_STACK", self.limits.stack.to_string());
        command.env("BIGSTEP_MAX_MEMORY", self.limits.memory.to_string());
        let deadline = Instant::now() + BUSY_TIME_LIMITS * self.time_limit;
        let finished = loop {
            match process::run(&mut command, self.case.lines, self.time_limit, expected.output.len()) {
                // A child that another thread forked while the file was open holds it open until it ends.
                Err(error) if error.kind() == ErrorKind::ExecutableFileBusy && Instant::now() < deadline => {
                    std::thread::sleep(BUSY_PAUSE);
                }
                result => break result?,
            }
        };
        Ok(Outcome { ending: self.ending(&finished, expected), output: finished.output })
    }

    /// The inputs that an argument can name and hold. All of them have their values as defaults too.
    fn arguments(&self) -> Vec<String> {
        let inputs = &self.case.inputs.0;
        let is_unique = |name| inputs.iter().filter(|(other, _)| other.name() == name).count() == 1;
        let mut arguments = Vec::new();
        for (input, value) in inputs.iter().take(MOST_ARGUMENTS) {
            let argument = format!("{}={}", input.name(), as_argument(value));
            if is_unique(input.name()) && argument.len() <= LONGEST_ARGUMENT && !argument.contains('\0') {
                arguments.push(argument);
            }
        }
        arguments
    }

    /// Reads an executable's status and message, as its user would.
    fn ending(&self, finished: &Finished, expected: &Outcome) -> Ending {
        let is = |status: Status| finished.status.and_then(|found| found.code()) == Some(status as i32);
        let names = |span: Span, after: &str| {
            let place = self.case.sources.place(span);
            place.is_some_and(|place| {
                finished.messages.contains(&format!(":{}:{}{after}", place.line, place.column))
            })
        };
        let tells_of = |fault: &Fault| {
            finished.messages.contains(&visible(&fault.diagnostic(&self.limits).message))
                && names(fault.span, "\n")
                && (fault.item.start == fault.span.start || names(fault.item, " was running"))
        };
        match expected.ending.fault() {
            _ if finished.status.is_some_and(|status| status.success()) => Ending::Finished,
            Some(fault) if is(Status::Failed) && tells_of(fault) => Ending::Stopped(fault.clone()),
            _ if is(Status::Limit) => {
                let cause =
                    if finished.messages.contains("out of stack") { Cause::Stack } else { Cause::Memory };
                Ending::Stopped(Fault::new(cause, Span::NOWHERE))
            }
            _ if is(Status::Difference) => Ending::Wrong(Symptom::Leak, finished.last_messages()),
            _ => finished.failure(),
        }
    }
}

/// The outcome of a run of the JIT that came to an end.
pub fn finished(output: Vec<u8>, finish: Finish) -> Outcome {
    match finish {
        Ok(live @ 1..) => {
            Outcome::wrong(output, Symptom::Leak, format!("finishes with objects still live: {live}"))
        }
        _ => Outcome::new(output, finish.map(drop)),
    }
}

fn not_built(Diagnostic { message, help, .. }: Diagnostic) -> Outcome {
    Outcome::wrong("", Symptom::Malformed, format!("is not built: {message}\n{}", help.join("\n")))
}
