//! The programs that the user gives to `difftest`: files, folders and text go in, and checked cases come out.

use std::ffi::{OsStr, OsString};
use std::mem;
use std::path::{Path, PathBuf};

use clap::Args;
use walkdir::WalkDir;

use crate::cli::arguments::load_file;
use crate::cli::terminal::PAGE_WIDTH;
use crate::language::abt::{Item, Program};
use crate::language::load::load;
use crate::language::source::{Diagnostic, Sources, usage};
use crate::language::syntax::{self, Notation, Scope};
use crate::language::{inputs, statics};
use crate::tools::difftest::{Case, Typing, quote};
use crate::tools::generate;

const SUFFIXES: [&str; 4] = ["e", "f", "abt", "plai"];

#[derive(Args)]
#[group(skip)]
pub struct Given {
    /// Files, folders of them, or - for standard input; and x=VALUE for their inputs
    #[arg(value_name = "PROGRAM", value_hint = clap::ValueHint::AnyPath, group = "given")]
    programs: Vec<PathBuf>,
    /// A program itself, in place of a file
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true, group = "given")]
    text: Option<OsString>,
    /// The notation of the given programs [default: by the suffix, or by how each starts]
    #[arg(long)]
    notation: Option<Notation>,
}

impl Given {
    pub fn is_empty(&self) -> bool {
        self.programs.is_empty() && self.text.is_none()
    }

    /// Reads and checks them all before any is run.
    pub fn cases(&self, typing: Typing, sources: &mut Sources) -> Result<Vec<Case>, Diagnostic> {
        let mut assignments = Vec::new();
        let mut files = Vec::new();
        for path in &self.programs {
            match path.to_str() {
                Some(assignment) if assignment.contains('=') && !path.exists() => {
                    assignments.push(assignment)
                }
                _ if path.is_dir() => files.extend(programs_in(path)?),
                _ => files.push(path.clone()),
            }
        }
        let mut cases = Vec::new();
        if let Some(text) = &self.text {
            let file = sources.decode("<text>", text.as_encoded_bytes())?;
            let read = load(sources, file, self.notation, &mut typing.scope())?;
            cases.push(checked(read, typing, &assignments, sources)?);
        }
        for path in files {
            let read = load_file(&path, self.notation, sources, &mut typing.scope())?;
            cases.push(checked(read, typing, &assignments, sources)?);
        }
        let is_used = |assignment| cases.iter().any(|case| assigns(assignment, &case.source));
        match assignments.into_iter().find(|assignment| !is_used(assignment)) {
            Some(stray) => Err(usage(format!("`{stray}` is no file, and no program has such an input"))),
            None => Ok(cases),
        }
    }

    /// The arguments again, as a shell would need them, each after a space.
    pub fn words(&self) -> String {
        let mut words: Vec<String> = self.programs.iter().map(|path| path.to_string_lossy().into()).collect();
        if let Some(text) = &self.text {
            words.extend(["-e".into(), text.to_string_lossy().into()]);
        }
        if let Some(notation) = self.notation {
            words.extend(["--notation".into(), format!("{notation:?}").to_lowercase()]);
        }
        words.iter().map(|word| format!(" {}", quote(word))).collect()
    }
}

/// Takes the text out of `sources` if the program is accepted, and otherwise leaves it for the message.
fn checked(
    (mut program, notation): (Program, Notation),
    typing: Typing,
    assignments: &[&str],
    sources: &mut Sources,
) -> Result<Case, Diagnostic> {
    let own = assignments.iter().filter(|assignment| assigns(assignment, &program));
    let own: Vec<String> = own.map(ToString::to_string).collect();
    if inputs::check_givable(&program).is_err() {
        // An input may be waiting for `--link` to give it a function or a list. Any term of its type will do for a
        // comparison.
        let supplied = generate::with_inputs_supplied(statics::check(program, notation)?.program());
        let name: String = mem::take(sources).names().collect();
        let file = sources.add(&name, syntax::print_program(&supplied, notation, PAGE_WIDTH));
        (program, _) = syntax::read(sources, file, Some(notation), &mut Scope::closed())?;
    }
    let case = Case::new(program, notation, typing, sources.clone(), &own)?;
    *sources = Sources::default();
    Ok(case)
}

fn assigns(assignment: &str, program: &Program) -> bool {
    let name = assignment.split('=').next();
    let declares =
        |item: &Item| matches!(item, Item::Input { variable, .. } if name == Some(variable.name()));
    program.items.iter().any(declares)
}

/// The programs in a folder and those below it, by name. There must be some.
fn programs_in(folder: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let mut programs = Vec::new();
    let is_known = |suffix: &OsStr| SUFFIXES.iter().any(|known| suffix.eq_ignore_ascii_case(known));
    for entry in WalkDir::new(folder).sort_by_file_name() {
        let entry = entry.map_err(|error| usage(format!("cannot read `{}`: {error}", folder.display())))?;
        if entry.path().is_file() && entry.path().extension().is_some_and(is_known) {
            programs.push(entry.into_path());
        }
    }
    if programs.is_empty() {
        return Err(usage(format!("there are no programs in `{}`", folder.display()))
            .help("in a folder, a program's name ends in .e, .f, .abt or .plai"));
    }
    Ok(programs)
}
