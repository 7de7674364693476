//! An integer among dynamic values is stored as itself, with no object around it. ANF goes in, and comes out with a cast
//! wherever it built that constructor or read its field. Only a program with dynamic values meets this pass.
//!
//! ```text
//! n = v[0]; m = n + 1; w = Integer(m)      ⟹     n = cast v; m = n + 1; w = cast m
//! ```
//!
//! Every other dynamic value is an object whose tag is not 0. So a small number is known by its low bit, and a big one by
//! its header. This comes after the optimiser, which therefore treats `Integer` as it does any constructor.

use crate::compiler::anf::{Holding, Operation, Primitive, Program, Shape, Step};

pub fn has_dynamic_integers(program: &Program) -> bool {
    program.functions.values().flat_map(|function| function.body.all_steps()).any(boxes_or_unboxes)
}

pub fn unwrap_integers(program: &mut Program) {
    for function in program.functions.values_mut() {
        function.body.rewrite(&mut |body| {
            for step in body.steps.iter_mut().filter(|step| boxes_or_unboxes(step)) {
                let Step::Let(var, operation, _) = step else { continue };
                let operand = operation.operands()[0];
                *operation = Operation::Primitive(Primitive::Cast, vec![operand]);
                if operand.var().is_none() {
                    program.names.hold(*var, Holding::Plain);
                }
            }
        });
    }
}

fn boxes_or_unboxes(step: &Step) -> bool {
    match step {
        Step::Let(_, Operation::Construct(Shape::Data(constructor), _), _) => {
            constructor.is_dynamic_integer()
        }
        Step::Let(_, Operation::Field(_, field), _) => field.constructor.is_dynamic_integer(),
        _ => false,
    }
}
