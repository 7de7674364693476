//! The whole compiler, from a typed program to the versions that the code generator takes.

use std::io::Write;

use crate::abt::{Literal, Strategy};
use crate::anf::{self, Count, Global, Numbers, Program, Uncounted};
use crate::codegen::{self, Effort, Settings, Target, Versions};
use crate::inputs::{self, Inputs};
use crate::limits::{Cause, Fault, Limits};
use crate::source::{Diagnostic, Sources, Span, Status};
use crate::statics::Typed;
use crate::{rc, stack};

mod passes;

#[cfg(test)]
pub use passes::Pass;
pub use passes::{Level, Passes};

#[derive(Clone)]
pub struct Options {
    pub strategy: Strategy,
    pub passes: Passes,
    pub settings: Settings,
}

impl Options {
    pub fn new(level: Level, strategy: Strategy) -> Options {
        let effort = if level == Level::O0 { Effort::Quick } else { Effort::Thorough };
        Options { strategy, passes: Passes::at(level), settings: Settings::new(effort) }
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

    pub fn numbers(self) -> Numbers {
        match self {
            Stage::Uncounted(program) => program.numbers,
            Stage::Counted(program) => program.numbers,
        }
    }
}

/// Is shown the program after `lower`, after each pass, and after `count`, with that name.
pub type Observer<'a> = dyn FnMut(&'static str, Stage) + 'a;

/// Compiles a program in memory and runs it.
pub fn run(
    typed: &Typed,
    inputs: &Inputs,
    options: &Options,
    limits: Limits,
    output: &mut dyn Write,
) -> Result<(), Diagnostic> {
    let versions = compile(typed, options, &mut |_, _| {})?;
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
    observe: &mut Observer,
) -> Result<Vec<u8>, Diagnostic> {
    inputs::check_givable(typed.program())?;
    let versions = compile(typed, options, observe)?;
    codegen::object(&versions, options.settings, target, typed.program(), sources)
}

pub fn compile(typed: &Typed, options: &Options, observe: &mut Observer) -> Result<Versions, Diagnostic> {
    let (program, _) = anf::lower(typed, options.strategy, None);
    compile_lowered(program, &options.passes, observe)
}

pub fn compile_lowered(
    mut program: Program,
    passes: &Passes,
    observe: &mut Observer,
) -> Result<Versions, Diagnostic> {
    if !stack::holds(program.functions.values().map(|function| function.body.depth()).max().unwrap_or(0)) {
        return Err(Fault { cause: Cause::Memory, span: Span::NOWHERE }.diagnostic(&Limits::default()));
    }
    observe("lower", Stage::Uncounted(&program));
    for pass in &passes.optimise {
        (pass.run)(&mut program);
        observe(pass.name, Stage::Uncounted(&program));
    }
    let small = (passes.speculate && is_worth_a_guess(&program))
        .then(|| Program { numbers: Numbers::Small, ..program.clone() });
    let general = count(program, passes, observe);
    Ok(Versions { general, small: small.map(|small| count(small, passes, observe)) })
}

/// Not if the guess that numbers are small is plainly wrong, nor if compiling twice would take longer than running.
fn is_worth_a_guess(program: &Program) -> bool {
    const MOST_STEPS: usize = 20_000;
    !program.globals.iter().any(|global| matches!(global, Global::Literal(Literal::Num(_))))
        && program.functions.values().map(|function| function.body.size()).sum::<usize>() <= MOST_STEPS
}

fn count(mut program: Program, passes: &Passes, observe: &mut Observer) -> Program<Count> {
    for pass in &passes.prepare {
        (pass.run)(&mut program);
        observe(pass.name, Stage::Uncounted(&program));
    }
    let mut program = rc::insert::insert(program);
    observe("count", Stage::Counted(&program));
    for pass in &passes.improve {
        (pass.run)(&mut program);
        observe(pass.name, Stage::Counted(&program));
    }
    program
}
