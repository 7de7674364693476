//! What somebody else's implementation is given: which programs, in what text, and in which files.

use std::path::{Component, Path, PathBuf};
use std::sync::Mutex;
use std::{fs, io, path};

use super::case::{Case, WIDTH};
use super::outcome::{Activity, Contest, Purpose, Rival, Verdict};
use super::reference;
use crate::language::abt::build::literal;
use crate::language::abt::{Item, Strategy};
use crate::language::source::{Diagnostic, FileId};
use crate::language::syntax::{Notation, print_program};
use crate::semantics::{self, Cost, RunSettings, Semantics};
use crate::tools::generate::Fragment;

/// What the implementation knows.
#[derive(Clone, Copy)]
pub struct Audience {
    pub fragment: Fragment,
    pub strategy: Strategy,
    /// None: each program's own.
    pub notation: Option<Notation>,
}

/// Stands in for the implementation, and shows each program that it would get.
pub struct Listing<Show> {
    pub audience: Audience,
    pub show: Mutex<Show>,
}

impl<Show: FnMut(&str) -> Result<(), Diagnostic> + Send> Rival for Listing<Show> {
    fn compare(
        &self,
        Contest { case, purpose, .. }: Contest,
        _: &mut Activity,
    ) -> Result<Verdict, Diagnostic> {
        if !self.audience.is_too_slow(case, purpose) {
            self.show.lock().expect("showing does not panic")(&self.audience.text(case))?;
        }
        Ok(Verdict::Agreed)
    }
}

impl Audience {
    pub(super) fn is_too_slow(self, case: &Case, purpose: Purpose) -> bool {
        self.strategy == Strategy::ByName && purpose != Purpose::Thorough && is_slow_without_sharing(case)
    }

    /// Writes the program and the files that it requires into an empty folder. Gives the program's path.
    pub(super) fn write_files(self, case: &Case, folder: &Path) -> io::Result<PathBuf> {
        let mut home = folder.to_owned();
        if self.gets_original(case) && case.sources.names().nth(1).is_some() {
            // A `require` may lead out of the program's folder. So the scratch folder stands for the root of all paths.
            let original = Path::new(case.sources.name(FileId(0))).parent().unwrap_or(Path::new(""));
            home = rebased(folder, &original.join("."))?;
            fs::create_dir_all(&home)?;
            for (index, name) in case.sources.names().enumerate().skip(1) {
                fs::write(rebased(folder, Path::new(name))?, case.sources.text(FileId(index)))?;
            }
        }
        let suffix = match (self.notation.unwrap_or(case.notation), self.fragment) {
            (Notation::Infix, Fragment::Arith) => "f",
            (Notation::Infix, _) => "e",
            (Notation::Abstract, _) => "abt",
            (Notation::Curly, _) => "plai",
        };
        let mut name = format!("program.{suffix}");
        // A required file may have that very name.
        while home.join(&name).exists() {
            name.insert(0, '_');
        }
        let path = home.join(name);
        fs::write(&path, self.text(case)).map(|()| path)
    }

    /// Whether the program can be given as it was written.
    fn gets_original(self, case: &Case) -> bool {
        let is_in_own_notation = self.notation.is_none_or(|notation| notation == case.notation);
        let is_whole = case.inputs.0.is_empty() && case.unlinked.is_none();
        is_whole && is_in_own_notation && self.fragment != Fragment::Arith
    }

    /// The program with a definition in place of each input.
    fn text(self, case: &Case) -> String {
        if self.gets_original(case) {
            return case.text().to_owned();
        }
        let notation = self.notation.unwrap_or(case.notation);
        let mut program = case.program();
        for item in &mut program.items {
            if let Item::Input { variable, default: Some(value), .. } = item {
                *item = Item::Let(variable.clone(), literal(value.clone()));
            }
        }
        let text = print_program(&program, notation, WIDTH);
        // TAPL's checkers want a `;` after the last term too.
        let ends_open =
            notation == Notation::Infix && matches!(program.items.last(), Some(Item::Expression(_)));
        if self.fragment == Fragment::Arith && ends_open { format!("{};\n", text.trim_end()) } else { text }
    }
}

/// Where the path leads if `root` is the root. Its folders are made on the way, since `a/../b` needs `a` too.
fn rebased(root: &Path, path: &Path) -> io::Result<PathBuf> {
    let mut place = root.to_owned();
    for component in path::absolute(path)?.components() {
        fs::create_dir_all(&place)?;
        match component {
            Component::Normal(name) => place.push(name),
            Component::ParentDir if place != root => _ = place.pop(),
            _ => {}
        }
    }
    Ok(place)
}

/// By name, the reference evaluates an argument once. An interpreter that does so at each use, as the books do, is right
/// too, but may take exponential time.
fn is_slow_without_sharing(case: &Case) -> bool {
    const MOST_STEPS: u64 = 100_000;
    let settings = RunSettings { strategy: Strategy::ByName, limits: reference::brief(MOST_STEPS) };
    let run = semantics::run(
        &case.source,
        &case.inputs,
        Semantics::Evaluation,
        settings,
        Cost::Hidden,
        &mut io::sink(),
    );
    run.is_err_and(|stop| stop.is_limit())
}
