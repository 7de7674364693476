//! Optimisations: ANF in, better ANF out, one pass to a file. `pipeline/passes.rs` gives their order.
//!
//! No pass changes which error comes first. They move, merge and drop only steps that are *total*: those that
//! always finish and cannot fail. And each limits what it copies, so code grows by a bounded factor.

pub mod simplify;

pub mod inline;

pub mod accumulate;
pub mod arity;
pub mod base_cases;
pub mod constants;
pub mod eager;
pub mod modulo_cons;
pub mod prune;
pub mod ranges;
pub mod sink;
pub mod specialise;
pub mod strict;
pub mod thread;
pub mod unbox;
pub mod unroll;

use crate::anf::{FunctionId, Program, Threshold};

/// The functions that call themselves other than in a loop, and that `modulo_cons` will not make one.
fn deeply_recursive(program: &Program) -> Vec<FunctionId> {
    let mut recursive = tractable(program);
    recursive.retain(|id| {
        let function = &program.functions[id];
        function.body.inner_calls().any(|call| call.is_to(*id)) && !modulo_cons::applies(function, *id)
    });
    recursive
}

/// The functions that are not too large to optimise.
fn tractable(program: &Program) -> Vec<FunctionId> {
    let largest = program.thresholds[Threshold::Optimised];
    let small = program.functions.iter().filter(|(_, function)| function.body.size() <= largest);
    small.map(|(id, _)| *id).collect()
}
