//! An evaluator for ANF, counted or not. `difftest` runs it after every pass to find the one that changed
//! the answer. It trusts nothing that a pass has claimed: a wrong count, a wrong type or a dropped check
//! that was needed is a [`Ending::Defect`].

use std::cmp::Ordering;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::ending::defect;
use super::store::{Data, Store, Text, Value};
use super::{
    Arithmetic, Atom, Body, Call, Callee, Check, Count, Counting, Effect, End, Ending, Fate, FunctionId,
    Holding, Label, Numbers, Operation, Primitive, Program, Room, Shape, Step, Test, Var, Work,
};
use crate::language::abt::Literal;
use crate::language::inputs::Inputs;
use crate::language::limits::{Cause, Fault};
use crate::language::source::Span;
use crate::language::stack;

pub struct Evaluation {
    pub output: String,
    pub ending: Result<(), Ending>,
    /// Only a counted program extends a string in place, so only its work is that of the machine code.
    pub work: Work,
}

/// Runs a verified program until it ends, or until its work comes to `fuel`.
pub fn evaluate<C: Counting>(program: &Program<C>, inputs: &Inputs, fuel: u64) -> Evaluation {
    let mut evaluator = Evaluator {
        program,
        store: Store::new(C::COUNTED),
        globals: Vec::new(),
        output: String::new(),
        work: Work::default(),
        fuel,
    };
    let ending = evaluator.run(inputs);
    Evaluation { output: evaluator.output, ending, work: evaluator.work }
}

type Frame = FxHashMap<Var, Value>;

/// How a body was left.
enum Exit {
    Return(Vec<Value>),
    Jump(Label, Vec<Value>),
    TailCall(Target, Vec<Value>),
}

enum Target {
    Function(FunctionId),
    Closure(Value),
}

struct Evaluator<'a, C> {
    program: &'a Program<C>,
    store: Store,
    globals: Vec<Value>,
    output: String,
    work: Work,
    fuel: u64,
}

impl<C: Counting> Evaluator<'_, C> {
    fn run(&mut self, inputs: &Inputs) -> Result<(), Ending> {
        for value in self.program.initial_values(inputs) {
            let value = match value {
                Some(Literal::Num(number)) => self.number(number.clone())?,
                Some(Literal::Str(text)) => self.store.allocate(Data::Text(Text::new(text))),
                Some(Literal::Bool(truth)) => Value::Bool(*truth),
                None => Value::Unfilled,
            };
            self.globals.push(value);
        }
        self.call(Target::Function(FunctionId::MAIN), Vec::new())?;
        self.globals.iter().try_for_each(|global| self.store.drop(*global))?;
        if self.store.live() == 0 { Ok(()) } else { defect("an object is still live at the end") }
    }

    fn call(&mut self, mut target: Target, mut arguments: Vec<Value>) -> Result<Vec<Value>, Ending> {
        if stack::remaining() < 1 << 16 {
            return Err(Ending::Fault(Fault { cause: Cause::Stack, span: Span::NOWHERE }));
        }
        let mut frame = Frame::default();
        loop {
            let id = match target {
                Target::Function(id) => id,
                Target::Closure(closure) => self.open_closure(closure, &mut arguments)?,
            };
            let function = &self.program.functions[&id];
            match arguments.len().cmp(&function.parameters.len()) {
                Ordering::Less => {
                    return Ok(vec![self.store.allocate(Data::Built(Shape::Closure(id), arguments))]);
                }
                Ordering::Greater => {
                    let surplus = arguments.split_off(function.parameters.len());
                    (target, arguments) =
                        (Target::Closure(self.call(Target::Function(id), arguments)?[0]), surplus);
                }
                Ordering::Equal => {
                    frame.clear();
                    self.bind(&mut frame, &function.parameters, &arguments)?;
                    match self.body(&function.body, &mut frame)? {
                        Exit::TailCall(next, values) => (target, arguments) = (next, values),
                        Exit::Return(values) | Exit::Jump(_, values) => return Ok(values),
                    }
                }
            }
        }
    }

    /// Consumes a closure, and puts what it captured before the arguments.
    fn open_closure(&mut self, closure: Value, arguments: &mut Vec<Value>) -> Result<FunctionId, Ending> {
        if let Value::Function(id) = closure {
            return Ok(id);
        }
        let Data::Built(Shape::Closure(id), captured) = self.store.data(closure)?.clone() else {
            return defect("what is applied is no function");
        };
        captured.iter().try_for_each(|value| self.store.dup(*value))?;
        arguments.splice(0..0, captured);
        self.store.drop(closure)?;
        Ok(id)
    }

    fn body(&mut self, body: &Body<C>, frame: &mut Frame) -> Result<Exit, Ending> {
        self.spend(Work::of_steps(body.steps.len() + 1))?;
        for step in &body.steps {
            match step {
                Step::Let(var, operation, span) => {
                    let value = self.operation(operation, *span, frame)?;
                    self.bind(frame, &[*var], &[value])?;
                }
                Step::Call(vars, call) => {
                    let results = self.call(target(call, frame), values(&call.arguments, frame))?;
                    self.bind(frame, vars, &results)?;
                }
                Step::Join(label, vars, inner) => match self.body(inner, frame)? {
                    Exit::Jump(to, results) if to == *label => self.bind(frame, vars, &results)?,
                    further => return Ok(further),
                },
                Step::Do(effect, _) => self.effect(effect, frame)?,
                Step::Count(count) => self.count(count.count(), frame)?,
            }
        }
        match &body.end {
            End::Return(atoms) if atoms.len() == 1 && self.store.is_thunk(value(atoms[0], frame))? => {
                defect("a function returns a thunk")
            }
            End::Return(atoms) => Ok(Exit::Return(values(atoms, frame))),
            End::Jump(label, atoms) => Ok(Exit::Jump(*label, values(atoms, frame))),
            End::TailCall(call) => Ok(Exit::TailCall(target(call, frame), values(&call.arguments, frame))),
            End::Error(span) => Err(Ending::Fault(Fault { cause: Cause::Error, span: *span })),
            End::If(test, branches, _) => {
                let holds = self.test(test, frame)?;
                self.body(&branches[usize::from(!holds)], frame)
            }
        }
    }

    fn operation(&mut self, operation: &Operation, span: Span, frame: &Frame) -> Result<Value, Ending> {
        let operand = |index: usize| value(operation.operands()[index], frame);
        Ok(match operation {
            Operation::Arithmetic(arithmetic, _, check) => {
                let (left, right) =
                    (self.store.read_number(operand(0))?, self.store.read_number(operand(1))?);
                self.arithmetic(*arithmetic, left, right, *check, span)?
            }
            Operation::Compare(test) => Value::Bool(self.test(test, frame)?),
            Operation::Concatenate(_) => self.concatenate(operand(0), operand(1))?,
            Operation::Length(_) => Value::Small(self.store.read_text(operand(0))?.length as i64),
            Operation::Primitive(primitive, operands) => {
                self.primitive(*primitive, &values(operands, frame))?
            }
            Operation::Construct(Shape::Closure(id), captured) if captured.is_empty() => Value::Function(*id),
            Operation::Construct(shape, fields) => {
                self.store.allocate(Data::Built(*shape, values(fields, frame)))
            }
            Operation::Field(_, index) => self.store.fields(operand(0))?[*index],
            Operation::Force(_) => self.force(operand(0))?,
            Operation::Global(slot) => self.globals[slot.0],
            Operation::IsCell(_) => Value::Bool(self.store.fields(operand(0)).is_ok()),
            Operation::IsShort(_) => Value::Bool(self.store.is_short(operand(0))?),
            Operation::IsPrinted(_) => Value::Bool(false),
            Operation::Hole(_) => match operand(0) {
                Value::Object(cell) => Value::Hole(cell),
                _ => return defect("a hole is in no cell"),
            },
        })
    }

    fn primitive(&mut self, primitive: Primitive, operands: &[Value]) -> Result<Value, Ending> {
        Ok(match primitive {
            Primitive::Show => {
                let number = self.store.read_number(operands[0])?;
                self.spend(Work::of_product(&number, &number))?;
                self.store.allocate(Data::Text(Text::new(&number.to_string())))
            }
        })
    }

    fn arithmetic(
        &mut self,
        arithmetic: Arithmetic,
        left: BigInt,
        right: BigInt,
        check: Check,
        span: Span,
    ) -> Result<Value, Ending> {
        if check == Check::Needless && Atom::small(&left).and(Atom::small(&right)).is_none() {
            return defect("unchecked arithmetic has a big operand");
        }
        if check == Check::Needless
            && arithmetic.is_division()
            && (left < BigInt::ZERO || right <= BigInt::ZERO)
        {
            return defect("an unchecked division needed its check");
        }
        self.spend(match arithmetic {
            Arithmetic::Add | Arithmetic::Subtract => Work::of_sum(&left, &right),
            Arithmetic::Multiply | Arithmetic::Divide | Arithmetic::Remainder => {
                Work::of_product(&left, &right)
            }
        })?;
        let result = match arithmetic {
            Arithmetic::Add => left + right,
            Arithmetic::Subtract => left - right,
            Arithmetic::Multiply => left * right,
            _ if right == BigInt::ZERO => {
                return Err(Ending::Fault(Fault { cause: Cause::DivisionByZero, span }));
            }
            Arithmetic::Divide => left / right,
            Arithmetic::Remainder => left % right,
        };
        if check == Check::Needless && Atom::small(&result).is_none() {
            return defect("unchecked arithmetic overflowed");
        }
        self.number(result)
    }

    /// Consumes `left`. If that was its only reference, it grows in place, as it does in the runtime.
    fn concatenate(&mut self, left: Value, right: Value) -> Result<Value, Ending> {
        let added = self.store.read_text(right)?.clone();
        self.spend(Work::of_bytes(added.content.len()))?;
        let mut joined = left;
        if !self.store.is_unique(left)? {
            let copy = self.store.read_text(left)?.clone();
            self.spend(Work::of_bytes(copy.content.len()))?;
            self.store.drop(left)?;
            joined = self.store.allocate(Data::Text(copy));
        }
        self.store.append(joined, &added)?;
        Ok(joined)
    }

    fn force(&mut self, thunk: Value) -> Result<Value, Ending> {
        let Value::Object(_) = thunk else { return Ok(thunk) };
        let data = self.store.data(thunk)?;
        let value = match data {
            Data::Forced(value) => *value,
            Data::Built(Shape::Thunk(id), captured) => {
                let (target, captured) = (Target::Function(*id), std::mem::take(captured));
                *data = Data::Running;
                let value = self.call(target, captured)?[0];
                *self.store.data(thunk)? = Data::Forced(value);
                value
            }
            _ => return Ok(thunk),
        };
        self.store.dup(value)?;
        self.store.drop(thunk)?;
        Ok(value)
    }

    fn test(&mut self, Test(comparison, [left, right]): &Test, frame: &Frame) -> Result<bool, Ending> {
        let ordering = match (value(*left, frame), value(*right, frame)) {
            (Value::Small(left), Value::Small(right)) => left.cmp(&right),
            (Value::Bool(left), Value::Bool(right)) => left.cmp(&right),
            (Value::Nil, Value::Nil) => Ordering::Equal,
            (cell, Value::Nil) => self.store.fields(cell).map(|_| Ordering::Greater)?,
            (left @ Value::Object(_), right) if matches!(self.store.data(left)?, Data::Text(_)) => {
                let (left, right) =
                    (&self.store.read_text(left)?.content, &self.store.read_text(right)?.content);
                let (ordering, compared) = (left.cmp(right), left.len().min(right.len()));
                self.spend(Work::of_bytes(compared))?;
                ordering
            }
            (left, right) => self.store.read_number(left)?.cmp(&self.store.read_number(right)?),
        };
        Ok(comparison.holds(ordering))
    }

    fn effect(&mut self, effect: &Effect, frame: &Frame) -> Result<(), Ending> {
        match *effect {
            Effect::Print(_, [printed, types]) => {
                let mut line = String::new();
                match self.store.read_text(value(types, frame))?.content.as_str() {
                    "t" => line.push_str(&self.store.read_text(value(printed, frame))?.content),
                    _ => self.store.write(
                        value(printed, frame),
                        &mut line,
                        self.fuel.saturating_mul(16) as usize,
                    )?,
                }
                self.output.extend([&line, "\n"]);
            }
            Effect::SetGlobal(slot, atom) => self.globals[slot.0] = value(atom, frame),
            Effect::Fill([hole, atom]) => match value(hole, frame) {
                Value::Hole(cell) => self.store.fields(Value::Object(cell))?[1] = value(atom, frame),
                _ => return defect("what is filled is no hole"),
            },
        }
        Ok(())
    }

    fn count(&mut self, count: &Count, frame: &mut Frame) -> Result<(), Ending> {
        match *count {
            Count::Dup(var) => self.store.dup(frame[&var]),
            Count::Drop(var) => self.store.drop(frame[&var]),
            Count::Free(spare, room) => {
                self.store.spare(frame[&spare], Some(room))?;
                self.store.drop(frame[&spare])
            }
            Count::Spare { var, captured } => {
                frame.insert(var, self.store.allocate(Data::Spare(Room::Closure { captured })));
                Ok(())
            }
            Count::Open { cell, fields, spare } => {
                for (index, fate) in fields.into_iter().enumerate() {
                    match (fate, self.store.fields(frame[&cell])?[index]) {
                        (Fate::Kept(var), field) if frame[&var] == field => self.store.dup(field)?,
                        (Fate::Kept(_), _) | (Fate::Plain, Value::Object(_)) => {
                            return defect("a cell is opened wrongly");
                        }
                        _ => {}
                    }
                }
                frame.extend(spare.map(|spare| (spare, self.store.allocate(Data::Spare(Room::Cell)))));
                self.store.drop(frame[&cell])
            }
            Count::Reuse { var, spare, shape, ref fields } => {
                *self.store.spare(frame[&spare], Room::of(shape, fields))? =
                    Data::Built(shape, values(fields, frame));
                frame.insert(var, frame[&spare]);
                Ok(())
            }
        }
    }

    fn bind(&self, frame: &mut Frame, vars: &[Var], values: &[Value]) -> Result<(), Ending> {
        for (var, value) in vars.iter().zip(values) {
            if matches!(value, Value::Object(_)) && self.program.names.holding(*var) == Holding::Plain {
                return defect("a variable that is not counted holds an object");
            }
            if *value == Value::Unfilled {
                return defect("a hole or a global is read before it has its value");
            }
            frame.insert(*var, *value);
        }
        Ok(())
    }

    fn number(&mut self, number: BigInt) -> Result<Value, Ending> {
        match self.store.number(number) {
            Value::Object(_) if self.program.numbers == Numbers::Small => Err(Ending::Overflow),
            value => Ok(value),
        }
    }

    fn spend(&mut self, work: Work) -> Result<(), Ending> {
        self.work += work;
        if self.work.fuel() <= self.fuel { Ok(()) } else { Err(Ending::out_of_fuel()) }
    }
}

fn value(atom: Atom, frame: &Frame) -> Value {
    match atom {
        Atom::Var(var) => frame[&var],
        Atom::Small(number) => Value::Small(number),
        Atom::Bool(truth) => Value::Bool(truth),
        Atom::Nil => Value::Nil,
        Atom::Unfilled => Value::Unfilled,
    }
}

fn values(atoms: &[Atom], frame: &Frame) -> Vec<Value> {
    atoms.iter().map(|atom| value(*atom, frame)).collect()
}

fn target(call: &Call, frame: &Frame) -> Target {
    match call.callee {
        Callee::Known(id) => Target::Function(id),
        Callee::Unknown(closure) => Target::Closure(value(closure, frame)),
    }
}
