//! What the evaluator does for an action.

use std::io::BufRead;
use std::mem;

use super::{Applied, Evaluator};
use crate::compiler::anf::ending::defect;
use crate::compiler::anf::store::{Data, Value};
use crate::compiler::anf::{Action, Counting, Ending, Work};
use crate::language::abt::{Constructor, Datatype};
use crate::language::limits::DIVISION_BY_ZERO;
use crate::runtime::contract::Reading;

impl<C: Counting> Evaluator<'_, C> {
    pub(super) fn act(&mut self, action: Action, operands: &[Value]) -> Result<Value, Ending> {
        let unit = Value::Constant(Constructor::unit());
        if self.failure.is_some() && !matches!(action, Action::HasFailed | Action::EndTry | Action::Catch) {
            return defect("the program goes on after a failure");
        }
        Ok(match action {
            Action::NewCell => self.store.allocate(Data::Cells(Datatype::Ref, operands.to_vec())),
            Action::NewArray => {
                let size = usize::try_from(self.store.read_number(operands[0])?).unwrap_or(usize::MAX);
                self.spend(Work::of_steps(size))?;
                self.new_array(vec![operands[1]; size])?
            }
            Action::ArrayOfList => {
                let elements = self.store.elements(operands[0])?;
                self.spend(Work::of_steps(elements.len()))?;
                self.new_array(elements)?
            }
            Action::Read => {
                let value = *self.place(operands)?;
                self.store.dup(value)?;
                value
            }
            Action::Write => {
                let (value, place) = operands.split_last().expect("the verifier has counted them");
                let old = mem::replace(self.place(place)?, *value);
                self.store.drop(old)?;
                unit
            }
            Action::Output => {
                let text = self.store.read_text(operands[0])?.into_owned().content;
                self.spend(Work::of_bytes(text.len()))?;
                self.output.push_str(&text);
                unit
            }
            // The engines are compared by their standard output alone.
            Action::OutputError => unit,
            Action::ReadLine => {
                self.line.clear();
                Value::Small(match self.input.read_line(&mut self.line) {
                    Ok(0) => Reading::End,
                    Ok(_) => Reading::Line,
                    Err(_) => Reading::NotUtf8,
                } as i64)
            }
            Action::Line => self.store.text(self.line.lines().next().unwrap_or_default()),
            Action::Try => self.attempt(operands[0])?,
            Action::HasFailed => Value::Bool(self.failure.is_some()),
            Action::Catch => {
                self.failure.take().map_or_else(|| defect("there is no failure to catch"), Ok)?
            }
            Action::BeginTry | Action::EndTry => {
                self.handlers += if action == Action::BeginTry { 1 } else { -1 };
                unit
            }
            Action::Raise | Action::RaiseDivision if self.handlers == 0 => Value::Bool(false),
            Action::Raise => {
                self.store.dup(operands[0])?;
                self.failure = Some(operands[0]);
                Value::Bool(true)
            }
            Action::RaiseDivision => {
                self.failure = Some(self.store.text(DIVISION_BY_ZERO));
                Value::Bool(true)
            }
        })
    }

    fn new_array(&mut self, elements: Vec<Value>) -> Result<Value, Ending> {
        elements.iter().try_for_each(|element| self.store.dup(*element))?;
        Ok(self.store.allocate(Data::Cells(Datatype::Array, elements)))
    }

    /// The contents of a cell, or the element of an array at an index.
    fn place(&mut self, operands: &[Value]) -> Result<&mut Value, Ending> {
        let index = match *operands {
            [_, Value::Small(index)] => usize::try_from(index).ok(),
            [_] => Some(0),
            _ => None,
        };
        let contents = self.store.contents(operands[0])?;
        index
            .and_then(|index| contents.get_mut(index))
            .map_or_else(|| defect("an index needed its check"), Ok)
    }

    /// Before `handlers.rs` has run, a failure is an `Err` here. The program has no counts yet, so nothing is to be freed.
    fn attempt(&mut self, closure: Value) -> Result<Value, Ending> {
        let (entry, unit) = (self.entry, Value::Constant(Constructor::unit()));
        match self.call(Applied::Closure(closure), vec![unit]) {
            Err(Ending::Fault(fault)) if let Some(text) = fault.text() => {
                (self.entry, self.failure) = (entry, Some(self.store.text(&text)));
                Ok(unit)
            }
            results => Ok(results?[0]),
        }
    }
}
