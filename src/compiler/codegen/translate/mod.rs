//! One function of counted ANF in, one function of Cranelift IR out.
//!
//! ANF is already in SSA form: a variable is a Cranelift value, a join is a block with parameters, and a
//! function's tail call to itself is a jump to its first block.
//!
//! ```text
//! fun f(n)              ⟹     block1(v0):
//!   if n == 0 ...               v1 = icmp eq v0, 0;  brif v1, block2, block3
//!   tail f(m)                   jump block1(v5)
//! ```

mod actions;
mod arithmetic;
mod branches;
mod calls;
mod closures;
mod comparisons;
mod dynamic;
mod memory;
mod reuse;
mod spills;
mod thunks;
mod words;

use std::collections::BTreeMap;
use std::mem;

use cranelift_codegen::ir::{self, Block, FuncRef, InstBuilder, MemFlagsData, SourceLoc, Value, types};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use rustc_hash::{FxHashMap, FxHashSet};

use super::unit::{Symbol, Unit};
use crate::compiler::anf::{
    Atom, Body, Count, Effect, End, FieldAction, Function, FunctionId, Label, Operation, Primitive, Step, Var,
};
use crate::language::abt::{Field, Type};
use crate::language::source::Span;
use crate::runtime::contract::{Reason, offset};
use crate::runtime::layout::{POINTER, WORD, word};
use crate::runtime::packed::LENGTH_MASK;
use crate::runtime::routines::Routine;

/// Translates a symbol into `function`.
pub fn symbol(
    unit: &mut Unit,
    symbol: Symbol,
    function: &mut ir::Function,
    scratch: &mut FunctionBuilderContext,
) {
    let mut translator = Translator {
        unit,
        builder: FunctionBuilder::new(function, scratch),
        values: FxHashMap::default(),
        joins: FxHashMap::default(),
        spares: FxHashMap::default(),
        objects: FxHashSet::default(),
        strings: FxHashSet::default(),
        conditions: FxHashMap::default(),
        callees: FxHashMap::default(),
        stops: BTreeMap::new(),
        top: None,
        span: Span::NOWHERE,
        stack_checked: false,
        is_leaf: true,
    };
    let entry = translator.builder.create_block();
    translator.builder.append_block_params_for_function_params(entry);
    let arguments = translator.enter(entry);
    match symbol {
        Symbol::Start => translator.start(arguments[0]),
        Symbol::Function(id) => {
            let arguments = translator.with_surplus(id, &arguments);
            translator.function(id, &arguments, None);
        }
        Symbol::ClosureEntry(id, captured) => translator.closure_entry(id, captured, &arguments),
        Symbol::ThunkEntry(id) => translator.thunk_entry(id, arguments[0]),
        Symbol::TooFew(_) => translator.too_few(&arguments),
        Symbol::TooMany { wanted, .. } => translator.too_many(wanted, &arguments),
        Symbol::Force => translator.force_thunk(arguments[0]),
        Symbol::Preserving(routine) => translator.preserving(routine),
        Symbol::Routine(_) => unreachable!("the runtime defines it"),
    }
    for ((reason, span), block) in mem::take(&mut translator.stops) {
        translator.at(span);
        translator.enter(block);
        translator.stop(reason);
    }
    translator.builder.seal_all_blocks();
    translator.builder.finalize(translator.unit.module.target_config());
}

struct Translator<'a, 'u> {
    unit: &'a mut Unit<'u>,
    builder: FunctionBuilder<'a>,
    values: FxHashMap<Var, Value>,
    joins: FxHashMap<Label, Block>,
    /// A *spare* is a dead object that `-O1` keeps for reuse. For each that has been taken apart: what its fields still hold.
    spares: FxHashMap<Var, Vec<FieldAction>>,
    /// The values whose types show that they are pointers.
    objects: FxHashSet<Value>,
    /// The values from fields that are declared to be strings.
    strings: FxHashSet<Value>,
    /// For a boolean that was made from a condition: that condition, on which a branch can go directly.
    conditions: FxHashMap<Value, Value>,
    callees: FxHashMap<Symbol, FuncRef>,
    /// The blocks that stop the run, by why and where. They are filled in last.
    stops: BTreeMap<(Reason, Span), Block>,

    /// The function, and the block that its tail calls to itself jump to.
    top: Option<(FunctionId, Block)>,
    /// The source of what is being translated.
    span: Span,
    /// Whether every path to here has checked the stack.
    stack_checked: bool,
    /// Whether the function is a leaf: it makes no call but a tail call.
    is_leaf: bool,
}

impl Translator<'_, '_> {
    /// `spare` is an object for the first step, if that takes one and need not allocate it.
    fn function(&mut self, id: FunctionId, arguments: &[Value], spare: Option<Value>) {
        let Function { parameters, body, span, .. } = &self.unit.program.functions[&id];
        self.at(*span);
        self.is_leaf = body.inner_calls().next().is_none();
        let mut arguments = arguments.to_vec();
        // With arguments past the first thousand, a loop stays a tail call, since Cranelift limits a block's parameters too.
        if self.unit.direct_arguments(id) == parameters.len() && body.tail_calls().any(|call| call.is_to(id))
        {
            let top = self.block(parameters.len());
            self.jump(top, &arguments);
            arguments = self.enter(top);
            self.top = Some((id, top));
        }
        self.bind(parameters, &arguments);
        match spare {
            Some(spare) => {
                self.bind(body.steps[0].bound(), &[spare]);
                self.steps(&body.steps[1..], &body.end);
            }
            None => self.steps(&body.steps, &body.end),
        }
    }

    /// Translates a branch, or the body of a join. A check of the stack in it does not count for the paths beside it.
    fn body(&mut self, body: &Body<Count>) {
        let stack_checked = self.stack_checked;
        self.steps(&body.steps, &body.end);
        self.stack_checked = stack_checked;
    }

    fn steps(&mut self, mut rest: &[Step<Count>], end: &End<Count>) {
        while let Some(step) = rest.split_off_first() {
            let results = match step {
                Step::Let(var, operation, span) => {
                    self.at(*span);
                    vec![self.operation(*var, operation, &mut rest)]
                }
                Step::Call(_, call) => self.call(call),
                Step::Join(label, vars, inner) => {
                    let block = self.block(vars.len());
                    if self.always_fails(rest, end) {
                        self.builder.set_cold_block(block);
                    }
                    self.joins.insert(*label, block);
                    self.body(inner);
                    self.enter(block)
                }
                Step::Do(effect, span) => {
                    self.at(*span);
                    self.effect(effect);
                    Vec::new()
                }
                Step::Count(count) => self.count(count),
            };
            self.bind(step.bound(), &results);
        }
        self.end(end);
    }

    fn end(&mut self, end: &End<Count>) {
        match end {
            End::Return(atoms) => {
                let results = self.atoms(atoms);
                self.builder.ins().return_(&results);
            }
            End::TailCall(call) => self.tail_call(call),
            End::Jump(label, atoms) => {
                let results = self.atoms(atoms);
                self.jump(self.joins[label], &results);
            }
            End::Branch(choice, branches, span) => {
                self.at(*span);
                self.branches(*choice, branches);
            }
            End::Error(span) => {
                self.at(*span);
                self.stop(Reason::Error);
            }
        }
    }

    /// May take over some of the steps that follow.
    fn operation(&mut self, result: Var, operation: &Operation, rest: &mut &[Step<Count>]) -> Value {
        let operands = match operation {
            // Arithmetic and comparisons load their own operands, since they look at the atoms first.
            Operation::Arithmetic(..) | Operation::Compare(_) => Vec::new(),
            _ => self.atoms(operation.operands()),
        };
        match *operation {
            Operation::Arithmetic(arithmetic, atoms, check) => {
                self.arithmetic(arithmetic, atoms, check, rest)
            }
            Operation::Compare(test) => self.comparison(test),
            Operation::Concatenate(_) => self.routine_at_site(Routine::Concatenate, &operands),
            Operation::Length(_) => self.length(operands[0]),
            Operation::Primitive(Primitive::Order, ref atoms) => self.order([atoms[0], atoms[1]]),
            Operation::Primitive(Primitive::IsSame, ref atoms) => self.is_same([atoms[0], atoms[1]]),
            Operation::Primitive(Primitive::IsShort, _) => self.is_short(operands[0]),
            Operation::Primitive(Primitive::IsIndex, _) => self.is_index(operands[0], operands[1]),
            Operation::Primitive(Primitive::Size, _) => self.load_word(operands[0], word::SIZE),
            Operation::Primitive(Primitive::DynamicTag, _) => self.dynamic_tag(operands[0]),
            Operation::Primitive(Primitive::IsInteger, _) => self.is_integer(operands[0]),
            Operation::Primitive(Primitive::Cast, _) => self.cast(operands[0], result),
            Operation::Act(action, _) => self.act(action, &operands, result),
            Operation::Primitive(primitive, _) => self.routine_at_site(primitive.routine(), &operands),
            Operation::Construct(shape, _) => self.construct(shape, &operands),
            Operation::Field(_, field) => self.field(operands[0], field),
            Operation::Force(_) => self.force(operands[0]),
            Operation::Global(slot) => {
                let globals = self.load_context(offset::GLOBALS);
                self.load(globals, slot.0 * WORD)
            }
            Operation::Hole(_, field) => {
                let offset = (word::FIELDS + field.index) * WORD - POINTER;
                self.builder.ins().iadd_imm_s(operands[0], offset as i64)
            }
        }
    }

    fn field(&mut self, cell: Value, field: Field) -> Value {
        let value = self.load_word(cell, word::FIELDS + field.index);
        match field.declared_type() {
            // A field that has not been evaluated holds a thunk, which is a pointer too.
            Type::Data(datatype, _) if !datatype.has_constants() && !datatype.row().is_dynamic => {
                _ = self.objects.insert(value)
            }
            Type::Str => _ = self.strings.insert(value),
            _ => {}
        }
        value
    }

    fn length(&mut self, string: Value) -> Value {
        let done = self.block(1);
        let if_packed = self.builder.ins().band_imm_u(string, LENGTH_MASK as i64);
        self.unless_pointer(string, done, &[if_packed]);
        let if_stored = self.load_word(string, word::LENGTH);
        self.jump(done, &[if_stored]);
        self.enter(done)[0]
    }

    fn effect(&mut self, effect: &Effect) {
        match *effect {
            Effect::BeginItem => {
                let (context, site) = (self.context(), self.site());
                self.store(context, offset::ITEM, site);
            }
            Effect::Print(atoms) => {
                let arguments = self.atoms(&atoms);
                self.routine(Routine::Print, &arguments);
            }
            Effect::SetGlobal(slot, value) => {
                let (globals, value) = (self.load_context(offset::GLOBALS), self.atom(value));
                self.store(globals, slot.0 * WORD, value);
            }
            Effect::Fill([hole, value]) => {
                let (hole, value) = (self.atom(hole), self.atom(value));
                self.store(hole, 0, value);
            }
            Effect::Formats(table) => {
                let table = self.atom(table);
                self.routine(Routine::Formats, &[table]);
            }
            Effect::Remark(text) => {
                let text = self.atom(text);
                self.routine(Routine::Remark, &[text]);
            }
            Effect::Poll => {
                let flag = self.load_context(offset::INTERRUPT);
                let is_set = self.builder.ins().atomic_load(types::I8, MemFlagsData::trusted(), flag);
                self.stop_if(is_set, Reason::Interrupted);
            }
        }
    }

    /// Gives the values of the variables that the step binds.
    fn count(&mut self, count: &Count) -> Vec<Value> {
        let operands = self.atoms(&count.operands());
        match *count {
            Count::Dup(_) => self.dup(operands[0]),
            Count::Drop(_) => self.drop(operands[0]),
            Count::Free(_, room) => self.free(operands[0], room),
            Count::Open { cell, ref fields, spare } => return self.open(self.values[&cell], fields, spare),
            Count::Spare(_, room) => return vec![self.spare(room)],
            Count::Reuse { spare, shape, ref fields, .. } => return vec![self.reuse(spare, shape, fields)],
            Count::Spill(spill) => return self.spill(spill),
        }
        Vec::new()
    }

    fn bind(&mut self, vars: &[Var], values: &[Value]) {
        self.values.extend(vars.iter().copied().zip(values.iter().copied()));
    }

    fn atom(&mut self, atom: Atom) -> Value {
        let number = match atom {
            Atom::Var(var) => return self.values[&var],
            Atom::Small(number) => number,
            Atom::Bool(truth) => truth.into(),
            Atom::Text(packed) => return self.constant(packed.word() as i64),
            Atom::Constant(constructor) => constructor.tag as i64,
            Atom::Unfilled => 0,
        };
        self.constant(number << 1)
    }

    fn atoms(&mut self, atoms: &[Atom]) -> Vec<Value> {
        atoms.iter().map(|atom| self.atom(*atom)).collect()
    }

    fn is_plain(&self, atom: Atom) -> bool {
        atom.is_plain(&self.unit.program.names)
    }

    /// The instructions that follow come from this piece of source.
    fn at(&mut self, span: Span) {
        self.span = span;
        self.builder.set_srcloc(SourceLoc::new(self.unit.spans.len() as u32));
        self.unit.spans.push(span);
    }
}
