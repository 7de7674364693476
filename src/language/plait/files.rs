//! Following `require`. A file goes in, and comes out after all the files that it needs, each of them once.

use std::fs;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use crate::language::abt::Dialect;
use crate::language::limits::read_source;
use crate::language::source::{Diagnostic, FileId, Sources, Span, cite};
use crate::language::syntax::{self, Level, Module, Part, check_depth};

pub struct Required {
    pub module: Module,
    /// The index of each module that it requires, and where it does.
    pub requires: Vec<(Level, usize)>,
}

pub fn with_requirements(
    sources: &mut Sources,
    file: FileId,
    dialect: Dialect,
) -> Result<Vec<Required>, Diagnostic> {
    let itself = fs::canonicalize(sources.name(file)).ok().map(|path| (path, Progress::Begun));
    let mut search = Search { sources, files: FxHashMap::from_iter(itself), found: Vec::new() };
    search.visit(file, dialect, Part::Main)?;
    Ok(search.found)
}

#[derive(Clone, Copy)]
enum Progress {
    Begun,
    /// With its index among those that were found.
    Done(usize),
}

struct Search<'a> {
    sources: &'a mut Sources,
    files: FxHashMap<PathBuf, Progress>,
    found: Vec<Required>,
}

impl Search<'_> {
    fn visit(&mut self, file: FileId, dialect: Dialect, part: Part) -> Result<usize, Diagnostic> {
        let module = Module::parse(self.sources, file, dialect)?;
        let folder = Path::new(self.sources.name(file)).parent().unwrap_or(Path::new("")).to_owned();
        let mut requires = Vec::new();
        for (level, name, span) in module.requirements(self.sources, part)? {
            requires.push((level, self.require(&folder.join(name), span)?));
        }
        self.found.push(Required { module, requires });
        Ok(self.found.len() - 1)
    }

    fn require(&mut self, path: &Path, span: Span) -> Result<usize, Diagnostic> {
        let name = path.to_string_lossy();
        let cannot = |cause: &str| {
            Diagnostic::rejected(format!("cannot require {}: {cause}", cite(&name)), span, "required here")
        };
        // A pipe or a device might never end.
        let identity = fs::canonicalize(path).ok().filter(|path| path.is_file());
        let identity = identity.ok_or_else(|| cannot("there is no such file"))?;
        match self.files.get(&identity) {
            Some(Progress::Done(index)) => return Ok(*index),
            Some(Progress::Begun) => {
                return Err(cannot("it requires this file in turn, so the `require`s form a cycle"));
            }
            None => _ = self.files.insert(identity.clone(), Progress::Begun),
        }
        check_depth(self.files.len(), span)?;
        let bytes = fs::File::open(path).and_then(read_source).map_err(|error| cannot(&error.to_string()))?;
        let file = self.sources.decode(&name, &bytes)?;
        let dialect = syntax::dialect(self.sources, file);
        let dialect =
            dialect.ok_or_else(|| cannot("it does not start with `#lang plait` or `#lang plai-typed`"))?;
        let index = self.visit(file, dialect, Part::Required)?;
        self.files.insert(identity, Progress::Done(index));
        Ok(index)
    }
}
