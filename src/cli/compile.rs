//! The commands that make native code: `run`, `build`, `emit` and `runtime`.

use std::path::PathBuf;

use clap::Args;

use super::arguments::{LimitArguments, LoadedProgram, ProgramArguments};
use super::compiler_flags::{CompilerArguments, TargetArguments};
use super::emit;
use super::files::{self, Mode};
use super::stopwatch::Stopwatch;
use super::terminal::Terminal;
use crate::compiler::codegen::{self, Allocation, Target};
use crate::compiler::pipeline::{self, Ir, Request};
use crate::language::source::{Diagnostic, Status};
use crate::language::{inputs, statics};
use crate::tools::difftest;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Compile a program in memory and run it
    #[command(
        after_help = "Examples:\n  bigstep run examples/queens.e\n  bigstep run -e 'input n : num; n * n' n=12\n  \
                            bigstep run --by name --verify -e 'fst (1, 1 / 0)'"
    )]
    Run(Run),
    /// Compile a program to an executable, or to an object file
    #[command(after_help = "Examples:\n  bigstep build examples/queens.e -o queens && ./queens\n  \
                            bigstep build --object --target aarch64-apple-darwin examples/queens.e -o queens.o")]
    Build(Build),
    /// Print a program as one stage of the compiler sees it
    #[command(
        after_help = "Examples:\n  bigstep emit anf -e 'fun x => x * x + 1'\n  bigstep emit opt --after inline examples/queens.e\n  \
                            bigstep emit asm -O0 -e 'fun x => x + 1'"
    )]
    Emit(emit::Emit),
    /// Write the runtime's object file, to link with what `build --object` makes
    #[command(after_help = "Example:\n  bigstep runtime -o runtime.o && cc queens.o runtime.o -o queens")]
    Runtime {
        /// The file to write
        #[arg(short, value_name = "OUT")]
        output: PathBuf,
    },
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    program: ProgramArguments,
    #[command(flatten)]
    compiler: CompilerArguments,
    #[command(flatten)]
    limits: LimitArguments,
    /// Also run the reference interpreter, and compare the two
    #[arg(long)]
    verify: bool,
}

#[derive(Args)]
pub struct Build {
    #[command(flatten)]
    program: ProgramArguments,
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

impl Command {
    pub fn run(self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        match self {
            Command::Run(run) => run.run(terminal),
            Command::Build(build) => build.run(terminal),
            Command::Emit(emit) => emit.run(terminal),
            Command::Runtime { output } => {
                files::write(&output, codegen::RUNTIME, Mode::Data, &terminal.sources)
            }
        }
    }
}

impl Run {
    fn run(self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        let (options, limits) = (self.compiler.options(), self.limits.get());
        if self.verify {
            let LoadedProgram { program, print_as, assignments } = self.program.load(terminal)?;
            let typed = statics::check(program, print_as)?;
            let inputs = inputs::bind(typed.program(), &assignments)?;
            return difftest::verify(&typed, &inputs, &options, limits, &mut terminal.output);
        }
        let request = Request {
            file: self.program.source(&mut terminal.sources)?,
            libraries: &self.program.libraries(&mut terminal.sources)?,
            sources: &terminal.sources,
            notation: self.program.notation,
            print_as: self.program.print_as,
            assignments: &self.program.assignments()?,
        };
        pipeline::run_text(request, &options, limits, &mut terminal.output)
    }
}

impl Build {
    fn run(self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        let (target, mut stopwatch) = (self.target.get()?, Stopwatch::start());
        let LoadedProgram { program, print_as, assignments } = self.program.load(terminal)?;
        stopwatch.lap("read");
        let typed = statics::check(program, print_as)?;
        stopwatch.lap("check");
        if let Some(assignment) = assignments.first() {
            return Err(Diagnostic::new(Status::Usage, "inputs get their values when the executable runs")
                .help(format!(
                    "give `{assignment}` to `{}`, not to `bigstep build`",
                    self.output.display()
                )));
        }
        let mut options = self.compiler.options();
        if self.malloc {
            options.settings.allocation = Allocation::Malloc;
        }
        let object = pipeline::object(&typed, &options, &target, &terminal.sources, &mut |stage, _: Ir| {
            stopwatch.lap(stage)
        })?;
        stopwatch.lap("generate");
        if self.object {
            files::write(&self.output, &object, Mode::Data, &terminal.sources)?;
        } else {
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
        match &self.runtime {
            Some(path) => std::fs::read(path)
                .map_err(|error| Diagnostic::new(Status::Usage, format!("cannot read `{}`: {error}", path.display()))),
            None if target.is_host() => Ok(codegen::RUNTIME.to_vec()),
            None => Err(Diagnostic::new(Status::Usage, "cannot link for another target: the runtime here is for this machine")
                .help("write an object with `--object`; or give that target's runtime with `--runtime`, and its linker in CC")),
        }
    }
}
