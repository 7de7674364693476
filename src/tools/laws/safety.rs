//! Type safety (PFPL, chapter 11), and going wrong (TAPL 3.5.16, PFPL 12.3).

use super::Verdict;
use super::reduction::State;
use super::sample::Sample;
use super::split::without_equality;
use super::typing::{has_type, named};
use super::verdict::quoted;
use crate::language::abt::build;
use crate::language::abt::{Datatype, Literal, Operator, Procedure, Term, Type, Unary, View};

/// Inference is the costly part of a check, so it is done after this many of a term's steps, evenly spread.
const MOST_CHECKED: usize = 24;

/// If v is a value and v : τ, then v has the form that τ says.
pub fn canonical_forms(sample: &Sample) -> Verdict {
    let value = sample.reduction.states.iter().find(|state| state.is_value).map(|state| &state.term);
    let (Some(value), Some(found)) = (value, &sample.typed) else { return Verdict::Vacuous };
    let canonical = match (found, value.bare().view()) {
        (Type::Num, View::Literal(Literal::Num(_)) | View::Unary(Unary::Succ, _)) => true,
        (Type::Str, View::Literal(Literal::Str(_))) => true,
        (Type::Bool, View::Literal(Literal::Bool(_))) => true,
        (Type::Arrow(..), View::Lam(..) | View::Rec(..) | View::Member(..)) => true,
        (Type::Data(datatype, _), View::Construct(constructor, _)) => constructor.datatype == *datatype,
        (Type::Data(datatype, _), View::Location(location)) => location.datatype == *datatype,
        _ => false,
    };
    let complaint = || format!("the value {} has the type {}", quoted(value), named(found));
    if canonical { Verdict::Holds } else { Verdict::Fails(complaint()) }
}

/// If e : τ and e → e′, then e′ : τ. With a store μ′, there is a store typing Σ′ that fits both e′ and μ′ (TAPL 13.5.3).
///
/// A step may remove the one thing that told inference that an `==` compares strings, and it then guesses
/// numbers. The term still has its type, so that is asked again without the guess.
pub fn preservation(sample: &Sample) -> Verdict {
    let later = sample.reduction.states.get(1..).unwrap_or_default();
    let Some(expected) = sample.typed.as_ref().filter(|_| !later.is_empty()) else {
        return Verdict::Vacuous;
    };
    let mut checked = later.iter().rev().step_by(later.len().div_ceil(MOST_CHECKED)).rev().map(with_store);
    let lost = checked
        .find(|term| !has_type(&[], term, expected) && !has_type(&[], &without_equality(term), expected));
    Verdict::unless(
        lost.map(|term| format!("it reaches {}, which lacks its type {}", quoted(&term), named(expected))),
    )
}

/// `(l₁ := μ(l₁); ...; e)`. It has a type exactly if some Σ gives that to e and fits μ, so inference finds the Σ.
fn with_store(State { term, store, .. }: &State) -> Term {
    let assignments = store.entries().iter().flat_map(|(location, contents)| {
        let target = build::operation(Operator::Location(*location), []);
        contents.iter().cloned().map(move |value| match location.datatype {
            Datatype::Array => build::procedure(Procedure::Update, [target.clone(), build::number(0), value]),
            _ => build::procedure(Procedure::Assign, [target.clone(), value]),
        })
    });
    assignments.fold(term.clone(), |rest, assignment| build::sequence(assignment, rest))
}

/// If e : τ, then e is a value, or `error`, or takes a step.
pub fn progress(sample: &Sample) -> Verdict {
    if sample.typed.is_none() {
        return Verdict::Vacuous;
    }
    Verdict::unless(sample.reduction.stuck().map(|state| format!("it is stuck at {}", quoted(&state.term))))
}

/// t →* a stuck term exactly when, with the rules for `wrong`, t →* wrong; and with them nothing is stuck.
pub fn stuck_when_wrong(sample: &Sample) -> Verdict {
    let (plain, extended) = (&sample.reduction, sample.with_wrong());
    Verdict::unless(match (plain.stuck(), extended.goes_wrong(), extended.stuck()) {
        (_, _, Some(state)) => Some(format!("even with `wrong` it is stuck at {}", quoted(&state.term))),
        _ if !plain.complete || !extended.complete => return Verdict::Undecided,
        (Some(state), false, _) => {
            Some(format!("it is stuck at {} and does not go wrong", quoted(&state.term)))
        }
        (None, true, _) => Some("it goes wrong and is not stuck".to_owned()),
        _ => None,
    })
}

/// If e : τ, then e does not go wrong.
pub fn typed_is_not_wrong(sample: &Sample) -> Verdict {
    match &sample.typed {
        None => Verdict::Vacuous,
        Some(found) if sample.with_wrong().goes_wrong() => {
            Verdict::Fails(format!("it has the type {} and goes wrong", named(found)))
        }
        Some(_) if sample.with_wrong().complete => Verdict::Holds,
        Some(_) => Verdict::Undecided,
    }
}
