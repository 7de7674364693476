//! Unrolling: a small recursive function is inlined into itself, so that one call does the work of several.
//! Calls cost more than anything else here, and deep ones most, as the processor cannot predict their returns.
//!
//! ```text
//! fun depth(n)                     ⟹     fun depth(n)
//!   ... r = depth(n - 1) ...               ... if n - 1 == 0 then r = 0 else r = 1 + depth(n - 2) ...
//! ```
//!
//! It keeps the meaning, and the order of effects, because inlining does.

use super::inline::expand_recursion;
use super::modulo_cons;
use crate::compiler::anf::{Function, FunctionId, Program, Threshold};

pub fn unroll(program: &mut Program) {
    for id in deeply_recursive(program) {
        let inner_calls =
            |function: &Function| function.body.inner_calls().filter(|call| call.is_to(id)).count();
        let original = program.functions[&id].clone();
        let size = original.body.size();
        // A function that calls others spends its time there.
        let turns = if original.body.all_calls().all(|call| call.is_to(id)) {
            program.thresholds[Threshold::UnrollTurns]
        } else {
            0
        };
        for _ in 0..turns {
            let function = &program.functions[&id];
            if function.body.size() + inner_calls(function) * size > program.thresholds[Threshold::Unrolled] {
                break;
            }
            expand_recursion(program, id, &original);
        }
    }
}

/// The functions that call themselves other than in a loop, and that `modulo_cons` will not make one.
pub fn deeply_recursive(program: &Program) -> Vec<FunctionId> {
    let mut recursive = program.optimisable();
    recursive.retain(|id| {
        let function = &program.functions[id];
        function.body.inner_calls().any(|call| call.is_to(*id))
            && !modulo_cons::applies(function, *id, program.numbers)
    });
    recursive
}
