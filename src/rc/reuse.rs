//! Reuse: a cell that is opened shortly before another is built is not freed but filled again. So `map`
//! over a list that nothing else holds allocates nothing, and is still pure.
//!
//! ```text
//! open xs (keep x, keep r)      ⟹     s = open xs (keep x, keep r)
//! y = f(x)                            y = f(x)
//! c = cons(y, r)                      c = cons(y, r) in s
//! ```

use std::mem;

use rustc_hash::FxHashSet;

use crate::anf::*;

pub fn reuse(program: &mut Program<Count>) {
    for (id, function) in &mut program.functions {
        if shuffles(*id, function, &program.names) {
            continue;
        }
        function.body.rewrite(&mut |body| {
            for at in (0..body.steps.len()).rev() {
                if let Step::Count(Count::Open { cell, fields, spare: None }) = body.steps[at] {
                    let spare = program.names.var();
                    if claim(body, at + 1, spare, &mut { program.thresholds[Threshold::Reach] }) {
                        body.steps[at] = Step::Count(Count::Open { cell, fields, spare: Some(spare) });
                    }
                }
            }
        });
    }
}

/// Whether a recursive function merges lists into one, or deals one out into several. If it did so in place,
/// neighbours in a list would end up far apart in memory, and each step along it would miss the cache. New cells
/// lie in a row: merge sort takes a third of the time with them.
pub fn shuffles<C: Counting>(id: FunctionId, function: &Function<C>, names: &Names) -> bool {
    let (mut sources, mut sinks) = (FxHashSet::default(), FxHashSet::default());
    for step in function.body.all_steps() {
        match step {
            Step::Let(_, Operation::Field(list, 1), _) => _ = sources.insert(*list),
            Step::Let(_, Operation::Construct(Shape::Cons, fields), _) => _ = sinks.insert(fields[1]),
            _ => {}
        }
    }
    for call in function.body.all_calls().filter(|call| call.is_to(id)) {
        let moved = call
            .arguments
            .iter()
            .zip(atoms(&function.parameters))
            .filter(|(argument, place)| *argument != place);
        sinks.extend(moved.map(|(argument, _)| *argument).filter(|argument| !names.is_plain(*argument)));
    }
    let several = |lists: &FxHashSet<Atom>| {
        function.parameters.iter().filter(|var| lists.contains(&(**var).into())).count() > 1
    };
    function.calls(id) && (several(&sources) || several(&sinks))
}

/// Gives the spare cell to the first construction after step `from` on each path, and frees it on paths
/// that have none. If no path has one, changes nothing and says so.
fn claim(body: &mut Body<Count>, from: usize, spare: Var, reach: &mut usize) -> bool {
    for step in &mut body.steps[from..] {
        match (mem::replace(reach, reach.saturating_sub(1)), &*step) {
            (0, _) => return false,
            (
                _,
                &Step::Let(var, Operation::Construct(shape @ (Shape::Pair | Shape::Cons), ref fields), _),
            ) => {
                *step = Step::Count(Count::Reuse { var, spare, shape, fields: [fields[0], fields[1]] });
                return true;
            }
            (_, Step::Join(label, _, inner)) if !inner.always_jumps_to(*label, *reach) => return false,
            _ => {}
        }
    }
    let End::If(_, branches, _) = &mut body.end else { return false };
    *reach = reach.saturating_sub(1);
    let claimed = branches.each_mut().map(|branch| *reach > 0 && claim(branch, 0, spare, reach));
    if claimed[0] != claimed[1] {
        branches[usize::from(claimed[0])].steps.insert(0, Step::Count(Count::Free(spare)));
    }
    claimed.contains(&true)
}
