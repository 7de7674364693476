//! The JIT: compiles into this process's memory, and enters the code.

use std::io::Write;

use cranelift_jit::{ArenaMemoryProvider, JITBuilder, JITModule};
use cranelift_module::default_libcall_names;

use super::define::define;
use super::target::{Placement, Processor, Target};
use super::unit::Environment;
use super::{Settings, Versions, refused};
use crate::compiler::anf::{Count, Global, Program};
use crate::language::abt::Literal;
use crate::language::inputs::Inputs;
use crate::language::limits::{Cause, Fault, Limits};
use crate::language::source::{Diagnostic, Span};
use crate::runtime::Output;
use crate::runtime::machine::{Code, Context, Initial, Machine, Reason, Site, Stop};
use crate::runtime::routines::Routine;

/// How a run ended. After a clean one, the number of objects that were still live, which should be 0.
pub type Finish = Result<usize, Fault>;

/// Compiles and runs a program. Its general version is compiled only if it turns out to be needed.
pub fn run(
    versions: &Versions,
    settings: Settings,
    inputs: &Inputs,
    limits: Limits,
    output: &mut dyn Write,
) -> Result<Finish, Diagnostic> {
    let small = versions.small.as_ref().map(|small| Loaded::new(small, settings)).transpose()?;
    let mut general = None;
    let compile_general =
        || general.insert(Loaded::new(&versions.general, settings)).as_ref().ok().map(|loaded| loaded.code);
    let finished = with_initials(&versions.general, inputs, |globals| {
        let mut machine = Machine::new(limits.stack, limits.memory, settings.allocation)?;
        // SAFETY: both versions have these globals and this allocation, and their modules outlive the machine.
        unsafe {
            machine.run_versions(
                globals,
                small.as_ref().map(|loaded| loaded.code),
                compile_general,
                &mut &mut *output,
            )?
        };
        machine.release_globals(0);
        Ok(machine.live_objects())
    });
    general.transpose()?;
    Ok(finished.map_err(fault))
}

/// The prompt's machine, on which programs run in turn, and the code that its definitions may point to.
pub struct Session {
    machine: Machine,
    kept: Vec<Loaded>,
    settings: Settings,
}

impl Session {
    pub fn new(settings: Settings, limits: Limits) -> Result<Session, Fault> {
        let machine = Machine::new(limits.stack, limits.memory, settings.allocation).map_err(fault)?;
        Ok(Session { machine, kept: Vec::new(), settings })
    }

    /// The number of globals that earlier programs have left.
    pub fn globals(&self) -> usize {
        self.machine.globals()
    }

    /// Runs a program that was lowered after those. It leaves no trace unless it finishes and defines something.
    pub fn run(
        &mut self,
        program: &Program<Count>,
        inputs: &Inputs,
        output: &mut dyn Write,
    ) -> Result<Result<(), Fault>, Diagnostic> {
        let (loaded, earlier) = (Loaded::new(program, self.settings)?, self.globals());
        assert_eq!(program.globals.iter().filter(|global| **global == Global::Earlier).count(), earlier);
        // The program may call any function that an earlier one has left.
        let frames = self.kept.iter().map(|kept| kept.code.largest_frame);
        let code = Code { largest_frame: frames.fold(loaded.code.largest_frame, usize::max), ..loaded.code };
        self.machine.start_printing_afresh();
        let finished = with_initials(program, inputs, |globals| {
            self.machine.add_globals(&globals[earlier..])?;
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
}

/// Machine code in memory.
struct Loaded {
    code: Code,
    _module: Freed,
}

/// Cranelift leaks a module unless it is told that nothing points into it.
struct Freed(Option<JITModule>);

impl Drop for Freed {
    fn drop(&mut self) {
        // SAFETY: each `Loaded` is dropped after the last use of its code and of its static closures.
        self.0.take().into_iter().for_each(|module| unsafe { module.free_memory() });
    }
}

impl Loaded {
    fn new(program: &Program<Count>, settings: Settings) -> Result<Loaded, Diagnostic> {
        let isas = Target::new(None, Processor::Native)?.isas(Placement::InMemory)?;
        let mut builder = JITBuilder::with_isa(isas[0].clone(), default_libcall_names());
        builder.symbols(Routine::ALL.iter().map(|routine| (routine.symbol(), routine.address())));
        // One arena keeps the functions within reach of each other's 32-bit calls.
        let size = |function: &crate::compiler::anf::Function<Count>| {
            let operands = function.body.all_uses().count() + function.parameters.len();
            4096 + 512 * (function.body.size() + operands)
        };
        let bytes = program.functions.values().map(size).sum::<usize>().saturating_add(1 << 18).min(1 << 31);
        builder.memory_provider(Box::new(ArenaMemoryProvider::new_with_size(bytes).map_err(refused)?));

        let mut freed = Freed(None);
        let module = freed.0.insert(JITModule::new(builder));
        let site = |span: Span| Site(u64::from(span.start) << 32 | u64::from(span.end));
        let (start, largest_frame) =
            define(module, program, &Environment { settings, isas, site: &site }, None)?;
        module.finalize_definitions().map_err(refused)?;
        // SAFETY: `Symbol::Start` has this signature.
        let entry = unsafe {
            std::mem::transmute::<*const u8, unsafe extern "C" fn(*mut Context)>(
                module.get_finalized_function(start),
            )
        };
        Ok(Loaded { code: Code { entry, largest_frame }, _module: freed })
    }
}

fn with_initials<T>(program: &Program<Count>, inputs: &Inputs, work: impl FnOnce(&[Initial]) -> T) -> T {
    let literals: Vec<Option<&Literal>> = program.initial_values(inputs).collect();
    let digits = |literal: &Option<&Literal>| {
        if let Some(Literal::Num(number)) = literal { number.to_string() } else { String::new() }
    };
    let digits: Vec<String> = literals.iter().map(digits).collect();
    let initials = literals.iter().zip(&digits).map(|(literal, digits)| match literal {
        Some(Literal::Num(_)) => Initial::Number(digits),
        Some(Literal::Str(text)) => Initial::Text(text),
        Some(Literal::Bool(truth)) => Initial::Bool(*truth),
        None => Initial::Unset,
    });
    work(&initials.collect::<Vec<_>>())
}

fn fault(Stop { reason, site }: Stop) -> Fault {
    let cause = match reason {
        Reason::DivisionByZero => Cause::DivisionByZero,
        Reason::Error => Cause::Error,
        Reason::Stack => Cause::Stack,
        Reason::Memory => Cause::Memory,
        Reason::Output => Cause::Output,
        Reason::Interrupted => Cause::Interrupted,
        Reason::Overflow => unreachable!("the general version takes numbers of any size"),
    };
    Fault { cause, span: Span { start: (site.0 >> 32) as u32, end: site.0 as u32 } }
}

impl<W: Write> Output for W {
    fn write(&mut self, bytes: &[u8]) -> Option<()> {
        self.write_all(bytes).ok()
    }
}
