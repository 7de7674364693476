//! `bigstep emit`: a program goes in, and one stage of its compilation comes out as text.

use clap::{Args, ValueEnum};

use super::arguments::{LoadedProgram, ProgramArguments, TypingArgument};
use super::compiler_flags::{CompilerArguments, TargetArguments, pass_names};
use super::terminal::Terminal;
use crate::compiler::anf::Line;
use crate::compiler::pipeline::{self, Dump, Ir};
use crate::language::load::{Stage, outline};
use crate::language::source::{Diagnostic, usage};
use crate::language::statics::{self, Typed};
use crate::language::syntax;

#[derive(Args)]
#[command(after_help = "Examples:
  bigstep emit anf -e 'fun x => x * x + 1'
  bigstep emit opt --after inline examples/queens.e
  bigstep emit asm -O0 -e 'fun x => x + 1'")]
pub struct Arguments {
    stage: EmitStage,
    #[command(flatten)]
    program: ProgramArguments,
    #[command(flatten)]
    typing: TypingArgument,
    /// With `opt` or `rc`: the program as this pass first changed it
    #[arg(long, value_name = "PASS", value_parser = pass_names())]
    after: Option<String>,
    /// Show the version for numbers of any size, where -O1 also makes one for small numbers
    #[arg(long)]
    general: bool,
    #[command(flatten)]
    compiler: CompilerArguments,
    #[command(flatten)]
    target: TargetArguments,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum EmitStage {
    /// The lexer's tokens
    Tokens,
    /// The syntax tree
    Ast,
    /// The abstract binding trees, as a program that can be run again
    Abt,
    /// A-normal form
    Anf,
    /// That, with closures converted
    Closed,
    /// That, optimised
    Opt,
    /// That, with reference counts
    Rc,
    /// Cranelift IR
    Clif,
    /// Machine instructions
    Asm,
}

impl Arguments {
    pub fn run(self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        if self.after.is_some() && !matches!(self.stage, EmitStage::Opt | EmitStage::Rc) {
            return Err(usage("`--after` goes with `emit opt` or `emit rc`"));
        }
        let lines = match self.stage {
            EmitStage::Tokens | EmitStage::Ast => {
                let file = self.program.source(&mut terminal.sources)?;
                let stage = if self.stage == EmitStage::Tokens { Stage::Tokens } else { Stage::Tree };
                outline(
                    stage,
                    &terminal.sources,
                    file,
                    self.program.notation,
                    &syntax::Scope::for_program(self.typing.untyped),
                )?
            }
            EmitStage::Abt => {
                let mut loaded = self.typing.load(&self.program, terminal)?;
                let program = if self.typing.untyped {
                    self.checked(&mut loaded, terminal)?.program().clone()
                } else {
                    self.program.warn(&loaded.program.warnings, &terminal.sources)?;
                    statics::typed_if_possible(loaded.program)
                };
                let text = syntax::print_program(&program, loaded.print_as, terminal.output.width());
                return terminal.output.line(text.trim_end());
            }
            EmitStage::Anf => self.compiled(Dump::Lowered, terminal)?,
            EmitStage::Closed => self.compiled(Dump::Closed, terminal)?,
            EmitStage::Opt => self.compiled(Dump::Optimised, terminal)?,
            EmitStage::Rc => self.compiled(Dump::Counted, terminal)?,
            EmitStage::Clif => self.compiled(Dump::Clif, terminal)?,
            EmitStage::Asm => self.compiled(Dump::Assembly, terminal)?,
        };
        let text: Vec<String> = lines.into_iter().map(|(text, _)| text).collect();
        terminal.output.line(text.join("\n").trim_end())
    }

    fn checked(&self, loaded: &mut LoadedProgram, terminal: &Terminal) -> Result<Typed, Diagnostic> {
        self.typing.check(&self.program, loaded, self.compiler.options().strategy, &terminal.sources)
    }

    fn compiled(&self, wanted: Dump, terminal: &mut Terminal) -> Result<Vec<Line>, Diagnostic> {
        let mut loaded = self.typing.load(&self.program, terminal)?;
        let typed = self.checked(&mut loaded, terminal)?;
        let target = self.target.get()?;
        let mut options = self.compiler.options();
        options.passes.speculate &= !self.general;
        match &self.after {
            Some(pass) => after(pass, &typed, &options),
            None => pipeline::dump(wanted, &typed, &options, &target),
        }
    }
}

/// The program after the first run of the pass that changed it; or, if none did, after its last run. If the pass
/// goes on to run on the version for small numbers, that version is shown instead.
fn after(pass: &str, typed: &Typed, options: &pipeline::Options) -> Result<Vec<Line>, Diagnostic> {
    let mut before = Vec::new();
    let mut shown = None;
    let mut changed_version = None;
    pipeline::compile(typed, options, &mut |name, program: Ir| {
        let lines = program.lines();
        if name == pass && changed_version != Some(program.numbers()) {
            changed_version = (lines != before).then_some(program.numbers());
            shown = Some(lines.clone());
        }
        before = lines;
    })?;
    shown.ok_or_else(|| usage(format!("the pass `{pass}` does not run on this program with these flags")))
}
