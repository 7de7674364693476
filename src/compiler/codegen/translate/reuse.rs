//! Opening an object, and keeping it as a spare: the steps that `rc::fuse` and `rc::reuse` write.

use cranelift_codegen::ir::Value;

use super::Translator;
use crate::compiler::anf::{Atom, FieldAction, ObjectSize, Shape, Var};
use crate::runtime::layout::{Kind, ONE, header, word};

impl Translator<'_, '_> {
    /// Gives the spare object, if one is wanted. Whether it is the cell or a new one, it holds the fields that are
    /// kept.
    pub(super) fn open(&mut self, cell: Value, actions: &[FieldAction], spare: Option<Var>) -> Vec<Value> {
        let room = ObjectSize::of_data(actions.len());
        self.spares.extend(spare.map(|spare| (spare, actions.to_vec())));
        let (shared, done) = (self.cold_block(), self.block(spare.iter().len()));
        self.leave_if_shared(cell, shared);
        for (index, action) in (word::FIELDS..).zip(actions) {
            if *action == FieldAction::Dropped {
                let field = self.load_word(cell, index);
                self.drop(field);
            }
        }
        if spare.is_none() {
            self.free(cell, room);
        }
        self.jump(done, spare.map(|_| cell).as_slice());

        self.enter(shared);
        let kept = (word::FIELDS..).zip(actions).filter_map(|(index, action)| match *action {
            FieldAction::Kept(field) => Some((index, field)),
            FieldAction::Dropped | FieldAction::Plain => None,
        });
        // The counts are put right before the copy is allocated, since the collector may run then.
        for (_, field) in kept.clone() {
            if !self.is_plain(field.into()) {
                self.dup(self.values[&field]);
            }
        }
        self.add_to_header(cell, -(ONE as i64));
        let copy = spare.map(|_| self.spare(room));
        if let Some(copy) = copy {
            kept.for_each(|(index, field)| self.store_word(copy, index, self.values[&field]));
        }
        self.jump(done, copy.as_slice());
        self.enter(done)
    }

    /// Builds an object in a spare, and writes only the fields that change.
    pub(super) fn reuse(&mut self, spare: Var, shape: Shape, fields: &[Atom]) -> Value {
        let object = self.values[&spare];
        let first = self.begin_object(object, shape, fields.len());
        for (index, field) in (first..).zip(fields) {
            let held = self.spares.get(&spare).map(|actions| actions[index - word::FIELDS]);
            if !matches!(held, Some(FieldAction::Kept(var)) if *field == var.into()) {
                let value = self.atom(*field);
                self.store_word(object, index, value);
            }
        }
        object
    }

    /// A new, empty object. Its header keeps the allocator from taking it for a free cell.
    pub(super) fn spare(&mut self, room: ObjectSize) -> Value {
        let object = self.allocate(room);
        let header = self.constant(header(Kind::Data, room.0, 0) as i64);
        self.store_word(object, word::HEADER, header);
        object
    }
}
