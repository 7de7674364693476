//! Following a compilation, as `emit`, the explorer and `difftest` do.

use crate::compiler::anf::{self, Count, Numbers, Program, Uncounted};

/// The program as a stage has left it.
#[derive(Clone, Copy)]
pub enum Ir<'a> {
    /// Before closure conversion. It can be printed, but neither verified nor evaluated.
    Nested(&'a Program<Uncounted>),
    Uncounted(&'a Program<Uncounted>),
    Counted(&'a Program<Count>),
}

impl Ir<'_> {
    pub fn lines(self) -> Vec<anf::Line> {
        match self {
            Ir::Nested(program) => anf::nested_lines(program),
            Ir::Uncounted(program) => anf::lines(program),
            Ir::Counted(program) => anf::lines(program),
        }
    }

    pub fn verify(self) -> Result<(), String> {
        match self {
            Ir::Nested(_) => Ok(()),
            Ir::Uncounted(program) => anf::verify(program),
            Ir::Counted(program) => anf::verify(program),
        }
    }

    pub fn numbers(self) -> Numbers {
        match self {
            Ir::Nested(program) | Ir::Uncounted(program) => program.numbers,
            Ir::Counted(program) => program.numbers,
        }
    }
}

/// Is told of `lower`, `close`, each optimisation, `count`, and each pass after that. Where there are two versions,
/// the general one has its turn first, before the counts and again after. The other's first turn starts and ends with
/// `speculate`.
pub trait Observer {
    fn before(&mut self, _name: &'static str) {}

    fn after(&mut self, name: &'static str, program: Ir);
}

impl<F: FnMut(&'static str, Ir)> Observer for F {
    fn after(&mut self, name: &'static str, program: Ir) {
        self(name, program);
    }
}

#[derive(Default)]
pub struct Unobserved;

impl Observer for Unobserved {
    fn after(&mut self, _: &'static str, _: Ir) {}
}
