//! A program that is ready to be compared: read, checked, and with a value for every input.

use crate::compiler::pipeline::Tuning;
use crate::language::abt::{Item, Program};
use crate::language::inputs::{self, Inputs};
use crate::language::source::{Diagnostic, FileId, Sources};
use crate::language::statics::{self, Typed};
use crate::language::syntax::{self, Notation, Scope};

pub const WIDTH: usize = 100;

pub struct Case {
    /// Holds the program's text alone.
    pub sources: Sources,
    pub notation: Notation,
    pub typed: Typed,
    pub inputs: Inputs,
    /// How the compiler is tuned for it.
    pub tuning: Tuning,
}

impl Case {
    /// Prints a program and reads it back, which gives its errors places to be compared.
    pub fn printed(program: &Program, notation: Notation) -> Result<Case, Diagnostic> {
        let mut sources = Sources::default();
        let file = sources.add("program", syntax::print_program(program, notation, WIDTH));
        let (program, _) = syntax::read(&sources, file, Some(notation), &mut Scope::closed())?;
        Case::checked(program, notation, sources, &[])
    }

    /// `assignments` are `x=VALUE` arguments for its inputs.
    pub fn checked(
        program: Program,
        notation: Notation,
        sources: Sources,
        assignments: &[String],
    ) -> Result<Case, Diagnostic> {
        let typed = statics::check(program, notation)?;
        let inputs = inputs::bind(typed.program(), assignments)?;
        Ok(Case { sources, notation, typed, inputs, tuning: Tuning::default() })
    }

    pub fn name(&self) -> String {
        self.sources.names().collect()
    }

    pub fn text(&self) -> &str {
        self.sources.text(FileId(0))
    }

    /// The program with each input's value as its default, so that its text says everything.
    pub fn program(&self) -> Program {
        let mut program = self.typed.program().clone();
        let mut values = self.inputs.0.iter().map(|(_, value)| value.clone());
        for item in &mut program.items {
            if let Item::Input { default, .. } = item {
                *default = values.next();
            }
        }
        program
    }
}
