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

mod arithmetic;
mod calls;
mod closures;
mod compact;
mod memory;
mod words;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, Block, FuncRef, InstBuilder, SourceLoc, Value, types};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use rustc_hash::FxHashMap;

use super::Effort;
use super::pieces::Frame;
use super::unit::{Symbol, Unit, WORD};
use crate::compiler::anf::{
    Atom, Body, Count, Effect, End, Function, FunctionId, Label, Operation, Step, Threshold, Var,
};
use crate::language::source::Span;
use crate::runtime::layout::{KIND_MASK, Kind, POINTER};
use crate::runtime::machine::{Context, Reason};
use crate::runtime::routines::Routine;

/// Translates a symbol into `function`, and says how much effort Cranelift should spend on it.
pub fn symbol(
    unit: &mut Unit,
    symbol: Symbol,
    function: &mut ir::Function,
    scratch: &mut FunctionBuilderContext,
) -> Effort {
    let mut builder = FunctionBuilder::new(function, scratch);
    let entry = builder.create_block();
    builder.append_block_params_for_function_params(entry);
    builder.switch_to_block(entry);
    let arguments = builder.block_params(entry).to_vec();
    let (values, joins, callees, frame, top, overflow) = Default::default();
    let (span, stack_checked, effort) = (Span::NOWHERE, false, Effort::Quick);
    let mut translator = Translator {
        unit,
        builder,
        values,
        joins,
        callees,
        frame,
        top,
        overflow,
        span,
        stack_checked,
        effort,
    };
    match symbol {
        Symbol::Start => translator.start(arguments[0]),
        Symbol::Function(id) => {
            let arguments = translator.with_surplus(id, &arguments);
            translator.function(id, &arguments, None);
        }
        Symbol::ClosureEntry(id, captured) => translator.closure_entry(id, captured, &arguments),
        Symbol::ThunkEntry(id) => translator.thunk_entry(id, arguments[0]),
        Symbol::Piece(index) => translator.piece(index, arguments[0]),
        Symbol::TooFew(_) => translator.too_few(&arguments),
        Symbol::TooMany { wanted, .. } => translator.too_many(wanted, &arguments),
        Symbol::Force => translator.force_thunk(arguments[0]),
        Symbol::Preserving(routine) => translator.preserving(routine, &arguments),
        Symbol::Routine(_) => unreachable!("the runtime defines it"),
    }
    if let Some(overflow) = translator.overflow {
        translator.at(Span::NOWHERE);
        translator.builder.switch_to_block(overflow);
        translator.stop(Reason::Overflow);
    }
    translator.builder.seal_all_blocks();
    translator.builder.finalize(translator.unit.module.target_config());
    translator.effort
}

struct Translator<'a, 'u> {
    unit: &'a mut Unit<'u>,
    builder: FunctionBuilder<'a>,
    values: FxHashMap<Var, Value>,
    joins: FxHashMap<Label, Block>,
    callees: FxHashMap<Symbol, FuncRef>,
    /// Only in the compact translation.
    frame: Option<Frame<'u>>,

    /// The function, and the block that its tail calls to itself jump to.
    top: Option<(FunctionId, Block)>,
    /// The block that gives up on small numbers.
    overflow: Option<Block>,
    /// The source of what is being translated.
    span: Span,
    /// Whether every path to here has checked the stack.
    stack_checked: bool,
    effort: Effort,
}

impl<'u> Translator<'_, 'u> {
    /// `spare` is a closure for the first step, if that takes one and need not allocate it.
    fn function(&mut self, id: FunctionId, arguments: &[Value], spare: Option<Value>) {
        let function @ Function { parameters, body, span, .. } = &self.unit.program.functions[&id];
        let settings = self.unit.environment.settings;
        self.at(*span);
        if body.size() > self.unit.program.thresholds[Threshold::Compact] {
            self.make_frame(function);
        } else if id != FunctionId::MAIN {
            // `main` has no loop, so it runs for less time than it would take to optimise.
            self.effort = settings.effort;
        }
        let mut arguments = arguments.to_vec();
        // With surplus arguments a loop stays a tail call, since Cranelift limits a block's parameters too.
        if self.unit.direct_arguments(id) == parameters.len() && body.tail_calls().any(|call| call.is_to(id))
        {
            let top = self.block(parameters.len());
            self.jump(top, &arguments);
            arguments = self.enter(top);
            self.top = Some((id, top));
        }
        self.bind(parameters, &arguments);
        self.poll_interrupt();
        let mut steps = &body.steps[..];
        if let Some(spare) = spare
            && let Some(first) = steps.split_off_first()
        {
            self.bind(first.bound(), &[spare]);
        }
        self.steps(steps);
        self.end(&body.end);
    }

    fn body(&mut self, body: &'u Body<Count>) {
        self.steps(&body.steps);
        self.end(&body.end);
    }

    fn steps(&mut self, mut rest: &'u [Step<Count>]) {
        loop {
            while self.outline_run(&mut rest).is_some() {}
            let Some(step) = rest.split_off_first() else { return };
            match step {
                Step::Let(var, operation, span) => {
                    self.at(*span);
                    let value = self.operation(operation, &mut rest);
                    self.bind(&[*var], &[value]);
                }
                Step::Call(vars, call) => {
                    let results = self.call(call);
                    self.bind(vars, &results);
                }
                Step::Join(label, vars, inner) => {
                    let passed = if self.is_compact() { &[] } else { &vars[..] };
                    let block = self.block(passed.len());
                    self.joins.insert(*label, block);
                    self.nested(inner);
                    let results = self.enter(block);
                    self.bind(passed, &results);
                }
                Step::Do(effect, span) => {
                    self.at(*span);
                    self.effect(effect);
                }
                Step::Count(count) => self.count(count),
            }
        }
    }

    fn nested(&mut self, body: &'u Body<Count>) {
        let stack_checked = self.stack_checked;
        if self.outline_nest(body).is_none() {
            self.body(body);
        }
        self.stack_checked = stack_checked;
    }

    fn end(&mut self, end: &'u End<Count>) {
        match end {
            End::Return(atoms) => {
                let results = self.atoms(atoms);
                self.builder.ins().return_(&results);
            }
            End::TailCall(call) => self.tail_call(call),
            End::Jump(label, atoms) => {
                let mut results = self.atoms(atoms);
                if let Some(vars) = self.stored_by_jump(*label) {
                    self.bind(vars, &std::mem::take(&mut results));
                }
                self.jump(self.joins[label], &results);
            }
            End::If(test, branches, span) => {
                self.at(*span);
                let blocks = branches.each_ref().map(|branch| match branch.end {
                    End::Error(_) => self.cold_block(),
                    _ => self.block(0),
                });
                // The likelier branch goes second, where it needs no jump.
                if self.likelihood(&branches[0]) > self.likelihood(&branches[1]) {
                    self.branch(&test.negated(), [blocks[1], blocks[0]]);
                } else {
                    self.branch(test, blocks);
                }
                for (block, branch) in blocks.into_iter().zip(&**branches) {
                    self.enter(block);
                    self.nested(branch);
                }
            }
            End::Error(span) => {
                self.at(*span);
                self.stop(Reason::Error);
            }
        }
    }

    /// A guess from the start of a branch: a loop goes round more often than it ends.
    fn likelihood(&self, branch: &Body<Count>) -> (bool, bool) {
        let loops = |end: &End<Count>| matches!((end, self.top), (End::TailCall(call), Some((id, _))) if call.is_to(id));
        (branch.all_ends().take(16).any(loops), matches!(branch.end, End::If(..)))
    }

    /// May take over some of the steps that follow.
    fn operation(&mut self, operation: &Operation, rest: &mut &[Step<Count>]) -> Value {
        let operands = match operation {
            Operation::Arithmetic(..) | Operation::Compare(_) | Operation::Construct(..) => Vec::new(),
            _ => self.atoms(operation.operands()),
        };
        match *operation {
            Operation::Arithmetic(arithmetic, atoms, check) => {
                self.arithmetic(arithmetic, atoms, check, rest)
            }
            Operation::Compare(test) => self.comparison(&test),
            Operation::Concatenate(_) => self.routine_at_site(Routine::Concatenate, &operands),
            Operation::Length(_) => self.load_field(operands[0], Context::LENGTH_WORD),
            Operation::Primitive(primitive, _) => self.routine_at_site(primitive.routine(), &operands),
            Operation::Construct(shape, ref fields) => self.construct(shape, fields),
            Operation::Field(_, index) => self.load_field(operands[0], 1 + index),
            Operation::Force(_) => self.force(operands[0]),
            Operation::Global(slot) => {
                let globals = self.load_context(Context::GLOBALS);
                self.load(globals, slot.0 * WORD)
            }
            Operation::IsCell(_) => {
                let (done, no) = (self.block(1), self.constant(0));
                self.unless_pointer(operands[0], done, &[no]);
                let header = self.load_field(operands[0], 0);
                let kind = self.builder.ins().band_imm_u(header, KIND_MASK as i64);
                let is_cell = self.builder.ins().icmp_imm_u(IntCC::Equal, kind, Kind::Cell as i64);
                let is_cell = self.truth(is_cell);
                self.jump(done, &[is_cell]);
                self.enter(done)[0]
            }
            Operation::IsShort(_) => {
                let (done, yes) = (self.block(1), self.atom(Atom::Bool(true)));
                self.unless_pointer(operands[0], done, &[yes]);
                let is_short = self.rare_routine(Routine::IsShort, &operands);
                self.jump(done, &is_short);
                self.enter(done)[0]
            }
            Operation::IsPrinted(item) => {
                let (printed, item) =
                    (self.load_context(Context::PRINTED), self.atom(Atom::Small(item.into())));
                let is_printed = self.builder.ins().icmp(IntCC::UnsignedLessThan, item, printed);
                self.truth(is_printed)
            }
            Operation::Hole(_) => self.builder.ins().iadd_imm_s(operands[0], (2 * WORD - POINTER) as i64),
        }
    }

    fn effect(&mut self, effect: &Effect) {
        match *effect {
            Effect::Print(item, [value, types]) => {
                let arguments = self.atoms(&[value, types, Atom::Small(item.into())]);
                self.routine(Routine::Print, &arguments);
            }
            Effect::SetGlobal(slot, value) => {
                let (globals, value) = (self.load_context(Context::GLOBALS), self.atom(value));
                self.store(globals, slot.0 * WORD, value);
            }
            Effect::Fill([hole, value]) => {
                let (hole, value) = (self.atom(hole), self.atom(value));
                self.store(hole, 0, value);
            }
        }
    }

    fn bind(&mut self, vars: &[Var], values: &[Value]) {
        for (var, value) in vars.iter().zip(values) {
            match self.place(*var) {
                Some((frame, offset)) => self.store(frame, offset, *value),
                None => _ = self.values.insert(*var, *value),
            }
        }
    }

    fn atom(&mut self, atom: Atom) -> Value {
        match atom {
            Atom::Var(var) => match self.place(var) {
                Some((frame, offset)) => self.load(frame, offset),
                None => self.values[&var],
            },
            Atom::Small(number) => self.builder.ins().iconst(types::I64, number << 1),
            Atom::Bool(truth) => self.atom(Atom::Small(truth.into())),
            Atom::Nil | Atom::Unfilled => self.constant(0),
        }
    }

    fn atoms(&mut self, atoms: &[Atom]) -> Vec<Value> {
        atoms.iter().map(|atom| self.atom(*atom)).collect()
    }

    fn is_plain(&self, atom: Atom) -> bool {
        self.unit.program.names.is_plain(atom)
    }

    fn is_compact(&self) -> bool {
        self.frame.is_some()
    }

    /// The instructions that follow come from this piece of source.
    fn at(&mut self, span: Span) {
        self.span = span;
        self.builder.set_srcloc(SourceLoc::new(self.unit.spans.len() as u32));
        self.unit.spans.push(span);
    }
}
