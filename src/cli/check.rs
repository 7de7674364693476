//! `bigstep check`: a program goes in, and the type of each of its expressions comes out.

use super::arguments::ProgramArguments;
use super::terminal::Terminal;
use crate::language::abt::{Item, Strategy};
use crate::language::source::Diagnostic;
use crate::language::syntax::print_type;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  bigstep check --definitions examples/queens.e
  bigstep check -e 'fun f x => f (f x)'")]
pub struct Arguments {
    #[command(flatten)]
    program: ProgramArguments,
    /// Also print each name that is defined, with its type
    #[arg(long)]
    definitions: bool,
}

impl Arguments {
    pub fn run(self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        let loaded = self.program.load(terminal)?;
        if let Some(foreign) = &loaded.program.foreign {
            return foreign.types().iter().try_for_each(|shown| match &shown.name {
                None => terminal.output.line(&shown.text),
                Some(name) if self.definitions => terminal.output.line(format!("{name} : {}", shown.text)),
                Some(_) => Ok(()),
            });
        }
        let typed = self.program.check(&loaded, Strategy::ByValue, &terminal.sources)?;
        for (index, item) in typed.program().items.iter().enumerate() {
            if let Item::Expression(_) = item {
                terminal.output.line(print_type(typed.item_type(index), loaded.print_as))?;
            } else if self.definitions {
                for (variable, of) in typed.definitions(index) {
                    terminal.output.line(format!(
                        "{} : {}",
                        variable.name(),
                        print_type(&of, loaded.print_as)
                    ))?;
                }
            }
        }
        Ok(())
    }
}
