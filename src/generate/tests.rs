use super::*;

const FRAGMENTS: [Fragment; 4] = [Fragment::E, Fragment::Arith, Fragment::Fae, Fragment::Full];

#[test]
fn a_fragment_uses_only_its_own_forms() {
    for fragment in FRAGMENTS {
        for index in 0..300 {
            let term = term(1, index, &Recipe { fragment, ..Recipe::default() });
            assert!(fragment.holds(&term), "{fragment:?} {index}");
        }
    }
}

#[test]
fn small_terms_are_all_there() {
    // Three constants; three operators on each smaller term; and at size 4, an `if` of three constants.
    assert_eq!(small_terms(4, Fragment::Arith).count(), 3 + 9 + 27 + (81 + 27));
    // Three numerals, then a function of each and of its own parameter.
    assert_eq!(small_terms(2, Fragment::Fae).count(), 3 + 4);
}
