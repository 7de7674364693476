//! The loop that compiles a version of a program: each symbol is translated, given to Cranelift, and put into
//! the module. Translating one may mention others, which then get their turn.

use cranelift_codegen::ir::Function;
use cranelift_codegen::verify_function;
use cranelift_frontend::FunctionBuilderContext;
use cranelift_module::{FuncId, Module, ModuleReloc};

use super::batch::Batch;
use super::listing::Listing;
use super::unit::{Platform, Symbol, Unit};
use super::{Verification, refused, translate};
use crate::compiler::anf::{Count, Program};
use crate::language::source::{Diagnostic, Status};
use crate::runtime::layout::WORD;

/// Functions start at multiples of the bytes that a processor fetches at once.
const ALIGNMENT: u64 = 32;

/// Compiles a version into the module. Gives its `Start`, and the bytes of its largest frame.
pub fn define(
    module: &mut dyn Module,
    program: &Program<Count>,
    platform: &Platform,
    mut listing: Option<&mut Listing>,
) -> Result<(FuncId, usize), Diagnostic> {
    let mut unit = Unit::new(module, program, platform);
    let start = unit.declare(Symbol::Start);
    let (mut scratch, mut largest_frame) = (FunctionBuilderContext::new(), 0);
    while !unit.pending.is_empty() {
        let mut batch = Batch::new();
        while !batch.is_full()
            && let Some((symbol, id)) = unit.pending.pop_front()
        {
            let mut function = Function::new();
            function.signature = unit.signature(symbol);
            translate::symbol(&mut unit, symbol, &mut function, &mut scratch);
            let isa = &*platform.isas[unit.effort(symbol) as usize];
            if let Some(listing) = &mut listing {
                listing.add_clif(&unit.name(symbol), &function, unit.module, &unit.spans);
            }
            if platform.settings.verification == Verification::Performed {
                verify_function(&function, isa).map_err(|errors| {
                    let message =
                        format!("a bug in the compiler: Cranelift's verifier rejects {}", unit.name(symbol));
                    Diagnostic::new(Status::Difference, message).help(errors.to_string())
                })?;
            }
            batch.add((symbol, id), function, isa);
        }
        for ((symbol, id), function, compiled) in batch.compile() {
            let compiled = compiled.map_err(refused)?;
            let code = &compiled.buffer;
            let relocation = |relocation| ModuleReloc::from_mach_reloc(relocation, &function, id);
            let relocations: Vec<ModuleReloc> = code.relocs().iter().map(relocation).collect();
            unit.module.define_function_bytes(id, ALIGNMENT, code.data(), &relocations).map_err(refused)?;
            let frame = code.frame_layout().map_or(0, |layout| layout.frame_to_fp_offset as usize);
            largest_frame = largest_frame.max(frame + function.signature.params.len() * WORD);
            if let Some(listing) = &mut listing {
                listing.add_assembly(&unit.name(symbol), &compiled, &relocations, unit.module, &unit.spans);
            }
        }
    }
    Ok((start, largest_frame))
}
