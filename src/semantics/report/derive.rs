//! Derivations of the books' judgements: a program in, a tree for each item out.

use super::trace::{TraceOptions, Tracer};
use crate::language::abt::{Program, Strategy, Term};
use crate::language::console::Console;
use crate::language::derivation::{self, Derivation, MOST_BYTES, MOST_JUDGEMENTS, UNKNOWN};
use crate::language::inputs::Inputs;
use crate::language::source::Diagnostic;
use crate::language::statics;
use crate::semantics::common::items::{Cost, Interpreter, Role, items, run_item};
use crate::semantics::common::presenter::Presenter;
use crate::semantics::common::recorder::{Recorder, Recording};
use crate::semantics::common::stop::{Evaluated, length_within};
use crate::semantics::reference;
use crate::semantics::substitution::evaluation;
use crate::semantics::substitution::instruction::is_error;
use crate::semantics::substitution::rewriter::Demand;
use crate::semantics::substitution::step::Transition;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Judgement {
    /// Γ ⊢ e : τ
    Typing,
    /// e → e′, for the first step
    Step,
    /// e ⇓ v
    Evaluation,
    /// e, ℰ ⇒ v
    Environment,
    /// e ⇓ᵏ v, in k steps
    Cost,
}

/// A tree for each item, as far as the program gets, and why it got no further. A tree that ends in a
/// checked error or is stuck is among them; one that is too large is not.
pub fn derive(
    program: &Program,
    inputs: &Inputs,
    judgement: Judgement,
    options: TraceOptions,
    console: &mut dyn Console,
) -> (Vec<Derivation>, Option<Diagnostic>) {
    let TraceOptions { settings, notation, .. } = options;
    let items = items(program, inputs, settings.strategy);
    let mut deriver = Deriver { options, trees: Vec::new() };
    let result = match judgement {
        Judgement::Typing => return statics::derive(program, notation),
        Judgement::Step => deriver.first_steps(items, program.has_effects(), console),
        Judgement::Evaluation | Judgement::Cost => {
            let cost = if judgement == Judgement::Cost { Cost::Shown } else { Cost::Hidden };
            deriver.big_steps(items, evaluation::Evaluator::new(settings, cost, console))
        }
        Judgement::Environment => {
            deriver.big_steps(items, reference::Evaluator::new(settings, Cost::Hidden, console))
        }
    };
    (deriver.trees, result.err())
}

/// The derivation of a step from `term`, unless it is too large.
pub fn step(
    term: &Term,
    step: &Transition,
    print: impl Fn(&Term) -> String,
    stores: [&str; 2],
) -> Option<Derivation> {
    let judgements = step.frames.len() + 1;
    let fits = |term| length_within(term, MOST_BYTES / judgements).is_some();
    (judgements <= MOST_JUDGEMENTS && fits(term) && fits(&step.result()))
        .then(|| step.derivation(print, stores))
}

struct Deriver<'a> {
    options: TraceOptions<'a>,
    trees: Vec<Derivation>,
}

impl Deriver<'_> {
    fn big_steps<'a>(
        &mut self,
        items: impl Iterator<Item = (Role<'a>, Term)>,
        mut interpreter: impl Interpreter + Recording,
    ) -> Result<(), Diagnostic> {
        interpreter.record(Recorder::new(Presenter::new(self.options.notation, self.options.detail)));
        for (role, term) in items {
            // Closing the open judgements may itself pass the limit on size.
            let result = run_item(&mut interpreter, role, &term)
                .or_else(|stop| interpreter.abandon(0, &stop).and(Err(stop)));
            let recorder = interpreter.recorder().expect("it was given one above");
            if recorder.is_too_large() {
                return Err(derivation::too_large(term.span()));
            }
            let mut trees = recorder.take_trees();
            if !role.is_supplied() && !result.as_ref().is_err_and(|stop| stop.is_limit()) {
                // The item is shown as it was written, though it may have just been given a name.
                let axiom = |rule, predicate: &str| axiom(rule, &term, predicate, &recorder.presenter);
                let tree = match trees.len() {
                    0 => axiom("B-Wait", "waits")?,
                    1 => trees.remove(0),
                    // By name, printing has evaluated the parts of the value.
                    _ => {
                        let line = if let Ok(Some(line)) = &result { line } else { "nothing" };
                        Derivation { premises: trees, ..axiom("B-Print", &format!("prints {line}"))? }
                    }
                };
                self.trees.push(tree);
            }
            self.report(result)?;
        }
        Ok(())
    }

    /// A definition is then run to its end. With effects so is an expression, since the next item starts from its store.
    fn first_steps<'a>(
        &mut self,
        items: impl Iterator<Item = (Role<'a>, Term)>,
        has_effects: bool,
        console: &mut dyn Console,
    ) -> Result<(), Diagnostic> {
        let mut tracer = Tracer::new(self.options);
        tracer.stepper = tracer.stepper.on(console);
        for (role, open) in items {
            let term = tracer.stepper.rewriter.close(&open);
            if role.is_supplied() {
                // The prelude's definitions are functions, and the user has not asked about them.
            } else if let Role::Definition(_, Strategy::ByName) = role {
                self.trees.push(axiom(
                    "E-Wait",
                    &tracer.presenter.shortener()(&term),
                    "waits",
                    &tracer.presenter,
                )?);
            } else {
                self.steps_from(&term, &mut tracer)?;
            }
            if let Role::Definition(variable, strategy) = role {
                self.report(tracer.run_definition(variable, &open, strategy))?;
            } else if has_effects {
                self.report(tracer.stepper.value_of(&open))?;
            }
        }
        Ok(())
    }

    /// A tree for each step that the term can take, or else one that says why it takes none.
    fn steps_from(&mut self, term: &Term, tracer: &mut Tracer) -> Result<(), Diagnostic> {
        let shown = tracer.presenter.shortener()(term);
        let steps = self.report(tracer.stepper.steps(term, Demand::Whole))?;
        if steps.is_empty() {
            let finished = tracer.stepper.finish(term, Demand::Whole);
            let (rule, predicate) = match &finished {
                Ok(()) => ("V-Value", "val"),
                Err(_) if is_error(term) => ("V-Error", "err"),
                Err(_) => (UNKNOWN, "→ ???"),
            };
            self.trees.push(axiom(rule, &shown, predicate, &tracer.presenter)?);
            return self.report(finished);
        }
        for mut taken in steps {
            // The step is only shown here, so it changes a copy of the store.
            let mut store = tracer.stepper.rewriter.store.clone();
            let before = store.text(&tracer.presenter);
            taken.instruction.change.take().iter().for_each(|change| store.change(change));
            self.report(tracer.stepper.take(&taken))?;
            let taken = tracer.shown(taken);
            let after = store.text(&tracer.presenter);
            let tree = step(&shown, &taken, |term| tracer.presenter.text(term), [&before, &after]);
            self.trees.push(tree.ok_or_else(|| derivation::too_large(term.span()))?);
        }
        Ok(())
    }

    fn report<T>(&self, result: Evaluated<T>) -> Result<T, Diagnostic> {
        result.map_err(|stop| stop.diagnostic(&self.options.settings.limits, self.options.notation))
    }
}

fn axiom(
    rule: &'static str,
    term: &Term,
    predicate: &str,
    presenter: &Presenter,
) -> Result<Derivation, Diagnostic> {
    let span = term.span();
    length_within(term, MOST_BYTES).ok_or_else(|| derivation::too_large(span))?;
    Ok(Derivation {
        rule,
        conclusion: format!("{} {predicate}", presenter.text(term)),
        premises: Vec::new(),
        span,
    })
}
