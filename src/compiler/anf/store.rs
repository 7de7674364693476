//! The heap of the ANF evaluator. It keeps counts as the runtime does, but never reuses a place, so it
//! notices every use of an object that has been freed. It also keeps the peak of the bytes that are live.

use std::borrow::Cow;

use num_bigint::BigInt;

use super::ending::defect;
use super::work::digit_bytes;
use super::{Atom, Ending, FunctionId, ObjectSize, Shape};
use crate::language::abt::{Constructor, Datatype, Field};
use crate::language::syntax::quote;
use crate::runtime::layout::{SHORT_BYTES, WORD, word};
use crate::runtime::packed::Packed;

/// A function, and the index of its program among the entries of the prompt.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Code {
    pub entry: usize,
    pub function: FunctionId,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Small(i64),
    Bool(bool),
    Text(Packed),
    Constant(Constructor),
    /// A closure that has captured nothing, and so is no object.
    Function(Code),
    Object(usize),
    /// An object, and the index of a field.
    Hole(usize, usize),
    /// What a hole or a global holds until it is given its value.
    Unfilled,
}

#[derive(Clone, Debug)]
pub enum Data {
    Big(BigInt),
    Text(Text),
    Built(Constructor, Vec<Value>),
    /// A cell or an array.
    Cells(Datatype, Vec<Value>),
    Closure(Code, Vec<Value>),
    Thunk(Code, Vec<Value>),
    Forced(Value),
    /// A thunk that is running.
    Running,
    Spare(ObjectSize),
    Freed,
}

impl Data {
    /// What a construction in this entry makes.
    pub fn of(shape: Shape, entry: usize, fields: Vec<Value>) -> Data {
        match shape {
            Shape::Data(constructor) => Data::Built(constructor, fields),
            Shape::Closure(function) => Data::Closure(Code { entry, function }, fields),
            Shape::Thunk(function) => Data::Thunk(Code { entry, function }, fields),
        }
    }

    /// About what the runtime's object takes.
    fn bytes(&self) -> usize {
        match self {
            Data::Big(number) => word::NUMBER * WORD + digit_bytes(number),
            Data::Text(text) => word::TEXT * WORD + text.content.len(),
            Data::Built(_, fields) => (word::FIELDS + fields.len()) * WORD,
            Data::Cells(_, contents) => (word::ELEMENTS + contents.len()) * WORD,
            Data::Closure(_, captured) | Data::Thunk(_, captured) => (word::CAPTURED + captured.len()) * WORD,
            Data::Spare(ObjectSize(words)) => words * WORD,
            // No object starts as one of these.
            Data::Forced(_) | Data::Running | Data::Freed => 0,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Text {
    pub content: String,
    /// The number of characters in the text.
    pub length: usize,
}

impl Text {
    pub fn new(content: &str) -> Text {
        Text { content: content.into(), length: content.chars().count() }
    }
}

struct Object {
    count: usize,
    bytes: usize,
    data: Data,
}

pub struct Store {
    objects: Vec<Object>,
    live_bytes: usize,
    pub peak_bytes: usize,
    /// Whether the program has reference counts. Without them, nothing is ever freed.
    counted: bool,
}

impl Store {
    pub fn new(counted: bool) -> Store {
        Store { objects: Vec::new(), live_bytes: 0, peak_bytes: 0, counted }
    }

    pub fn allocate(&mut self, data: Data) -> Value {
        let bytes = data.bytes();
        self.occupy(bytes);
        self.objects.push(Object { count: 1, bytes, data });
        Value::Object(self.objects.len() - 1)
    }

    pub fn occupy(&mut self, bytes: usize) {
        self.live_bytes += bytes;
        self.peak_bytes = self.peak_bytes.max(self.live_bytes);
    }

    pub fn vacate(&mut self, bytes: usize) {
        self.live_bytes -= bytes;
    }

    pub fn number(&mut self, number: BigInt) -> Value {
        match Atom::small(&number) {
            Some(Atom::Small(small)) => Value::Small(small),
            _ => self.allocate(Data::Big(number)),
        }
    }

    pub fn text(&mut self, content: &str) -> Value {
        Packed::new(content).map_or_else(|| self.allocate(Data::Text(Text::new(content))), Value::Text)
    }

    /// Where a live object is.
    fn place(&self, value: Value) -> Result<usize, Ending> {
        match value {
            Value::Object(place) if self.objects[place].count > 0 => Ok(place),
            Value::Object(_) => defect("an object is used or dropped after it was freed"),
            _ => defect("a value is used at the wrong type"),
        }
    }

    fn object(&mut self, value: Value) -> Result<&mut Object, Ending> {
        let place = self.place(value)?;
        Ok(&mut self.objects[place])
    }

    pub fn data(&mut self, value: Value) -> Result<&mut Data, Ending> {
        Ok(&mut self.object(value)?.data)
    }

    /// Whether this is the object's only reference. Without counts we cannot tell, so the answer is no.
    pub fn is_unique(&self, value: Value) -> Result<bool, Ending> {
        let Value::Object(_) = value else { return Ok(false) };
        Ok(self.counted && self.objects[self.place(value)?].count == 1)
    }

    pub fn is_short(&mut self, value: Value) -> Result<bool, Ending> {
        let Value::Object(_) = value else { return Ok(true) };
        let is_long =
            matches!(self.data(value)?, Data::Big(number) if number.bits() > 8 * SHORT_BYTES as u64);
        Ok(!is_long && !self.is_thunk(value)?)
    }

    pub fn is_thunk(&mut self, value: Value) -> Result<bool, Ending> {
        let Value::Object(_) = value else { return Ok(false) };
        Ok(matches!(self.data(value)?, Data::Thunk(..) | Data::Running | Data::Forced(_)))
    }

    /// The data of a spare object, which must have this room.
    pub fn spare(&mut self, spare: Value, room: ObjectSize) -> Result<&mut Data, Ending> {
        match self.data(spare)? {
            Data::Spare(own) if *own != room => defect("a spare object is taken for one of another size"),
            data @ Data::Spare(_) => Ok(data),
            _ => defect("what is reused is not spare"),
        }
    }

    pub fn read_number(&mut self, value: Value) -> Result<BigInt, Ending> {
        match value {
            Value::Small(small) => Ok(small.into()),
            _ => match self.data(value)? {
                Data::Big(number) => Ok(number.clone()),
                _ => defect("a number was expected"),
            },
        }
    }

    pub fn read_text(&self, value: Value) -> Result<Cow<'_, Text>, Ending> {
        match value {
            Value::Text(packed) => Ok(Cow::Owned(Text::new(&packed.unpack()))),
            _ if let Data::Text(text) = &self.objects[self.place(value)?].data => Ok(Cow::Borrowed(text)),
            _ => defect("a string was expected"),
        }
    }

    /// Adds a text to a string, at this byte.
    pub fn insert(&mut self, string: Value, at: usize, added: &Text) -> Result<(), Ending> {
        let Data::Text(text) = self.data(string)? else { return defect("a string was expected") };
        text.content.insert_str(at, &added.content);
        text.length += added.length;
        self.object(string)?.bytes += added.content.len();
        self.occupy(added.content.len());
        Ok(())
    }

    /// The constructor that built a value, and its fields.
    pub fn parts(&mut self, value: Value) -> Result<(Constructor, &mut [Value]), Ending> {
        if let Value::Constant(constructor) = value {
            return Ok((constructor, &mut []));
        }
        match self.data(value)? {
            Data::Built(constructor, fields) => Ok((*constructor, fields)),
            _ => defect("a constructor's value was expected"),
        }
    }

    pub fn field(&mut self, value: Value, field: Field) -> Result<Value, Ending> {
        match self.parts(value)? {
            (constructor, fields) if constructor == field.constructor => Ok(fields[field.index]),
            _ => defect("a field is taken from the value of another constructor"),
        }
    }

    pub fn dup(&mut self, value: Value) -> Result<(), Ending> {
        if let (Value::Object(_), true) = (value, self.counted) {
            self.object(value)?.count += 1;
        }
        Ok(())
    }

    pub fn drop(&mut self, value: Value) -> Result<(), Ending> {
        let mut pending = if self.counted { vec![value] } else { Vec::new() };
        while let Some(value) = pending.pop() {
            let Value::Object(_) = value else { continue };
            let place = self.place(value)?;
            let Object { count, bytes, data } = &mut self.objects[place];
            *count -= 1;
            if *count == 0 {
                match std::mem::replace(data, Data::Freed) {
                    Data::Built(_, held)
                    | Data::Cells(_, held)
                    | Data::Closure(_, held)
                    | Data::Thunk(_, held) => pending.extend(held),
                    Data::Forced(value) => pending.push(value),
                    _ => {}
                }
                self.live_bytes -= *bytes;
            }
        }
        Ok(())
    }

    pub fn contents(&mut self, cells: Value) -> Result<&mut Vec<Value>, Ending> {
        match self.data(cells)? {
            Data::Cells(_, contents) => Ok(contents),
            _ => defect("a cell or an array was expected"),
        }
    }

    /// Breaks every cycle. What is still live after that has too high a count, and no collector would free it.
    pub fn empty_all_cells(&mut self) -> Result<(), Ending> {
        for place in 0..self.objects.len() {
            if let Data::Cells(_, contents) = &mut self.objects[place].data {
                std::mem::take(contents).into_iter().try_for_each(|value| self.drop(value))?;
            }
        }
        Ok(())
    }

    pub fn live(&self) -> usize {
        self.objects.iter().filter(|object| self.counted && object.count > 0).count()
    }

    /// Appends a value as a program prints it. Gives up when the text is `most` bytes long.
    pub fn write(&mut self, value: Value, text: &mut String, most: usize) -> Result<(), Ending> {
        if text.len() > most {
            return Err(Ending::out_of_fuel());
        }
        let value = self.through_thunk(value)?;
        match value {
            Value::Small(number) => text.push_str(&number.to_string()),
            Value::Bool(truth) => text.push_str(&truth.to_string()),
            Value::Text(packed) => text.push_str(&quote(&packed.unpack())),
            Value::Constant(constructor) => text.push_str(&constructor.row().texts[0]),
            Value::Function(_) => text.push_str("<fun>"),
            Value::Object(_) | Value::Hole(..) | Value::Unfilled => match self.data(value)?.clone() {
                Data::Big(number) => text.push_str(&number.to_string()),
                Data::Text(string) => text.push_str(&quote(&string.content)),
                Data::Closure(..) => text.push_str("<fun>"),
                Data::Cells(datatype, _) => text.extend(["<", &datatype.row().name, ">"]),
                Data::Built(Constructor::CONS, _) => {
                    for (index, element) in self.elements(value)?.into_iter().enumerate() {
                        text.push_str(if index == 0 { "[" } else { ", " });
                        self.write(element, text, most)?;
                    }
                    text.push(']');
                }
                Data::Built(constructor, fields) => {
                    let texts = &constructor.row().texts;
                    for (before, field) in texts.iter().zip(&fields) {
                        let is_bracketed = constructor.is_applied() && self.needs_brackets(*field)?;
                        text.extend([before.as_str(), if is_bracketed { "(" } else { "" }]);
                        self.write(*field, text, most)?;
                        text.push_str(if is_bracketed { ")" } else { "" });
                    }
                    text.push_str(&texts[fields.len()]);
                }
                _ => return defect("a part of a printed value is still waiting"),
            },
        }
        Ok(())
    }

    /// Whether the value needs brackets as the argument of a constructor.
    fn needs_brackets(&mut self, value: Value) -> Result<bool, Ending> {
        let value = self.through_thunk(value)?;
        let is_negative = self.read_number(value).is_ok_and(|number| number < BigInt::ZERO);
        Ok(is_negative || self.parts(value).is_ok_and(|(constructor, _)| constructor.is_applied()))
    }

    pub fn elements(&mut self, mut list: Value) -> Result<Vec<Value>, Ending> {
        let mut elements = Vec::new();
        while let (_, &mut [head, tail]) = self.parts(list)? {
            elements.push(head);
            list = self.through_thunk(tail)?;
        }
        Ok(elements)
    }

    fn through_thunk(&mut self, value: Value) -> Result<Value, Ending> {
        let Value::Object(_) = value else { return Ok(value) };
        Ok(if let Data::Forced(forced) = self.data(value)? { *forced } else { value })
    }
}
