//! The stages between a typed program and the code generator. Each tells an observer what it has made.

use super::observer::{Ir, Observer};
use super::options::Options;
use super::passes::{HANDLERS, INTEGERS, Pass, SPLIT};
use crate::compiler::anf::{self, Count, Handlers, Numbers, Program, Uncounted};
use crate::compiler::codegen::Versions;
use crate::compiler::opt::speculate;
use crate::compiler::{integers, rc};
use crate::language::limits::{Cause, Fault, Limits};
use crate::language::source::{Diagnostic, Span};
use crate::language::stack;
use crate::language::statics::Typed;

pub fn compile(
    typed: &Typed,
    options: &Options,
    observer: &mut dyn Observer,
) -> Result<Versions, Diagnostic> {
    let mut compilation = Compilation { options, observer };
    let lowered = compilation.lower(typed);
    compilation.finish(lowered)
}

pub struct Compilation<'a> {
    pub options: &'a Options,
    pub observer: &'a mut dyn Observer,
}

impl Compilation<'_> {
    pub fn lower(&mut self, typed: &Typed) -> Program {
        self.observer.before("lower");
        let program = anf::lower(typed, self.options.strategy, self.options.thresholds);
        self.observer.after("lower", Ir::Nested(&program));
        program
    }

    /// All the stages after lowering.
    pub fn finish(&mut self, lowered: Program) -> Result<Versions, Diagnostic> {
        let closed = self.close(lowered)?;
        Ok(self.optimise(closed).map(|version| self.count(version)))
    }

    pub fn close(&mut self, mut program: Program) -> Result<Program, Diagnostic> {
        // From here on, the passes simply recurse over bodies.
        let depth = program.functions.values().map(|function| function.body.depth()).max();
        if !stack::holds(depth.unwrap_or(0)) {
            return Err(Fault::new(Cause::Memory, Span::NOWHERE).diagnostic(&Limits::default()));
        }
        self.observer.before("close");
        anf::close(&mut program);
        self.observer.after("close", Ir::Uncounted(&program));
        Ok(program)
    }

    /// At `-O0` there are no passes, and the program as it is becomes the only version.
    pub fn optimise(&mut self, mut program: Program) -> Versions<Uncounted> {
        let passes = &self.options.passes;
        // The passes take more liberties with small numbers than with big ones, so each version has its own run.
        let unoptimised = passes.speculate.then(|| program.clone());
        self.run(&passes.optimise, &mut program);
        let mut small = unoptimised.filter(|_| speculate::is_worth_a_guess(&program));
        self.prepare(&mut program);
        if let Some(small) = &mut small {
            small.numbers = Numbers::Small;
            self.observer.after("speculate", Ir::Uncounted(small));
            self.run(&passes.optimise, small);
            self.prepare(small);
            self.observer.before("speculate");
            speculate::give_up_on_overflow(small);
            self.observer.after("speculate", Ir::Uncounted(small));
        }
        Versions { general: program, small }
    }

    fn prepare(&mut self, program: &mut Program) {
        if program.handlers != Handlers::None {
            self.run(&[HANDLERS], program);
        }
        if integers::has_dynamic_integers(program) {
            self.run(&[INTEGERS], program);
        }
        self.run(&self.options.passes.prepare, program);
    }

    fn run(&mut self, passes: &[Pass<Uncounted>], program: &mut Program) {
        for pass in passes {
            self.observer.before(pass.name);
            (pass.run)(program);
            self.observer.after(pass.name, Ir::Uncounted(program));
        }
    }

    /// Inserts counts, improves on them, and last splits the functions that are too large for the code generator.
    pub fn count(&mut self, program: Program) -> Program<Count> {
        self.observer.before("count");
        let mut program = rc::insert::insert(program);
        self.observer.after("count", Ir::Counted(&program));
        for pass in self.options.passes.improve.iter().chain([&SPLIT]) {
            self.observer.before(pass.name);
            (pass.run)(&mut program);
            self.observer.after(pass.name, Ir::Counted(&program));
        }
        program
    }
}
