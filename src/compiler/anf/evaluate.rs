//! An evaluator for ANF, counted or not. `difftest` runs it after every pass to find the one that changed
//! the answer. It trusts nothing that a pass has claimed: a wrong count, a wrong type or a dropped check
//! that was needed is a [`Ending::Defect`].

use std::cmp::Ordering;
use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::ending::defect;
use super::store::{Data, Store, Value};
use super::{
    Arithmetic, Atom, Body, Call, Callee, Check, Choice, Count, Counting, Effect, End, Ending, Fate,
    FunctionId, Holding, Label, Numbers, Operation, Primitive, Program, Room, Shape, Spill, Step, Test, Var,
    Work,
};
use crate::language::abt::{Constructor, Literal};
use crate::language::inputs::Inputs;
use crate::language::limits::{Cause, Fault};
use crate::language::source::Span;
use crate::language::stack;
use crate::runtime::contract::AS_TEXT;

/// The bytes of stack that must be left for a call to be made.
const STACK_MARGIN: usize = 1 << 16;
/// A printed value may be this many bytes long for each unit of fuel.
const BYTES_PER_FUEL: u64 = 16;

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
        spilled: Vec::new(),
        output: String::new(),
        item: Span::NOWHERE,
        remark: None,
        work: Work::default(),
        fuel,
    };
    let mut ending = evaluator.run(inputs);
    if let Err(Ending::Fault(fault)) = &mut ending {
        fault.item = evaluator.item;
    }
    Evaluation { output: evaluator.output, ending, work: evaluator.work }
}

type Locals = FxHashMap<Var, Value>;

/// How a body was left.
enum Exit {
    Return(Vec<Value>),
    Jump(Label, Vec<Value>),
    TailCall(Applied, Vec<Value>),
}

enum Applied {
    Function(FunctionId),
    Closure(Value),
}

struct Evaluator<'a, C> {
    program: &'a Program<C>,
    store: Store,
    globals: Vec<Value>,
    spilled: Vec<Value>,
    output: String,
    /// The item that is running.
    item: Span,
    remark: Option<Arc<str>>,
    work: Work,
    fuel: u64,
}

impl<C: Counting> Evaluator<'_, C> {
    fn run(&mut self, inputs: &Inputs) -> Result<(), Ending> {
        for value in self.program.initial_values(inputs) {
            let value = match value {
                Some(Literal::Num(number)) => self.number(number.clone())?,
                Some(Literal::Str(text)) => self.store.text(text),
                Some(Literal::Bool(truth)) => Value::Bool(*truth),
                None => Value::Unfilled,
            };
            self.globals.push(value);
        }
        self.call(Applied::Function(FunctionId::MAIN), Vec::new())?;
        self.globals.iter().try_for_each(|global| self.store.drop(*global))?;
        if !self.spilled.is_empty() {
            return defect("a huge function has not given back its places");
        }
        if self.store.live() == 0 { Ok(()) } else { defect("an object is still live at the end") }
    }

    fn call(&mut self, mut applied: Applied, mut arguments: Vec<Value>) -> Result<Vec<Value>, Ending> {
        if stack::remaining() < STACK_MARGIN {
            return Err(Ending::Fault(Fault::new(Cause::Stack, Span::NOWHERE)));
        }
        let mut locals = Locals::default();
        loop {
            let id = match applied {
                Applied::Function(id) => id,
                Applied::Closure(closure) => self.open_closure(closure, &mut arguments)?,
            };
            let function = &self.program.functions[&id];
            match arguments.len().cmp(&function.parameters.len()) {
                Ordering::Less => {
                    return Ok(vec![self.store.allocate(Data::Built(Shape::Closure(id), arguments))]);
                }
                Ordering::Greater => {
                    let surplus = arguments.split_off(function.parameters.len());
                    applied = Applied::Closure(self.call(Applied::Function(id), arguments)?[0]);
                    arguments = surplus;
                }
                Ordering::Equal => {
                    locals.clear();
                    self.bind(&mut locals, &function.parameters, &arguments)?;
                    match self.body(&function.body, &mut locals)? {
                        Exit::TailCall(next, values) => (applied, arguments) = (next, values),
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

    fn body(&mut self, body: &Body<C>, locals: &mut Locals) -> Result<Exit, Ending> {
        self.spend(Work::of_steps(body.steps.len() + 1))?;
        for step in &body.steps {
            match step {
                Step::Let(var, operation, span) => {
                    let value = self.operation(operation, *span, locals)?;
                    self.bind(locals, &[*var], &[value])?;
                }
                Step::Call(vars, call) => {
                    let results = self.call(applied(call, locals), values(&call.arguments, locals))?;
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
            End::TailCall(call) => Ok(Exit::TailCall(applied(call, locals), values(&call.arguments, locals))),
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

    fn operation(&mut self, operation: &Operation, span: Span, locals: &Locals) -> Result<Value, Ending> {
        let operand = |index: usize| value(operation.operands()[index], locals);
        Ok(match operation {
            Operation::Arithmetic(arithmetic, _, check) => {
                let (left, right) =
                    (self.store.read_number(operand(0))?, self.store.read_number(operand(1))?);
                self.arithmetic(*arithmetic, left, right, *check, span)?
            }
            Operation::Compare(test) => Value::Bool(self.test(test, locals)?),
            Operation::Concatenate(_) => self.concatenate(operand(0), operand(1))?,
            Operation::Length(_) => Value::Small(self.store.read_text(operand(0))?.length as i64),
            Operation::Primitive(primitive, operands) => {
                self.primitive(*primitive, &values(operands, locals))?
            }
            Operation::Construct(Shape::Closure(id), captured) if captured.is_empty() => Value::Function(*id),
            Operation::Construct(shape, fields) => {
                self.store.allocate(Data::Built(*shape, values(fields, locals)))
            }
            Operation::Field(_, field) => self.store.field(operand(0), *field)?,
            Operation::Force(_) => self.force(operand(0))?,
            Operation::Global(slot) => self.globals[slot.0],
            Operation::Hole(_, field) => match operand(0) {
                Value::Object(cell) => Value::Hole(cell, field.index),
                _ => return defect("a hole is in no cell"),
            },
        })
    }

    fn primitive(&mut self, primitive: Primitive, operands: &[Value]) -> Result<Value, Ending> {
        Ok(match primitive {
            Primitive::Show => {
                let number = self.store.read_number(operands[0])?;
                self.spend(Work::of_product(&number, &number))?;
                self.store.text(&number.to_string())
            }
            Primitive::Explode => {
                let characters = Vec::from_iter(self.store.read_text(operands[0])?.content.chars());
                self.spend(Work::of_steps(characters.len()))?;
                characters.into_iter().rfold(Value::Constant(Constructor::NIL), |tail, character| {
                    let head = self.store.text(&character.to_string());
                    self.store.allocate(Data::Built(Shape::Data(Constructor::CONS), vec![head, tail]))
                })
            }
            Primitive::Ord => Value::Small(
                self.store.read_text(operands[0])?.content.chars().next().map_or(0, |first| first as i64),
            ),
            Primitive::Chr => {
                let character =
                    u32::try_from(self.store.read_number(operands[0])?).ok().and_then(char::from_u32);
                self.store.text(&String::from_iter(character))
            }
            Primitive::Order => Value::Small(self.order(operands[0], operands[1])? as i64),
            Primitive::OutermostOrder => Value::Small(self.outermost_order(operands[0], operands[1])? as i64),
            Primitive::IsSame => Value::Bool(operands[0] == operands[1]),
            Primitive::Tag => Value::Small(self.store.parts(operands[0])?.0.tag as i64),
            Primitive::IsShort => Value::Bool(self.store.is_short(operands[0])?),
            // Each version is evaluated by itself, from the start.
            Primitive::IsPrinted => Value::Bool(false),
            Primitive::PushFields => {
                let fields = self.store.parts(operands[0]).map_or(Vec::new(), |(_, fields)| fields.to_vec());
                let mut list = operands[1];
                self.store.dup(list)?;
                for field in fields.into_iter().rev() {
                    self.store.dup(field)?;
                    list =
                        self.store.allocate(Data::Built(Shape::Data(Constructor::CONS), vec![field, list]));
                }
                list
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
        if check != Check::Needed && Atom::small(&left).and(Atom::small(&right)).is_none() {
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
                return Err(Ending::Fault(Fault::new(Cause::DivisionByZero, span)));
            }
            Arithmetic::Divide => left / right,
            Arithmetic::Remainder => left % right,
        };
        if check == Check::Needless && Atom::small(&result).is_none() {
            return defect("unchecked arithmetic overflowed");
        }
        self.number(result)
    }

    /// Consumes both. The longer grows in place if this was its only reference, as it does in the runtime.
    fn concatenate(&mut self, left: Value, right: Value) -> Result<Value, Ending> {
        let sizes = [self.store.read_text(left)?.content.len(), self.store.read_text(right)?.content.len()];
        let (longer, at, shorter) =
            if sizes[0] >= sizes[1] { (left, sizes[0], right) } else { (right, 0, left) };
        let added = self.store.read_text(shorter)?.into_owned();
        self.spend(Work::of_bytes(added.content.len()))?;
        let mut joined = longer;
        if self.store.is_unique(longer)? {
            self.store.insert(longer, at, &added)?;
        } else {
            let mut copy = self.store.read_text(longer)?.content.clone();
            self.spend(Work::of_bytes(copy.len()))?;
            self.store.drop(longer)?;
            copy.insert_str(at, &added.content);
            joined = self.store.text(&copy);
        }
        self.store.drop(shorter)?;
        Ok(joined)
    }

    fn force(&mut self, thunk: Value) -> Result<Value, Ending> {
        let Value::Object(_) = thunk else { return Ok(thunk) };
        let data = self.store.data(thunk)?;
        let value = match data {
            Data::Forced(value) => *value,
            Data::Built(Shape::Thunk(id), captured) => {
                let (applied, captured) = (Applied::Function(*id), std::mem::take(captured));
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

    /// Part by part, as far as the first difference.
    fn order(&mut self, left: Value, right: Value) -> Result<Ordering, Ending> {
        let mut pending = Vec::new();
        let mut next = Some((left, right));
        while let Some((left, right)) = next {
            let order = self.outermost_order(left, right)?;
            if order.is_ne() {
                return Ok(order);
            }
            if left != right
                && let Ok(these) = self.store.parts(left).map(|(_, fields)| fields.to_vec())
            {
                self.spend(Work::of_steps(these.len()))?;
                pending.extend(these.into_iter().zip(self.store.parts(right)?.1.iter().copied()).rev());
            }
            next = pending.pop();
        }
        Ok(Ordering::Equal)
    }

    fn outermost_order(&mut self, left: Value, right: Value) -> Result<Ordering, Ending> {
        Ok(match (left, right) {
            (Value::Small(left), Value::Small(right)) => left.cmp(&right),
            (Value::Bool(left), Value::Bool(right)) => left.cmp(&right),
            _ if let Ok((this, _)) = self.store.parts(left) => match self.store.parts(right)? {
                (that, _) if that.datatype == this.datatype => this.tag.cmp(&that.tag),
                _ => return defect("values of two types are compared"),
            },
            _ if let Ok(this) = self.store.read_text(left) => {
                let that = self.store.read_text(right)?;
                let (order, compared) =
                    (this.content.cmp(&that.content), this.content.len().min(that.content.len()));
                self.spend(Work::of_bytes(compared))?;
                order
            }
            _ => self.store.read_number(left)?.cmp(&self.store.read_number(right)?),
        })
    }

    fn effect(&mut self, effect: &Effect, span: Span, locals: &Locals) -> Result<(), Ending> {
        match *effect {
            Effect::Print(_, [printed, format]) => {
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
            Count::Open { cell, fields: ref fates, spare } => {
                let fields = self.store.parts(locals[&cell])?.1.to_vec();
                if fields.len() != fates.len() {
                    return defect("a cell is opened as one of another size");
                }
                for (fate, field) in fates.iter().zip(fields) {
                    match (fate, field) {
                        (Fate::Kept(var), _) if locals[var] == field => self.store.dup(field)?,
                        (Fate::Kept(_), _) | (Fate::Plain, Value::Object(_)) => {
                            return defect("a cell is opened wrongly");
                        }
                        _ => {}
                    }
                }
                if let Some(spare) = spare {
                    locals.insert(spare, self.store.allocate(Data::Spare(Room::of_data(fates.len()))));
                }
                self.store.drop(locals[&cell])
            }
            Count::Reuse { var, spare, shape, ref fields } => {
                let room = Room::of(shape, fields.len());
                *self.store.spare(locals[&spare], room)? = Data::Built(shape, values(fields, locals));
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
            if matches!(value, Value::Object(_)) && self.program.names.holding(*var) == Holding::Plain {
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
            Value::Object(_) if self.program.numbers == Numbers::Small => Err(Ending::Overflow),
            value => Ok(value),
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

fn applied(call: &Call, locals: &Locals) -> Applied {
    match call.callee {
        Callee::Known(id) => Applied::Function(id),
        Callee::Unknown(closure) => Applied::Closure(value(closure, locals)),
    }
}
