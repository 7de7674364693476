//! What every fuzz target does with its bytes: the reader, and then the whole pipeline behind it.

use bigstep::{Notation, Options, Program, Status, Strategy};

/// Panics if anything does, if a printed program does not read back, or if the engines disagree.
pub fn exercise(text: &[u8], notation: Notation) {
    let Ok(program) = Program::read("fuzz", text, Some(notation)) else { return };
    let other = [Notation::Infix, Notation::Abstract, Notation::Curly][text.len() % 3];
    let printed = program.print(other);
    if let Err(error) = Program::read("printed", &printed, Some(other)) {
        assert_eq!(error.status(), Status::Limit, "{printed}\n{error}");
    }

    run(&program, [Strategy::ByValue, Strategy::ByName][text.len() % 2]);
}

/// The same for a file with a `#lang` line. Its translation holds much of the library, so that is not printed.
pub fn exercise_racket(text: &[u8]) {
    if let Ok(program) = Program::read("fuzz", text, None) {
        run(&program, Strategy::ByValue);
    }
}

fn run(program: &Program, strategy: Strategy) {
    let mut options = Options::default();
    options.strategy = strategy;
    (options.fuel, options.max_memory, options.max_stack) = (Some(5000), 16 << 20, 16 << 20);
    // Native code has no fuel, so it runs only what the interpreter has finished.
    if program.evaluate(&options, &mut Vec::new()).is_err_and(|error| error.status() != Status::Failed) {
        return;
    }
    if let Err(error) = program.verify(&options, &mut Vec::new()) {
        assert_ne!(error.status(), Status::Difference, "{error}");
    }
}
