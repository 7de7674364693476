//! `bigstep measure` and `bigstep enumerate`: TAPL's functions on terms, and its sets of them.

use crate::cli::arguments::ProgramArguments;
use crate::cli::terminal::Terminal;
use crate::language::abt::{Variable, free_variables};
use crate::language::source::{Diagnostic, Status};
use crate::language::syntax::{Notation, print_term, untyped_warnings};
use crate::tools::laws::measure::{constants, depth, size};
use crate::tools::laws::sets::{self, DEEPEST_COUNTED, DEEPEST_LISTED};

#[derive(clap::Args)]
#[command(after_help = "Each expression is measured by itself. It need have no type, and may be open.

Examples:
  bigstep measure -e 'if iszero 0 then succ 0 else 0'
  bigstep measure -e 'fun x => x + y'")]
pub struct MeasureArguments {
    #[command(flatten)]
    program: ProgramArguments,
}

impl MeasureArguments {
    pub fn run(self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        let loaded = self.program.load_open(terminal)?;
        self.program.warn(&untyped_warnings(&loaded.program), &terminal.sources)?;
        let expressions = loaded.program.items.iter().filter(|item| item.prints());
        for term in expressions.filter_map(|item| item.term()) {
            let constants: Vec<String> =
                constants(term).into_iter().map(|constant| print_term(constant, loaded.print_as)).collect();
            let free = free_variables(term);
            let free: Vec<&str> = free.iter().map(Variable::name).collect();
            terminal.output.line(format!("size: {}\ndepth: {}", size(term), depth(term)))?;
            terminal.output.line(format!("constants: {{{}}}", constants.join(", ")))?;
            terminal.output.line(format!("free: {{{}}}", free.join(", ")))?;
        }
        Ok(())
    }
}

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  bigstep enumerate --depth 2\n  bigstep enumerate --depth 5 --count")]
pub struct EnumerateArguments {
    /// Which set: S₀ is empty, and S₁ has the constants
    #[arg(long, value_name = "N")]
    depth: usize,
    /// Print only how many terms there are
    #[arg(long)]
    count: bool,
    /// The notation in which terms are printed
    #[arg(long, value_name = "NOTATION", default_value = "infix")]
    print_as: Notation,
}

impl EnumerateArguments {
    pub fn run(self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        let too_large = |verb: &str, deepest: usize| {
            let message = format!("too many terms to {verb} (the size limit is depth {deepest})");
            Diagnostic::new(Status::Limit, message)
        };
        match (self.count, self.depth) {
            (true, ..=DEEPEST_COUNTED) => terminal.output.line(sets::count(self.depth)),
            (true, _) => Err(too_large("count", DEEPEST_COUNTED)
                .help("the count has three times the digits at each depth")),
            (false, ..=DEEPEST_LISTED) => {
                let line = |term| print_term(term, self.print_as) + "\n";
                terminal.output.text(&sets::terms(self.depth).iter().map(line).collect::<String>())
            }
            (false, _) => Err(too_large("list", DEEPEST_LISTED).help("--count says how many there are")),
        }
    }
}
