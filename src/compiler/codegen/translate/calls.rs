//! Calls: of the program's functions, of closures, and of the runtime; and the checks that may stop a run.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, FuncRef, InstBuilder, SigRef, TrapCode, Value, types};
use cranelift_codegen::isa::CallConv;

use super::Translator;
use crate::compiler::anf::{Action, Body, Call, Callee, Count, FunctionId, Step};
use crate::compiler::codegen::unit::{Symbol, signature};
use crate::language::source::Span;
use crate::runtime::contract::{Reason, offset};
use crate::runtime::layout::{ENTRIES, WORD, word};
use crate::runtime::routines::Routine;

impl Translator<'_, '_> {
    /// The entry from C. It saves the pinned register, points it at the context, and restores it at the end.
    pub(super) fn start(&mut self, context: Value) {
        let callers = self.context();
        self.builder.ins().set_pinned_reg(context);
        if self.unit.program.functions.values().any(|function| self.stores_pointer(&function.body)) {
            self.routine(Routine::ExpectCycles, &[]);
        }
        self.call_symbol(Symbol::Function(FunctionId::MAIN), &[]);
        self.builder.ins().set_pinned_reg(callers);
        self.builder.ins().return_(&[]);
    }

    /// Whether it may write a pointer into an existing cell or array, which is the only way to close a cycle.
    fn stores_pointer(&self, body: &Body<Count>) -> bool {
        body.all_steps().filter_map(Step::action).any(|action| match action {
            (Action::Write, [.., value]) => !self.is_plain(*value),
            _ => false,
        })
    }

    pub(super) fn call(&mut self, call: &Call) -> Vec<Value> {
        self.at(call.span);
        if !call.function().is_some_and(|id| self.unit.calling_no_other.contains(&id)) {
            self.check_stack();
            self.stack_checked = true;
        }
        let arguments = self.atoms(&call.arguments);
        match call.callee {
            Callee::Known(id) => {
                let passed = self.leave_surplus(id, &arguments);
                self.call_symbol(Symbol::Function(id), passed)
            }
            Callee::Unknown(closure) => {
                let closure = self.atom(closure);
                vec![self.apply(closure, &arguments)]
            }
        }
    }

    pub(super) fn tail_call(&mut self, call: &Call) {
        self.at(call.span);
        let arguments = self.atoms(&call.arguments);
        match (call.callee, self.top) {
            (Callee::Known(id), Some((itself, top))) if id == itself => self.jump(top, &arguments),
            (Callee::Known(id), _) => self.tail_call_function(id, &arguments),
            (Callee::Unknown(closure), _) => {
                let closure = self.atom(closure);
                self.tail_apply(closure, &arguments);
            }
        }
    }

    pub(super) fn tail_call_function(&mut self, id: FunctionId, arguments: &[Value]) {
        let passed = self.leave_surplus(id, arguments);
        let callee = self.callee(Symbol::Function(id));
        self.builder.ins().return_call(callee, passed);
    }

    pub(super) fn apply(&mut self, closure: Value, arguments: &[Value]) -> Value {
        let code = self.entry(closure, arguments.len());
        self.call_code(code, &[arguments, &[closure]].concat())
    }

    pub(super) fn tail_apply(&mut self, closure: Value, arguments: &[Value]) {
        let code = self.entry(closure, arguments.len());
        let signature = self.code_signature(arguments.len() + 1);
        self.builder.ins().return_call_indirect(signature, code, &[arguments, &[closure]].concat());
    }

    fn entry(&mut self, closure: Value, arguments: usize) -> Value {
        let entries = self.load_word(closure, word::CODE);
        self.load(entries, (arguments - 1) * WORD)
    }

    pub(super) fn call_code(&mut self, code: Value, arguments: &[Value]) -> Value {
        let signature = self.code_signature(arguments.len());
        let call = self.builder.ins().call_indirect(signature, code, arguments);
        self.builder.inst_results(call)[0]
    }

    fn code_signature(&mut self, parameters: usize) -> SigRef {
        self.builder.import_signature(signature(parameters, 1, CallConv::Tail))
    }

    pub(super) fn call_symbol(&mut self, symbol: Symbol, arguments: &[Value]) -> Vec<Value> {
        let callee = self.callee(symbol);
        let call = self.builder.ins().call(callee, arguments);
        self.builder.inst_results(call).to_vec()
    }

    pub(super) fn callee(&mut self, symbol: Symbol) -> FuncRef {
        *self.callees.entry(symbol).or_insert_with(|| {
            let id = self.unit.declare(symbol);
            self.unit.module.declare_func_in_func(id, self.builder.func)
        })
    }

    pub(super) fn routine(&mut self, routine: Routine, arguments: &[Value]) -> Vec<Value> {
        let context = self.context();
        self.call_symbol(Symbol::Routine(routine), &[&[context], arguments].concat())
    }

    /// Calls a routine that makes a value, or stops the run and blames the current span.
    pub(super) fn routine_at_site(&mut self, routine: Routine, arguments: &[Value]) -> Value {
        let site = self.site();
        self.routine(routine, &[arguments, &[site]].concat())[0]
    }

    /// Calls a routine from a cold block.
    pub(super) fn rare_routine(&mut self, routine: Routine, arguments: &[Value]) -> Vec<Value> {
        self.put_in_context(arguments);
        self.call_symbol(Symbol::Preserving(routine), &[]);
        self.take_from_context(routine.signature().1)
    }

    /// The body of `Symbol::Preserving`. The arguments and the result go through the context. If they had registers,
    /// the usual path would pay to move its own values out of those.
    pub(super) fn preserving(&mut self, routine: Routine) {
        let arguments = self.take_from_context(routine.signature().0);
        let results = self.routine(routine, &arguments);
        self.put_in_context(&results);
        self.builder.ins().return_(&[]);
    }

    pub(super) fn put_in_context(&mut self, values: &[Value]) {
        assert!(values.len() <= ENTRIES, "the context has room for no more");
        let context = self.context();
        for (index, value) in values.iter().enumerate() {
            self.store(context, offset::ARGUMENTS + index * WORD, *value);
        }
    }

    fn take_from_context(&mut self, count: usize) -> Vec<Value> {
        (0..count).map(|index| self.load_context(offset::ARGUMENTS + index * WORD)).collect()
    }

    pub(super) fn site(&mut self) -> Value {
        self.constant((self.unit.platform.site)(self.span).0 as i64)
    }

    /// The check stands before the first call on each path, so a base case does not pay for it. A call of a function
    /// that calls no other needs none: `Machine::run` leaves room for its frame.
    pub(super) fn check_stack(&mut self) {
        if !self.stack_checked {
            let pointer = self.builder.ins().get_stack_pointer(types::I64);
            let limit = self.load_context(offset::STACK_LIMIT);
            let is_full = self.builder.ins().icmp(IntCC::UnsignedLessThan, pointer, limit);
            self.stop_if(is_full, Reason::Stack);
        }
    }

    pub(super) fn stop_if(&mut self, condition: Value, reason: Reason) {
        let stop = self.stop_block(reason, self.span);
        self.leave_if(condition, stop, &[]);
    }

    pub(super) fn stop_block(&mut self, reason: Reason, span: Span) -> Block {
        let block = self.stops.get(&(reason, span)).copied().unwrap_or_else(|| self.cold_block());
        self.stops.insert((reason, span), block);
        block
    }

    pub(super) fn stop(&mut self, reason: Reason) {
        let arguments = [self.constant(reason as i64), self.site()];
        self.routine(Routine::Stop, &arguments);
        // The routine never returns, but a block must have an end.
        self.builder.ins().trap(TrapCode::unwrap_user(1));
    }
}
