//! Running a program a few items at a time, on a heap that lasts. The prompt does so, and so does `bigstep test`:
//! an entry that fails or is interrupted leaves the earlier definitions, and their cells as it has written them.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::compiler::anf::{self, Earlier};
use crate::compiler::codegen::{Effort, Retention, Session};
use crate::compiler::pipeline::{Compilation, Options, Passes, Unobserved};
use crate::language::abt::Program;
use crate::language::console::Console;
use crate::language::limits::{Fault, Limits};
use crate::language::source::Diagnostic;
use crate::language::statics::{Context, Effects, Typed};
use crate::language::syntax::Notation;

/// Compiled code looks at this whenever it enters a function.
pub static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Stops the entry that is running. Any thread may call this.
pub fn interrupt() {
    INTERRUPTED.store(true, Ordering::Relaxed);
}

pub struct Entries {
    pub options: Options,
    pub limits: Limits,
    context: Context,
    earlier: Earlier,
    session: Session,
}

/// How often the code of an entry may run.
#[derive(Clone, Copy, PartialEq)]
pub enum Runs {
    Often,
    /// Optimising it would take longer than that.
    Once,
}

/// Items that are well typed after the definitions so far.
pub struct Entry {
    pub typed: Typed,
    /// With what they define.
    context: Context,
}

impl Entries {
    /// `earlier` has no definitions yet. It tells the first entry whether a later one may call it from inside a `try`.
    pub fn new(options: Options, limits: Limits, earlier: Earlier) -> Result<Entries, Diagnostic> {
        let session = Session::new(options.settings, limits, &INTERRUPTED)
            .map_err(|fault| fault.diagnostic(&limits))?;
        Ok(Entries { options, limits, context: Context::default(), earlier, session })
    }

    /// The effects in the definitions so far.
    pub fn effects(&self) -> Effects {
        self.context.effects()
    }

    pub fn check(&self, program: Program, notation: Notation) -> Result<Entry, Diagnostic> {
        let mut context = self.context.clone();
        Ok(Entry { typed: context.check_more(program, notation)?, context })
    }

    /// Compiles and runs the entry that was checked last. Its definitions are all kept, or none.
    pub fn run(
        &mut self,
        entry: &Entry,
        runs: Runs,
        console: &mut dyn Console,
    ) -> Result<Result<(), Fault>, Diagnostic> {
        let (lowered, later) =
            anf::lower_entry(&entry.typed, self.options.strategy, self.options.thresholds, &self.earlier);
        let mut options = self.options.clone();
        if runs == Runs::Once {
            options.passes = Passes::default();
            options.settings.effort = Effort::Least;
        }
        let options = options.for_entries();
        let versions = Compilation { options: &options, observer: &mut Unobserved }.finish(lowered)?;
        let retention = Retention::of(&entry.typed);
        let ending = self.session.run(&versions.general, options.settings.effort, retention, console)?;
        let has_defined = ending.is_ok() && entry.typed.program().defines_something();
        // Any entry may decide the type of an earlier cell, by storing something in it.
        if has_defined || self.effects().are_present() {
            self.context = entry.context.clone();
        }
        if has_defined {
            self.earlier = later;
        } else if retention == Retention::Always {
            self.earlier = self.earlier.with_globals_of(&later);
        }
        Ok(ending)
    }
}
