//! What a step does with the references of its operands.
//!
//! An operand is either *consumed*, when the step takes over one reference to it, or only *read*. Calls,
//! constructions, `^`, jumps, returns and `force` consume, as a cell does what is stored in it; choices, arithmetic and projections read.

use crate::compiler::anf::{Atom, Call, Callee, Counting, Effect, End, Holding, Operation, Program, Step};

#[derive(Default)]
pub struct Uses {
    pub consumed: Vec<Atom>,
    pub read: Vec<Atom>,
}

impl Uses {
    pub fn of_step<C: Counting>(step: &Step<C>, program: &Program<C>) -> Uses {
        let (consumed, read) = match step {
            Step::Call(_, call) => return Uses::of_call(call, program),
            Step::Do(Effect::Fill([hole, value]), _) => (vec![*value], vec![*hole]),
            Step::Let(_, Operation::Construct(..) | Operation::Concatenate(_) | Operation::Force(_), _)
            | Step::Do(Effect::SetGlobal(..), _) => (step.operands().collect(), Vec::new()),
            Step::Let(_, Operation::Act(action, operands), _) if action.consumes_last() => {
                let (read, consumed) = operands.split_at(operands.len() - 1);
                (consumed.to_vec(), read.to_vec())
            }
            _ => (Vec::new(), step.operands().collect()),
        };
        Uses { consumed, read }
    }

    pub fn of_end<C: Counting>(end: &End<C>, program: &Program<C>) -> Uses {
        match end {
            End::TailCall(call) => Uses::of_call(call, program),
            End::Branch(choice, ..) => Uses { consumed: Vec::new(), read: choice.operands().to_vec() },
            End::Return(_) | End::Jump(..) | End::Error(_) => {
                Uses { consumed: end.operands().collect(), read: Vec::new() }
            }
        }
    }

    fn of_call<C: Counting>(call: &Call, program: &Program<C>) -> Uses {
        let mut uses = Uses::default();
        match call.callee {
            Callee::Unknown(closure) => uses.consumed.extend([closure].iter().chain(&call.arguments)),
            Callee::Known(function) => {
                for (parameter, argument) in
                    program.functions[&function].parameters.iter().zip(&call.arguments)
                {
                    match program.names.holding(*parameter) {
                        Holding::Borrowed => uses.read.push(*argument),
                        Holding::Owned | Holding::Plain => uses.consumed.push(*argument),
                    }
                }
            }
        }
        uses
    }
}
