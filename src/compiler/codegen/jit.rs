//! The JIT: compiles into this process's memory, and enters the code.

use cranelift_jit::{ArenaMemoryProvider, JITBuilder, JITModule};
use cranelift_module::default_libcall_names;

use super::define::define;
use super::target::{Placement, Processor, Target};
use super::unit::Platform;
use super::{Settings, Versions, refused};
use crate::compiler::anf::{Count, Program, Step};
use crate::language::abt::Literal;
use crate::language::console::Console;
use crate::language::inputs::Inputs;
use crate::language::limits::{Cause, Fault, Limits};
use crate::language::source::{Diagnostic, Span};
use crate::runtime::contract::{Reason, Site};
use crate::runtime::machine::{Code, Context, Initial, Machine, Stop};
use crate::runtime::routines::Routine;
use crate::runtime::streams;

/// How a run ended. After a clean one, the number of objects that were still live, which should be 0.
pub type Finish = Result<usize, Fault>;

/// Compiles and runs a program. Its general version is compiled only if it turns out to be needed.
pub fn run(
    versions: &Versions,
    settings: Settings,
    inputs: &Inputs,
    limits: Limits,
    console: &mut dyn Console,
) -> Result<Finish, Diagnostic> {
    let small = versions.small.as_ref().map(|small| Loaded::new(small, settings)).transpose()?;
    let mut general = None;
    let compile_general = || {
        let loaded = general.insert(Loaded::new(&versions.general, settings));
        loaded.as_ref().ok().map(|loaded| loaded.code)
    };
    let small_code = small.as_ref().map(|loaded| loaded.code);
    let finished = with_initials(versions.general.initial_values(inputs), |globals| {
        let mut machine = Machine::new(limits.stack, limits.memory, settings.allocation)?;
        // SAFETY: both versions have these globals and this allocation, and their modules outlive the machine.
        unsafe { machine.run_versions(globals, small_code, compile_general, &mut &mut *console)? };
        machine.release_globals(0);
        Ok(machine.live_objects())
    });
    general.transpose()?;
    Ok(finished.map_err(fault))
}

/// Machine code in memory.
pub struct Loaded {
    pub code: Code,
    _module: Freed,
}

/// Cranelift leaks a module unless it is told that nothing points into it.
struct Freed(Option<JITModule>);

impl Drop for Freed {
    fn drop(&mut self) {
        if let Some(module) = self.0.take() {
            // SAFETY: each `Loaded` is dropped after the last use of its code and of its static closures.
            unsafe { module.free_memory() };
        }
    }
}

impl Loaded {
    pub fn new(program: &Program<Count>, settings: Settings) -> Result<Loaded, Diagnostic> {
        let isas = Target::new(None, Processor::Native)?.isas(Placement::InMemory)?;
        let mut builder = JITBuilder::with_isa(isas[0].clone(), default_libcall_names());
        builder.symbols(Routine::ALL.iter().map(|routine| (routine.symbol(), routine.address())));
        // One arena keeps the functions within reach of each other's 32-bit calls.
        let bytes = bytes_to_reserve(program);
        builder.memory_provider(Box::new(ArenaMemoryProvider::new_with_size(bytes).map_err(refused)?));

        let mut freed = Freed(None);
        let module = freed.0.insert(JITModule::new(builder));
        // A site is the two ends of a span, and `fault` takes it apart again.
        let site = |span: Span| Site(u64::from(span.start) << 32 | u64::from(span.end));
        let (start, largest_frame) =
            define(module, program, &Platform { settings, isas, site: &site }, None)?;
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

/// An upper bound on the bytes of a program's code and data. This is address space, and costs memory only where it is
/// used.
fn bytes_to_reserve(program: &Program<Count>) -> usize {
    const SHARED_CODE: usize = 1 << 18;
    const PER_FUNCTION: usize = 4096;
    const PER_STEP_OR_OPERAND: usize = 512;
    const REACH_OF_A_CALL: usize = 1 << 31;
    let mut bytes = SHARED_CODE;
    for function in program.functions.values() {
        let opened = function.body.all_steps().map(|step| match step {
            Step::Count(Count::Open { fields, .. }) => fields.len(),
            _ => 0,
        });
        let operands = function.body.all_uses().count() + function.parameters.len() + opened.sum::<usize>();
        bytes += PER_FUNCTION + PER_STEP_OR_OPERAND * (function.body.size() + operands);
    }
    bytes.min(REACH_OF_A_CALL)
}

/// Does `work` with what some globals hold at the start, which is these literals or nothing.
pub fn with_initials<'a, T>(
    literals: impl Iterator<Item = Option<&'a Literal>>,
    work: impl FnOnce(&[Initial]) -> T,
) -> T {
    let literals = Vec::from_iter(literals);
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

pub fn fault(Stop { reason, site, item, remark }: Stop) -> Fault {
    let cause = match reason {
        Reason::DivisionByZero => Cause::DivisionByZero,
        Reason::Error => Cause::Error,
        Reason::Stack => Cause::Stack,
        Reason::Memory => Cause::Memory,
        Reason::Output => Cause::Output,
        Reason::Input => Cause::Input,
        Reason::Interrupted => Cause::Interrupted,
        Reason::StartAgain => unreachable!("the general version takes numbers of any size"),
    };
    let [span, item] = [site, item].map(|site| Span { start: (site.0 >> 32) as u32, end: site.0 as u32 });
    Fault { cause, span, item, remark: remark.map(Into::into) }
}

impl<C: Console> streams::Console for C {
    fn write(&mut self, bytes: &[u8]) -> Option<()> {
        self.write_all(bytes).ok()
    }

    fn flush(&mut self) -> Option<()> {
        std::io::Write::flush(self).ok()
    }

    fn begin_value(&mut self) {
        Console::begin_value(self);
    }

    fn write_error(&mut self, bytes: &[u8]) {
        Console::write_error(self, bytes);
    }

    fn read_line(&mut self, line: &mut Vec<u8>, most: usize) -> Option<()> {
        Console::read_line(self, line, most).ok()
    }
}
