//! The loop that compiles a version of a program: each symbol is translated, given to Cranelift, and put into
//! the module. Translating one may mention others, which then get their turn.

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::{Context, verify_function};
use cranelift_frontend::FunctionBuilderContext;
use cranelift_module::{FuncId, Module, ModuleReloc};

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
    let (mut context, mut scratch) = (Context::new(), FunctionBuilderContext::new());
    let mut largest_frame = 0;
    while let Some((symbol, id)) = unit.pending.pop_front() {
        context.clear();
        context.func.signature = unit.signature(symbol);
        translate::symbol(&mut unit, symbol, &mut context.func, &mut scratch);
        let isa = &platform.isas[unit.effort(symbol) as usize];
        if let Some(listing) = &mut listing {
            listing.add_clif(&unit.name(symbol), &context.func, unit.module, &unit.spans);
        }
        if platform.settings.verification == Verification::Performed {
            verify_function(&context.func, &**isa).map_err(|errors| {
                let message =
                    format!("a bug in the compiler: Cranelift's verifier rejects {}", unit.name(symbol));
                Diagnostic::new(Status::Difference, message).help(errors.to_string())
            })?;
        }
        context
            .compile(&**isa, &mut ControlPlane::default())
            .map_err(|error| refused(format!("{:?}", error.inner)))?;
        let compiled = context.compiled_code().expect("it has just been compiled");
        let code = &compiled.buffer;
        let relocation = |relocation| ModuleReloc::from_mach_reloc(relocation, &context.func, id);
        let relocations: Vec<ModuleReloc> = code.relocs().iter().map(relocation).collect();
        unit.module.define_function_bytes(id, ALIGNMENT, code.data(), &relocations).map_err(refused)?;
        let frame = code.frame_layout().map_or(0, |layout| layout.frame_to_fp_offset as usize);
        largest_frame = largest_frame.max(frame + context.func.signature.params.len() * WORD);
        if let Some(listing) = &mut listing {
            listing.add_assembly(&unit.name(symbol), compiled, &relocations, unit.module, &unit.spans);
        }
    }
    Ok((start, largest_frame))
}
