//! Functions in Cranelift IR go in, and their machine code comes out in the same order. Cranelift compiles each function
//! by itself, so a large batch is shared among the processor's cores.

use std::sync::Mutex;
use std::{mem, thread};

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::Function;
use cranelift_codegen::isa::TargetIsa;
use cranelift_codegen::{CompiledCode, Context};

/// Each thread gets at least this many instructions. For fewer, starting it costs more than it saves.
const FOR_A_THREAD: usize = 2_000;

/// A batch takes no more functions once it has so many instructions, which bounds its memory.
const FULL: usize = 50_000;

/// `Key` is whatever the caller knows a function by.
pub struct Batch<'a, Key> {
    jobs: Vec<Job<'a, Key>>,
    instructions: usize,
}

struct Job<'a, Key> {
    key: Key,
    function: Function,
    isa: &'a dyn TargetIsa,
    code: Option<Result<CompiledCode, String>>,
}

impl<'a, Key: Send> Batch<'a, Key> {
    pub fn new() -> Self {
        Batch { jobs: Vec::new(), instructions: 0 }
    }

    pub fn is_full(&self) -> bool {
        self.instructions >= FULL
    }

    pub fn add(&mut self, key: Key, function: Function, isa: &'a dyn TargetIsa) {
        self.instructions += function.dfg.num_insts();
        self.jobs.push(Job { key, function, isa, code: None });
    }

    pub fn compile(mut self) -> impl Iterator<Item = (Key, Function, Result<CompiledCode, String>)> {
        let threads = match self.instructions / FOR_A_THREAD {
            #[cfg(unix)]
            worthwhile @ 2.. => worthwhile.min(crate::system::child::usable_cores()),
            _ => 1,
        };
        let waiting = Mutex::new(self.jobs.iter_mut());
        let work = || {
            let mut context = Context::new();
            while let Some(job) = waiting.lock().ok().and_then(|mut jobs| jobs.next()) {
                job.compile(&mut context);
            }
        };
        thread::scope(|scope| {
            // If the system refuses a thread, the others do its work.
            (1..threads).for_each(|_| _ = thread::Builder::new().spawn_scoped(scope, work));
            work();
        });
        self.jobs.into_iter().map(|job| (job.key, job.function, job.code.expect("each job has been taken")))
    }
}

impl<Key> Job<'_, Key> {
    /// The `context` is only scratch memory, which is kept from one function to the next.
    fn compile(&mut self, context: &mut Context) {
        context.clear();
        mem::swap(&mut context.func, &mut self.function);
        let failure = context.compile(self.isa, &mut ControlPlane::default()).err();
        self.code = Some(match failure.map(|error| format!("{:?}", error.inner)) {
            Some(message) => Err(message),
            None => Ok(context.take_compiled_code().expect("it has just been compiled")),
        });
        mem::swap(&mut context.func, &mut self.function);
    }
}
