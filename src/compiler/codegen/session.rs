//! The JIT at the prompt, where one program after another runs on the same machine.

use std::io::Write;
use std::sync::atomic::AtomicBool;

use super::jit::{Loaded, fault, with_initials};
use super::{Effort, Settings};
use crate::compiler::anf::{Count, Global, Program};
use crate::compiler::interruptible::COUNTERS;
use crate::language::inputs::Inputs;
use crate::language::limits::{Fault, Limits};
use crate::language::source::Diagnostic;
use crate::runtime::machine::{Code, Initial, Machine};

/// The prompt's machine, on which programs run in turn, and the code that its definitions may point to.
pub struct Session {
    machine: Machine,
    kept: Vec<Loaded>,
    settings: Settings,
}

impl Session {
    /// A program that polls is stopped by `interrupt`.
    pub fn new(settings: Settings, limits: Limits, interrupt: &'static AtomicBool) -> Result<Session, Fault> {
        let mut machine = Machine::new(limits.stack, limits.memory, settings.allocation).map_err(fault)?;
        machine.watch(interrupt);
        machine.add_globals(&[Initial::Unset; COUNTERS]).map_err(fault)?;
        Ok(Session { machine, kept: Vec::new(), settings })
    }

    /// Runs a program that was lowered after those. It leaves no trace unless it finishes and defines something.
    pub fn run(
        &mut self,
        program: &Program<Count>,
        effort: Effort,
        output: &mut dyn Write,
    ) -> Result<Result<(), Fault>, Diagnostic> {
        let loaded = Loaded::new(program, Settings { effort, ..self.settings })?;
        let earlier = self.machine.globals();
        let inherited = program.globals.iter().filter(|global| **global == Global::Earlier);
        assert_eq!(COUNTERS + inherited.count(), earlier);
        // The program may call any function that an earlier one has left.
        let frames = self.kept.iter().map(|kept| kept.code.largest_frame);
        let code = Code { largest_frame: frames.fold(loaded.code.largest_frame, usize::max), ..loaded.code };
        self.machine.start_printing_afresh();
        let inputs = Inputs::default();
        let finished = with_initials(program.initial_values(&inputs).skip(earlier), |globals| {
            self.machine.add_globals(globals)?;
            // SAFETY: the program has the machine's globals. An older object cannot come to point to newer
            // code, as a thunk's value depends only on what it captured; so the code may go with its globals.
            unsafe { self.machine.run(code, &mut &mut *output) }
        });
        match finished {
            Ok(()) if program.globals.contains(&Global::Definition) => self.kept.push(loaded),
            Ok(()) => self.machine.release_globals(earlier),
            Err(_) => self.machine.recover(earlier),
        }
        Ok(finished.map_err(fault))
    }

    /// Lets go of the definitions, and gives the number of objects that are still live, which should be 0.
    pub fn close(mut self) -> usize {
        self.machine.release_globals(0);
        self.machine.live_objects()
    }
}
