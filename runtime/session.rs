//! What the prompt needs, to run one program after another on one machine.

use alloc::vec::Vec;
use core::sync::atomic::AtomicBool;

use super::cycles::restore_references;
use super::layout::{ONE, Object, Value, word};
use super::machine::{Context, Machine, NEVER_SET};

impl Context {
    /// Whether anybody may interrupt the run.
    pub(super) fn is_watched(&self) -> bool {
        !core::ptr::eq(self.interrupt, &NEVER_SET)
    }
}

impl Machine {
    /// Code that polls will stop once this is set.
    pub fn watch(&mut self, interrupt: &'static AtomicBool) {
        self.context.interrupt = interrupt;
    }

    pub fn globals(&self) -> usize {
        self.context.globals.len()
    }

    /// Keeps the first `kept` globals, and frees all else. A run that stops early gives up none of the references on
    /// its stack, so every object is counted afresh.
    pub fn recover(&mut self, kept: usize) {
        self.context.globals.resize(kept, Value::default());
        let Context { heap, globals, .. } = &mut *self.context;
        heap.live().for_each(|object| object.set_word(word::HEADER, object.header() % ONE));
        // SAFETY: a global keeps its value alive.
        let held = globals.iter().filter_map(|global| unsafe { global.as_object() });
        restore_references(
            held.inspect(|object| object.increment()).filter(|object| object.count() == 1).collect(),
        );
        let unreached: Vec<Object> = heap.live().filter(|object| object.count() == 0).collect();
        unreached.into_iter().for_each(|object| heap.discard(object));
    }
}
