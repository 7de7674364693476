//! Programs on which a careless pass would multiply the work or the live memory. `difftest` counts both, so nothing here is timed.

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

/// The program may use `big`, a number of 2,500 bytes that nothing else holds.
#[track_caller]
fn check_with_big_number(definitions: &str, call: &str) {
    check_no_costlier("value", &format!("{definitions}; let big = pow 2 (20000 * k) in {call}"));
}

#[test]
fn a_big_number_is_not_shared_across_a_recursion() {
    check_with_big_number(
        "let rec f x n = ifz n then 0 else (x * n) % 7 + f x (n - 1) + (x * n) % 11",
        "f big 100",
    );
}

#[test]
fn nor_is_it_made_before_a_recursion_that_came_first() {
    check_with_big_number("let rec f x n = if n < 1 then 0 else f x (n - 1) + x * n", "f big 100 % 7");
    check_with_big_number(
        "let rec f x n = ifz n then fun s => 0 else let v = f x (n - 1) (x * n) in fun s => v + s % 7",
        "f big 100 1",
    );
}

#[test]
fn a_big_number_does_not_get_into_every_addition_of_a_sum() {
    check_with_big_number(
        "let rec steps i = ifz i then [] else -k :: k :: steps (i - 1);
         let rec total xs = case xs { [] => 0 | x :: r => x + total r }",
        "total (big :: steps 300) % 1000",
    );
}

#[test]
fn a_sum_of_one_big_number_does_not_copy_it() {
    check_with_big_number(
        "let rec f x n = if n < 1 then x else n + f x (n - 1);
         let rec go x i = ifz i then 0 else if f x (k - 1) < 0 then 1 else go x (i - 1)",
        "go big 500",
    );
}

#[test]
fn a_big_number_that_is_looked_at_and_then_added_to_changes_in_place() {
    for step in [
        "let low = x < 0 in let y = x + 1 in if low then y else go y (i - k)",
        "let low = x < 0 in let y = x + 1 in if i < 0 then (if low then y else 2) else go y (i - k)",
        "let y = x + 1 in if y < 0 then 0 else go (y + 2) (i - k)",
    ] {
        check_with_big_number(&format!("let rec go x i = ifz i then 0 else {step}"), "go big 500");
    }
}

#[test]
fn so_does_one_that_is_added_to_before_a_base_case() {
    check_with_big_number(
        "let rec go x i = let y = x + 1 in if y < 0 then 1 else ifz i then 0 else go y (i - k) % 7",
        "go big 500",
    );
}

#[test]
fn so_does_one_that_another_function_adds_to() {
    check_with_big_number(
        "let rec bump x n = ifz n then x + 1 else bump x (n - 1);
         let rec go x i = ifz i then bump x k - x else go (bump x k) (i - 1)",
        "go big 500",
    );
}

#[test]
fn a_string_grows_in_place_in_a_function_of_an_earlier_entry() {
    check_no_costlier(
        "value",
        r#"let app s = s ^ "0123456789";
           let rec last xs = case xs { [] => "" | [s] => app s | _ :: r => last r } in
           let rec loop n s = ifz n then s else loop (n - 1) (last [s]) in
           let two = ["a", "b"] in |last two| + |last two| + |loop 300 ""|"#,
    );
}

#[test]
fn a_recursion_does_not_keep_the_new_argument_of_each_level() {
    check_no_costlier(
        "value",
        "let rec f n xs = ifz n then 0 else ifz n % 2 then f (n - 1) (range 0 100) else
           if xs == [] then 2 * f (n - 1) xs else 3 * f (n - 1) xs % 7;
         f (100 * k) []",
    );
}

#[test]
fn nor_the_whole_of_it_for_the_sake_of_a_part() {
    check_no_costlier(
        "value",
        "data tree = Leaf | Node tree tree (list num);
         let rec make n = if n < 0 then make 0 else Node (Node Leaf Leaf []) Leaf (range n (n + 100));
         let rec f n t = case t {
             Leaf => ifz n then 0 else f (n - 1) (make n)
           | Node l r _ => ifz n % 2 then 2 * f n l % 7 else 3 * f n r % 7 };
         let t = make k; f 100 t + f 1 t",
    );
}
