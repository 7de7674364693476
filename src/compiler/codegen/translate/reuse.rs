//! Opening an object, and keeping it as a spare: the steps that `rc::fuse` and `rc::reuse` write.

use cranelift_codegen::ir::Value;

use super::Translator;
use crate::compiler::anf::{Fate, Room};
use crate::runtime::layout::{Kind, ONE, header, word};

impl Translator<'_, '_> {
    /// Gives the spare object, if one is wanted.
    pub(super) fn open(&mut self, cell: Value, fates: &[Fate], wants_spare: bool) -> Vec<Value> {
        let room = Room::of_data(fates.len());
        let (shared, done) = (self.cold_block(), self.block(usize::from(wants_spare)));
        self.leave_if_shared(cell, shared);
        for (index, fate) in fates.iter().enumerate() {
            if *fate == Fate::Dropped {
                let field = self.load_word(cell, word::FIELDS + index);
                self.drop(field);
            }
        }
        if !wants_spare {
            self.free(cell, room);
        }
        self.jump(done, wants_spare.then_some(cell).as_slice());

        self.enter(shared);
        for fate in fates {
            if let Fate::Kept(field) = fate {
                self.dup(self.values[field]);
            }
        }
        self.add_to_header(cell, -(ONE as i64));
        let spare = wants_spare.then(|| self.spare(room));
        self.jump(done, spare.as_slice());
        self.enter(done)
    }

    /// A new, empty object. Its header keeps the allocator from taking it for a free cell.
    pub(super) fn spare(&mut self, room: Room) -> Value {
        let object = self.allocate(room);
        let header = self.constant(header(Kind::Data, room.0, 0));
        self.store_word(object, word::HEADER, header);
        object
    }
}
