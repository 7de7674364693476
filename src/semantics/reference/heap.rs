//! The environment interpreter's objects: shared, counted against the memory limit, and freed without deep
//! recursion.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::ops::Deref;
use std::rc::{self, Rc};

/// What the allocator and the reference counts add to an object.
const OVERHEAD: usize = 24;
/// Objects that would be freed deeper than this wait until the outermost one has been.
const DEEPEST_DROP: usize = 64;

// An object cannot leave its thread, and a thread has one run at a time, so these belong to that run.
thread_local! {
    static HELD: Cell<usize> = const { Cell::new(0) };
    static DROP_DEPTH: Cell<usize> = const { Cell::new(0) };
    static POSTPONED: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// The bytes in this thread's live objects.
pub fn held() -> usize {
    HELD.get()
}

pub struct Shared<T: 'static>(Rc<Charged<T>>);

struct Charged<T: 'static> {
    /// `None` only while it is being freed.
    contents: Option<T>,
    bytes: usize,
}

impl<T> Shared<T> {
    pub fn new(contents: T) -> Shared<T> {
        Shared::owning(contents, 0)
    }

    /// For contents with `more` bytes behind a pointer.
    pub fn owning(contents: T, more: usize) -> Shared<T> {
        let bytes = size_of::<Charged<T>>() + OVERHEAD + more;
        HELD.set(HELD.get() + bytes);
        Shared(Rc::new(Charged { contents: Some(contents), bytes }))
    }

    pub fn downgrade(&self) -> Weak<T> {
        Weak(Rc::downgrade(&self.0))
    }
}

/// A reference that does not keep its object alive.
pub struct Weak<T: 'static>(rc::Weak<Charged<T>>);

impl<T> Weak<T> {
    pub fn upgrade(&self) -> Option<Shared<T>> {
        self.0.upgrade().map(Shared)
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Shared(self.0.clone())
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.contents.as_ref().expect("a live object has its contents")
    }
}

impl<T> Drop for Charged<T> {
    fn drop(&mut self) {
        HELD.set(HELD.get() - self.bytes);
        let depth = DROP_DEPTH.get();
        if depth == DEEPEST_DROP {
            return POSTPONED.with_borrow_mut(|postponed| postponed.push(Box::new(self.contents.take())));
        }
        DROP_DEPTH.set(depth + 1);
        self.contents = None;
        while depth == 0
            && let Some(contents) = POSTPONED.with_borrow_mut(Vec::pop)
        {
            drop(contents);
        }
        DROP_DEPTH.set(depth);
    }
}
