//! The arguments that several commands share, and the loading of the program that they name.

use std::ffi::OsString;
use std::fs::File;
use std::path::Path;
use std::{io, mem};

use clap::builder::PossibleValue;
use clap::{Args, ValueEnum};

use super::terminal::{Terminal, warn};
use crate::language::abt::{Program, Strategy};
use crate::language::inputs;
use crate::language::limits::{self, Limits, SOURCE_SIZE};
pub use crate::language::link::LoadedProgram;
use crate::language::link::{Library, link};
use crate::language::load::{load, with_dynamic_types};
use crate::language::source::{Diagnostic, FileId, Sources, Status, usage};
use crate::language::statics::{self, Effects, Typed};
use crate::language::syntax::{Notation, Scope, counted};

#[derive(Args, Clone)]
pub struct ProgramArguments {
    /// The program's file, or - for standard input
    #[arg(value_name = "PROGRAM", required_unless_present = "text", value_hint = clap::ValueHint::FilePath)]
    first: Option<OsString>,
    /// Values for the program's inputs
    #[arg(value_name = "x=VALUE")]
    assignments: Vec<String>,
    /// The program itself, in place of a file
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<OsString>,
    /// The program's notation [default: by its suffix, or by how it starts]
    #[arg(long)]
    pub notation: Option<Notation>,
    /// The notation in which terms and types are printed [default: the program's]
    #[arg(long, value_name = "NOTATION")]
    print_as: Option<Notation>,
    /// Substitute the last expression of FILE for the input f
    #[arg(long = "link", value_name = "f=FILE")]
    links: Vec<String>,
    /// Reject a program that gets a warning
    #[arg(long)]
    deny_warnings: bool,
}

impl ProgramArguments {
    pub fn load(&self, terminal: &mut Terminal) -> Result<LoadedProgram, Diagnostic> {
        self.load_in(&mut Scope::closed(), &mut terminal.sources)
    }

    /// Like `load`, but a name without a binder is a free variable.
    pub fn load_open(&self, terminal: &mut Terminal) -> Result<LoadedProgram, Diagnostic> {
        self.load_in(&mut Scope::open(), &mut terminal.sources)
    }

    /// Checks a program that is to be run by this strategy, and shows its warnings.
    pub fn check(
        &self,
        loaded: &LoadedProgram,
        strategy: Strategy,
        sources: &Sources,
    ) -> Result<Typed, Diagnostic> {
        let typed = statics::check(loaded.program.clone(), loaded.print_as)?;
        self.warn(&typed.check_strategy(strategy)?, sources).map(|()| typed)
    }

    /// Shows the warnings, and fails if they are denied.
    pub fn warn(&self, warnings: &[Diagnostic], sources: &Sources) -> Result<(), Diagnostic> {
        warn(warnings, sources);
        if self.deny_warnings && !warnings.is_empty() {
            let message = format!(
                "the program has {}, and `--deny-warnings` is given",
                counted(warnings.len(), "warning")
            );
            return Err(Diagnostic::new(Status::Rejected, message));
        }
        Ok(())
    }

    /// Like `load`, but each argument that is no `x=VALUE` names one more program.
    pub fn load_all(&self, terminal: &mut Terminal) -> Result<Vec<LoadedProgram>, Diagnostic> {
        let is_path = |argument: &String| !argument.contains('=') || Path::new(argument).is_file();
        let (paths, assignments): (Vec<String>, _) = self.assignments.iter().cloned().partition(is_path);
        let first = ProgramArguments { assignments, ..self.clone() };
        let other =
            |path: &String| ProgramArguments { first: Some(path.into()), text: None, ..first.clone() };
        [first.clone()].into_iter().chain(paths.iter().map(other)).map(|one| one.load(terminal)).collect()
    }

    pub fn is_given(&self) -> bool {
        self.first.is_some() || self.text.is_some()
    }

    /// The program's file, if it has one.
    pub fn path(&self) -> Option<&Path> {
        self.first.as_ref().filter(|first| self.text.is_none() && *first != "-").map(Path::new)
    }

    /// Only the program's text, for the stages that come before names.
    pub fn source(&self, sources: &mut Sources) -> Result<FileId, Diagnostic> {
        match &self.text {
            Some(text) => sources.decode("<text>", text.as_encoded_bytes()),
            None => read_source(self.path().unwrap_or(Path::new("-")), sources),
        }
    }

    /// The `scope` gains the program's definitions.
    pub fn load_in(&self, scope: &mut Scope, sources: &mut Sources) -> Result<LoadedProgram, Diagnostic> {
        let file = self.source(sources)?;
        let (program, notation) = load(sources, file, self.notation, scope)?;
        self.link(program, notation, sources)
    }

    /// The rest of loading, once the program has been read.
    pub fn link(
        &self,
        mut program: Program,
        notation: Notation,
        sources: &mut Sources,
    ) -> Result<LoadedProgram, Diagnostic> {
        let print_as = self.print_as.unwrap_or(notation);
        let mut libraries = Vec::new();
        for (name, path) in inputs::split(&self.links, "--link f=FILE")? {
            let (program, _) = load_file(Path::new(path), None, sources, &mut Scope::closed())?;
            libraries.push(Library { name, path, program });
        }
        if !libraries.is_empty() {
            program = link(&program, &libraries, print_as)?;
        }
        Ok(LoadedProgram { program, print_as, assignments: self.assignments()? })
    }

    /// After `-e TEXT`, the first plain argument is no file but an assignment like the others.
    fn assignments(&self) -> Result<Vec<String>, Diagnostic> {
        let mut all = self.assignments.clone();
        if let (Some(first), Some(_)) = (&self.first, &self.text) {
            let first = first.to_str().ok_or_else(|| usage(format!("`{}` is not UTF-8", first.display())))?;
            all.insert(0, first.to_owned());
        }
        inputs::split(&all, "x=VALUE")?;
        Ok(all)
    }
}

/// Reads the program in a file, or on standard input if the path is `-`.
pub fn load_file(
    path: &Path,
    notation: Option<Notation>,
    sources: &mut Sources,
    scope: &mut Scope,
) -> Result<(Program, Notation), Diagnostic> {
    let file = read_source(path, sources)?;
    load(sources, file, notation, scope)
}

pub fn read_source(path: &Path, sources: &mut Sources) -> Result<FileId, Diagnostic> {
    let is_standard_input = path == Path::new("-");
    let name = if is_standard_input { "<stdin>".into() } else { path.to_string_lossy() };
    let bytes = if is_standard_input {
        limits::read_source(io::stdin())
    } else {
        File::open(path).and_then(limits::read_source)
    };
    let bytes = bytes.map_err(|error| {
        let cannot = |status, cause: &str| Diagnostic::new(status, format!("cannot read `{name}`: {cause}"));
        match error.kind() {
            io::ErrorKind::FileTooLarge => {
                let limit = limits::size(SOURCE_SIZE);
                cannot(Status::Limit, &format!("it is too large (the limit on source size is {limit})"))
            }
            io::ErrorKind::OutOfMemory => cannot(Status::Limit, "out of memory"),
            io::ErrorKind::IsADirectory => cannot(Status::Usage, "it is a directory (a folder), not a file")
                .help("name one of the programs in it"),
            io::ErrorKind::NotFound => cannot(Status::Usage, "there is no such file")
                .help("to give the program itself, write `-e 'TEXT'`"),
            _ => cannot(Status::Usage, &error.to_string()),
        }
    })?;
    sources.decode(&name, &bytes)
}

#[derive(Args, Clone, Copy)]
pub struct TypingArgument {
    /// Do not check types: give every value the type `dynamic`, and fail where the program gets stuck
    #[arg(long)]
    pub untyped: bool,
}

impl TypingArgument {
    pub fn load(
        self,
        arguments: &ProgramArguments,
        terminal: &mut Terminal,
    ) -> Result<LoadedProgram, Diagnostic> {
        arguments.load_in(&mut Scope::for_program(self.untyped), &mut terminal.sources)
    }

    /// What is compiled. The `loaded` program becomes what the reference would run.
    pub fn check(
        self,
        arguments: &ProgramArguments,
        loaded: &mut LoadedProgram,
        strategy: Strategy,
        sources: &Sources,
    ) -> Result<Typed, Diagnostic> {
        if !self.untyped || loaded.program.foreign.is_some() {
            let typed = arguments.check(loaded, strategy, sources)?;
            loaded.program = typed.program().clone();
            return Ok(typed);
        }
        Effects::of(&loaded.program).check(strategy)?;
        loaded.program = statics::without_types(mem::take(&mut loaded.program));
        arguments.warn(&loaded.program.warnings, sources)?;
        statics::check(with_dynamic_types(&loaded.program)?, loaded.print_as)
    }
}

#[derive(Args, Clone, Copy)]
pub struct StrategyArgument {
    /// When bindings, arguments and the parts of data are evaluated
    #[arg(long, value_name = "STRATEGY", default_value = "value")]
    pub by: Strategy,
}

#[derive(Args, Clone, Copy)]
pub struct LimitArguments {
    /// The most stack that the program may use, as in 512M [default: 1G, or less in a container]
    #[arg(long, value_name = "SIZE", value_parser = bytes)]
    max_stack: Option<usize>,
    /// The most heap that the program may use, as in 512M [default: 4G, or less in a container]
    #[arg(long, value_name = "SIZE", value_parser = bytes)]
    max_memory: Option<usize>,
}

impl LimitArguments {
    pub fn get(&self) -> Limits {
        let default = Limits::default();
        Limits {
            stack: self.max_stack.unwrap_or(default.stack),
            memory: self.max_memory.unwrap_or(default.memory),
            ..default
        }
    }
}

/// `4096`, `64K`, `512M`, `2GiB`
fn bytes(text: &str) -> Result<usize, &'static str> {
    const EXPECTED: &str = "expected a size such as 512M: a positive whole number, then K, M or G";
    let (digits, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let unit = unit.trim_start().to_ascii_uppercase();
    let prefix = unit.strip_suffix("IB").or(unit.strip_suffix('B')).unwrap_or(&unit);
    let power = ["", "K", "M", "G", "T"].iter().position(|known| *known == prefix).ok_or(EXPECTED)?;
    let number = digits.parse::<usize>().ok().filter(|&number| number > 0).ok_or(EXPECTED)?;
    number.checked_mul(1024usize.pow(power as u32)).ok_or(EXPECTED)
}

impl ValueEnum for Notation {
    fn value_variants<'a>() -> &'a [Self] {
        &[Notation::Infix, Notation::Abstract, Notation::Curly]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(match self {
            Notation::Infix => "infix",
            Notation::Abstract => "abstract",
            Notation::Curly => "curly",
        }))
    }
}
