//! The library, as another program calls it.

use std::hint::black_box;
use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use bigstep::{Options, Program};

/// Needs far more stack to write than the program is given to run.
struct Greedy(Vec<u8>);

impl Write for Greedy {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        black_box(&mut [0u8; 4 << 20]);
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_writer_does_not_use_the_stack_of_the_program() {
    let mut options = Options::default();
    options.max_stack = 64 << 10;
    let mut output = Greedy(Vec::new());
    Program::read("p.e", "6 * 7; [true]", None).unwrap().run(&options, &mut output).unwrap();
    assert_eq!(output.0, b"42\n[true]\n");
}

struct Panicking;

impl Write for Panicking {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        panic!("the writer's own panic")
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn the_panic_of_a_writer_reaches_the_caller() {
    let program = Program::read("p.e", "6 * 7", None).unwrap();
    let panic = catch_unwind(AssertUnwindSafe(|| program.run(&Options::default(), &mut Panicking)));
    assert_eq!(panic.unwrap_err().downcast_ref(), Some(&"the writer's own panic"));
}
