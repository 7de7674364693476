//! The library's whole public interface. All of it is promised for good, so it is small and its types are opaque.

use std::fmt;
use std::io::Write;
use std::time::Duration;

use crate::compiler::codegen::{self, Processor, Target};
use crate::compiler::pipeline::{self, Level, Unobserved};
use crate::language::abt::{Item, Strategy};
use crate::language::console::{Console, Streams};
use crate::language::inputs::{self, Inputs};
use crate::language::limits::{Cause, Fault, Limits};
use crate::language::load::load;
use crate::language::source::{Colour, Diagnostic, Sources, Span, Status};
use crate::language::stack;
use crate::language::statics::{self, Typed};
use crate::language::syntax::{self, Notation, Scope};
use crate::semantics::{RunSettings, reference};
use crate::system::timed::{self, StopWhen, Unfinished};
use crate::tools::difftest;

/// The columns that a printed program fills.
const WIDTH: usize = 100;
/// More stack than `verify` uses on its way to the interpreter.
const STACK_OF_VERIFY: usize = 1 << 20;
const STATUSES: [Status; 5] =
    [Status::Rejected, Status::Usage, Status::Failed, Status::Limit, Status::Difference];

/// A program that has been read and found well typed.
pub struct Program {
    sources: Sources,
    /// `None` only while the program is dropped.
    typed: Option<Typed>,
    notation: Notation,
}

/// How to evaluate, compile or run a program. Start from `Options::default()` and change fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// By value or by name.
    pub strategy: Strategy,
    /// How hard the compiler works.
    pub level: Level,
    /// The inputs' values, each as `x=VALUE`.
    pub inputs: Vec<String>,
    /// What `read_line` reads. It is empty at first.
    pub standard_input: Vec<u8>,
    /// The most bytes of stack that a run may use.
    pub max_stack: usize,
    /// The most bytes of heap that a run may use.
    pub max_memory: usize,
    /// The most steps that the interpreter may take. Native code does not count steps.
    pub fuel: Option<u64>,
    /// The most processor time for [`Program::run`], [`Program::verify`] or [`Program::evaluate`], with compiling.
    /// Past it, the error's status is [`Status::Limit`].
    ///
    /// With a limit the work is done in a child process, so that it can be stopped at any point. The output is still
    /// written in the caller's process.
    pub time_limit: Option<Duration>,
}

/// Why something could not be done. It displays as the message that the command would print.
#[derive(Clone, Debug)]
pub struct Error {
    status: Status,
    message: String,
}

impl Program {
    /// Reads and checks a program. Messages call it `name`. Without a `notation`, the name's suffix or the
    /// start of the text decides.
    pub fn read(name: &str, text: impl AsRef<[u8]>, notation: Option<Notation>) -> Result<Program, Error> {
        let mut sources = Sources::default();
        let text = text.as_ref();
        let read = stack::with_room(0, || {
            let file = sources.decode(name, text)?;
            let (program, notation) = load(&mut sources, file, notation, &mut Scope::closed())?;
            Ok((statics::check(program, notation)?, notation))
        });
        match read {
            Ok((typed, notation)) => Ok(Program { sources, typed: Some(typed), notation }),
            Err(diagnostic) => Err(Error::new(&diagnostic, &sources)),
        }
    }

    /// The type of each expression item, in the notation that was read.
    pub fn types(&self) -> Vec<String> {
        if let Some(foreign) = &self.typed().program().foreign {
            return foreign
                .types()
                .iter()
                .filter(|shown| shown.name.is_none())
                .map(|shown| shown.text.clone())
                .collect();
        }
        let items = self.typed().program().items.iter().enumerate();
        let expressions = items.filter(|(_, item)| matches!(item, Item::Expression(_)));
        stack::with_room(0, || {
            expressions
                .map(|(index, _)| syntax::print_type(self.typed().item_type(index), self.notation))
                .collect()
        })
    }

    /// The program as text that reads back as the same program.
    pub fn print(&self, notation: Notation) -> String {
        stack::with_room(0, || syntax::print_program(self.typed().program(), notation, WIDTH))
    }

    /// Runs the reference interpreter.
    pub fn evaluate(&self, options: &Options, output: &mut (dyn Write + Send)) -> Result<(), Error> {
        let strategy = options.strategy;
        let limits = options.limits();
        self.within_time(options, RunSettings { strategy, limits }.stack_wanted(), output, |output| {
            reference::run(self.typed().program(), &self.inputs(options)?, strategy, limits, output)
                .map_err(|stop| stop.diagnostic(&limits, self.notation))
        })
    }

    /// Compiles the program in memory, and runs it.
    pub fn run(&self, options: &Options, output: &mut (dyn Write + Send)) -> Result<(), Error> {
        self.within_time(options, 0, output, |output| {
            let inputs = self.inputs(options)?;
            let compiler = options.compiler();
            let versions = pipeline::compile(self.typed(), &compiler, &mut Unobserved)?;
            pipeline::run(&versions, &inputs, &compiler, options.limits(), output)
        })
    }

    /// Like [`Program::run`], but also runs the interpreter. If the two differ, the error's status is
    /// [`Status::Difference`].
    pub fn verify(&self, options: &Options, output: &mut (dyn Write + Send)) -> Result<(), Error> {
        let settings = RunSettings { strategy: options.strategy, limits: options.limits() };
        // A child process may start no thread, so the interpreter's stack must be there already.
        let room = settings.stack_wanted().saturating_add(STACK_OF_VERIFY);
        self.within_time(options, room, output, |output| {
            let inputs = self.inputs(options)?;
            let typed = self.typed();
            difftest::verify(typed.program(), typed, &inputs, &options.compiler(), options.limits(), output)
        })
    }

    /// The bytes of an executable for this machine, linked by the system's C compiler. It takes its inputs
    /// and limits when it runs.
    pub fn compile(&self, options: &Options) -> Result<Vec<u8>, Error> {
        self.attempt(0, || {
            self.typed().check_strategy(options.strategy)?;
            let target = Target::new(None, Processor::Baseline)?;
            let compiler = options.compiler();
            let object = pipeline::object(self.typed(), &compiler, &target, &self.sources, &mut Unobserved)?;
            codegen::link(&object, codegen::RUNTIME, &target)
        })
    }

    fn typed(&self) -> &Typed {
        self.typed.as_ref().expect("the program has not been dropped")
    }

    fn inputs(&self, options: &Options) -> Result<Inputs, Diagnostic> {
        inputs::bind(self.typed().program(), &options.inputs)
    }

    /// Does work that writes, on a stack with `room`, and within the time limit if there is one.
    fn within_time(
        &self,
        options: &Options,
        room: usize,
        output: &mut (dyn Write + Send),
        work: impl FnOnce(&mut (dyn Console + Send)) -> Result<(), Diagnostic> + Send,
    ) -> Result<(), Error> {
        let work = |output: &mut (dyn Write + Send)| {
            self.typed().check_strategy(options.strategy)?;
            work(&mut Streams::new(&options.standard_input[..], output).with_standard_error())
        };
        let Some(limit) = options.time_limit else { return self.attempt(room, || work(output)) };
        // A child cannot send a diagnostic, so it sends the status's number and the message.
        let work = |output: &mut (dyn Write + Send)| {
            work(output).map_err(|error| (error.status as u8, error.render(&self.sources, Colour::Plain)))
        };
        let stop_when = StopWhen { time: Some(limit), interrupt: None };
        let run = || timed::run(stop_when, output, work).map_err(|why| unfinished(why, limit));
        self.attempt(room, run)?.map_err(|(number, message)| {
            let status = STATUSES.into_iter().find(|status| *status as u8 == number);
            Error { status: status.expect("the child has sent a status"), message }
        })
    }

    fn attempt<T: Send>(
        &self,
        room: usize,
        work: impl FnOnce() -> Result<T, Diagnostic> + Send,
    ) -> Result<T, Error> {
        stack::with_room(room, work).map_err(|diagnostic| Error::new(&diagnostic, &self.sources))
    }
}

fn unfinished(why: Unfinished, limit: Duration) -> Diagnostic {
    let reached = |message: String| Diagnostic::new(Status::Limit, message);
    match why {
        Unfinished::GivenUp => reached(format!("out of time (the limit is {} s)", limit.as_secs_f64())),
        Unfinished::Output => Fault::new(Cause::Output, Span::NOWHERE).diagnostic(&Limits::default()),
        Unfinished::Lost => reached("the system ended the run, perhaps for lack of memory".to_owned()),
        Unfinished::Refused(error) => reached(format!("cannot start a process for the time limit: {error}")),
    }
}

/// A type may be deeper than the caller's stack.
impl Drop for Program {
    fn drop(&mut self) {
        stack::with_room(0, || self.typed = None);
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Program").field("name", &self.sources.names().next()).finish_non_exhaustive()
    }
}

impl Default for Options {
    fn default() -> Self {
        let Limits { stack, memory, fuel } = Limits::default();
        Options {
            strategy: Strategy::ByValue,
            level: Level::O1,
            inputs: Vec::new(),
            standard_input: Vec::new(),
            max_stack: stack,
            max_memory: memory,
            fuel,
            time_limit: None,
        }
    }
}

impl Options {
    fn limits(&self) -> Limits {
        Limits { stack: self.max_stack, memory: self.max_memory, fuel: self.fuel }
    }

    fn compiler(&self) -> pipeline::Options {
        pipeline::Options::new(self.level, self.strategy)
    }
}

impl Error {
    fn new(diagnostic: &Diagnostic, sources: &Sources) -> Error {
        Error { status: diagnostic.status, message: diagnostic.render(sources, Colour::Plain) }
    }

    /// What kind of thing went wrong.
    pub fn status(&self) -> Status {
        self.status
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
