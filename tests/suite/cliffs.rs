//! Costs that must not jump at some size, as far as that shows without a clock. `benches/cliffs.rs` times the rest.

use std::fs;
use std::process::Stdio;

use wait4::Wait4;

use crate::support::Scratch;

const PRELUDE: &str = "input k : num = 1;
    let rec upto a b = if a > b then [] else a :: upto (a + 1) b;
    let rec count xs n = case xs { [] => n | _ :: r => if n < 0 then 0 else count r (n + 1) };
    let rec double s n = ifz n then s else double (s ^ s) (n - 1);";

/// The template for each number below `count`, which stands in for `#`.
fn each(template: &str, count: usize) -> String {
    (0..count).map(|index| template.replace('#', &index.to_string())).collect()
}

fn scratch_with(program: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("case.e", format!("{PRELUDE}{program}"));
    scratch
}

/// The lines of the function `go`, as the code generator gets it, up to its first call of itself.
fn way_round_the_loop(program: &str, level: &str) -> String {
    let listing = scratch_with(program).bigstep(&["emit", "rc", level, "case.e"]).success();
    let function = listing.split("\n\n").find(|function| function.starts_with("fun go.")).expect("the loop");
    function.split_once("tail go.").expect("its call of itself").0.to_owned()
}

#[test]
fn a_loop_is_optimised_beside_thousands_of_cold_steps() {
    let arms = each("if a == # then a + # else ", 900);
    let program = format!("let rec go i a = if i > 0 then go (i - 1) (a + 2 * 21) else {arms} a; go k k");
    let way = way_round_the_loop(&program, "-O1");
    assert!(way.contains("+ 42") && !way.contains("place"), "{way}");
}

#[test]
fn a_loop_saves_nothing_for_the_sake_of_its_exits() {
    for (count, level) in [(60, "-O1"), (300, "-O1"), (300, "-O0")] {
        let (strings, exits) = (each("x# ", count), each(r#"if i == -# then x# ^ "!" else "#, count));
        let arguments = each("(show (k + #)) ", count);
        let program = format!(
            r#"let rec go i {strings} = if i > 0 then go (i - 1) {strings} else {exits} ""; go k {arguments}"#
        );
        assert!(!way_round_the_loop(&program, level).contains("place"), "{count} strings at {level}");
        assert_eq!(scratch_with(&program).bigstep(&["run", level, "case.e"]).success(), "\"1!\"\n");
    }
}

#[test]
fn a_loop_saves_nothing_for_a_few_exits_before_its_call() {
    let strings = each("x# ", 100);
    let (early, late) =
        (each("if i == -1# then x# else ", 5), each(r#"if i == -# then x# ^ "!" else "#, 100));
    let program = format!(
        r#"let rec go i {strings} = {early} if i > 0 then go (i - 1) {strings} else {late}{late}{late} "";
        go k {}"#,
        each("(show (k + #)) ", 100)
    );
    let way = way_round_the_loop(&program, "-O0");
    assert_eq!(way.matches("enter").count(), 5, "only the exits set places aside: {way}");
}

#[test]
fn a_recursion_of_a_thousand_steps_still_becomes_a_loop() {
    let arms = each("if i % 1000 == # then # :: go (i - 1) else ", 220);
    let program =
        format!("let rec go i = if i == 0 then [] else {arms} i :: go (i - 1); count (go (k * 500000)) 0");
    assert_eq!(scratch_with(&program).bigstep(&["run", "--max-stack=1M", "case.e"]).success(), "500000\n");
}

#[test]
fn a_loop_is_optimised_through_two_functions_and_beside_a_branch_that_always_fails() {
    let sum = |name: &str, count: usize| format!("({name} {})", each(&format!("+ {name} / 1# "), count));
    let cold = each(&format!("let a = if a == -1# then {} else a in ", sum("a", 150)), 8);
    let failing = format!("if c == 5 then (if {} == 0 then error else error) else c", sum("c", 300));
    for program in [
        format!(
            "let rec go i a = ifz i then a else {cold} if a > 9 then back (i - 1) a else go (i - 1) (a + 2 * 21)
            and back i a = if a > 100 then back i (a - 1) else go i a; go k k"
        ),
        format!(
            "let rec go i a = ifz i then a else
            let b = if a < 0 then (let c = {} in {failing}) else a in go (i - 1) (b + 2 * 21); go k k",
            sum("a", 900)
        ),
    ] {
        assert!(way_round_the_loop(&program, "-O1").contains("+ 42"));
    }
}

#[test]
fn code_does_not_grow_as_live_values_times_exits() {
    let bytes = |count: usize| {
        let (values, exits) =
            (each("let x# = show (k + #) in ", count), each("if k == # then x# else ", count));
        let scratch = scratch_with(&format!(r#"{values}{exits} """#));
        assert_eq!(scratch.bigstep(&["run", "case.e"]).success(), "\"2\"\n");
        scratch.bigstep(&["build", "--object", "case.e", "-o", "case.o"]).success();
        fs::metadata(scratch.path().join("case.o")).unwrap().len()
    };
    assert!(bytes(1000) < 6 * bytes(250));
}

#[test]
fn code_does_not_grow_as_constructors_times_results() {
    let program = format!(
        "data t = {}; {}",
        each("| Constructor# num ", 500),
        each("(Constructor# k, {a# = k});", 500)
    );
    let scratch = scratch_with(&program);
    scratch.bigstep(&["build", "--object", "case.e", "-o", "case.o"]).success();
    let object = fs::read(scratch.path().join("case.o")).unwrap();
    let name = b"\"Constructor499 `";
    assert_eq!(object.windows(name.len()).filter(|window| window == name).count(), 1);
}

#[test]
fn a_long_pattern_keeps_no_cell_while_it_is_tested() {
    let program =
        format!("let f xs = case xs {{ [{}y] => x0 + y | _ => 0 }}; f (upto 1 301); f []", each("x#, ", 300));
    let scratch = scratch_with(&program);
    for strategy in ["--by=value", "--by=name"] {
        assert_eq!(scratch.bigstep(&["run", strategy, "case.e"]).success(), "302\n0\n");
        let listing = scratch.bigstep(&["emit", "rc", "-O0", strategy, "case.e"]).success();
        assert!(!listing.contains("fun drop"), "{listing}");
    }
}

#[test]
fn the_members_of_a_group_share_its_names() {
    let scratch = scratch_with(&format!("let rec f x = x {}; f1 k", each("and f# x = f (x + #) ", 5000)));
    let mut command = scratch.command(&["eval", "case.e"]);
    let usage = command.stdout(Stdio::null()).spawn().unwrap().wait4().unwrap();
    assert!(usage.status.success() && usage.rusage.maxrss < 100 << 20, "{usage:?}");
}

#[test]
fn the_gaps_in_a_full_heap_are_used() {
    // The first list nearly fills the heap, and the second fits only where a tenth of its cells were.
    let program =
        "let rec thin xs = case xs { [] => [] | x :: r => if x % 10 == 0 then thin r else x :: thin r };
        let xs = thin (upto k 690000) in let ys = upto k 69000 in count xs 0 + count ys 0";
    assert_eq!(scratch_with(program).bigstep(&["run", "--max-memory=16M", "case.e"]).success(), "690000\n");
}

/// The program ends with this status, and its heap has never taken much more of the machine's memory than its limit.
#[track_caller]
fn check_resident(limit_megabytes: u64, status: i32, program: &str) {
    let peak = |program: &str, status: i32| {
        let scratch = scratch_with(program);
        let mut command = scratch.command(&["run", &format!("--max-memory={limit_megabytes}M"), "case.e"]);
        let ended = command
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .and_then(|mut run| run.wait4())
            .unwrap();
        assert_eq!(ended.status.code(), Some(status));
        ended.rusage.maxrss >> 20
    };
    let heap_megabytes = peak(program, status).saturating_sub(peak("k", 0));
    assert!(heap_megabytes <= limit_megabytes * 5 / 4, "{heap_megabytes} MB");
}

#[test]
#[cfg(target_os = "linux")]
fn empty_pages_are_given_back_to_make_room_for_a_string() {
    check_resident(128, 0, r#"count (upto k 5000000) 0; |double "abcdefghij" 23|"#);
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn freed_strings_are_given_back_to_make_room_for_pages() {
    let program = r#"let rec strings n = ifz n then [] else (double "abcdefghij" 6 ^ show n) :: strings (n - 1);
        let xs = strings 70000 in let kept = double (show k) 12 in count (upto k (count xs 0 * 70)) 0 + |kept|"#;
    check_resident(128, 0, program);
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn the_gaps_between_strings_are_given_back_to_make_room_for_larger_ones() {
    let program = r#"let rec strings n = ifz n then [] else (double "abcdefghij" 6 ^ show n) :: strings (n - 1);
        let rec thin xs i = case xs { [] => [] | x :: r => if i % 200 == 0 then x :: thin r (i + 1) else thin r (i + 1) };
        let rec large n = ifz n then [] else double (show (n % 10)) 19 :: large (n - 1);
        let xs = thin (strings 85000) k in let ys = large (count xs 0 / 4) in count xs 0 + count ys 0"#;
    check_resident(128, 0, program);
}

#[test]
fn the_working_space_of_a_product_counts_towards_the_limit() {
    check_resident(32, 4, "let rec f x = ifz x then 0 else f (x * (x + k)); f 3");
}

#[test]
fn so_does_that_of_showing_or_printing_a_number() {
    // The number has two megabytes. It takes half the limit to make, and all of it to write in decimal.
    let number = "pow 2 (k * 17500000)";
    assert_eq!(
        scratch_with(&format!("{number} % 3")).bigstep(&["run", "--max-memory=24M", "case.e"]).success(),
        "1\n"
    );
    for program in [&format!("|show ({number})|"), number] {
        check_resident(24, 4, program);
    }
}

#[test]
fn a_long_string_is_printed_in_parts() {
    check_resident(32, 0, r#"double "\u{1}\u{1}\u{1}\u{1}\u{1}" 21"#);
}

#[test]
fn a_sum_of_short_numbers_is_a_loop_in_the_general_version_too() {
    let program =
        "let rec sum n = if n < 1 then 0 else n * 4611686018427387904 + sum (n - 1); sum (k * 200000) % 7";
    assert_eq!(scratch_with(program).bigstep(&["run", "--max-stack=1M", "case.e"]).success(), "3\n");
}
