//! `bigstep explore`: a program goes in, and its page is written to a file.

use std::path::PathBuf;

use crate::cli::arguments::{LimitArguments, ProgramArguments};
use crate::cli::compiler_flags::CompilerArguments;
use crate::cli::files::{self, Mode};
use crate::cli::terminal::Terminal;
use crate::compiler::codegen::{Processor, Target};
use crate::language::limits::Limits;
use crate::language::source::{Diagnostic, Status};
use crate::language::stack;
use crate::language::syntax::Scope;
use crate::semantics::RunSettings;
use crate::tools::explore::{NATIVE, Subject, Wanted, explore};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  bigstep explore examples/pfpl.e -o page.html
  bigstep explore -O0 -e 'let x be 1 + 2 in x * x' -o page.html

The page is one file, and needs no server. A program that is rejected or fails gets its page too.")]
pub struct Arguments {
    #[command(flatten)]
    program: ProgramArguments,
    /// The file to write
    #[arg(short, value_name = "PAGE.html")]
    output: PathBuf,
    #[command(flatten)]
    compiler: CompilerArguments,
    /// Run a program that has no type too, on the interpreter
    #[arg(long)]
    untyped: bool,
    /// The most steps that the interpreter may take
    #[arg(long, value_name = "N", default_value = "10000000")]
    fuel: u64,
    #[command(flatten)]
    limits: LimitArguments,
}

impl Arguments {
    pub fn run(self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        let mut scope = Scope::for_program(self.untyped);
        let (program, print_as, assignments) = match self.program.load_in(&mut scope, &mut terminal.sources) {
            Ok(loaded) => (Ok(loaded.program), loaded.print_as, loaded.assignments),
            Err(wrong) if terminal.sources.names().next().is_none() => return Err(wrong),
            Err(unread) => (Err(unread), Default::default(), Vec::new()),
        };
        let subject = Subject {
            sources: &terminal.sources,
            written_in: self.program.notation,
            print_as,
            is_untyped: self.untyped,
            assignments: &assignments,
            options: &self.compiler.options(),
            limits: Limits { fuel: Some(self.fuel), ..self.limits.get() },
            target: &Target::new(None, Processor::Baseline)?,
            host: NATIVE,
            wanted: &Wanted::everything(),
        };
        let settings = RunSettings { strategy: subject.options.strategy, limits: subject.limits };
        let page = stack::with_room(settings.stack_wanted(), || explore(&subject, program));
        // Only a wrong call gets no page.
        if let Some(wrong) = page.failure.as_ref().filter(|failure| failure.status == Status::Usage) {
            return Err(wrong.clone());
        }
        self.program.warn(&page.warnings, &terminal.sources)?;
        files::write(&self.output, page.html().as_bytes(), Mode::Data, &terminal.sources)?;
        let written = format!("`{}` shows the program as far as it got", self.output.display());
        page.failure.map_or(Ok(()), |failure| Err(failure.help(written)))
    }
}
