//! Passes that are wrong on purpose, each in a way that a real one might be.

use std::mem;

use rustc_hash::FxHashMap;

use crate::compiler::anf::{
    Arithmetic, Atom, Body, Call, Callee, Check, Choice, Comparison, Count, Counting, End, Function,
    FunctionId, Global, Numbers, Operation, Primitive, Program, Shape, Step, Test, Threshold, Var, atoms,
};
use crate::compiler::{opt, rc};
use crate::language::abt::{Constructor, Field};
use crate::language::source::Span;

pub fn each_body<C: Counting>(program: &mut Program<C>, mut change: impl FnMut(&mut Body<C>)) {
    program.functions.values_mut().for_each(|function| function.body.rewrite(&mut change));
}

pub fn each_operation(program: &mut Program, change: impl Fn(&mut Operation)) {
    each_body(program, |body| {
        for step in &mut body.steps {
            if let Step::Let(_, operation, _) = step {
                change(operation);
            }
        }
    });
}

pub fn constant(number: i64) -> Operation {
    Operation::Arithmetic(Arithmetic::Add, [Atom::Small(number), Atom::Small(0)], Check::Needed)
}

pub fn drop_overflow_check(program: &mut Program) {
    each_operation(program, |operation| {
        if let Operation::Arithmetic(Arithmetic::Add, [_, Atom::Small(_)], check) = operation {
            *check = Check::Needless;
        }
    });
}

pub fn assume_dividend_is_positive(program: &mut Program) {
    each_operation(program, |operation| {
        if let Operation::Arithmetic(Arithmetic::Remainder, [_, Atom::Small(1..)], check) = operation {
            *check = Check::Needless;
        }
    });
}

pub fn commute_subtraction(program: &mut Program) {
    each_operation(program, |operation| {
        if let Operation::Arithmetic(Arithmetic::Subtract, operands @ [Atom::Small(_), _], _) = operation {
            operands.reverse();
        }
    });
}

pub fn commute_joining(program: &mut Program) {
    each_operation(program, |operation| {
        if let Operation::Concatenate(operands) = operation {
            operands.reverse();
        }
    });
}

pub fn keep_32_bits_of_operands(program: &mut Program) {
    each_operation(program, |operation| {
        if let Operation::Arithmetic(_, [_, Atom::Small(number)], _) = operation {
            *number = (*number as i32).into();
        }
    });
}

pub fn fold_division_downward(program: &mut Program) {
    each_operation(program, |operation| {
        if let Operation::Arithmetic(Arithmetic::Divide, [Atom::Small(left), Atom::Small(right @ 1..)], _) =
            operation
        {
            *operation = constant(left.div_euclid(*right));
        }
    });
}

/// Forgets that `0 / 0` is an error.
pub fn cancel_division(program: &mut Program) {
    each_operation(program, |operation| {
        if matches!(operation, Operation::Arithmetic(Arithmetic::Divide, [left, right], _) if left == right) {
            *operation = constant(1);
        }
    });
}

pub fn compare_off_by_one(program: &mut Program) {
    each_body(program, |body| {
        if let End::Branch(Choice::If(Test(comparison @ Comparison::Less, _)), ..) = &mut body.end {
            *comparison = Comparison::LessEqual;
        }
    });
}

/// Takes `<` for the opposite of `>`.
pub fn negate_wrongly(program: &mut Program) {
    each_body(program, |body| {
        if let End::Branch(Choice::If(Test(comparison @ Comparison::Greater, _)), branches, _) = &mut body.end
        {
            *comparison = Comparison::Less;
            branches.reverse();
        }
    });
}

pub fn remove_unused_division(program: &mut Program) {
    for function in program.functions.values_mut() {
        let uses = function.body.use_counts();
        let is_dead = |step: &Step| matches!(step, Step::Let(var, Operation::Arithmetic(..), _) if !uses.contains_key(var));
        function.body.rewrite(&mut |body| body.steps.retain(|step| !is_dead(step)));
    }
}

/// Takes two operations that do not depend on each other in either order, though both may fail.
pub fn reorder_errors(program: &mut Program) {
    each_body(program, |body| {
        for index in 1..body.steps.len() {
            if let [Step::Let(first, ..), second @ Step::Let(_, Operation::Arithmetic(arithmetic, ..), _)] =
                &body.steps[index - 1..=index]
                && arithmetic.is_division()
                && second.operands().all(|operand| operand != Atom::Var(*first))
            {
                body.steps.swap(index - 1, index);
            }
        }
    });
}

pub fn misplace_errors(program: &mut Program) {
    each_body(program, |body| {
        if let End::Error(span) = &mut body.end {
            span.start += 1;
        }
    });
}

/// Shares operations on the same operands, whatever their operators.
pub fn share_unlike_operations(program: &mut Program) {
    each_body(program, |body| {
        let mut seen = FxHashMap::default();
        for step in &mut body.steps {
            if let Step::Let(_, Operation::Arithmetic(arithmetic, operands, _), _) = step {
                *arithmetic = *seen.entry(*operands).or_insert(*arithmetic);
            }
        }
    });
}

/// Substitutes a function's arguments for its parameters one after another, so that a later substitution
/// captures the parameters that an earlier argument mentions.
pub fn capture_in_substitution(program: &mut Program) {
    for (id, function) in &mut program.functions {
        let parameters = atoms(&function.parameters);
        function.body.rewrite(&mut |body| {
            body.change_references(&mut |callee, arguments| {
                for index in (0..arguments.len()).filter(|_| callee == id) {
                    let captor = parameters.iter().position(|parameter| *parameter == arguments[index]);
                    arguments[index] =
                        *captor.and_then(|captor| arguments.get(captor)).unwrap_or(&arguments[index]);
                }
            });
        });
    }
}

pub fn capture_in_reverse(program: &mut Program) {
    each_operation(program, |operation| {
        if let Operation::Construct(Shape::Closure(_), captured) = operation {
            captured.reverse();
        }
    });
}

/// Copies a function without making its variables fresh.
pub fn copy_without_renaming(program: &mut Program) {
    if let Some((&id, function)) =
        program.functions.last_key_value().filter(|(id, _)| **id != FunctionId::MAIN)
    {
        program.functions.insert(program.names.function_like(id, "_copy"), function.clone());
    }
}

pub fn never_wait(program: &mut Program) {
    each_body(program, |body| {
        for step in &mut body.steps {
            if let Step::Let(var, Operation::Construct(Shape::Thunk(function), arguments), span) = step {
                *step = Step::Call(vec![*var], Call::known(*function, mem::take(arguments), *span));
            }
        }
    });
}

/// Takes every argument of a loop for one that does not change.
pub fn loop_in_place(program: &mut Program) {
    for (id, function) in &mut program.functions {
        function.body.rewrite(&mut |body| match &mut body.end {
            End::TailCall(call) if call.is_to(*id) => call.arguments = atoms(&function.parameters),
            _ => {}
        });
    }
}

pub fn panic_at_length(program: &mut Program) {
    each_operation(program, |operation| {
        assert!(!matches!(operation, Operation::Length(_)), "no rule for lengths")
    });
}

/// A function that gives a new pair may end by calling another. This takes it that the other always gives a pair,
/// although it may be polymorphic, and has it take its results apart.
pub fn unbox_for_every_caller(program: &mut Program) {
    let gives_new_pair = |function: &&Function| {
        let definitions = function.body.definitions();
        let is_pair = |var: &Var| {
            matches!(definitions.get(var), Some(Operation::Construct(Shape::Data(Constructor::PAIR), _)))
        };
        function.body.all_ends().any(|end| matches!(end, End::Return(results) if matches!(&results[..], [Atom::Var(var)] if is_pair(var))))
    };
    let tail_calls =
        program.functions.values().filter(gives_new_pair).flat_map(|function| function.body.tail_calls());
    let callees: Vec<Callee> = tail_calls.map(|call| call.callee).collect();
    for (id, function) in &mut program.functions {
        function.body.rewrite(&mut |leaf| {
            if let (End::Return(results), true) = (&mut leaf.end, callees.contains(&Callee::Known(*id))) {
                let [first, second, pair] = [(); 3].map(|()| program.names.var());
                leaf.steps.extend([
                    Step::Let(first, Operation::Field(results[0], Field::FIRST), Span::NOWHERE),
                    Step::Let(second, Operation::Field(results[0], Field::SECOND), Span::NOWHERE),
                    Step::Let(
                        pair,
                        Operation::Construct(Shape::Data(Constructor::PAIR), atoms(&[first, second])),
                        Span::NOWHERE,
                    ),
                ]);
                results[0] = pair.into();
            }
        });
    }
}

/// In a function that is split, the construction that was to fill the spare closure lies in a piece
/// that knows nothing of it. The spare goes to the next construction, whatever its size, or is lost.
pub fn lose_spare_in_piece(program: &mut Program<Count>) {
    let thresholds = program.thresholds;
    for Function { body, .. } in program.functions.values_mut() {
        let Some(&Step::Count(Count::Spare(spare, _))) = body.steps.first() else { continue };
        if body.size() <= thresholds[Threshold::Split] || body.steps.len() <= thresholds[Threshold::Piece] {
            continue;
        }
        let mut is_stray = false;
        for step in &mut body.steps {
            match step.clone() {
                Step::Count(Count::Reuse { var, spare: taken, shape, fields }) if taken == spare => {
                    *step = Step::Let(var, Operation::Construct(shape, fields), Span::NOWHERE);
                    is_stray = true;
                }
                Step::Let(var, Operation::Construct(shape, fields), _) if mem::take(&mut is_stray) => {
                    *step = Step::Count(Count::Reuse { var, spare, shape, fields });
                }
                _ => {}
            }
        }
    }
}

/// Runs a pass as if every number were small.
fn as_if_small(pass: fn(&mut Program), program: &mut Program) {
    let numbers = mem::replace(&mut program.numbers, Numbers::Small);
    pass(program);
    program.numbers = numbers;
}

/// Takes arithmetic for cheap, however long its numbers are.
pub fn compute_what_may_not_be_needed(program: &mut Program) {
    as_if_small(opt::eager::eager, program);
}

/// Shares a sum across a recursive call, so that each frame holds a big number.
pub fn keep_sums_across_calls(program: &mut Program) {
    as_if_small(opt::simplify::simplify, program);
}

/// Takes it that a call of a closure can append only if some closure of this program does.
pub fn borrow_as_if_whole(program: &mut Program) {
    as_if_small(rc::borrow::mark_borrowed, program);
}

/// Takes it that every definition is in this program.
pub fn forget_earlier_entries(program: &mut Program) {
    let globals = program.globals.clone();
    each_operation(program, |operation| {
        if matches!(operation, Operation::Global(slot) if globals[slot.0] == Global::Earlier) {
            *operation = constant(0);
        }
    });
}

/// Measures a string after it has been appended to, so that it can no longer grow in place.
pub fn put_off_lengths(program: &mut Program) {
    each_body(program, |body| {
        for index in 1..body.steps.len() {
            if let [Step::Let(_, Operation::Length(_), _), next] = &body.steps[index - 1..=index]
                && matches!(next, Step::Let(_, Operation::Concatenate(_) | Operation::Global(_), _))
            {
                body.steps.swap(index - 1, index);
            }
        }
    });
}

/// Looks into cells after `modulo-cons`, as `simplify` would if it came later.
pub fn read_unfilled_tail(program: &mut Program) {
    for function in program.functions.values_mut() {
        function.body.rewrite(&mut |body| {
            let hole =
                body.steps.iter().position(|step| matches!(step, Step::Let(_, Operation::Hole(..), _)));
            if let Some((at, &Step::Let(_, Operation::Hole(cell, field), span))) =
                hole.map(|at| (at, &body.steps[at]))
            {
                body.steps.insert(at, Step::Let(program.names.var(), Operation::Field(cell, field), span));
            }
        });
    }
}

pub fn lose_tail_calls(program: &mut Program) {
    for function in program.functions.values_mut() {
        function.body.redirect(function.results, &mut program.names, End::Return);
    }
}

pub fn never_return(_: &mut Program) {
    loop {
        std::hint::spin_loop();
    }
}

pub fn abort(_: &mut Program) {
    std::process::abort();
}

/// No pass could get this past the ANF's verifier.
pub fn return_nothing(program: &mut Program) {
    each_body(program, |body| {
        if let End::Return(results) = &mut body.end {
            results.clear();
        }
    });
}

pub fn lose_dup(program: &mut Program<Count>) {
    each_body(program, |body| body.steps.retain(|step| !matches!(step, Step::Count(Count::Dup(_)))));
}

pub fn lose_drop(program: &mut Program<Count>) {
    each_body(program, |body| {
        if matches!(body.steps.first(), Some(Step::Count(Count::Drop(_)))) {
            body.steps.remove(0);
        }
    });
}

pub fn drop_twice(program: &mut Program<Count>) {
    each_body(program, |body| {
        if let Some(drop @ Step::Count(Count::Drop(_))) = body.steps.first() {
            body.steps.insert(0, drop.clone());
        }
    });
}

pub fn drop_before_last_use(program: &mut Program<Count>) {
    each_body(program, |body| {
        for index in 1..body.steps.len() {
            if let [Step::Let(_, Operation::Length(_), _), Step::Count(Count::Drop(_))] =
                body.steps[index - 1..=index]
            {
                body.steps.swap(index - 1, index);
            }
        }
    });
}

/// Takes a number for a pointer, which no machine code survives.
pub fn follow_wild_pointer(program: &mut Program) {
    each_operation(program, |operation| {
        if let Operation::Primitive(Primitive::Show, operands) = operation {
            *operation = Operation::Field(operands[0], Field::FIRST);
        }
    });
}
