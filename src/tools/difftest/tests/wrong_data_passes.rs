//! Passes that make the mistakes which a match compiler might, or reuse across constructors.

use rustc_hash::FxHashMap;

use super::wrong_passes::{constant, each_body, each_operation};
use crate::compiler::anf::{Atom, Choice, Count, End, Operation, Primitive, Program, Shape, Step};
use crate::language::abt::{DataKind, Datatype};

pub fn swap_branches_of_switch(program: &mut Program) {
    each_body(program, |body| {
        if let End::Branch(Choice::Switch(_, Datatype::Declared(_)), branches, _) = &mut body.end
            && let [.., one, other] = &mut branches[..]
        {
            std::mem::swap(one, other);
        }
    });
}

/// Straight after lowering, only an arm that several paths lead to has a join with more than one variable.
pub fn swap_arguments_of_shared_arm(program: &mut Program) {
    each_body(program, |body| {
        if let End::Jump(_, arguments) = &mut body.end {
            arguments.reverse();
        }
    });
}

/// Where one run of rows fails, goes on with the next but one.
pub fn fall_through_too_far(program: &mut Program) {
    each_body(program, |body| {
        for index in 1..body.steps.len() {
            if let [Step::Join(_, before, _), Step::Join(label, after, run)] =
                &mut body.steps[index - 1..=index]
                && before.is_empty()
                && after.is_empty()
            {
                *run = End::Jump(*label, Vec::new()).into();
            }
        }
    });
}

/// Only a type with very many constructors has its tags compared as numbers.
pub fn read_every_tag_as_zero(program: &mut Program) {
    each_operation(program, |operation| {
        if let Operation::Primitive(Primitive::Tag, _) = operation {
            *operation = constant(0);
        }
    });
}

/// Fills a cell for another constructor of its type, and does not write the header.
pub fn keep_tag_of_reused_cell(program: &mut Program<Count>) {
    for function in program.functions.values_mut() {
        let (mut of_cell, mut of_spare) = (FxHashMap::default(), FxHashMap::default());
        for step in function.body.all_steps() {
            match step {
                Step::Let(_, Operation::Field(cell, field), _) => {
                    _ = of_cell.insert(*cell, field.constructor)
                }
                Step::Count(Count::Open { cell, spare: Some(spare), .. }) => {
                    of_spare.extend(of_cell.get(&Atom::Var(*cell)).map(|old| (*spare, *old)));
                }
                _ => {}
            }
        }
        function.body.rewrite(&mut |body| {
            for step in &mut body.steps {
                if let Step::Count(Count::Reuse { spare, shape: Shape::Data(new), .. }) = step
                    && let Some(old) = of_spare.get(spare)
                    && (old.datatype, old.fields().len()) == (new.datatype, new.fields().len())
                {
                    *new = *old;
                }
            }
        });
    }
}

/// Takes all the constructors of declared types for one size.
pub fn reuse_cell_of_another_size(program: &mut Program<Count>) {
    let mut names = program.names.clone();
    each_body(program, |body| {
        for at in 0..body.steps.len() {
            let [Step::Count(Count::Open { spare: offered @ None, .. }), later @ ..] = &mut body.steps[at..]
            else {
                continue;
            };
            for step in later {
                if let Step::Let(var, Operation::Construct(shape @ Shape::Data(constructor), fields), _) =
                    step.clone()
                    && constructor.kind() == DataKind::Declared
                {
                    let spare = *offered.insert(names.var());
                    *step = Step::Count(Count::Reuse { var, spare, shape, fields });
                    break;
                }
            }
        }
    });
    program.names = names;
}
