//! `bigstep test`

use serde_json::{Value, json};

use crate::support::{Scratch, bigstep, finish};

fn results(flags: &[&str], program: &str) -> Vec<String> {
    let outcome = bigstep(&[&["test", "--format", "json", "-e", program], flags].concat());
    let report: Value = serde_json::from_str(&outcome.stdout).unwrap();
    assert_eq!(outcome.status, if report["failed"] == 0 { 0 } else { 5 });
    report["tests"]
        .as_array()
        .unwrap()
        .iter()
        .map(|test| test["result"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn it_goes_on_after_every_kind_of_failure() {
    let program =
        "let rec spin n = spin (n + 1); let rec deep n = |show (deep n)|; let rec grow s = grow (s ^ s);
        test false; test 1 / 0 == 1; test spin 0; test deep 0 == 0; test grow \"a\"; test true";
    let limits = ["--timeout", "0.5", "--max-stack", "1M", "--max-memory", "8M", "--verify"];
    assert_eq!(results(&limits, program), ["false", "error", "limit", "limit", "limit", "passed"]);
}

#[test]
fn a_definition_that_fails_takes_only_its_own_tests_along() {
    let program =
        "let rec spin n = spin n; let a = spin 0; let f x = a; let b = 2; test f 1 == 1; test b == 2; 1 / 0";
    assert_eq!(results(&["--timeout", "0.5"], program), ["limit", "passed"]);
    bigstep(&["test", "-e", "let a = 1 / 0; test true"]).failure(3, &["division by zero"]);
}

#[test]
fn the_time_limit_holds_for_the_reference_too() {
    let program = "let rec f n = ifz n then true else f (n - 1); test f 10000000; test f 10";
    assert_eq!(results(&["--timeout", "1", "--verify"], program), ["unverified", "passed"]);
}

#[test]
fn the_time_limit_ends_a_comparison_of_shared_trees() {
    let program = "data t = L | N t t; let rec d n = ifz n then L else let t = d (n - 1) in N t t;
        let a = d 60; let b = d 60; test a == b; test compare a b == 0; test true";
    assert_eq!(results(&["--timeout", "0.5"], program), ["limit", "limit", "passed"]);
}

#[test]
fn a_false_equation_shows_both_sides_as_text() {
    let outcome = bigstep(&["test", "--format", "json", "-e", "\n test Some \"\\\"\" == None"]);
    let entry = json!({
        "file": "<text>", "line": 2, "column": 7, "result": "false", "message": "this test is false",
        "left": "Some \"\\\"\"", "right": "None",
    });
    let report: Value = serde_json::from_str(&outcome.stdout).unwrap();
    assert_eq!(report, json!({ "passed": 0, "failed": 1, "tests": [entry] }));
    let long = bigstep(&["test", "-e", "test range 0 1000000 == []"]);
    assert!(long.stdout.len() < 5000 && long.stdout.contains("right: []"), "{long:?}");
}

#[test]
fn it_takes_several_programs_and_their_inputs() {
    let scratch = Scratch::new();
    scratch
        .write("a.e", "input n : num; test n == 2; test n < 3")
        .write("b.plai", "{input n : number} {test n 3}");
    let outcome = scratch.bigstep(&["test", "a.e", "b.plai", "n=2"]);
    assert_eq!((outcome.status, outcome.stdout.lines().last()), (5, Some("2 passed, 1 failed")));
    assert!(outcome.stdout.contains("b.plai:1:") && outcome.stderr.is_empty(), "{outcome:?}");
}

#[test]
fn tests_that_need_the_optimiser_start_again_and_are_reported_once() {
    // Only the optimiser makes a loop of `upto`.
    let program = "let rec upto n = ifz n then [] else n :: upto (n - 1); test false; test upto 100000 != []";
    let outcome = bigstep(&["test", "--max-stack", "64K", "-e", program]);
    assert_eq!(outcome.stdout.matches("this test is false").count(), 1, "{outcome:?}");
    assert!(outcome.stdout.ends_with("1 passed, 1 failed\n"), "{outcome:?}");
}

#[test]
fn they_also_start_again_if_only_the_printing_of_a_side_needs_the_optimiser() {
    let program = "let rec f n a = if n == 0 then a else f (n - 1) (a + 1); test (1, f 100000 0) == (2, 0)";
    let outcome = bigstep(&["test", "--by", "name", "--max-stack", "1M", "-e", program]);
    assert!(outcome.stdout.contains("left: (1, 100000)"), "{outcome:?}");
}

#[test]
fn the_status_stands_when_nobody_reads_the_report() {
    for (command, status) in [
        (&["test", "-e", "test false; test true"][..], 5),
        (&["test", "--verify", "-e", "test true; test false"], 5),
        (&["test", "--format", "json", "-e", "test false"], 5),
        (&["test", "--format", "json", "-e", "test 1"], 1),
        (&["test", "-e", "let a = 1 / 0; test true"], 3),
        (&["test", "-e", "test true"], 0),
        (&["difftest", "--against", "false {}", "-e", "0"], 5),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ended = Scratch::new().command(command).stdout(writer).output().unwrap();
        assert_eq!(ended.status.code(), Some(status), "{command:?}: {ended:?}");
    }
}

#[test]
fn the_time_limit_counts_only_the_time_in_which_a_test_runs() {
    // Once the first test is reported, the second is running. A busy machine might then make it wait as long.
    let program = "let rec count n = ifz n then true else count (n - 1); test false; test count 1000000000";
    let script = "mkfifo report; bigstep test -O0 --timeout 4 p.e > report &
        { read -r first; kill -s STOP $!; sleep 5; kill -s CONT $!; tail -n 1; } < report";
    let outcome = finish(&mut Scratch::new().write("p.e", program).shell(script), b"");
    assert_eq!(outcome.success(), "1 passed, 1 failed\n");
}

#[test]
fn the_time_limit_stops_one_long_operation_and_the_definitions_live_on() {
    // The number has 33 million bits, and each of its tests would take several seconds.
    let program = "let big = pow 2 (pow 2 25) - 1; let xs = [1, 2];
        test |show big| > 0; test pow big 64 > 0; test xs == [1, 2] and big % 2 == 1";
    assert_eq!(results(&["--timeout", "1"], program), ["limit", "limit", "passed"]);
    let side = bigstep(&["test", "--timeout", "1", "-e", "let big = pow 2 (pow 2 25); test [big] == []"]);
    assert!(side.stdout.contains("left: a value whose parts cannot"), "{side:?}");
}

#[test]
fn the_time_limit_stops_a_loop_of_long_operations_and_the_making_of_a_long_list() {
    let program = r#"let a = pow 2 2200000 + 7; let rec spin n = spin (a * a % 7 + (a + n) % a);
        let rec double n s = ifz n then s else double (n - 1) (s ^ s); let long = double 26 "a";
        test spin 0 == 0; test explode long != []"#;
    assert_eq!(results(&["--timeout", "0.3"], program), ["limit", "limit"]);
}

#[test]
fn a_long_operation_that_ends_in_time_gives_its_result() {
    let program = "let a = pow 2 2200000 + 7; let b = -a * (a + 1);
        test b / a == -(a + 1); test (b - 5) % a == -5; test a * a % 1000003 == pow (a % 1000003) 2 % 1000003;
        test |show a| == 662266; test Some a == None; test pow a 64 == 0";
    let limits = ["--timeout", "100", "--max-memory", "12M"];
    assert_eq!(results(&limits, program), ["passed", "passed", "passed", "passed", "false", "limit"]);
}

#[test]
fn the_reference_evaluates_each_definition_once_with_fuel_of_its_own() {
    // One definition takes over half of the fuel.
    let program = "let rec f n = ifz n then 0 else f (n - 1);
        let a = f 2000000; let b = f 2000000; let c = f 20000000; let g x = c; test a == b; test g 0 == 0; test true";
    assert_eq!(results(&["--timeout", "1", "--verify"], program), ["passed", "unverified", "passed"]);
    let waiting = "let a = 1 / 0; test a == 1; test a == 2";
    assert_eq!(results(&["--by", "name", "--verify"], waiting), ["error", "error"]);
}

#[test]
fn json_tells_of_a_program_that_is_rejected_or_stops() {
    for (program, status, tests, message, place) in [
        ("test true;\n test 1 +", 1, 0, "expected", (2, 10)),
        ("test true;\n test nosuch", 1, 0, "nosuch", (2, 7)),
        ("test true;\n let a = 1 / 0", 3, 1, "division by zero", (2, 10)),
        ("test false;\n let a = 1 / 0", 5, 1, "division by zero", (2, 10)),
        ("#lang plait\n(test 1 1)\n(error 'f \"stop\")\n(test 2 2)", 3, 1, "f: stop", (3, 1)),
    ] {
        let outcome = bigstep(&["test", "--format", "json", "-e", program]);
        let report: Value = serde_json::from_str(&outcome.stdout).unwrap();
        let error = &report["error"];
        assert_eq!((outcome.status, report["tests"].as_array().unwrap().len()), (status, tests), "{report}");
        assert_eq!(
            json!([error["file"], error["line"], error["column"]]),
            json!(["<text>", place.0, place.1])
        );
        assert!(error["message"].as_str().unwrap().contains(message), "{report}");
    }
    let report = |arguments: &[&str]| -> Value {
        serde_json::from_str(&bigstep(&[&["test", "--format", "json"], arguments].concat()).stdout).unwrap()
    };
    assert!(report(&["absent.e"])["error"]["message"].as_str().unwrap().contains("absent.e"));
    assert_eq!(report(&["-e", "test 1;\ntest 2"])["error"]["others"][0]["line"], 2);
}

#[test]
fn every_long_text_is_cut_at_a_character() {
    let long = "let rec long n s = ifz n then s else long (n - 1) (s ^ s); let s = long 20 \"語\";";
    for (rest, texts) in [
        ("test s == \"\"", &["left"][..]),
        ("test [\"\", s] == [s]", &["left", "right"]),
        ("test fail s", &["message"]),
        ("let a = fail s; test a", &["message"]),
        ("test fail s == fail \"other\"", &[]),
        ("test 1 == fail s", &[]),
    ] {
        let program = format!("{long} {rest}");
        let [text, json] =
            ["text", "json"].map(|format| bigstep(&["test", "--format", format, "-e", &program]).stdout);
        for report in [&text, &json] {
            assert!(report.len() < 10_000 && !report.contains('\u{fffd}'), "{rest}: {} bytes", report.len());
        }
        let report: Value = serde_json::from_str(&json).unwrap();
        assert!(
            texts.iter().all(|key| report["tests"][0][key].as_str().unwrap().ends_with("語...")),
            "{rest}"
        );
    }
    // What is compared is not cut.
    let expected = format!(
        "{long} test fail (s ^ \"!\") == fail (s ^ \"!\"); test fail (s ^ \"...\") == fail (s ^ \"!\")"
    );
    assert_eq!(results(&[], &expected), ["passed", "error"]);
}

#[test]
fn effects_happen_once_and_in_order() {
    let program =
        "let n = ref 0; let next () = (n := !n + 1; !n); test next () == 1; n := 10; print show (next ());
        test next () == 0; test next () == 12; test (write \"why\"; false)";
    assert_eq!(results(&["--verify"], program), ["passed", "false", "passed", "false"]);
    let report = bigstep(&["test", "-e", program]).stdout;
    assert!(report.contains("left: 11") && report.contains("it wrote:"), "{report}");
}
