//! One version of a program as it is put into a Cranelift module: its symbols, their names and their data. A symbol
//! is declared when code first mentions it, so only what can be reached is compiled.

use std::collections::VecDeque;

use cranelift_codegen::ir::{AbiParam, Signature, types};
use cranelift_codegen::isa::{CallConv, OwnedTargetIsa};
use cranelift_module::{DataDescription, DataId, FuncId, Linkage, Module};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Effort, Settings};
use crate::compiler::anf::{Count, FunctionId, Numbers, Program, Threshold};
use crate::language::source::Span;
use crate::runtime::contract::Site;
use crate::runtime::layout::{ENTRIES, STATIC_CLOSURE, WORD, word};
use crate::runtime::routines::Routine;

/// A piece of code. A closure or thunk is passed to its own code, as the last argument.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// What the runtime calls: it sets the context's register, and calls `main`.
    Start,
    Function(FunctionId),
    /// Takes the remaining arguments of a closure that has captured this many.
    ClosureEntry(FunctionId, usize),
    ThunkEntry(FunctionId),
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
pub struct Platform<'a> {
    pub settings: Settings,
    /// Cranelift's back end, set up once for each `Effort`.
    pub isas: [OwnedTargetIsa; 3],
    pub site: &'a dyn Fn(Span) -> Site,
}

pub struct Unit<'a> {
    pub module: &'a mut dyn Module,
    pub program: &'a Program<Count>,
    pub platform: &'a Platform<'a>,
    /// The span of each of Cranelift's source locations.
    pub spans: Vec<Span>,
    pub called_directly: FxHashSet<FunctionId>,
    /// The functions whose only calls are loops. One that forces a thunk checks the stack itself.
    pub calling_no_other: FxHashSet<FunctionId>,
    /// The fewest values that a closure of each function is made with.
    pub fewest_captured: FxHashMap<FunctionId, usize>,
    declared: FxHashMap<Symbol, FuncId>,
    pub pending: VecDeque<(Symbol, FuncId)>,
    data: FxHashMap<(FunctionId, Datum), DataId>,
}

/// A piece of data that belongs to a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Datum {
    /// The code of its closures: a row for each number of captured values, and in it an entry for each number of
    /// arguments. So an unknown call never has to compare the two.
    Entries,
    /// The function's static closure, if it captures nothing.
    Closure,
    /// Where a caller leaves its surplus arguments.
    Surplus,
}

/// Every argument and result is a word.
pub fn signature(parameters: usize, results: usize, call_conv: CallConv) -> Signature {
    let words = |count: usize| vec![AbiParam::new(types::I64); count];
    Signature { params: words(parameters), returns: words(results), call_conv }
}

impl<'a> Unit<'a> {
    pub fn new(module: &'a mut dyn Module, program: &'a Program<Count>, platform: &'a Platform) -> Unit<'a> {
        Unit {
            module,
            program,
            platform,
            spans: Vec::new(),
            called_directly: program.called_directly(),
            calling_no_other: program.calling_no_other(),
            fewest_captured: program.fewest_captured(),
            declared: FxHashMap::default(),
            pending: VecDeque::new(),
            data: FxHashMap::default(),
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
        if linkage == Linkage::Local {
            self.pending.push_back((symbol, id));
        }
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
            Symbol::ThunkEntry(_) | Symbol::Force => signature(1, 1, CallConv::Tail),
            Symbol::TooFew(given) | Symbol::TooMany { given, .. } => signature(given + 1, 1, CallConv::Tail),
            Symbol::Routine(routine) => signature(1 + routine.signature().0, routine.signature().1, of_c),
            Symbol::Preserving(_) => signature(0, 0, CallConv::PreserveAll),
        }
    }

    /// How hard Cranelift should work on a symbol.
    pub fn effort(&self, symbol: Symbol) -> Effort {
        let (Symbol::Function(id) | Symbol::ClosureEntry(id, _) | Symbol::ThunkEntry(id)) = symbol else {
            // The helpers are few and short, so less effort would save no time.
            return Effort::Quick;
        };
        let function = &self.program.functions[&id];
        if function.body.size() > self.program.thresholds[Threshold::Split] {
            // The function could not be split further, as it takes or passes a great many values at once.
            Effort::Least
        } else if function.parameters.is_empty() {
            // `main`, a thunk that captures nothing, or a piece of a huge function: not worth Cranelift's time.
            self.platform.settings.effort.min(Effort::Quick)
        } else {
            self.platform.settings.effort
        }
    }

    /// How many of a function's arguments a call passes. The rest are its surplus.
    pub fn direct_arguments(&self, function: FunctionId) -> usize {
        self.program.functions[&function].parameters.len().min(self.program.thresholds[Threshold::Arguments])
    }

    /// The offset of a closure's entries in its function's table.
    pub fn row(&self, function: FunctionId, captured: usize) -> usize {
        (captured - self.fewest_captured[&function]) * ENTRIES * WORD
    }

    pub fn datum(&mut self, function: FunctionId, datum: Datum) -> DataId {
        if let Some(id) = self.data.get(&(function, datum)) {
            return *id;
        }
        let parameters = self.program.functions[&function].parameters.len();
        let mut data = DataDescription::new();
        data.set_align(WORD as u64);
        match datum {
            Datum::Entries => self.write_entries(function, parameters, &mut data),
            Datum::Closure => {
                data.define([STATIC_CLOSURE, 0].map(u64::to_le_bytes).concat().into());
                let entries = self.datum(function, Datum::Entries);
                let entries = self.module.declare_data_in_data(entries, &mut data);
                data.write_data_addr((word::CODE * WORD) as u32, entries, 0);
            }
            Datum::Surplus => {
                data.define(vec![0; (parameters - self.direct_arguments(function)) * WORD].into())
            }
        }
        // The data is writable, since some linkers refuse addresses in read-only data.
        let name = self.in_version(&format!("{}.{datum:?}", self.function_name(function)));
        let id = self.module.declare_data(&name, Linkage::Local, true, false).expect("the name is its own");
        self.module.define_data(id, &data).expect("room has been set aside for it");
        self.data.insert((function, datum), id);
        id
    }

    fn write_entries(&mut self, function: FunctionId, parameters: usize, data: &mut DataDescription) {
        data.define(vec![0; self.row(function, parameters)].into());
        for captured in self.fewest_captured[&function]..parameters {
            let wanted = parameters - captured;
            for given in 1..=ENTRIES {
                let entry = self.declare(match given {
                    _ if given < wanted => Symbol::TooFew(given),
                    _ if given > wanted => Symbol::TooMany { wanted, given },
                    // With nothing captured there is nothing to unpack, and the closure, which is passed last
                    // and in a register, can be ignored.
                    _ if captured == 0 => Symbol::Function(function),
                    _ => Symbol::ClosureEntry(function, captured),
                });
                let entry = self.module.declare_func_in_data(entry, data);
                data.write_function_addr((self.row(function, captured) + (given - 1) * WORD) as u32, entry);
            }
        }
    }
}
