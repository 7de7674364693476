//! Values that pass through memory because there are too many: a huge function's places, and the arguments that
//! Cranelift cannot take.

use cranelift_codegen::ir::Value;

use super::Translator;
use crate::compiler::anf::{FunctionId, Spill};
use crate::compiler::codegen::unit::Datum;
use crate::runtime::contract::offset;
use crate::runtime::layout::WORD;
use crate::runtime::routines::Routine;

impl Translator<'_, '_> {
    /// Places are numbered downwards from the end of all that are set aside.
    pub(super) fn spill(&mut self, spill: Spill) -> Vec<Value> {
        let below_end = |place: usize| ((place + 1) * WORD).wrapping_neg();
        match spill {
            Spill::Enter(places) => self.reserve(places as i64),
            Spill::Leave(places) => self.reserve(-(places as i64)),
            Spill::Save(place, atom) => {
                let (end, value) = (self.load_context(offset::SPILLED), self.atom(atom));
                self.store(end, below_end(place), value);
                Vec::new()
            }
            Spill::Restore(_, place) => {
                let end = self.load_context(offset::SPILLED);
                vec![self.load(end, below_end(place))]
            }
        }
    }

    fn reserve(&mut self, words: i64) -> Vec<Value> {
        let arguments = [self.constant(words), self.site()];
        self.routine(Routine::Reserve, &arguments)
    }

    /// Stores the arguments that are too many to pass, and gives the others. The function takes them out before all
    /// else, so one place serves for every call.
    pub(super) fn leave_surplus<'v>(&mut self, id: FunctionId, arguments: &'v [Value]) -> &'v [Value] {
        let (passed, surplus) = arguments.split_at(self.unit.direct_arguments(id));
        for (index, argument) in surplus.iter().enumerate() {
            let place = self.address(id, Datum::Surplus, 0);
            self.store(place, index * WORD, *argument);
        }
        passed
    }

    /// All the arguments of a function that has been passed these.
    pub(super) fn with_surplus(&mut self, id: FunctionId, passed: &[Value]) -> Vec<Value> {
        let mut arguments = passed.to_vec();
        for index in 0..self.unit.program.functions[&id].parameters.len() - passed.len() {
            let place = self.address(id, Datum::Surplus, 0);
            arguments.push(self.load(place, index * WORD));
        }
        arguments
    }
}
