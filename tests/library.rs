//! The library, as another program calls it.

use std::hint::black_box;
use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use bigstep::{Error, Options, Program, Status};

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

type Method = fn(&Program, &Options, &mut (dyn Write + Send)) -> Result<(), Error>;
const METHODS: [Method; 3] = [Program::run, Program::verify, Program::evaluate];

fn within(time: Duration) -> Options {
    let mut options = Options::default();
    options.time_limit = Some(time);
    options
}

#[test]
fn the_time_limit_stops_a_loop_and_one_long_operation() {
    for text in ["let rec spin n = spin n; spin 0 + 1", "pow 3 (pow 2 31) % 2"] {
        let program = Program::read("p.e", text, None).unwrap();
        for method in METHODS {
            let error = method(&program, &within(Duration::from_millis(300)), &mut io::sink()).unwrap_err();
            assert_eq!(error.status(), Status::Limit);
            assert!(error.to_string().contains("out of time (the limit is 0.3 s)"), "{error}");
        }
    }
    let mut output = Vec::new();
    let program = Program::read("p.e", "6 * 7; let rec spin n = spin n; spin 0 + 1", None).unwrap();
    program.run(&within(Duration::from_secs(1)), &mut output).unwrap_err();
    assert_eq!(output, b"42\n");
}

#[test]
fn a_time_limit_that_is_not_met_changes_nothing() {
    for text in ["range 0 50000; pow 2 70", "6 * 7; 1 / 0; 8"] {
        let program = Program::read("p.e", text, None).unwrap();
        for method in METHODS {
            let [free, limited] = [Options::default(), within(Duration::MAX)].map(|options| {
                let mut output = Vec::new();
                let ending = method(&program, &options, &mut output);
                (output, ending.map_err(|error| (error.status(), error.to_string())))
            });
            assert_eq!(free, limited);
        }
    }
    let (program, limited) = (Program::read("p.e", "6 * 7", None).unwrap(), within(Duration::MAX));
    assert_eq!(program.run(&limited, &mut &mut [0; 1][..]).unwrap_err().status(), Status::Usage);
    assert!(catch_unwind(AssertUnwindSafe(|| program.run(&limited, &mut Panicking))).is_err());
}
