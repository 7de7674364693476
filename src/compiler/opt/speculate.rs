//! Speculation: a second version of the program guesses that every number fits in a word. It tests no tags and counts
//! no numbers. If the guess fails, it gives up, and the general version starts from the beginning.
//!
//! ```text
//! c = a + b      ⟹     c = a + b or give up
//! ```
//!
//! The language is pure, so all that the first run leaves behind is the lines that it printed. The runtime does not
//! print those again, and `skip_printed` spares the work that led to them.

use rustc_hash::FxHashMap;

use crate::compiler::anf::{
    Atom, Body, Check, Effect, End, FunctionId, Global, Names, Operation, Primitive, Program, Step, Test,
    Threshold, Var,
};
use crate::language::abt::Literal;
use crate::language::source::Span;

/// Not if the guess is plainly wrong, nor if the program is too large to compile twice.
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

/// Guards the steps of `main` that serve only one `print`, if they make a call. A run that has printed that line has
/// been through them, so they cannot fail. This pass comes first, while those steps still stand together.
pub fn skip_printed(program: &mut Program) {
    program.edit(FunctionId::MAIN, |program, main| {
        let prints = main.steps.iter().filter(|step| matches!(step, Step::Do(Effect::Print(..), _)));
        if prints.count() > program.thresholds[Threshold::Items] {
            return;
        }
        let uses = main.use_counts();
        // The last `print` needs no guard: once it has run, nothing is left that could give up.
        let mut reversed = Vec::from_iter(main.steps.pop());
        while let Some(step) = main.steps.pop() {
            let Step::Do(Effect::Print(item, _), span) = step else {
                reversed.push(step);
                continue;
            };
            let work = take_work(step, &mut main.steps, &uses);
            if work.all_calls().next().is_some() {
                reversed.push(unless_printed(item, work.steps, span, &mut program.names));
            } else {
                reversed.extend(work.steps.into_iter().rev());
            }
        }
        main.steps.extend(reversed.into_iter().rev());
    });
}

/// A `print`, after those of the last steps whose results nothing else uses. An item that is passed over cannot fail,
/// so its beginning may be passed over too.
fn take_work(print: Step, steps: &mut Vec<Step>, uses: &FxHashMap<Var, usize>) -> Body {
    let mut uses_in_work = FxHashMap::default();
    let mut work = Vec::new();
    let mut next = Some(print);
    while let Some(step) = next {
        step.all_uses().for_each(|var| *uses_in_work.entry(var).or_default() += 1);
        work.push(step);
        let is_private = |var: &Var| uses_in_work.get(var) == uses.get(var);
        next = steps.pop_if(|step| match step {
            Step::Do(effect, _) => *effect == Effect::BeginItem,
            _ => step.bound().iter().all(is_private),
        });
    }
    work.reverse();
    Body { steps: work, end: End::default() }
}

fn unless_printed(item: u32, work: Vec<Step>, span: Span, names: &mut Names) -> Step {
    let (done, is_printed) = (names.label(), names.var());
    let ask = Operation::Primitive(Primitive::IsPrinted, vec![Atom::Small(item.into())]);
    let work = Body { steps: work, end: End::Jump(done, Vec::new()) };
    let test = Test::equal(is_printed.into(), Atom::Bool(false));
    let end = End::conditional(test, work, End::Jump(done, Vec::new()).into(), span);
    Step::Join(done, Vec::new(), Body { steps: vec![Step::Let(is_printed, ask, span)], end })
}
