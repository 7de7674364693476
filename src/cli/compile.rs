//! The commands that make native code: `run`, `build` and `runtime`.

use std::fs;
use std::path::PathBuf;

use clap::Args;

use super::arguments::{LimitArguments, ProgramArguments, TypingArgument};
use super::compiler_flags::{CompilerArguments, TargetArguments};
use super::files::{self, Mode};
use super::stopwatch::Stopwatch;
use super::terminal::{Terminal, console};
use crate::compiler::codegen::{self, Allocation, Target};
use crate::compiler::pipeline::{self, Ir, Request, Unobserved};
use crate::language::inputs;
use crate::language::source::{Diagnostic, usage};
use crate::system::signals;
use crate::tools::difftest;

#[derive(Args)]
#[command(after_help = "Examples:
  bigstep run examples/queens.e
  bigstep run -e 'input n : num; n * n' n=12
  bigstep run --untyped -e '(fun x => x x) (fun y => 1)'
  bigstep run --by name --verify -e 'fst (1, 1 / 0)'")]
pub struct RunArguments {
    #[command(flatten)]
    program: ProgramArguments,
    #[command(flatten)]
    typing: TypingArgument,
    #[command(flatten)]
    compiler: CompilerArguments,
    #[command(flatten)]
    limits: LimitArguments,
    /// Also run the reference interpreter, and compare the two
    #[arg(long)]
    verify: bool,
}

#[derive(Args)]
#[command(after_help = "Examples:
  bigstep build examples/queens.e -o queens && ./queens
  bigstep build --object --target aarch64-apple-darwin examples/queens.e -o queens.o")]
pub struct BuildArguments {
    #[command(flatten)]
    program: ProgramArguments,
    #[command(flatten)]
    typing: TypingArgument,
    /// The file to write
    #[arg(short, value_name = "OUT")]
    output: PathBuf,
    /// Write an object file, and do not link it
    #[arg(long)]
    object: bool,
    /// Link with this object of the runtime, as another target needs
    #[arg(long, value_name = "FILE", conflicts_with = "object")]
    runtime: Option<PathBuf>,
    /// Take every object from malloc, where Valgrind can see it, and report any that is live at the end
    #[arg(long)]
    malloc: bool,
    /// Say on standard error how long each stage took
    #[arg(long)]
    timings: bool,
    #[command(flatten)]
    compiler: CompilerArguments,
    #[command(flatten)]
    target: TargetArguments,
}

#[derive(Args)]
#[command(after_help = "Example:\n  bigstep runtime -o runtime.o && cc queens.o runtime.o -o queens")]
pub struct RuntimeArguments {
    /// The file to write
    #[arg(short, value_name = "OUT")]
    output: PathBuf,
}

impl RunArguments {
    pub fn run(self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        let options = self.compiler.options();
        let limits = self.limits.get();
        if self.verify || self.typing.untyped {
            let mut loaded = self.typing.load(&self.program, terminal)?;
            let typed = self.typing.check(&self.program, &mut loaded, options.strategy, &terminal.sources)?;
            let inputs = inputs::bind(typed.program(), &loaded.assignments)?;
            let console = &mut console(&mut terminal.input, &mut terminal.output);
            if self.verify {
                return difftest::verify(&loaded.program, &typed, &inputs, &options, limits, console);
            }
            let versions = pipeline::compile(&typed, &options, &mut Unobserved)?;
            return pipeline::run(&versions, &inputs, &options, limits, console);
        }
        let file = self.program.source(&mut terminal.sources)?;
        let link = &|program, notation, sources: &mut _| self.program.link(program, notation, sources);
        let warn = &|warnings: &_, sources: &_| self.program.warn(warnings, sources);
        let request =
            Request { sources: &mut terminal.sources, file, notation: self.program.notation, link, warn };
        pipeline::run_text(request, &options, limits, &mut console(&mut terminal.input, &mut terminal.output))
    }
}

impl BuildArguments {
    pub fn run(self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        let target = self.target.get()?;
        let mut stopwatch = Stopwatch::start();
        let mut loaded = self.typing.load(&self.program, terminal)?;
        stopwatch.lap("read");
        let mut options = self.compiler.options();
        let typed = self.typing.check(&self.program, &mut loaded, options.strategy, &terminal.sources)?;
        stopwatch.lap("check");
        if let Some(assignment) = loaded.assignments.first() {
            let advice =
                format!("give `{assignment}` to `{}`, not to `bigstep build`", self.output.display());
            return Err(usage("inputs get their values when the executable runs").help(advice));
        }
        if self.malloc {
            options.settings.allocation = Allocation::Malloc;
        }
        let mut observer = |stage, _: Ir| stopwatch.lap(stage);
        let object = pipeline::object(&typed, &options, &target, &terminal.sources, &mut observer)?;
        stopwatch.lap("generate");
        if self.object {
            files::write(&self.output, &object, Mode::Data, &terminal.sources)?;
        } else {
            signals::clean_up_before_ending();
            let executable = codegen::link(&object, &self.runtime(&target)?, &target)?;
            files::write(&self.output, &executable, Mode::Executable, &terminal.sources)?;
            stopwatch.lap("link");
        }
        if self.timings {
            stopwatch.report();
        }
        Ok(())
    }

    fn runtime(&self, target: &Target) -> Result<Vec<u8>, Diagnostic> {
        if let Some(path) = &self.runtime {
            return fs::read(path)
                .map_err(|error| usage(format!("cannot read `{}`: {error}", path.display())));
        }
        if !target.is_host() {
            let advice = "write an object with `--object`; \
                          or give that target's runtime with `--runtime`, and its linker in CC";
            return Err(
                usage("cannot link for another target: the runtime here is for this machine").help(advice)
            );
        }
        Ok(codegen::RUNTIME.to_vec())
    }
}

impl RuntimeArguments {
    pub fn run(self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        files::write(&self.output, codegen::RUNTIME, Mode::Data, &terminal.sources)
    }
}
