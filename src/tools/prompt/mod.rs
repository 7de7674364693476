//! The prompt: entries go in one after another, and their values and types come out.
//!
//! Nothing here knows of a terminal. `lines` gathers lines into entries, `commands` reads an entry, and
//! `definitions` compiles and runs it on a heap that lasts. `inspect` has the commands that only look.

mod commands;
mod definitions;
mod inspect;
mod lines;
mod output;

use std::io::Write;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::Ordering;

pub use commands::completions;
pub use lines::UnfinishedEntry;

use crate::compiler::pipeline::Options;
use crate::language::abt::{Foreign, Program, Purpose, Strategy};
use crate::language::console::Console;
use crate::language::limits::Limits;
use crate::language::load::{is_foreign, load};
use crate::language::source::{Diagnostic, FileId, Sources, Status, usage};
use crate::language::statics::Effects;
use crate::language::syntax::{self, Notation, Scope};
use crate::tools::entries::INTERRUPTED;
use commands::{Action, Inspection, NOTATIONS, STRATEGIES, word_for};
use definitions::Definitions;
use inspect::inspect;
use output::say;

/// Reads the program in a file, for `:load`.
pub type Loader =
    fn(&Path, Option<Notation>, &mut Sources, &mut Scope) -> Result<(Program, Notation), Diagnostic>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Next {
    Continue,
    Quit,
}

pub struct Prompt {
    definitions: Definitions,
    /// `None` if each entry is to be recognised by how it starts.
    notation: Option<Notation>,
    /// The foreign file that was loaded last, with the entries since. They are read in its language.
    foreign: Option<Arc<dyn Foreign>>,
    /// The entries that defined something, or may have stored a function. An error may point into them long after.
    kept: Sources,
    /// The texts in `kept`, and the latest entry.
    sources: Sources,
    entries: usize,
    load: Loader,
    /// What is doubtful in the latest entry.
    warnings: Vec<Diagnostic>,
}

impl Prompt {
    pub fn new(
        options: Options,
        limits: Limits,
        notation: Option<Notation>,
        scope: Scope,
        load: Loader,
    ) -> Result<Prompt, Diagnostic> {
        Ok(Prompt {
            definitions: Definitions::new(options, limits, scope)?,
            notation,
            foreign: None,
            kept: Sources::default(),
            sources: Sources::default(),
            entries: 0,
            load,
            warnings: Vec::new(),
        })
    }

    /// The texts that the latest entry's error may point into.
    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Whether the only fault of an entry's syntax is that it ends.
    pub fn is_unfinished(&self, entry: &str) -> bool {
        let Ok(Action::Run(text) | Action::Inspect(_, text)) = Action::parse(entry) else { return false };
        match &self.foreign {
            Some(foreign) => foreign.is_unfinished(text),
            None => lines::is_unfinished(text, self.notation, self.definitions.scope()),
        }
    }

    /// The names that are defined, sorted.
    pub fn names(&self) -> Vec<String> {
        match &self.foreign {
            Some(foreign) => foreign.names(),
            None => self.definitions.scope().names().into_iter().map(String::from).collect(),
        }
    }

    /// Carries out one entry. Whatever fails, all that was defined before the failure stays defined.
    pub fn enter(
        &mut self,
        entry: &str,
        output: &mut (dyn Console + Send),
        width: usize,
    ) -> Result<Next, Diagnostic> {
        INTERRUPTED.store(false, Ordering::Relaxed);
        self.entries += 1;
        self.warnings.clear();
        self.sources = self.kept.clone();
        match Action::parse(entry)? {
            Action::Run(text) => {
                let file = self.add(text);
                if let Some(foreign) = self.foreign.clone().filter(|_| !is_foreign(&self.sources, file)) {
                    let entry = foreign.entry(&mut self.sources, file)?;
                    return self.run_foreign(entry, output).map(|()| Next::Continue);
                }
                let mut scope = self.definitions.scope().clone();
                let (program, notation) = load(&mut self.sources, file, self.notation, &mut scope)?;
                self.run(program, notation, &scope, output)?;
            }
            Action::Load(path) => {
                let mut scope = self.definitions.scope().clone();
                let loaded = (self.load)(&path, None, &mut self.sources, &mut scope);
                // Advice about a missing file is for the command line.
                let (program, notation) = loaded.map_err(|failure| match failure.status {
                    Status::Usage => Diagnostic::new(Status::Usage, failure.message),
                    _ => failure,
                })?;
                self.run(program, notation, &scope, output)?;
            }
            Action::Inspect(inspection, text) if let Some(foreign) = self.foreign.clone() => {
                if inspection != Inspection::Type {
                    return Err(usage("after a file with a `#lang` line, only `:type` looks at a term")
                        .help("`bigstep trace` and `bigstep emit` take the file itself"));
                }
                let file = self.add(text);
                let entry = foreign.entry(&mut self.sources, file)?.foreign;
                say(
                    output,
                    &entry
                        .iter()
                        .flat_map(|entry| entry.types())
                        .map(|shown| format!("{}\n", shown.text))
                        .collect::<String>(),
                )?;
            }
            Action::Inspect(inspection, text) => {
                let file = self.add(text);
                let (text, failure) =
                    inspect(inspection, &self.definitions, &self.sources, file, self.notation, width)?;
                say(output, text.trim_end())?;
                if let Some(failure) = failure {
                    return Err(failure);
                }
            }
            Action::By(strategy) => self.set_strategy(strategy, output)?,
            Action::Notation(notation) => {
                self.foreign.take_if(|_| notation.is_some());
                self.notation = notation.unwrap_or(self.notation);
                let word = word_for(&NOTATIONS, self.notation);
                say(output, &format!("notation: {word}"))?;
            }
            Action::Help => say(output, &commands::help())?,
            Action::Quit => return Ok(Next::Quit),
        }
        Ok(Next::Continue)
    }

    fn add(&mut self, text: &str) -> FileId {
        self.sources.add(&format!("<entry {}>", self.entries), text.to_owned())
    }

    fn run(
        &mut self,
        program: Program,
        notation: Notation,
        scope: &Scope,
        console: &mut (dyn Console + Send),
    ) -> Result<(), Diagnostic> {
        if let Some(source) = &program.foreign {
            return self.run_foreign(source.translation(Purpose::Prompt)?, console);
        }
        self.foreign = None;
        let strategy = self.definitions.options().strategy;
        let items = if self.definitions.is_untyped() {
            Effects::of(&program).check(strategy)?;
            self.warnings = syntax::untyped_warnings(&program);
            program.items
        } else {
            let typed = self.definitions.check(program, notation)?;
            self.warnings = typed.check_strategy(strategy)?;
            typed.program().items.clone()
        };
        self.definitions.adopt_types(scope);
        let before = self.definitions.count();
        let ending = self.definitions.run(&items, notation, console);
        if self.definitions.count() > before || self.definitions.effects().are_present() {
            self.kept = self.sources.clone();
        }
        ending
    }

    /// A foreign entry prints its own values. All that it defines exists before any of it can fail.
    fn run_foreign(&mut self, entry: Program, console: &mut (dyn Console + Send)) -> Result<(), Diagnostic> {
        self.definitions
            .check(entry.clone(), Notation::Infix)?
            .check_strategy(self.definitions.options().strategy)?;
        (self.foreign, self.kept) = (entry.foreign, self.sources.clone());
        self.definitions.run_silently(&entry.items, console)?;
        let types = self.foreign.iter().flat_map(|foreign| foreign.types());
        say(
            console,
            &types
                .filter_map(|shown| Some(format!("{} : {}\n", shown.name.as_ref()?, shown.text)))
                .collect::<String>(),
        )
    }

    fn set_strategy(&mut self, wanted: Option<Strategy>, output: &mut dyn Write) -> Result<(), Diagnostic> {
        let current = self.definitions.options().strategy;
        let word = |strategy| word_for(&STRATEGIES, strategy);
        if let Some(wanted) = wanted.filter(|wanted| *wanted != current) {
            self.definitions.effects().check(wanted)?;
            self.definitions = self.definitions.replayed(wanted).map_err(|failure| {
                let (wanted, current) = (word(wanted), word(current));
                failure.help(format!(
                    "a definition cannot be evaluated by {wanted}, so evaluation stays by {current}; \
                     define that name again in order to change"
                ))
            })?;
        }
        say(output, &format!("evaluating by {}", word(wanted.unwrap_or(current))))
    }
}
