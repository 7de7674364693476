//! Passes that forget that a program may have effects.

use super::wrong_passes::{constant, each_body};
use crate::compiler::anf::{Action, Atom, Count, Counting, Operation, Program, Step};

fn is<C: Counting>(step: &Step<C>, wanted: Action) -> bool {
    matches!(step, Step::Let(_, Operation::Act(action, _), _) if *action == wanted)
}

/// Puts a read off for as long as nothing needs its result.
pub fn move_read_past_write(program: &mut Program) {
    each_body(program, |body| {
        for at in 1..body.steps.len() {
            if let [Step::Let(read, Operation::Act(Action::Read, _), _), Step::Let(_, next, _)] =
                &body.steps[at - 1..=at]
                && !next.operands().contains(&Atom::Var(*read))
            {
                body.steps.swap(at - 1, at);
            }
        }
    });
}

/// Takes a write for dead if another follows, to whichever cell.
pub fn drop_write(program: &mut Program) {
    each_body(program, |body| {
        let mut writes = body.steps.iter_mut().filter(|step| is(step, Action::Write));
        if let (Some(Step::Let(_, first, _)), Some(_)) = (writes.next(), writes.next()) {
            *first = constant(0);
        }
    });
}

/// Runs the body of a `try` without saying that a handler waits.
pub fn skip_handler(program: &mut Program<Count>) {
    each_body(program, |body| {
        for step in &mut body.steps {
            if let Step::Let(_, operation @ Operation::Act(Action::BeginTry | Action::EndTry, _), _) = step {
                *operation = constant(0);
            }
        }
    });
}

/// Counts once too often the reference that closes a cycle, so that the collector takes it for one from outside.
pub fn lose_cycle(program: &mut Program<Count>) {
    each_body(program, |body| {
        for at in (0..body.steps.len()).rev() {
            let Step::Let(_, Operation::Act(Action::Write, operands), _) = &body.steps[at] else { continue };
            let [cell, .., Atom::Var(stored)] = operands[..] else { continue };
            let holds_cell = |step: &Step<Count>| matches!(step, Step::Let(var, Operation::Construct(_, fields), _) if *var == stored && fields.contains(&cell));
            if body.steps[..at].iter().any(holds_cell) {
                body.steps.insert(at, Step::Count(Count::Dup(stored)));
            }
        }
    });
}
