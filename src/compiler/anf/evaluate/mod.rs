//! An evaluator for ANF, counted or not. `difftest` runs it after every pass to find the one that changed
//! the answer. It trusts nothing that a pass has claimed: a wrong count, a wrong type or a dropped check
//! that was needed is a [`Ending::Defect`].

mod actions;
mod primitives;

use std::cmp::Ordering;
use std::slice;
use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::ending::defect;
use super::store::{Code, Data, Store, Value};
use super::{
    Atom, Body, Call, Callee, Choice, Count, Counting, Effect, End, Ending, FieldAction, FunctionId, Global,
    Holding, Label, Numbers, ObjectSize, Operation, Program, Shape, Spill, Step, Test, Var, Work, dying,
};
use crate::language::abt::Literal;
use crate::language::inputs::Inputs;
use crate::language::limits::{Cause, Fault};
use crate::language::source::Span;
use crate::language::stack;
use crate::runtime::contract::AS_TEXT;

/// The bytes of stack that must be left for a call to be made.
const STACK_MARGIN: usize = 1 << 16;
/// About what machine code keeps on the stack for a call in progress.
const FRAME_BYTES: usize = 32;
/// A printed value may be this many bytes long for each unit of fuel.
const BYTES_PER_FUEL: u64 = 16;

pub struct Evaluation {
    pub output: String,
    pub ending: Result<(), Ending>,
    /// Only a counted program frees objects and changes them in place, so only its costs are those of machine code.
    pub work: Work,
    /// The most bytes that were live at once, in objects and in the frames of calls.
    pub peak_bytes: usize,
}

/// Runs a verified program until it ends, or until its work comes to `fuel`. `input` is its standard input.
pub fn evaluate<C: Counting>(program: &Program<C>, inputs: &Inputs, input: &[u8], fuel: u64) -> Evaluation {
    evaluate_entries(slice::from_ref(program), inputs, input, fuel)
}

/// Like [`evaluate`], for the entries of the prompt. They run in turn on one heap, and each has the globals of the
/// entries before it.
pub fn evaluate_entries<C: Counting>(
    entries: &[Program<C>],
    inputs: &Inputs,
    input: &[u8],
    fuel: u64,
) -> Evaluation {
    let mut evaluator = Evaluator {
        entries,
        entry: 0,
        store: Store::new(C::COUNTED),
        globals: Vec::new(),
        spilled: Vec::new(),
        input,
        line: String::new(),
        output: String::new(),
        handlers: 0,
        failure: None,
        item: Span::NOWHERE,
        remark: None,
        work: Work::default(),
        fuel,
    };
    let mut ending = evaluator.run(inputs);
    if let Err(Ending::Fault(fault)) = &mut ending {
        fault.item = evaluator.item;
    }
    Evaluation {
        output: evaluator.output,
        ending,
        work: evaluator.work,
        peak_bytes: evaluator.store.peak_bytes,
    }
}

type Locals = FxHashMap<Var, Value>;

/// How a body was left.
enum Exit {
    Return(Vec<Value>),
    Jump(Label, Vec<Value>),
    TailCall(Applied, Vec<Value>),
}

enum Applied {
    Function(Code),
    Closure(Value),
}

struct Evaluator<'a, C> {
    entries: &'a [Program<C>],
    /// The index of the entry whose code is running.
    entry: usize,
    store: Store,
    globals: Vec<Value>,
    spilled: Vec<Value>,
    /// What is left of the standard input, and the latest line of it.
    input: &'a [u8],
    line: String,
    output: String,
    /// How many bodies of `try` are running, and the text of the failure that is on its way to one.
    handlers: isize,
    failure: Option<Value>,
    /// The item that is running.
    item: Span,
    remark: Option<Arc<str>>,
    work: Work,
    fuel: u64,
}

impl<C: Counting> Evaluator<'_, C> {
    fn run(&mut self, inputs: &Inputs) -> Result<(), Ending> {
        for entry in 0..self.entries.len() {
            self.entry = entry;
            self.set_up_globals(inputs)?;
            self.call(Applied::Function(self.code(FunctionId::MAIN)), Vec::new())?;
        }
        self.globals.iter().try_for_each(|global| self.store.drop(*global))?;
        self.store.empty_all_cells()?;
        if self.handlers != 0 || self.failure.is_some() {
            return defect("a `try` has not ended");
        }
        if !self.spilled.is_empty() {
            return defect("a huge function has not given back its places");
        }
        if self.store.live() == 0 { Ok(()) } else { defect("an object is still live at the end") }
    }

    /// Keeps the globals that the entry inherits, and adds its own.
    fn set_up_globals(&mut self, inputs: &Inputs) -> Result<(), Ending> {
        let program = &self.entries[self.entry];
        let is_inherited = |global: &&Global| matches!(global, Global::Counter | Global::Earlier);
        let kept = program.globals.iter().filter(is_inherited).count().min(self.globals.len());
        self.globals.drain(kept..).try_for_each(|global| self.store.drop(global))?;
        for (global, value) in program.globals.iter().zip(program.initial_values(inputs)).skip(kept) {
            let value = match value {
                Some(Literal::Num(number)) => self.number(number.clone())?,
                Some(Literal::Str(text)) => self.store.text(text),
                Some(Literal::Bool(truth)) => Value::Bool(*truth),
                None if *global == Global::Counter => Value::Small(0),
                None => Value::Unfilled,
            };
            self.globals.push(value);
        }
        Ok(())
    }

    fn call(&mut self, mut applied: Applied, mut arguments: Vec<Value>) -> Result<Vec<Value>, Ending> {
        if stack::remaining() < STACK_MARGIN {
            return Err(Ending::Fault(Fault::new(Cause::Stack, Span::NOWHERE)));
        }
        let caller = self.entry;
        self.store.occupy(FRAME_BYTES);
        let mut locals = Locals::default();
        let results = loop {
            let code = match applied {
                Applied::Function(code) => code,
                Applied::Closure(closure) => self.open_closure(closure, &mut arguments)?,
            };
            let function = &self.entries[code.entry].functions[&code.function];
            match arguments.len().cmp(&function.parameters.len()) {
                Ordering::Less => break vec![self.store.allocate(Data::Closure(code, arguments))],
                Ordering::Greater => {
                    let surplus = arguments.split_off(function.parameters.len());
                    let results = self.call(Applied::Function(code), arguments)?;
                    if self.failure.is_some() {
                        surplus.into_iter().try_for_each(|argument| self.store.drop(argument))?;
                        break results;
                    }
                    (applied, arguments) = (Applied::Closure(results[0]), surplus);
                }
                Ordering::Equal => {
                    self.entry = code.entry;
                    locals.clear();
                    self.bind(&mut locals, &function.parameters, &arguments)?;
                    match self.body(&function.body, &mut locals)? {
                        Exit::TailCall(next, values) => (applied, arguments) = (next, values),
                        Exit::Return(values) | Exit::Jump(_, values) => break values,
                    }
                }
            }
        };
        self.store.vacate(FRAME_BYTES);
        self.entry = caller;
        Ok(results)
    }

    /// Consumes a closure, and puts what it captured before the arguments.
    fn open_closure(&mut self, closure: Value, arguments: &mut Vec<Value>) -> Result<Code, Ending> {
        if let Value::Function(code) = closure {
            return Ok(code);
        }
        let Data::Closure(code, captured) = self.store.data(closure)?.clone() else {
            return defect("what is applied is no function");
        };
        captured.iter().try_for_each(|value| self.store.dup(*value))?;
        arguments.splice(0..0, captured);
        self.store.drop(closure)?;
        Ok(code)
    }

    fn body(&mut self, body: &Body<C>, locals: &mut Locals) -> Result<Exit, Ending> {
        self.spend(Work::of_steps(body.steps.len() + 1))?;
        for (at, step) in body.steps.iter().enumerate() {
            match step {
                Step::Let(var, operation, span) => {
                    let value = self.operation(operation, &body.steps[at + 1..], *span, locals)?;
                    self.bind(locals, &[*var], &[value])?;
                }
                Step::Call(vars, call) => {
                    let results = self.call(self.applied(call, locals), values(&call.arguments, locals))?;
                    self.bind(locals, vars, &results)?;
                }
                Step::Join(label, vars, inner) => match self.body(inner, locals)? {
                    Exit::Jump(to, results) if to == *label => self.bind(locals, vars, &results)?,
                    further => return Ok(further),
                },
                Step::Do(effect, span) => self.effect(effect, *span, locals)?,
                Step::Count(count) => self.count(count.count(), locals)?,
            }
        }
        match &body.end {
            End::Return(atoms) if atoms.len() == 1 && self.store.is_thunk(value(atoms[0], locals))? => {
                defect("a function returns a thunk")
            }
            End::Return(atoms) => Ok(Exit::Return(values(atoms, locals))),
            End::Jump(label, atoms) => Ok(Exit::Jump(*label, values(atoms, locals))),
            End::TailCall(call) => {
                Ok(Exit::TailCall(self.applied(call, locals), values(&call.arguments, locals)))
            }
            End::Error(span) => Err(Ending::Fault(Fault::raised(self.remark.take(), *span))),
            End::Branch(Choice::If(test), branches, _) => {
                let holds = self.test(test, locals)?;
                self.body(&branches[if holds { 0 } else { 1 }], locals)
            }
            End::Branch(Choice::Switch(subject, datatype), branches, _) => {
                match self.store.parts(value(*subject, locals))? {
                    (built, _) if built.datatype == *datatype => self.body(&branches[built.tag], locals),
                    _ => defect("a switch meets a value of another type"),
                }
            }
        }
    }

    /// `rest` is the steps that follow it.
    fn operation(
        &mut self,
        operation: &Operation,
        rest: &[Step<C>],
        span: Span,
        locals: &Locals,
    ) -> Result<Value, Ending> {
        let operand = |index: usize| value(operation.operands()[index], locals);
        Ok(match operation {
            Operation::Arithmetic(arithmetic, atoms, check) => {
                self.arithmetic(*arithmetic, [operand(0), operand(1)], dying(*atoms, rest), *check, span)?
            }
            Operation::Compare(test) => Value::Bool(self.test(test, locals)?),
            Operation::Concatenate(_) => self.concatenate(operand(0), operand(1))?,
            Operation::Length(_) => Value::Small(self.store.read_text(operand(0))?.length as i64),
            Operation::Primitive(primitive, operands) => {
                self.primitive(*primitive, &values(operands, locals))?
            }
            Operation::Construct(Shape::Closure(id), captured) if captured.is_empty() => {
                Value::Function(self.code(*id))
            }
            Operation::Construct(shape, fields) => {
                self.store.allocate(Data::of(*shape, self.entry, values(fields, locals)))
            }
            Operation::Field(_, field) => self.store.field(operand(0), *field)?,
            Operation::Force(_) => self.force(operand(0))?,
            Operation::Global(slot) => self.globals[slot.0],
            Operation::Act(action, operands) => self.act(*action, &values(operands, locals))?,
            Operation::Hole(_, field) => match operand(0) {
                Value::Object(cell) => Value::Hole(cell, field.index),
                _ => return defect("a hole is in no cell"),
            },
        })
    }

    fn force(&mut self, thunk: Value) -> Result<Value, Ending> {
        let Value::Object(_) = thunk else { return Ok(thunk) };
        let data = self.store.data(thunk)?;
        let value = match data {
            Data::Forced(value) => *value,
            Data::Thunk(code, captured) => {
                let (applied, captured) = (Applied::Function(*code), std::mem::take(captured));
                *data = Data::Running;
                let value = self.call(applied, captured)?[0];
                *self.store.data(thunk)? = Data::Forced(value);
                value
            }
            _ => return Ok(thunk),
        };
        self.store.dup(value)?;
        self.store.drop(thunk)?;
        Ok(value)
    }

    fn test(&mut self, Test(comparison, [left, right]): &Test, locals: &Locals) -> Result<bool, Ending> {
        Ok(comparison.holds(self.order(value(*left, locals), value(*right, locals))?))
    }

    fn effect(&mut self, effect: &Effect, span: Span, locals: &Locals) -> Result<(), Ending> {
        match *effect {
            Effect::Print([printed, format]) => {
                let mut line = String::new();
                match self.store.read_text(value(format, locals))?.content.as_str() {
                    AS_TEXT => line.push_str(&self.store.read_text(value(printed, locals))?.content),
                    _ => self.store.write(
                        value(printed, locals),
                        &mut line,
                        self.fuel.saturating_mul(BYTES_PER_FUEL) as usize,
                    )?,
                }
                self.output.extend([&line, "\n"]);
            }
            Effect::SetGlobal(slot, atom) => self.globals[slot.0] = value(atom, locals),
            Effect::Fill([hole, atom]) => match value(hole, locals) {
                Value::Hole(cell, index) => {
                    self.store.parts(Value::Object(cell))?.1[index] = value(atom, locals)
                }
                _ => return defect("what is filled is no hole"),
            },
            // Here a value knows its own constructor, and prints without a format.
            Effect::Formats(table) => _ = self.store.read_text(value(table, locals))?,
            Effect::Remark(text) => {
                self.remark = Some(self.store.read_text(value(text, locals))?.content.as_str().into())
            }
            Effect::BeginItem => self.item = span,
            Effect::Poll => {}
        }
        Ok(())
    }

    fn count(&mut self, count: &Count, locals: &mut Locals) -> Result<(), Ending> {
        match *count {
            Count::Dup(var) => self.store.dup(locals[&var]),
            Count::Drop(var) => self.store.drop(locals[&var]),
            Count::Free(spare, room) => {
                self.store.spare(locals[&spare], room)?;
                self.store.drop(locals[&spare])
            }
            Count::Spare(var, room) => {
                locals.insert(var, self.store.allocate(Data::Spare(room)));
                Ok(())
            }
            Count::Open { cell, fields: ref actions, spare } => {
                let fields = self.store.parts(locals[&cell])?.1.to_vec();
                if fields.len() != actions.len() {
                    return defect("a cell is opened as one of another size");
                }
                for (action, field) in actions.iter().zip(fields) {
                    match (action, field) {
                        (FieldAction::Kept(var), _) if locals[var] == field => self.store.dup(field)?,
                        (FieldAction::Kept(_), _) | (FieldAction::Plain, Value::Object(_)) => {
                            return defect("a cell is opened wrongly");
                        }
                        _ => {}
                    }
                }
                if let Some(spare) = spare {
                    locals
                        .insert(spare, self.store.allocate(Data::Spare(ObjectSize::of_data(actions.len()))));
                }
                self.store.drop(locals[&cell])
            }
            Count::Reuse { var, spare, shape, ref fields } => {
                let room = ObjectSize::of(shape, fields.len());
                *self.store.spare(locals[&spare], room)? =
                    Data::of(shape, self.entry, values(fields, locals));
                locals.insert(var, locals[&spare]);
                Ok(())
            }
            Count::Spill(spill) => self.spill(spill, locals),
        }
    }

    /// Places are numbered from the top.
    fn spill(&mut self, spill: Spill, locals: &mut Locals) -> Result<(), Ending> {
        let top = self.spilled.len();
        match spill {
            Spill::Enter(places) => self.spilled.resize(top + places, Value::Unfilled),
            Spill::Save(place, atom) if place < top => self.spilled[top - 1 - place] = value(atom, locals),
            Spill::Restore(var, place) if place < top => {
                self.bind(locals, &[var], &[self.spilled[top - 1 - place]])?
            }
            Spill::Leave(places) if places <= top => self.spilled.truncate(top - places),
            _ => return defect("a place was never set aside"),
        }
        Ok(())
    }

    fn bind(&self, locals: &mut Locals, vars: &[Var], values: &[Value]) -> Result<(), Ending> {
        for (var, value) in vars.iter().zip(values) {
            if matches!(value, Value::Object(_))
                && self.entries[self.entry].names.holding(*var) == Holding::Plain
            {
                return defect("a variable that is not counted holds an object");
            }
            if *value == Value::Unfilled {
                return defect("a hole or a global is read before it has its value");
            }
            locals.insert(*var, *value);
        }
        Ok(())
    }

    fn number(&mut self, number: BigInt) -> Result<Value, Ending> {
        match self.store.number(number) {
            Value::Object(_) if self.entries[self.entry].numbers == Numbers::Small => Err(Ending::Overflow),
            value => Ok(value),
        }
    }

    /// A function of the entry whose code is running.
    fn code(&self, function: FunctionId) -> Code {
        Code { entry: self.entry, function }
    }

    fn applied(&self, call: &Call, locals: &Locals) -> Applied {
        match call.callee {
            Callee::Known(id) => Applied::Function(self.code(id)),
            Callee::Unknown(closure) => Applied::Closure(value(closure, locals)),
        }
    }

    fn spend(&mut self, work: Work) -> Result<(), Ending> {
        self.work += work;
        if self.work.fuel() <= self.fuel { Ok(()) } else { Err(Ending::out_of_fuel()) }
    }
}

fn value(atom: Atom, locals: &Locals) -> Value {
    match atom {
        Atom::Var(var) => locals[&var],
        Atom::Small(number) => Value::Small(number),
        Atom::Bool(truth) => Value::Bool(truth),
        Atom::Text(packed) => Value::Text(packed),
        Atom::Constant(constructor) => Value::Constant(constructor),
        Atom::Unfilled => Value::Unfilled,
    }
}

fn values(atoms: &[Atom], locals: &Locals) -> Vec<Value> {
    atoms.iter().map(|atom| value(*atom, locals)).collect()
}
