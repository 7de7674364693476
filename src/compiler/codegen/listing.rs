//! Cranelift IR and machine code as text, each line with the span of source that it came from.

use std::ops::Range;

use cranelift_codegen::CompiledCode;
use cranelift_codegen::ir::Function;
use cranelift_module::{DataId, FuncId, Module, ModuleReloc, ModuleRelocTarget};

use super::disassemble::{Instruction, disassemble};
use crate::compiler::anf::Line;
use crate::language::source::Span;

#[derive(Clone, Debug, Default)]
pub struct Listing {
    /// Before Cranelift's own optimisations.
    pub clif: Vec<Line>,
    /// Disassembled from the bytes that would run.
    pub assembly: Vec<Line>,
}

impl Listing {
    pub(super) fn add_clif(&mut self, name: &str, function: &Function, module: &dyn Module, spans: &[Span]) {
        self.clif.push((format!("; {name}"), Span::NOWHERE));
        for line in function.display().to_string().lines() {
            // Cranelift starts a line with its source location, as in `@001f`, and calls symbols `u0:7`.
            let located = line.strip_prefix('@').and_then(|line| line.split_once(' '));
            let span = located.and_then(|(number, _)| spans.get(usize::from_str_radix(number, 16).ok()?));
            let text = located.map_or(line, |(_, text)| text).trim();
            let symbol = text.split(' ').find_map(|word| word.strip_prefix("u0:")?.parse().ok());
            let comment =
                symbol.map(|index| format!("  ; {}", name_of(&ModuleRelocTarget::user(0, index), module)));
            let is_heading =
                ["function", "block", "}"].iter().any(|start| text.starts_with(start)) || text.is_empty();
            let indent = if is_heading { "" } else { "    " };
            self.clif.push((
                format!("{indent}{text}{}", comment.unwrap_or_default()),
                span.copied().unwrap_or_default(),
            ));
        }
        self.clif.push(Line::default());
    }

    pub(super) fn add_assembly(
        &mut self,
        name: &str,
        compiled: &CompiledCode,
        relocations: &[ModuleReloc],
        module: &dyn Module,
        spans: &[Span],
    ) {
        let code = &compiled.buffer;
        let instructions = disassemble(code.data(), &compiled.bb_starts, module.isa().triple().architecture);
        let mut locations = code.get_srclocs_sorted().iter().peekable();
        let mut relocations = relocations.iter().peekable();
        self.assembly.push((format!("{name}:"), Span::NOWHERE));
        for Instruction { bytes: Range { start, end }, mnemonic, operands } in instructions {
            while locations.next_if(|location| location.end <= start).is_some() {}
            let location = locations.peek().filter(|location| location.start <= start);
            let span = location.and_then(|location| spans.get(location.loc.bits() as usize));
            let operands = match relocations.next_if(|relocation| relocation.offset < end) {
                // The linker has yet to fill in the address.
                Some(relocation) if operands.starts_with(char::is_numeric) => {
                    name_of(&relocation.name, module)
                }
                Some(relocation) => format!("{operands}  ; {}", name_of(&relocation.name, module)),
                None => operands,
            };
            let text = format!("{start:6x}:  {mnemonic:7} {operands}");
            self.assembly.push((text.trim_end().to_owned(), span.copied().unwrap_or_default()));
        }
        self.assembly.push(Line::default());
    }
}

fn name_of(target: &ModuleRelocTarget, module: &dyn Module) -> String {
    let declarations = module.declarations();
    let name = match target {
        ModuleRelocTarget::User { namespace: 0, .. } => {
            &declarations.get_function_decl(FuncId::from_name(target)).name
        }
        ModuleRelocTarget::User { .. } => &declarations.get_data_decl(DataId::from_name(target)).name,
        _ => &None,
    };
    name.clone().unwrap_or_else(|| target.to_string())
}
