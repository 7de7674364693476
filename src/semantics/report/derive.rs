//! Derivations of the books' judgements: a program in, a tree for each item out.

use crate::language::abt::{Program, Strategy, Term};
use crate::language::derivation::{self, Derivation, MOST_BYTES, MOST_JUDGEMENTS, UNKNOWN};
use crate::language::inputs::Inputs;
use crate::language::source::Diagnostic;
use crate::language::statics;
use crate::language::syntax::Notation;
use crate::semantics::common::items::{Cost, Interpreter, Role, items, run_item};
use crate::semantics::common::recorder::Recorder;
use crate::semantics::common::settings::RunSettings;
use crate::semantics::common::stop::{Evaluated, length_within, print_within};
use crate::semantics::reference;
use crate::semantics::substitution::evaluation;
use crate::semantics::substitution::instruction::is_error;
use crate::semantics::substitution::rewriter::Demand;
use crate::semantics::substitution::step::Transition;
use crate::semantics::substitution::stepper::{Stepper, Stepping};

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
    settings: RunSettings,
    notation: Notation,
) -> (Vec<Derivation>, Option<Diagnostic>) {
    let items = items(program, inputs, settings.strategy);
    let mut deriver = Deriver { settings, notation, trees: Vec::new() };
    let result = match judgement {
        Judgement::Typing => return statics::derive(program, notation),
        Judgement::Step => deriver.first_steps(items),
        Judgement::Evaluation | Judgement::Cost => {
            let cost = if judgement == Judgement::Cost { Cost::Shown } else { Cost::Hidden };
            let evaluator = evaluation::Evaluator::new(settings, cost);
            deriver.big_steps(items, evaluator, |evaluator| &mut evaluator.recorder, evaluation::ARROW)
        }
        Judgement::Environment => {
            let evaluator = reference::Evaluator::new(settings, Cost::Hidden);
            deriver.big_steps(items, evaluator, |evaluator| &mut evaluator.recorder, reference::ARROW)
        }
    };
    (deriver.trees, result.err())
}

/// The derivation of a step from `term`, unless it is too large.
pub fn step(term: &Term, step: &Transition, notation: Notation) -> Option<Derivation> {
    let judgements = step.frames.len() + 1;
    let fits = |term| length_within(term, MOST_BYTES / judgements).is_some();
    (judgements <= MOST_JUDGEMENTS && fits(term) && fits(&step.result())).then(|| step.derivation(notation))
}

struct Deriver {
    settings: RunSettings,
    notation: Notation,
    trees: Vec<Derivation>,
}

impl Deriver {
    fn big_steps<'a, I: Interpreter>(
        &mut self,
        items: impl Iterator<Item = (Role<'a>, Term)>,
        mut interpreter: I,
        recorder: fn(&mut I) -> &mut Option<Recorder>,
        arrow: &str,
    ) -> Result<(), Diagnostic> {
        for (role, term) in items {
            if role.is_supplied() {
                self.report(run_item(&mut interpreter, role, &term))?;
                continue;
            }
            *recorder(&mut interpreter) = Some(Recorder::new(self.notation));
            let result = run_item(&mut interpreter, role, &term);
            let mut recorder = recorder(&mut interpreter).take().expect("it was put there above");
            // Closing the open judgements may itself pass the limit on size.
            let result = result.or_else(|stop| recorder.abandon(arrow, &stop).and(Err(stop)));
            if recorder.is_too_large() {
                return Err(derivation::too_large(term.span()));
            }
            if !result.as_ref().is_err_and(|stop| stop.is_limit()) {
                let mut trees = recorder.into_trees();
                let tree = match trees.len() {
                    0 => self.axiom("B-Wait", &term, "waits")?,
                    1 => trees.remove(0),
                    // By name, printing has evaluated the parts of the value.
                    _ => {
                        let line = if let Ok(Some(line)) = &result { line } else { "nothing" };
                        Derivation {
                            premises: trees,
                            ..self.axiom("B-Print", &term, &format!("prints {line}"))?
                        }
                    }
                };
                self.trees.push(tree);
            }
            self.report(result)?;
        }
        Ok(())
    }

    fn first_steps<'a>(&mut self, items: impl Iterator<Item = (Role<'a>, Term)>) -> Result<(), Diagnostic> {
        let mut stepper = Stepper::new(self.settings, Stepping::Structural, None);
        for (role, open) in items {
            let term = stepper.rewriter.close(&open);
            if role.is_supplied() {
                // Its definitions are functions, and the user has not asked about them.
            } else if let Role::Definition(_, Strategy::ByName) = role {
                self.trees.push(self.axiom("E-Wait", &term, "waits")?);
            } else if let Some(first) = self.report(stepper.step(&term, Demand::Whole))? {
                let tree = step(&term, &first, self.notation);
                self.trees.push(tree.ok_or_else(|| derivation::too_large(term.span()))?);
            } else {
                let finished = stepper.finish(&term, Demand::Whole);
                let (rule, predicate) = match &finished {
                    Ok(()) => ("V-Value", "val"),
                    Err(_) if is_error(&term) => ("V-Error", "err"),
                    Err(_) => (UNKNOWN, "→ ???"),
                };
                self.trees.push(self.axiom(rule, &term, predicate)?);
                self.report(finished)?;
            }
            if let Role::Definition(variable, strategy) = role {
                self.report(stepper.define(variable, &open, strategy))?;
            }
        }
        Ok(())
    }

    fn axiom(&self, rule: &'static str, term: &Term, predicate: &str) -> Result<Derivation, Diagnostic> {
        let span = term.span();
        let subject =
            print_within(term, self.notation, MOST_BYTES).ok_or_else(|| derivation::too_large(span))?;
        Ok(Derivation { rule, conclusion: format!("{subject} {predicate}"), premises: Vec::new(), span })
    }

    fn report<T>(&self, result: Evaluated<T>) -> Result<T, Diagnostic> {
        result.map_err(|stop| stop.diagnostic(&self.settings.limits, self.notation))
    }
}
