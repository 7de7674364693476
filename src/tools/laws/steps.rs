//! TAPL's theorems about untyped terms and their steps (3.3 and 3.5).

use super::sample::Sample;
use super::verdict::quoted;
use super::{Verdict, measure};
use crate::language::abt::{Literal, Operator, Term, Unary, alpha_equivalent};

/// If t → t′ and t → t″, then t′ = t″.
pub fn determinacy(sample: &Sample) -> Verdict {
    let states = &sample.reduction.states;
    if states.iter().all(|state| state.steps.is_empty()) {
        return Verdict::Vacuous;
    }
    Verdict::unless(states.iter().find_map(|state| {
        let ((step, result), others) = state.steps.split_first()?;
        let (other_step, other) = others.iter().find(|(_, other)| !alpha_equivalent(result, other))?;
        let (rules, other_rules) = (step.rules().join(", "), other_step.rules().join(", "));
        let (term, result, other) = (quoted(&state.term), quoted(result), quoted(other));
        Some(format!("{term} steps to {result} by {rules}, and to {other} by {other_rules}"))
    }))
}

/// If t is a value, then there is no t′ with t → t′.
pub fn values_are_normal(sample: &Sample) -> Verdict {
    let mut values = sample.reduction.states.iter().filter(|state| state.is_value).peekable();
    if values.peek().is_none() {
        return Verdict::Vacuous;
    }
    let stepping = values.find(|value| !value.steps.is_empty());
    Verdict::unless(stepping.map(|value| format!("the value {} takes a step", quoted(&value.term))))
}

/// If t is a normal form made of `true`, `false` and `if`, then it is a value.
pub fn normal_booleans_are_values(sample: &Sample) -> Verdict {
    if sample.has(|operator| {
        !matches!(operator, Operator::If | Operator::Connective(_) | Operator::Literal(Literal::Bool(_)))
    }) {
        return Verdict::Vacuous;
    }
    let stuck = sample.reduction.normal_forms().find(|state| !state.is_value);
    Verdict::unless(stuck.map(|state| format!("{} is a normal form and no value", quoted(&state.term))))
}

/// If t →* u and t →* u′, both normal forms, then u = u′.
pub fn unique_normal_forms(sample: &Sample) -> Verdict {
    let mut normal_forms = sample.reduction.normal_forms().map(|state| &state.term);
    let Some(first) = normal_forms.next() else { return Verdict::Undecided };
    match normal_forms.find(|other| !alpha_equivalent(first, other)) {
        Some(other) => {
            Verdict::Fails(format!("it has the normal forms {} and {}", quoted(first), quoted(other)))
        }
        None if sample.reduction.complete => Verdict::Holds,
        None => Verdict::Undecided,
    }
}

/// Every sequence of steps ends, if the term has no recursion, and either has a type or has no function.
pub fn termination(sample: &Sample) -> Verdict {
    let has_function = sample.has(|operator| matches!(operator, Operator::Lam(_)));
    let has_recursion =
        sample.has(|operator| matches!(operator, Operator::Rec(_) | Operator::Fix(_) | Operator::LetRec(_)));
    // A function in a cell can call itself.
    let has_cells =
        sample.has(|operator| matches!(operator, Operator::Procedure(procedure) if procedure.makes_cells()));
    if has_recursion || (has_function && (sample.typed.is_none() || has_cells)) {
        return Verdict::Vacuous;
    }
    let states = &sample.reduction.states;
    let binds = sample.has(|operator| operator.arity().iter().any(|&valence| valence > 0));
    let explodes =
        sample.has(|operator| matches!(operator, Operator::Unary(Unary::Explode) | Operator::Procedure(_)));
    // Without substitution, TAPL's proof applies: every step makes the term smaller. The exceptions are `explode`
    // and the procedures, since a string or a location counts as one node, whatever it holds.
    let grows =
        |before: &Term, after: &Term| !binds && !explodes && measure::size(after) >= measure::size(before);
    for state in states {
        if let Some((_, after)) = state.steps.iter().find(|(_, after)| grows(&state.term, after)) {
            let (before, after) = (quoted(&state.term), quoted(after));
            return Verdict::Fails(format!("{before} steps to {after}, which is no smaller"));
        }
    }
    let Some(last) = states.last().filter(|_| !sample.reduction.complete) else { return Verdict::Holds };
    let mut earlier = std::iter::successors(last.parent, |&index| states[index].parent);
    match earlier.find(|&index| alpha_equivalent(&states[index].term, &last.term)) {
        Some(_) => Verdict::Fails(format!("it reaches {} again and again", quoted(&last.term))),
        None => Verdict::Undecided,
    }
}

/// |Consts(t)| ≤ size(t)
pub fn constants_within_size(sample: &Sample) -> Verdict {
    let (constants, size) = (measure::constants(&sample.term).len(), measure::size(&sample.term));
    Verdict::unless((constants > size).then(|| format!("it has {constants} constants and size {size}")))
}
