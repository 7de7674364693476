//! Machine code goes in, and its instructions come out as text: x86-64 in Intel's syntax, or AArch64.

use std::ops::Range;

use iced_x86::{DecoderOptions, Formatter, IntelFormatter, Mnemonic};
use target_lexicon::Architecture;
use yaxpeax_arch::{Decoder, U8Reader};
use yaxpeax_arm::armv8::a64::{InstDecoder, Opcode, Operand};

/// The size of an entry in a jump table, and of an AArch64 instruction.
const FOUR_BYTES: u32 = 4;

pub struct Instruction {
    pub bytes: Range<u32>,
    pub mnemonic: String,
    /// The target of a jump is its offset in the code.
    pub operands: String,
}

/// What an instruction points at in its own function, by where that starts.
enum Data {
    /// A jump table lies among the instructions, and extends to the start of the next block.
    JumpTable(u32),
    /// Large numbers lie after the last instruction and some zeros.
    Constant(u32),
}

/// `blocks` are the offsets at which the basic blocks start.
pub fn disassemble(code: &[u8], blocks: &[u32], architecture: Architecture) -> Vec<Instruction> {
    let mut formatter = intel_formatter();
    let (mut instructions, mut start) = (Vec::new(), 0);
    let (mut table, mut constants) = (0..0, code.len());
    let is_padding = |bytes: &[u8]| bytes.iter().all(|&byte| byte == 0);
    while let Some(rest) = code.get(start as usize..constants).filter(|rest| !is_padding(rest)) {
        let (instruction, data) = match rest.first_chunk() {
            Some(&entry) if table.contains(&start) => (table_entry(entry, start, table.start), None),
            _ if architecture == Architecture::X86_64 => x86(rest, start, &mut formatter),
            Some(&word) => aarch64(word, start),
            None => break,
        };
        match data {
            Some(Data::JumpTable(first)) => {
                table = first..blocks.iter().copied().find(|&block| block > first).unwrap_or(u32::MAX);
            }
            Some(Data::Constant(first)) => constants = constants.min(first as usize),
            None => {}
        }
        start = instruction.bytes.end;
        instructions.push(instruction);
    }
    let starts = (constants as u32..).step_by(size_of::<u64>());
    instructions.extend(code[constants..].as_chunks().0.iter().copied().zip(starts).map(constant));
    instructions
}

fn constant((word, start): ([u8; 8], u32)) -> Instruction {
    let operands = format!("{:#x}", u64::from_le_bytes(word));
    Instruction { bytes: start..start + word.len() as u32, mnemonic: ".quad".to_owned(), operands }
}

/// An entry is the distance from the start of its `table` to its target.
fn table_entry(entry: [u8; 4], start: u32, table: u32) -> Instruction {
    let target = table.wrapping_add(u32::from_le_bytes(entry));
    let operands = format!("{target:#x} - {table:#x}");
    Instruction { bytes: start..start + FOUR_BYTES, mnemonic: ".long".to_owned(), operands }
}

fn intel_formatter() -> IntelFormatter {
    let mut formatter = IntelFormatter::new();
    let options = formatter.options_mut();
    options.set_hex_prefix("0x");
    options.set_hex_suffix("");
    options.set_uppercase_hex(false);
    options.set_branch_leading_zeros(false);
    options.set_show_branch_size(false);
    options.set_signed_immediate_operands(true);
    options.set_rip_relative_addresses(true);
    options.set_space_after_operand_separator(true);
    options.set_space_between_memory_add_operators(true);
    formatter
}

fn x86(code: &[u8], start: u32, formatter: &mut IntelFormatter) -> (Instruction, Option<Data>) {
    const LONG_MODE: u32 = 64;
    let decoded = iced_x86::Decoder::with_ip(LONG_MODE, code, start.into(), DecoderOptions::NONE).decode();
    let (mut mnemonic, mut operands) = (String::new(), String::new());
    formatter.format_mnemonic(&decoded, &mut mnemonic);
    formatter.format_all_operands(&decoded, &mut operands);
    // Nearly every operand is a word, so its size is not printed.
    let operands = operands.replace("qword ptr ", "");
    let (end, address) = (decoded.next_ip32(), decoded.memory_displacement32());
    let data = match decoded.mnemonic() {
        // An address that the linker has yet to fill in seems to be that of the next instruction.
        _ if !decoded.is_ip_rel_memory_operand() || address <= end => None,
        Mnemonic::Lea => Some(Data::JumpTable(address)),
        _ => Some(Data::Constant(address)),
    };
    (Instruction { bytes: start..end, mnemonic, operands }, data)
}

fn aarch64(word: [u8; 4], start: u32) -> (Instruction, Option<Data>) {
    let (mut text, mut table) = (format!(".long {:#x}", u32::from_le_bytes(word)), None);
    if let Ok(decoded) = InstDecoder::default().decode(&mut U8Reader::new(&word)) {
        text = decoded.to_string();
        for operand in decoded.operands {
            let Operand::PCOffset(distance) = operand else { continue };
            // The address of a page is one that the linker fills in.
            let target = if decoded.opcode == Opcode::ADRP { 0 } else { start.wrapping_add(distance as u32) };
            text = text.replace(&operand.to_string(), &format!("{target:#x}"));
            table = (decoded.opcode == Opcode::ADR).then_some(Data::JumpTable(target));
        }
    }
    let (mnemonic, operands) = text.split_once(' ').unwrap_or((&text, ""));
    let bytes = start..start + FOUR_BYTES;
    (Instruction { bytes, mnemonic: mnemonic.to_owned(), operands: operands.to_owned() }, table)
}
