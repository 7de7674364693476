//! The whole compiler. [`run_text`] is the chain from a program's text to its running machine code.

mod compilation;
mod dump;
mod observer;
mod options;
mod passes;

pub use compilation::{Compilation, compile};
pub use dump::{Dump, dump};
pub use observer::{Ir, Observer, Unobserved};
pub use options::{Options, Tuning};
#[cfg(test)]
pub use passes::Pass;
pub use passes::{Level, Passes, SPLIT};

use crate::compiler::codegen::{self, Target, Versions};
use crate::language::abt::Program;
use crate::language::console::Console;
use crate::language::inputs::{self, Inputs};
use crate::language::limits::Limits;
use crate::language::link::LoadedProgram;
use crate::language::load::load;
use crate::language::source::{Diagnostic, FileId, Sources, Status};
use crate::language::statics::{self, Typed};
use crate::language::syntax::{Notation, Scope};

/// What `bigstep run` is asked to run.
pub struct Request<'a> {
    pub sources: &'a mut Sources,
    pub file: FileId,
    pub notation: Option<Notation>,
    pub link: &'a Link<'a>,
    pub warn: &'a Warn<'a>,
}

/// Adds what the command line gives a program: libraries to link, and values for its inputs.
type Link<'a> = dyn Fn(Program, Notation, &mut Sources) -> Result<LoadedProgram, Diagnostic> + 'a;

/// Shows the warnings, and fails if they are denied.
type Warn<'a> = dyn Fn(&[Diagnostic], &Sources) -> Result<(), Diagnostic> + 'a;

#[cfg(unix)]
pub fn run_text(
    request: Request,
    options: &Options,
    limits: Limits,
    console: &mut dyn Console,
) -> Result<(), Diagnostic> {
    let (program, notation) = load(request.sources, request.file, request.notation, &mut Scope::closed())?;
    let linked = (request.link)(program, notation, request.sources)?;
    let typed = statics::check(linked.program, linked.print_as)?;
    (request.warn)(&typed.check_strategy(options.strategy)?, request.sources)?;
    let inputs = inputs::bind(typed.program(), &linked.assignments)?;

    let mut compilation = Compilation { options, observer: &mut Unobserved };
    let lowered = compilation.lower(&typed);
    let closed = compilation.close(lowered)?;
    let optimised = compilation.optimise(closed);
    // There may be two versions: one for small numbers, and one for any.
    let counted = optimised.map(|version| compilation.count(version));

    run(&counted, &inputs, options, limits, console)
}

/// Generates machine code in memory, and enters it.
#[cfg(unix)]
pub fn run(
    versions: &Versions,
    inputs: &Inputs,
    options: &Options,
    limits: Limits,
    console: &mut dyn Console,
) -> Result<(), Diagnostic> {
    match codegen::run(versions, options.settings, inputs, limits, console)? {
        Ok(0) => Ok(()),
        Ok(live) => {
            let message = format!("a bug in the compiler: {live} objects are live at the end");
            Err(Diagnostic::new(Status::Difference, message))
        }
        Err(fault) => Err(fault.diagnostic(&limits)),
    }
}

/// Compiles a program to an object file.
pub fn object(
    typed: &Typed,
    options: &Options,
    target: &Target,
    sources: &Sources,
    observer: &mut dyn Observer,
) -> Result<Vec<u8>, Diagnostic> {
    inputs::check_givable(typed.program())?;
    let versions = compile(typed, options, observer)?;
    codegen::object(&versions, options.settings, target, typed.program(), sources)
}
