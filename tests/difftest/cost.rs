//! Programs on which a careless pass would multiply the work. `difftest` counts that, so nothing here is timed.

use crate::support::bigstep;

#[track_caller]
fn check_no_costlier(strategy: &str, program: &str) {
    let summary =
        bigstep(&["difftest", "--by", strategy, "-e", &format!("input k : num = 1; {program}")]).success();
    assert!(summary.starts_with("1 program: 1 agreed"), "{summary}");
}

#[test]
fn big_numbers_that_nothing_needs_are_not_computed() {
    check_no_costlier(
        "name",
        "let rec go i x = if i == 0 then 0 else if i < 0 then x else go (i - 1) (x * 1000000007); go 200 k",
    );
}

#[test]
fn nor_is_a_list_of_them() {
    check_no_costlier(
        "name",
        "let rec fibs a b = a :: fibs b (a + b);
         let rec skip n xs = ifz n then 0 else case xs { [] => 1 | x :: r => if n < 0 then x else skip (n - 1) r };
         skip 3000 (fibs 0 k)",
    );
}

#[test]
fn a_string_that_is_measured_and_then_extended_grows_in_place() {
    check_no_costlier(
        "value",
        r#"let rec go s i = let n = |s| in let t = s ^ "x" in ifz i then n + |t| else go t (i - k); go "" 500"#,
    );
}

#[test]
fn so_does_one_that_is_compared() {
    check_no_costlier(
        "value",
        r#"let rec go s i = let empty = s == "" in let t = s ^ "x" in
           if i == 0 then |t| else if empty then go t (i - 1) else go t (i - k); go "" 500"#,
    );
}

#[test]
fn so_does_one_that_is_extended_before_a_base_case() {
    check_no_costlier(
        "value",
        r#"let rec go s i = let t = s ^ "x" in if i == 0 then 1 else go t (i - k) * 1 % 7; go "" 500"#,
    );
}
