//! Speculation: a second version of the program guesses that every number fits in a word. It tests no tags and counts
//! no numbers. If the guess fails, it gives up, and the general version starts from the beginning.
//!
//! ```text
//! c = a + b      ⟹     c = a + b or give up
//! ```
//!
//! The first run's cells go with its heap. All that it leaves behind is what it has read and written, and the runtime
//! makes up for that: see `runtime/streams.rs`. Giving up is no failure, so no handler sees it.

use crate::compiler::anf::{Check, Global, Operation, Program, Step, Threshold};
use crate::language::abt::Literal;

/// Whether the program gets a version for small numbers. It gets none if it has a big literal, or if it is too large to
/// compile twice.
pub fn is_worth_a_guess(program: &Program) -> bool {
    !program.globals.iter().any(|global| matches!(global, Global::Literal(Literal::Num(_))))
        && program.size() <= program.thresholds[Threshold::Speculated]
}

/// The last pass on the version for small numbers.
pub fn give_up_on_overflow(program: &mut Program) {
    for function in program.functions.values_mut() {
        function.body.rewrite(&mut |body| {
            for step in &mut body.steps {
                if let Step::Let(_, Operation::Arithmetic(_, _, check @ Check::Needed), _) = step {
                    *check = Check::Speculated;
                }
            }
        });
    }
}
