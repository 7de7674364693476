//! A check is worth something only if it can fail, so each is shown a sample with a lie planted in it.

use super::sample::Sample;
use super::{Verdict, agreement, safety, steps, typing};
use crate::language::abt::{Strategy, Type};
use crate::language::syntax::Scope;
use crate::language::syntax::tests::{read_text, term};

/// The law must not fail for the term as it is, and must fail once `plant` has been at it.
#[track_caller]
fn catches(law: fn(&Sample) -> Verdict, text: &str, plant: impl FnOnce(&mut Sample)) {
    let mut sample = Sample::new(term(text), Strategy::ByValue, None);
    assert!(!matches!(law(&sample), Verdict::Fails(_)), "{text}");
    plant(&mut sample);
    assert!(matches!(law(&sample), Verdict::Fails(_)), "{text}");
}

#[test]
fn a_false_type_is_caught() {
    let lie = |sample: &mut Sample| sample.typed = Some(Type::Str);
    for law in [typing::unicity, typing::decomposition, safety::canonical_forms, safety::preservation] {
        catches(law, "1 + 2", lie);
    }
    catches(safety::progress, "succ true", lie);
    catches(safety::typed_is_not_wrong, "succ true", lie);
    catches(steps::termination, "(fun x => x x) (fun x => x x)", lie);
}

#[test]
fn a_false_type_for_an_open_term_is_caught() {
    for law in [typing::weakening, typing::substitution] {
        catches(law, "1 + 2", |sample| {
            sample.splits.get_mut().expect("the law has made them")[0].client_type = Some(Type::Str);
        });
    }
}

#[test]
fn a_false_value_is_caught() {
    catches(steps::values_are_normal, "1 + 2", |sample| sample.reduction.states[0].is_value = true);
    for law in [steps::normal_booleans_are_values, safety::stuck_when_wrong] {
        catches(law, "true", |sample| sample.reduction.states[0].is_value = false);
    }
}

#[test]
fn a_false_step_is_caught() {
    let astray = |sample: &mut Sample| sample.reduction.states[0].steps[0].1 = term("1 + 2 + 3");
    catches(agreement::same_steps, "1 + 2", astray);
    catches(steps::termination, "1 + 2", astray);
    catches(agreement::same_answer, "1 + 2", |sample| sample.reduction.states[1].term = term("4"));
    catches(agreement::cost_counts_steps, "1 + 2", |sample| sample.reduction.states[1].distance = 2);
    catches(agreement::equivalence_evaluates, "1 + 2", |sample| sample.term = term("4"));
}

#[test]
fn a_law_is_not_claimed_where_its_proof_does_not_apply() {
    let verdict = |law: fn(&Sample) -> Verdict, text: &str| {
        let (program, _) = read_text(text, None, &mut Scope::closed()).expect("it reads");
        let term = program.items[0].term().expect("it is a term").clone();
        law(&Sample::new(term, Strategy::ByValue, None))
    };
    assert_eq!(verdict(typing::unicity, "None"), Verdict::Vacuous);
    assert_eq!(verdict(typing::unicity, "Some {x = 1}"), Verdict::Holds);
    assert_eq!(verdict(steps::termination, "let rec x = x in x"), Verdict::Vacuous);
    assert_eq!(verdict(steps::termination, "explode \"ab\""), Verdict::Holds);
    assert_eq!(verdict(typing::decomposition, "(fun a b => compare a b) true"), Verdict::Holds);
}

#[test]
fn a_type_is_preserved_even_where_inference_would_guess_another() {
    let text = "if true then fun x y => x == y else fun (x : str) y => true";
    let sample = Sample::new(term(text), Strategy::ByValue, None);
    assert_eq!(safety::preservation(&sample), Verdict::Holds);
}
