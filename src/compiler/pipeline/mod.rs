//! The whole compiler, from a typed program to the versions that the code generator takes.

use std::io::Write;

use crate::compiler::anf::{self, Count, Global, Numbers, Program, Threshold, Thresholds, Uncounted};
use crate::compiler::codegen::{self, Effort, Settings, Target, Versions};
use crate::compiler::rc;
use crate::language::abt::{Literal, Strategy};
use crate::language::inputs::{self, Inputs};
use crate::language::limits::{Cause, Fault, Limits};
use crate::language::source::{Diagnostic, Sources, Span, Status};
use crate::language::stack;
use crate::language::statics::Typed;

mod passes;
mod tuning;

pub use passes::{Level, Pass, Passes};
pub use tuning::Tuning;

#[derive(Clone)]
pub struct Options {
    pub strategy: Strategy,
    pub passes: Passes,
    pub thresholds: Thresholds,
    pub settings: Settings,
}

impl Options {
    pub fn new(level: Level, strategy: Strategy) -> Options {
        let effort = if level == Level::O0 { Effort::Quick } else { Effort::Thorough };
        Options {
            strategy,
            passes: Passes::at(level),
            thresholds: Thresholds::default(),
            settings: Settings::new(effort),
        }
    }
}

/// The program as a pass has left it.
#[derive(Clone, Copy)]
pub enum Stage<'a> {
    Uncounted(&'a Program<Uncounted>),
    Counted(&'a Program<Count>),
}

impl Stage<'_> {
    pub fn lines(self) -> Vec<anf::Line> {
        match self {
            Stage::Uncounted(program) => anf::lines(program),
            Stage::Counted(program) => anf::lines(program),
        }
    }

    pub fn verify(self) -> Result<(), String> {
        match self {
            Stage::Uncounted(program) => anf::verify(program),
            Stage::Counted(program) => anf::verify(program),
        }
    }

    pub fn numbers(self) -> Numbers {
        match self {
            Stage::Uncounted(program) => program.numbers,
            Stage::Counted(program) => program.numbers,
        }
    }
}

/// Follows a compilation: `lower`, each pass, and `count`. The general version comes first. The version for small
/// numbers then starts with `speculate`.
pub trait Observer {
    fn before(&mut self, _name: &'static str) {}

    fn after(&mut self, name: &'static str, stage: Stage);
}

impl<F: FnMut(&'static str, Stage)> Observer for F {
    fn after(&mut self, name: &'static str, stage: Stage) {
        self(name, stage);
    }
}

pub struct Unobserved;

impl Observer for Unobserved {
    fn after(&mut self, _: &'static str, _: Stage) {}
}

/// Compiles a program in memory and runs it.
pub fn run(
    typed: &Typed,
    inputs: &Inputs,
    options: &Options,
    limits: Limits,
    output: &mut dyn Write,
) -> Result<(), Diagnostic> {
    let versions = compile(typed, options, &mut Unobserved)?;
    match codegen::run(&versions, options.settings, inputs, limits, output)? {
        Ok(0) => Ok(()),
        Ok(live) => Err(Diagnostic::new(
            Status::Difference,
            format!("a bug in the compiler: {live} objects are live at the end"),
        )),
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

pub fn compile(
    typed: &Typed,
    options: &Options,
    observer: &mut dyn Observer,
) -> Result<Versions, Diagnostic> {
    observer.before("lower");
    let (program, _) = anf::lower(typed, options.strategy, options.thresholds, None);
    compile_lowered(program, &options.passes, observer)
}

pub fn compile_lowered(
    mut program: Program,
    passes: &Passes,
    observer: &mut dyn Observer,
) -> Result<Versions, Diagnostic> {
    if !stack::holds(program.functions.values().map(|function| function.body.depth()).max().unwrap_or(0)) {
        return Err(Fault { cause: Cause::Memory, span: Span::NOWHERE }.diagnostic(&Limits::default()));
    }
    observer.after("lower", Stage::Uncounted(&program));
    // `eager` treats the two versions differently, so a program with thunks is optimised once for each.
    let (shared, separate) =
        passes.optimise.split_at(if program.has_thunks() { 0 } else { passes.optimise.len() });
    run_passes(shared, &mut program, observer);
    let small = (passes.speculate && is_worth_a_guess(&program))
        .then(|| Program { numbers: Numbers::Small, ..program.clone() });
    run_passes(separate, &mut program, observer);
    let general = count(program, passes, observer);
    let small = small.map(|mut small| {
        observer.after("speculate", Stage::Uncounted(&small));
        run_passes(separate, &mut small, observer);
        count(small, passes, observer)
    });
    Ok(Versions { general, small })
}

/// Not if the guess that numbers are small is plainly wrong, nor if the program is too large to compile twice.
fn is_worth_a_guess(program: &Program) -> bool {
    !program.globals.iter().any(|global| matches!(global, Global::Literal(Literal::Num(_))))
        && program.size() <= program.thresholds[Threshold::Speculated]
}

fn run_passes(passes: &[Pass<Uncounted>], program: &mut Program, observer: &mut dyn Observer) {
    for pass in passes {
        observer.before(pass.name);
        (pass.run)(program);
        observer.after(pass.name, Stage::Uncounted(program));
    }
}

fn count(mut program: Program, passes: &Passes, observer: &mut dyn Observer) -> Program<Count> {
    run_passes(&passes.prepare, &mut program, observer);
    observer.before("count");
    let mut program = rc::insert::insert(program);
    observer.after("count", Stage::Counted(&program));
    for pass in &passes.improve {
        observer.before(pass.name);
        (pass.run)(&mut program);
        observer.after(pass.name, Stage::Counted(&program));
    }
    program
}
