//! A program that is ready to be compared: read, checked unless it is untyped, and with a value for every input.

use std::sync::OnceLock;

use super::prompt;
use crate::compiler::pipeline::Tuning;
use crate::language::abt::{Item, Procedure, Program, View};
use crate::language::inputs::{self, Inputs};
use crate::language::link::{Library, link};
use crate::language::load::with_dynamic_types;
use crate::language::source::{Diagnostic, FileId, Sources};
use crate::language::statics::{self, Typed};
use crate::language::syntax::{self, Notation, Scope};
use crate::tools::generate::{Fragment, LIBRARY_NAME, Linkable};

pub const WIDTH: usize = 100;

/// What a program that reads is given: small numbers, a big one, and each odd kind of line.
const STANDARD_INPUT: &[u8] =
    b"3\n-7\r\nab c\n\n4611686018427387904\n\xff\n12\n\xc3\xa9,\xe8\xaa\x9e\n100000000000000000000000\n0\nlast";

pub fn standard_input(program: &Program) -> &'static [u8] {
    let reads =
        program.all_parts().any(|part| matches!(part.view(), View::Procedure(Procedure::ReadLine, _)));
    if reads { STANDARD_INPUT } else { b"" }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Typing {
    Checked,
    /// A program may be stuck or open. The compiler is given its translation.
    Untyped,
}

impl Typing {
    pub fn scope(self) -> Scope {
        Scope::for_program(self == Typing::Untyped)
    }
}

pub struct Case {
    /// The program's own text is the first.
    pub sources: Sources,
    pub notation: Notation,
    pub source: Program,
    /// The two files that the program was linked from, if difftest linked it.
    pub unlinked: Option<Linkable>,
    typing: Typing,
    typed: Typed,
    entries: OnceLock<Option<Vec<Typed>>>,
    pub inputs: Inputs,
    pub lines: &'static [u8],
    /// How the compiler is tuned for it.
    pub tuning: Tuning,
}

impl Case {
    /// Prints a program and reads it back, which gives its errors places to be compared.
    pub fn printed(program: &Program, notation: Notation, typing: Typing) -> Result<Case, Diagnostic> {
        let mut sources = Sources::default();
        let program = read_back("program", program, notation, typing, &mut sources)?;
        Case::new(program, notation, typing, sources, &[])
    }

    /// Prints two files and reads them back, and then links them as `--link` would.
    pub fn linked(files: &Linkable, notation: Notation) -> Result<Case, Diagnostic> {
        let (mut sources, typing) = (Sources::default(), Typing::Checked);
        let program = read_back("program", &files.program, notation, typing, &mut sources)?;
        let library = read_back(LIBRARY_NAME, &files.library, notation, typing, &mut sources)?;
        let unlinked = Linkable { program, library };
        let case = Case::new(linked(&unlinked)?, notation, typing, sources, &[])?;
        Ok(Case { unlinked: Some(unlinked), ..case })
    }

    /// `assignments` are `x=VALUE` arguments for its inputs.
    pub fn new(
        program: Program,
        notation: Notation,
        typing: Typing,
        sources: Sources,
        assignments: &[String],
    ) -> Result<Case, Diagnostic> {
        let (source, typed) = match typing {
            Typing::Checked => {
                statics::check(program, notation).map(|typed| (typed.program().clone(), typed))?
            }
            Typing::Untyped => {
                let source = statics::without_types(program);
                let typed = statics::check(with_dynamic_types(&source)?, notation)?;
                (source, typed)
            }
        };
        let inputs = inputs::bind(&source, assignments)?;
        Ok(Case {
            sources,
            notation,
            lines: standard_input(&source),
            source,
            unlinked: None,
            typing,
            typed,
            entries: OnceLock::new(),
            inputs,
            tuning: Tuning::default(),
        })
    }

    pub fn typed(&self) -> &Typed {
        &self.typed
    }

    /// The program's items as entries of the prompt, if they can be checked one at a time.
    pub fn entries(&self) -> Option<&[Typed]> {
        let entries = || prompt::entries(&self.with_defaults(self.typed.program()), self.notation);
        self.entries.get_or_init(entries).as_deref()
    }

    pub fn is_within(&self, fragment: Fragment) -> bool {
        if self.typing == Typing::Checked {
            fragment.holds_program(&self.source)
        } else {
            fragment.holds_forms(&self.source)
        }
    }

    pub fn name(&self) -> String {
        self.sources.name(FileId(0)).to_owned()
    }

    pub fn text(&self) -> &str {
        self.sources.text(FileId(0))
    }

    /// The program with each input's value as its default, so that its text says everything.
    pub fn program(&self) -> Program {
        self.with_defaults(&self.source)
    }

    fn with_defaults(&self, program: &Program) -> Program {
        let mut program = program.clone();
        let mut values = self.inputs.0.iter().map(|(_, value)| value.clone());
        for item in &mut program.items {
            if let Item::Input { default, .. } = item {
                *default = values.next();
            }
        }
        program
    }
}

fn read_back(
    name: &str,
    program: &Program,
    notation: Notation,
    typing: Typing,
    sources: &mut Sources,
) -> Result<Program, Diagnostic> {
    let file = sources.add(name, syntax::print_program(program, notation, WIDTH));
    syntax::read(sources, file, Some(notation), &mut typing.scope()).map(|(program, _)| program)
}

pub fn linked(Linkable { program, library }: &Linkable) -> Result<Program, Diagnostic> {
    let library = Library { name: LIBRARY_NAME, path: LIBRARY_NAME, program: library.clone() };
    link(program, &[library], Notation::Infix)
}
