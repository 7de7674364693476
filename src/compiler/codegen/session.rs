//! The JIT at the prompt, where one program after another runs on the same machine.

use std::sync::atomic::AtomicBool;

use super::jit::{Loaded, fault, with_initials};
use super::{Effort, Settings};
use crate::compiler::anf::{Count, Global, Program};
use crate::compiler::interruptible::COUNTERS;
use crate::language::console::Console;
use crate::language::inputs::Inputs;
use crate::language::limits::{Fault, Limits};
use crate::language::source::Diagnostic;
use crate::language::statics::Typed;
use crate::runtime::machine::{Code, Initial, Machine};

/// The prompt's machine, on which programs run in turn, and the code that its definitions may point to.
pub struct Session {
    machine: Machine,
    kept: Vec<Loaded>,
    settings: Settings,
}

/// When an entry's code and globals are kept after it has run.
#[derive(Clone, Copy, PartialEq)]
pub enum Retention {
    /// If it finishes, and defines something. Without cells, no older object can come to hold one of its functions, as a
    /// thunk's value depends only on what it captured.
    IfItDefines,
    /// It may have stored a function of its own in a cell, even if it then failed.
    Always,
}

impl Retention {
    pub fn of(entry: &Typed) -> Retention {
        if entry.has_effects() { Retention::Always } else { Retention::IfItDefines }
    }
}

impl Session {
    /// A program that polls is stopped by `interrupt`.
    pub fn new(settings: Settings, limits: Limits, interrupt: &'static AtomicBool) -> Result<Session, Fault> {
        let mut machine = Machine::new(limits.stack, limits.memory, settings.allocation).map_err(fault)?;
        machine.watch(interrupt);
        machine.add_globals(&[Initial::Unset; COUNTERS]).map_err(fault)?;
        Ok(Session { machine, kept: Vec::new(), settings })
    }

    /// Runs a program that was lowered after those.
    pub fn run(
        &mut self,
        program: &Program<Count>,
        effort: Effort,
        retention: Retention,
        console: &mut dyn Console,
    ) -> Result<Result<(), Fault>, Diagnostic> {
        let loaded = Loaded::new(program, Settings { effort, ..self.settings })?;
        let earlier = self.machine.globals();
        let inherited = program.globals.iter().filter(|global| **global == Global::Earlier);
        assert_eq!(COUNTERS + inherited.count(), earlier);
        // The program may call any function that an earlier one has left.
        let frames = self.kept.iter().map(|kept| kept.code.largest_frame);
        let code = Code { largest_frame: frames.fold(loaded.code.largest_frame, usize::max), ..loaded.code };
        let inputs = Inputs::default();
        let finished = with_initials(program.initial_values(&inputs).skip(earlier), |globals| {
            self.machine.add_globals(globals)?;
            // SAFETY: the program has the machine's globals. Its code goes only with those, and only if no older object
            // can have come to point to it.
            unsafe { self.machine.run(code, &mut &mut *console) }
        });
        let is_kept = retention == Retention::Always
            || finished.is_ok() && program.globals.contains(&Global::Definition);
        let globals = if is_kept { program.globals.len() } else { earlier };
        match finished {
            Ok(()) => self.machine.release_globals(globals),
            Err(_) => self.machine.recover(globals),
        }
        self.kept.extend(is_kept.then_some(loaded));
        Ok(finished.map_err(fault))
    }

    /// Lets go of the definitions, and gives the number of objects that are still live, which should be 0.
    pub fn close(mut self) -> usize {
        self.machine.release_globals(0);
        self.machine.live_objects()
    }
}
