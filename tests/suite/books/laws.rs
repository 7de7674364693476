//! `measure`, `enumerate` and `laws`.

use std::collections::HashSet;

use super::run;
use crate::support::{Outcome, bigstep};

#[test]
fn measure_follows_tapls_definitions() {
    let arithmetic = run("measure", "if iszero 0 then succ 0 else false").success();
    assert_eq!(arithmetic, "size: 6\ndepth: 3\nconstants: {0, false}\nfree: {}\n");
    let open = run("measure", "fun x => (x + y : num) * z").success();
    assert_eq!(open, "size: 6\ndepth: 4\nconstants: {}\nfree: {y, z}\n");
}

#[test]
fn tapls_sets_have_their_sizes_and_are_cumulative() {
    let mut smaller = HashSet::new();
    for (depth, size) in [("0", 0), ("1", 3), ("2", 39), ("3", 59_439)] {
        let listed = bigstep(&["enumerate", "--depth", depth]).success();
        let set: HashSet<String> = listed.lines().map(str::to_owned).collect();
        assert_eq!((listed.lines().count(), set.len()), (size, size));
        assert!(set.is_superset(&smaller));
        assert_eq!(bigstep(&["enumerate", "--depth", depth, "--count"]).success(), format!("{size}\n"));
        smaller = set;
    }
    let fourth = 3 + 3 * 59_439 + 59_439u64.pow(3);
    assert_eq!(bigstep(&["enumerate", "--depth", "4", "--count"]).success(), format!("{fourth}\n"));
}

fn laws(flags: &str) -> Outcome {
    bigstep(&["laws"].into_iter().chain(flags.split(' ')).collect::<Vec<_>>())
}

#[test]
fn every_law_holds_for_some_terms_and_fails_for_none() {
    let report = laws("--depth 2 --size 3 --random 200").success();
    assert_eq!(report.lines().filter(|line| line.starts_with("holds ")).count(), 19, "{report}");
}

/// Which of the exercise's five theorems fall.
fn fallen(report: &str) -> Vec<&'static str> {
    let falls = |place: &&str| report.lines().any(|line| line.starts_with("FAILS") && line.contains(place));
    ["3.5.4", "3.5.7", "3.5.8", "3.5.11", "3.5.12"].into_iter().filter(falls).collect()
}

#[test]
fn funny1_breaks_determinacy_and_uniqueness() {
    let Outcome { status, stdout, .. } = laws("--add-rule funny1 --depth 2 --size 2 --random 50");
    assert_eq!((status, fallen(&stdout)), (5, vec!["3.5.4", "3.5.11"]), "{stdout}");
    assert!(stdout.contains("smallest counterexample: if true then true else false\n"), "{stdout}");
}

#[test]
fn funny2_breaks_only_determinacy() {
    let Outcome { status, stdout, .. } = laws("--add-rule funny2 --depth 2 --size 2 --random 60");
    assert_eq!((status, fallen(&stdout)), (5, vec!["3.5.4"]), "{stdout}");
    let determinacy = stdout.lines().find(|line| line.contains("smallest counterexample")).expect("one");
    let (_, term) = determinacy.split_once(": ").expect("a term");
    assert!(run("measure", term).success().starts_with("size: 5\n"), "{stdout}");
}
