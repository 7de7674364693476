//! `bigstep emit`: a program goes in, and one stage of its compilation comes out as text.

use clap::{Args, ValueEnum};

use super::arguments::ProgramArguments;
use super::compiler_flags::{CompilerArguments, TargetArguments, pass_names};
use super::terminal::Terminal;
use crate::compiler::anf::Line;
use crate::compiler::pipeline::{self, Dump, Ir};
use crate::language::source::{Diagnostic, Status};
use crate::language::statics::{self, Typed};
use crate::language::syntax;

#[derive(Args)]
pub struct Emit {
    stage: EmitStage,
    #[command(flatten)]
    program: ProgramArguments,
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

impl Emit {
    pub fn run(self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        if self.after.is_some() && !matches!(self.stage, EmitStage::Opt | EmitStage::Rc) {
            return Err(Diagnostic::new(Status::Usage, "`--after` goes with `emit opt` or `emit rc`"));
        }
        let lines = match self.stage {
            EmitStage::Tokens | EmitStage::Ast => {
                let file = self.program.source(&mut terminal.sources)?;
                let outline = if self.stage == EmitStage::Tokens { syntax::tokens } else { syntax::tree };
                outline(&terminal.sources, file, self.program.notation)?
            }
            EmitStage::Abt => {
                let loaded = self.program.load(terminal)?;
                let text = syntax::print_program(&loaded.program, loaded.print_as, terminal.output.width());
                return terminal.output.line(text.trim_end());
            }
            _ => {
                let loaded = self.program.load(terminal)?;
                self.compiled(&statics::check(loaded.program, loaded.print_as)?)?
            }
        };
        let text: Vec<String> = lines.into_iter().map(|(text, _)| text).collect();
        terminal.output.line(text.join("\n").trim_end())
    }

    fn compiled(&self, typed: &Typed) -> Result<Vec<Line>, Diagnostic> {
        let (target, mut options) = (self.target.get()?, self.compiler.options());
        options.passes.speculate &= !self.general;
        let wanted = match self.stage {
            _ if let Some(pass) = &self.after => return after(pass, typed, &options),
            EmitStage::Tokens | EmitStage::Ast | EmitStage::Abt | EmitStage::Anf => Dump::Lowered,
            EmitStage::Closed => Dump::Closed,
            EmitStage::Opt => Dump::Optimised,
            EmitStage::Rc => Dump::Counted,
            EmitStage::Clif => Dump::Clif,
            EmitStage::Asm => Dump::Assembly,
        };
        pipeline::dump(wanted, typed, &options, &target)
    }
}

/// The program after the first run of the pass that changed it; or, if none did, after its last run.
fn after(pass: &str, typed: &Typed, options: &pipeline::Options) -> Result<Vec<Line>, Diagnostic> {
    let (mut before, mut shown, mut changed_in) = (Vec::new(), None, None);
    pipeline::compile(typed, options, &mut |name, stage: Ir| {
        let (lines, numbers) = (stage.lines(), stage.numbers());
        if changed_in != Some(numbers) && name == pass {
            changed_in = (lines != before).then_some(numbers);
            shown = Some(lines.clone());
        }
        before = lines;
    })?;
    shown.ok_or_else(|| {
        Diagnostic::new(
            Status::Usage,
            format!("the pass `{pass}` does not run on this program with these flags"),
        )
    })
}
