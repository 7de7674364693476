//! One version of a program as it is put into a Cranelift module: its symbols, their names and their data. A symbol
//! is declared when code first mentions it, so only what can be reached is compiled.

use std::collections::VecDeque;

use cranelift_codegen::ir::{AbiParam, Signature, types};
use cranelift_codegen::isa::{CallConv, OwnedTargetIsa};
use cranelift_module::{DataDescription, DataId, FuncId, Linkage, Module};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Settings;
use super::pieces::Piece;
use crate::compiler::anf::{Callee, Count, FunctionId, Numbers, Program, Threshold};
use crate::language::source::Span;
use crate::runtime::layout::{ENTRIES, STATIC_CLOSURE};
use crate::runtime::machine::Site;
use crate::runtime::routines::Routine;

pub const WORD: usize = 8;

/// A piece of code. A closure or thunk is passed to its own code, as the last argument.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// What the runtime calls: it sets the context's register, and calls `main`.
    Start,
    Function(FunctionId),
    /// Takes the remaining arguments of a closure that has captured this many.
    ClosureEntry(FunctionId, usize),
    ThunkEntry(FunctionId),
    /// One of [`Unit::pieces`].
    Piece(usize),
    /// Takes this many arguments, too few for the closure.
    TooFew(usize),
    /// Takes more arguments than the closure waits for.
    TooMany {
        wanted: usize,
        given: usize,
    },
    Force,
    Routine(Routine),
    /// Calls a routine and preserves every register, so that a rare call costs the code around it nothing.
    Preserving(Routine),
}

/// What stays the same for a whole module.
pub struct Environment<'a> {
    pub settings: Settings,
    /// One for each `Effort`.
    pub isas: [OwnedTargetIsa; 3],
    pub site: &'a dyn Fn(Span) -> Site,
}

pub struct Unit<'a> {
    pub module: &'a mut dyn Module,
    pub program: &'a Program<Count>,
    pub environment: &'a Environment<'a>,
    /// The span of each of Cranelift's source locations.
    pub spans: Vec<Span>,
    pub pieces: Vec<Piece<'a>>,
    pub called_directly: FxHashSet<FunctionId>,
    /// The fewest values that a closure of each function is made with.
    pub fewest_captured: FxHashMap<FunctionId, usize>,
    /// The most arguments that any unknown call passes.
    widest_call: usize,
    declared: FxHashMap<Symbol, FuncId>,
    pub pending: VecDeque<(Symbol, FuncId)>,
    entry_tables: FxHashMap<FunctionId, DataId>,
    static_closures: FxHashMap<FunctionId, DataId>,
    surplus_arguments: FxHashMap<FunctionId, DataId>,
}

/// Every argument and result is a word.
pub fn signature(parameters: usize, results: usize, call_conv: CallConv) -> Signature {
    let words = |count: usize| vec![AbiParam::new(types::I64); count];
    Signature { params: words(parameters), returns: words(results), call_conv }
}

impl<'a> Unit<'a> {
    pub fn new(
        module: &'a mut dyn Module,
        program: &'a Program<Count>,
        environment: &'a Environment,
    ) -> Unit<'a> {
        let calls = program.functions.values().flat_map(|function| function.body.all_calls());
        let unknown_calls = calls.filter(|call| matches!(call.callee, Callee::Unknown(_)));
        let widest_call = match environment.settings.interrupt {
            // At the prompt, a later entry may call a closure in any way.
            Some(_) => ENTRIES,
            None => unknown_calls.map(|call| call.arguments.len()).max().unwrap_or(0),
        };
        let (spans, pieces, declared, pending, entry_tables, static_closures, surplus_arguments) =
            Default::default();
        Unit {
            module,
            program,
            environment,
            spans,
            pieces,
            called_directly: program.called_directly(),
            fewest_captured: program.fewest_captured(),
            widest_call,
            declared,
            pending,
            entry_tables,
            static_closures,
            surplus_arguments,
        }
    }

    pub fn declare(&mut self, symbol: Symbol) -> FuncId {
        if let Some(id) = self.declared.get(&symbol) {
            return *id;
        }
        let linkage = if let Symbol::Routine(_) = symbol { Linkage::Import } else { Linkage::Local };
        let declared = self.module.declare_function(&self.name(symbol), linkage, &self.signature(symbol));
        let id = declared.expect("each symbol has a name of its own");
        self.declared.insert(symbol, id);
        self.pending.extend((linkage == Linkage::Local).then_some((symbol, id)));
        id
    }

    /// Each name has a dot, so none is the C library's, whatever the program calls its functions.
    pub fn name(&self, symbol: Symbol) -> String {
        let name = match symbol {
            Symbol::Routine(routine) => return routine.symbol().into(),
            Symbol::Start => "start".into(),
            Symbol::Function(id) => self.function_name(id),
            Symbol::ClosureEntry(id, captured) => format!("{}.closure{captured}", self.function_name(id)),
            Symbol::ThunkEntry(id) => format!("{}.thunk", self.function_name(id)),
            Symbol::Piece(index) => format!("piece_{index}"),
            Symbol::TooFew(given) => format!("too_few_{given}"),
            Symbol::TooMany { wanted, given } => format!("too_many_{given}_for_{wanted}"),
            Symbol::Force => "force".into(),
            Symbol::Preserving(routine) => routine.symbol().replace("bigstep", "preserving"),
        };
        self.in_version(&name)
    }

    fn in_version(&self, name: &str) -> String {
        format!("{}.{name}", if self.program.numbers == Numbers::Small { "small" } else { "general" })
    }

    fn function_name(&self, id: FunctionId) -> String {
        self.program
            .names
            .of_function(id)
            .replace(|letter: char| !letter.is_alphanumeric() && letter != '.', "_")
    }

    pub fn signature(&self, symbol: Symbol) -> Signature {
        let of_c = self.module.isa().default_call_conv();
        let function = |id: FunctionId| &self.program.functions[&id];
        match symbol {
            Symbol::Start => signature(1, 0, of_c),
            Symbol::Function(id) => {
                signature(self.direct_arguments(id), function(id).results, CallConv::Tail)
            }
            Symbol::ClosureEntry(id, captured) => {
                signature(function(id).parameters.len() - captured + 1, 1, CallConv::Tail)
            }
            Symbol::Piece(_) | Symbol::ThunkEntry(_) | Symbol::Force => signature(1, 1, CallConv::Tail),
            Symbol::TooFew(given) | Symbol::TooMany { given, .. } => signature(given + 1, 1, CallConv::Tail),
            Symbol::Routine(routine) => signature(1 + routine.signature().0, routine.signature().1, of_c),
            Symbol::Preserving(routine) => signature(routine.signature().0, 0, CallConv::PreserveAll),
        }
    }

    /// The offset of a closure's entries in its function's table.
    pub fn row(&self, function: FunctionId, captured: usize) -> usize {
        (captured - self.fewest_captured[&function]) * ENTRIES * WORD
    }

    /// The code of a function's closures: a row for each number of captured values, and in it an entry for
    /// each number of arguments. So an unknown call never has to compare the two.
    pub fn entry_table(&mut self, function: FunctionId) -> DataId {
        if let Some(table) = self.entry_tables.get(&function) {
            return *table;
        }
        let parameters = self.program.functions[&function].parameters.len();
        let mut data = DataDescription::new();
        data.define(vec![0; self.row(function, parameters)].into());
        for captured in self.fewest_captured[&function]..parameters {
            let wanted = parameters - captured;
            for given in 1..=self.widest_call {
                let entry = self.declare(match given {
                    _ if given < wanted => Symbol::TooFew(given),
                    _ if given > wanted => Symbol::TooMany { wanted, given },
                    // With nothing captured there is nothing to unpack, and the closure, which is passed last
                    // and in a register, can be ignored.
                    _ if captured == 0 => Symbol::Function(function),
                    _ => Symbol::ClosureEntry(function, captured),
                });
                let entry = self.module.declare_func_in_data(entry, &mut data);
                data.write_function_addr((self.row(function, captured) + (given - 1) * WORD) as u32, entry);
            }
        }
        let table = self.define_data(function, "entries", data);
        *self.entry_tables.entry(function).or_insert(table)
    }

    /// The closure of a function that captures nothing.
    pub fn static_closure(&mut self, function: FunctionId) -> DataId {
        if let Some(closure) = self.static_closures.get(&function) {
            return *closure;
        }
        let mut data = DataDescription::new();
        data.define([STATIC_CLOSURE, 0].map(usize::to_le_bytes).concat().into());
        let table = self.entry_table(function);
        let table = self.module.declare_data_in_data(table, &mut data);
        data.write_data_addr(WORD as u32, table, 0);
        let closure = self.define_data(function, "closure", data);
        *self.static_closures.entry(function).or_insert(closure)
    }

    /// How many of a function's arguments a call passes. The rest are its surplus.
    pub fn direct_arguments(&self, function: FunctionId) -> usize {
        self.program.functions[&function].parameters.len().min(self.program.thresholds[Threshold::Arguments])
    }

    /// Where a caller leaves a function's surplus arguments. The function takes them out before all else, so one
    /// place serves for every call.
    pub fn surplus_arguments(&mut self, function: FunctionId) -> DataId {
        if let Some(place) = self.surplus_arguments.get(&function) {
            return *place;
        }
        let mut data = DataDescription::new();
        let surplus = self.program.functions[&function].parameters.len() - self.direct_arguments(function);
        data.define(vec![0; surplus * WORD].into());
        let place = self.define_data(function, "arguments", data);
        *self.surplus_arguments.entry(function).or_insert(place)
    }

    /// The data is writable, since some linkers refuse addresses in data that is not.
    fn define_data(&mut self, function: FunctionId, suffix: &str, mut data: DataDescription) -> DataId {
        data.set_align(WORD as u64);
        let name = self.in_version(&format!("{}.{suffix}", self.function_name(function)));
        let id = self.module.declare_data(&name, Linkage::Local, true, false).expect("the name is its own");
        self.module.define_data(id, &data).expect("room has been set aside for it");
        id
    }
}
