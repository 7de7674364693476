//! The theorems that the different dynamics say the same thing (PFPL, chapters 10 and 12).

use super::Verdict;
use super::answers::Answer;
use super::sample::Sample;
use super::verdict::quoted;
use crate::language::abt::{Operator, Term, Type, alpha_equivalent};
use crate::semantics::{Demand, Rewriter, Semantics, normal_form};

/// e → e′ by the structural rules exactly when by the contextual ones.
pub fn same_steps(sample: &Sample) -> Verdict {
    let mut rewriter = Rewriter::new(sample.settings(), None);
    for state in &sample.reduction.states {
        rewriter.store = state.store.clone();
        let Ok(contextual) = rewriter.contextual_step(&state.term, Demand::Whole) else {
            return Verdict::Undecided;
        };
        let contextual = contextual.map(|step| step.result());
        let is_contextual =
            |result: &Term| contextual.as_ref().is_some_and(|other| alpha_equivalent(result, other));
        let extra = state.steps.iter().find(|(_, result)| !is_contextual(result));
        let (result, dynamics) = match (extra, &contextual) {
            (Some((_, result)), _) => (result, "structural"),
            (None, Some(result)) if state.steps.is_empty() => (result, "contextual"),
            _ => continue,
        };
        let (term, result) = (quoted(&state.term), quoted(result));
        return Verdict::Fails(format!("only the {dynamics} rules take {term} to {result}"));
    }
    Verdict::Holds
}

/// e →* v exactly when e ⇓ v, and exactly when e, ∅ ⇒ v. They also fail alike, and are stuck alike.
pub fn same_answer(sample: &Sample) -> Verdict {
    let Some(answers) = sample.answers() else { return Verdict::Undecided };
    let reference = &answers[0].1;
    let expected = reference.observed();
    for (name, answer) in answers {
        if answer.observed() != expected || (matches!(answer, Answer::Error(..)) && answer != reference) {
            return Verdict::Fails(format!(
                "the environment dynamics gives {reference:?}, the {name} {answer:?}"
            ));
        }
    }
    // A normal form does not show what was written, nor what its locations hold.
    if sample.has_effects() {
        return Verdict::Holds;
    }
    let differs = |term: &&Term| {
        Answer::of(term, Semantics::Evaluation, sample.settings())
            .is_some_and(|end| end.observed() != expected)
    };
    let other = sample.reduction.normal_forms().map(|state| &state.term).find(differs);
    Verdict::unless(other.map(|term| format!("it evaluates to `{expected}`, but steps to {}", quoted(term))))
}

/// e ⇓ᵏ v exactly when e →ᵏ v. A failure takes a step for each frame on its way to a handler, and the cost has no rule
/// for that.
pub fn cost_counts_steps(sample: &Sample) -> Verdict {
    if sample.has(|operator| *operator == Operator::Try) {
        return Verdict::Vacuous;
    }
    let Some(answers) = sample.answers() else { return Verdict::Undecided };
    let mut verdict = Verdict::Vacuous;
    for state in sample.reduction.normal_forms().filter(|state| state.is_value) {
        for (name, answer) in answers {
            let Answer::Value { cost, .. } = answer else { continue };
            if *cost != state.distance.to_string() {
                let steps = state.distance;
                return Verdict::Fails(format!(
                    "it can take {steps} steps, but its cost by the {name} dynamics is {cost}"
                ));
            }
            verdict = Verdict::Holds;
        }
    }
    verdict
}

/// For a closed e without effects whose type has no function in it, e ≡ v exactly when e evaluates to v.
pub fn equivalence_evaluates(sample: &Sample) -> Verdict {
    if sample.typed.as_ref().is_none_or(Type::is_incomparable) || sample.has_effects() {
        return Verdict::Vacuous;
    }
    let settings = sample.settings();
    let Some(answers) = sample.answers() else { return Verdict::Undecided };
    let Ok(normal) = normal_form(&sample.term, settings) else { return Verdict::Undecided };
    let Some(answer) = Answer::of(&normal, Semantics::Evaluation, settings) else {
        return Verdict::Undecided;
    };
    let expected = answers[0].1.observed();
    let is_reduced = !matches!(&answer, Answer::Value { cost, .. } if cost != "0");
    if is_reduced && answer.observed() == expected {
        return Verdict::Holds;
    }
    Verdict::Fails(format!("it evaluates to `{expected}`, but its normal form is {}", quoted(&normal)))
}
