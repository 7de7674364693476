//! Racket's languages for PLAI: `plait`, `plai-typed` and `plai`. A file goes in, and a core program comes out.
//!
//! ```text
//! text ─ reader ─▶ S-expressions ─ expand ─▶ tree ─ check ─▶ ─ translate ─▶ core terms ─ link ─▶ program
//! ```
//!
//! As in Racket, types are checked and then erased. Every value has the one core type `dynamic`, which is PFPL's lesson
//! that a dynamically typed language is a statically typed one with a single type. `library/` has that type and all that
//! works on it, and `languages/` has the names and the derived forms of each language. `untyped/` gives the same type to
//! the core's own untyped terms.

mod atoms;
mod build;
mod check;
mod errors;
mod expand;
mod language;
mod library;
mod link;
mod outline;
mod procedures;
mod reader;
mod steps;
mod syntax;
mod translate;
mod tree;
mod untyped;

use std::fmt;
use std::sync::Arc;

pub use language::has_header;
pub use outline::{Node, outline};
pub use untyped::with_dynamic_types;

use crate::language::abt::{Foreign, Log, Program, Purpose, ShownTrace, ShownType};
use crate::language::source::{Diagnostic, FileId, Sources, Span, Topic};
use check::Types;
use expand::Expander;
use reader::Reader;
use steps::{Marker, Site};
use syntax::Fallible;
use translate::Translated;
use tree::Statement;

/// A file that has been expanded and checked, with any entries at the prompt after it.
#[derive(Clone)]
struct Source {
    expander: Arc<Expander>,
    types: Arc<Types>,
    /// The types of the last module's own definitions and expressions.
    shown: Vec<ShownType>,
    sources: Sources,
    translated: Translated,
    /// The expressions that report, if it has been translated for a trace.
    sites: Vec<Site>,
}

/// The program that `racket FILE` runs. The file [`has_header`].
pub fn load(sources: &mut Sources, file: FileId) -> Result<Program, Diagnostic> {
    let (language, forms) = language::read(sources, file)?;
    let mut expander = Expander::new(language);
    expander.main_file(sources, file, &forms)?;
    Source::checked(expander, Types::new(), 0, sources)?.translation(Purpose::Run)
}

impl Source {
    /// Checks the modules from the `first` on.
    fn checked(expander: Expander, mut types: Types, first: usize, sources: &Sources) -> Fallible<Source> {
        let mut shown = Vec::new();
        if expander.modules.last().is_some_and(|module| module.language.is_checked()) {
            for module in &expander.modules[first..] {
                shown = types.check(module, &expander)?;
            }
        }
        Ok(Source {
            expander: Arc::new(expander),
            types: Arc::new(types),
            shown,
            sources: sources.clone(),
            translated: Translated::default(),
            sites: Vec::new(),
        })
    }

    /// Translates the modules from the `first` on. Of the last, one submodule runs too.
    fn program(mut self, first: usize, purpose: Purpose) -> Fallible<Program> {
        let modules = &self.expander.modules[first..];
        let submodule = if let Purpose::Tests { .. } = purpose { "test" } else { "main" };
        let submodules = modules
            .last()
            .into_iter()
            .flat_map(|module| &module.submodules)
            .filter(|(name, _)| &**name == submodule);
        let bodies = modules.iter().map(|module| &module.body).chain(submodules.map(|(_, body)| body));
        let mut statements: Vec<Statement> = bodies.flatten().cloned().collect();
        if purpose == Purpose::Steps {
            let mut marker = Marker::new(&self.expander.assigned);
            statements = statements.iter().map(|one| marker.top_level(one)).collect::<Fallible<_>>()?;
            self.sites = marker.sites;
        }
        let items =
            self.translated.translate(&statements, &self.shown, &self.expander, &self.sources, &purpose)?;
        Ok(Program { foreign: Some(Arc::new(self)), ..Program::new(items) })
    }
}

impl Foreign for Source {
    fn types(&self) -> &[ShownType] {
        &self.shown
    }

    fn translation(&self, purpose: Purpose) -> Fallible<Program> {
        Source { translated: Translated::new(&purpose), ..self.clone() }.program(0, purpose)
    }

    fn place(&self, number: usize) -> Span {
        number
            .checked_sub(1)
            .and_then(|index| self.translated.places.get(index))
            .copied()
            .unwrap_or(Span::NOWHERE)
    }

    fn traces(&self, log: &Log, most_text: usize) -> (Vec<ShownTrace>, Option<Span>) {
        steps::replay(&self.sites, log, &self.sources, most_text)
    }

    fn entry(&self, sources: &mut Sources, file: FileId) -> Fallible<Program> {
        let (mut expander, first) = (Expander::clone(&self.expander), self.expander.modules.len());
        let forms = Reader::of(sources, file).all()?;
        expander.entry(sources, &forms, |variable| self.translated.is_in_cell(variable))?;
        let checked = Source::checked(expander, Types::clone(&self.types), first, sources)?;
        Source { translated: self.translated.clone(), ..checked }.program(first, Purpose::Prompt)
    }

    fn names(&self) -> Vec<String> {
        self.expander.names()
    }

    fn is_unfinished(&self, entry: &str) -> bool {
        Reader::built_in(entry).all().is_err_and(|error| error.topic == Topic::Unfinished)
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Source").finish_non_exhaustive()
    }
}
