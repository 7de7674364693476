//! Substitution, α-equivalence and free variables, on terms built by hand.

use super::*;
use crate::language::abt::build::{apply as ap, fresh, lambda, variable as var};

fn lam(parameter: &Variable, body: Term) -> Term {
    lambda(None, parameter.clone(), body)
}

#[test]
fn substitution_renames_a_binder_that_would_capture() {
    let [x, y, z] = ["x", "y", "z"].map(fresh);
    let substituted = substitute(&lam(&y, ap(var(&x), var(&y))), &x, &var(&y));
    assert!(alpha_equivalent(&substituted, &lam(&z, ap(var(&y), var(&z)))));
    assert_eq!(free_variables(&substituted), [y]);
}

#[test]
fn substitution_keeps_a_binder_that_would_not() {
    let [x, y, z] = ["x", "y", "z"].map(fresh);
    let substituted = substitute(&lam(&y, var(&x)), &x, &var(&z));
    assert_eq!(*substituted.arguments()[0].binders, [y]);
}

#[test]
fn substitution_stops_at_a_binder_of_its_variable() {
    let [x, y] = ["x", "y"].map(fresh);
    let identity = lam(&x, var(&x));
    let substituted = substitute(&ap(identity.clone(), var(&x)), &x, &var(&y));
    assert!(substituted.arguments()[0].body.is(&identity));
    assert_eq!(free_variables(&substituted), [y]);
}

#[test]
fn a_term_may_have_more_free_variables_than_it_remembers() {
    let many = ["x"; 40].map(fresh);
    let body = many.iter().chain(&many).map(var).reduce(ap).unwrap();
    let term = lam(&many[3], lam(&many[7], body));
    let others =
        |bound: &[usize]| (0..40).filter(|i| !bound.contains(i)).map(|i| many[i].clone()).collect::<Vec<_>>();
    assert_eq!(free_variables(&term), others(&[3, 7]));
    assert!(substitute(&term, &many[7], &var(&many[0])).is(&term));
    let substituted = substitute(&term, &many[3 + 1], &var(&many[3]));
    assert_eq!(free_variables(&substituted), others(&[4, 7]));
}

#[test]
fn alpha_equivalence_ignores_bound_variables_only() {
    let [x, y] = ["x", "y"].map(fresh);
    assert!(alpha_equivalent(&lam(&x, lam(&x, var(&x))), &lam(&x, lam(&y, var(&y)))));
    assert!(!alpha_equivalent(&lam(&x, lam(&y, var(&x))), &lam(&x, lam(&y, var(&y)))));
    assert!(!alpha_equivalent(&var(&x), &var(&y)));
    let shared = var(&x);
    assert!(!alpha_equivalent(&lam(&x, shared.clone()), &lam(&y, shared)));
}
