//! Files in Racket's languages under each command, and across files. What the languages mean is pinned in
//! `tests/cases/racket.toml` and `tests/cases/plait.toml`.

use serde_json::{Value, json};

use crate::support::{Outcome, Scratch, bigstep, finish};

const HOMEWORK: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/arithmetic.rkt");

/// Runs the command on a file with this text.
fn on_file(command: &[&str], text: impl AsRef<[u8]>) -> Outcome {
    Scratch::new().write("a.rkt", text).bigstep(&[command, &["a.rkt"]].concat())
}

/// The status and the JSON report of `test`.
fn report(flags: &[&str], text: &str) -> (i32, Value) {
    let outcome = on_file(&[&["test", "--format", "json"], flags].concat(), text);
    (outcome.status, serde_json::from_str(&outcome.stdout).unwrap())
}

/// One field of each test in the report.
fn column(report: &Value, field: &str) -> Value {
    report["tests"].as_array().unwrap().iter().map(|test| test[field].clone()).collect()
}

#[test]
fn a_file_is_run_built_and_explored() {
    let scratch = Scratch::new();
    assert_eq!(scratch.bigstep(&["run", "--verify", HOMEWORK]).success(), "42\n");
    scratch.bigstep(&["build", HOMEWORK, "-o", "built"]).success();
    assert_eq!(finish(&mut scratch.shell("./built"), b"").success(), "42\n");
    scratch.bigstep(&["explore", HOMEWORK, "-o", "page.html"]).success();
    assert!(std::fs::read_to_string(scratch.path().join("page.html")).unwrap().contains("plusE"));
}

#[test]
fn the_translation_is_a_program_in_every_notation() {
    for notation in ["infix", "abstract", "curly"] {
        let printed = bigstep(&["emit", "abt", "--print-as", notation, HOMEWORK]).success();
        assert_eq!(on_file(&["run", "--notation", notation], printed).success(), "42\n");
    }
}

#[test]
fn evaluation_by_name_is_refused() {
    for command in
        [&["run"][..], &["eval"], &["test"], &["trace"], &["emit", "asm"], &["build", "-o", "built"]]
    {
        on_file(&[command, &["--by", "name"]].concat(), "#lang plait\n1")
            .failure(1, &["`--by name`", "not supported"]);
    }
}

#[test]
fn check_spells_types_as_the_language_does() {
    let program = "(define (two x) (list x 1)) (define (same x) x) (two 1)";
    let check =
        |command: &[&str], language| on_file(command, format!("#lang {language}\n{program}")).success();
    assert_eq!(check(&["check"], "plait"), "(Listof Number)\n");
    assert_eq!(
        check(&["check", "--definitions"], "plait"),
        "two : (Number -> (Listof Number))\nsame : ('a -> 'a)\n(Listof Number)\n"
    );
    assert_eq!(check(&["check"], "plai-typed"), "(listof number)\n");
    assert_eq!(check(&["check", "--definitions"], "plai"), "");
}

#[test]
fn run_tells_only_of_a_test_that_fails_and_goes_on() {
    let outcome = on_file(&["run"], "#lang plait\n(test 1 1)\n(test 1 2)\n'after");
    assert_eq!(outcome.stdout, "'after\n");
    assert_eq!(outcome.failure(0, &["line 3"]).lines().count(), 1);
}

#[test]
fn run_takes_the_submodule_main_and_test_takes_the_submodule_test() {
    let text = "#lang plai\n\"top\" (module+ main \"main\" (test 1 1) (test 2 2)) (module+ test \"test\" (test 3 3))";
    assert_eq!(on_file(&["run"], text).success(), "\"top\"\n\"main\"\n");
    assert_eq!(on_file(&["test"], text).success(), "1 passed, 0 failed\n");
}

#[test]
fn a_test_is_reported_each_time_that_it_runs() {
    let text = "#lang plai
        (define (check n) (test n 1))
        (check 1) (check 2)
        (test (begin (display \"hi\") (first empty)) 1)
        (test/exn 1 \"x\")
        (test/pred 1 odd?)";
    for flags in [&[][..], &["--verify"]] {
        let (status, report) = report(flags, text);
        assert_eq!(json!([status, report["passed"], report["failed"]]), json!([5, 2, 3]));
        assert_eq!(column(&report, "line"), json!([2, 2, 4, 5, 6]));
        assert_eq!(column(&report, "result"), json!(["passed", "false", "error", "false", "passed"]));
        let tests = &report["tests"];
        assert_eq!(json!([tests[1]["left"], tests[1]["right"], tests[2]["output"]]), json!(["2", "1", "hi"]));
    }
}

#[test]
fn the_tests_after_one_that_meets_a_limit_still_run() {
    let text = "#lang plai
        (define (spin) (spin))
        (define (sink) (+ 1 (sink)))
        (test 1 1) (test (spin) 1) (test (sink) 1) (test 2 2)";
    let (status, report) = report(&["--timeout", "0.3", "--max-stack", "1M"], text);
    assert_eq!((status, column(&report, "result")), (5, json!(["passed", "limit", "limit", "passed"])));
    assert!(report["tests"][1]["message"].as_str().unwrap().contains("out of time"), "{report}");
}

#[test]
fn a_fault_or_a_limit_outside_a_test_stops_the_file() {
    for (between, status, message) in [("(car 5)", 3, "car: "), ("(let spin () (spin))", 4, "out of time")] {
        let outcome =
            on_file(&["test", "--timeout", "0.3"], format!("#lang plai\n(test 1 1)\n{between}\n(test 2 2)"));
        assert_eq!(outcome.stdout, "1 passed, 0 failed\n");
        outcome.failure(status, &[message, "a.rkt:3:", "stops the file"]);
    }
}

#[test]
fn a_false_test_shows_only_the_start_of_a_huge_value() {
    let text = "#lang plai
        (define (tree depth) (if (zero? depth) 'leaf (let ([half (tree (- depth 1))]) (list half half))))
        (test (tree 100) 1)";
    let (status, report) = report(&[], text);
    let left = report["tests"][0]["left"].as_str().unwrap();
    assert!(
        status == 5 && left.starts_with("'(((") && left.ends_with("...") && left.len() < 4100,
        "{report}"
    );
}

#[test]
fn a_requirement_that_is_missing_circular_or_in_another_language_is_named() {
    let scratch = Scratch::new();
    scratch.write("a.rkt", "#lang plait\n(require \"b.rkt\")");
    scratch.bigstep(&["run", "a.rkt"]).failure(1, &["`b.rkt`", "no such file", "a.rkt:2:10"]);
    for (required, words) in [
        ("#lang plait\n(require \"a.rkt\")", ["cycle", "b.rkt:2:10"]),
        ("#lang racket", ["`#lang racket` is not supported", "b.rkt:1:1"]),
        ("#lang plai", ["another language", "a.rkt:2:10"]),
        ("(define x 1)", ["no `#lang` line", "a.rkt:2:10"]),
        ("#lang plait\n(add1 'a)", ["`Symbol`", "b.rkt:2:7"]),
    ] {
        scratch.write("b.rkt", required).bigstep(&["run", "a.rkt"]).failure(1, &words);
    }
}

#[test]
fn a_file_does_not_pass_on_what_it_requires() {
    let scratch = Scratch::new();
    scratch.write("c.rkt", "#lang plait (define hidden 1)");
    scratch.write("b.rkt", "#lang plait (require \"c.rkt\") (define shown hidden)");
    let run = |term: &str| {
        scratch.write("a.rkt", format!("#lang plait (require \"b.rkt\") {term}")).bigstep(&["run", "a.rkt"])
    };
    assert_eq!(run("shown").success(), "1\n");
    run("hidden").failure(1, &["`hidden` is not defined"]);
}

#[test]
fn what_the_tests_require_is_not_in_scope_at_the_top() {
    let scratch = Scratch::new();
    scratch.write("b.rkt", "#lang plai (define (first list) 7)");
    let tests = "(module+ test (require \"b.rkt\") (test (f) 1) (test (first 0) 7))";
    scratch.write("a.rkt", format!("#lang plai (define (f) (first '(1))) {tests}"));
    assert_eq!(scratch.bigstep(&["test", "a.rkt"]).success(), "2 passed, 0 failed\n");
}

#[test]
fn the_prompt_reads_the_language_of_the_file_that_it_has_loaded() {
    let scratch = Scratch::new();
    scratch.write("a.rkt", "#lang plait\n(define total (box 0))");
    let entries = [
        ":load a.rkt",
        "(define (add n)\n  (begin (set-box! total (+ n (unbox total))) (unbox total)))",
        "(add \"a\")",
        "(begin (add 1) (first empty))",
        "(add 1/2)",
        ":type add",
        ":trace (add 1)",
        ":notation infix",
        "1 + 1",
    ];
    let outcome = finish(&mut scratch.command(&["repl"]), entries.join("\n").as_bytes());
    assert_eq!(
        outcome.stdout,
        "total : (Boxof Number)\nadd : (Number -> Number)\n3/2 : Number\n(Number -> Number)\nnotation: infix\n2 : num\n"
    );
    outcome.failure(0, &["found `String`", "first: ", "only `:type`"]);
}

#[test]
fn a_file_that_is_cut_short_anywhere_is_accepted_or_gets_a_place() {
    let text =
        "#lang plait\n#| λ |# #;x (define (f [c : Char]) `(1.5 ,@'() \"\\n\" |a b|)) (f #\\a)".as_bytes();
    for length in "#lang".len()..=text.len() {
        let outcome = on_file(&["check"], &text[..length]);
        if outcome.status != 0 {
            outcome.failure(1, &["--> a.rkt:"]);
        }
    }
}

#[test]
fn a_long_or_deep_expression_runs() {
    let run = |expression: String| on_file(&["run"], format!("#lang plait\n{expression}")).success();
    assert_eq!(run(format!("{}0{}", "(add1 ".repeat(2000), ")".repeat(2000))), "2000\n");
    assert_eq!(run(format!("(length (list {}))", "1 ".repeat(20_000))), "20000\n");
}

#[test]
fn nesting_past_its_limit_is_refused() {
    for (open, close) in [("(", ")"), ("(add1 ", ")"), ("'", "")] {
        let text = format!("#lang plait\n{}0{}", open.repeat(250_001), close.repeat(250_001));
        on_file(&["check"], text).failure(4, &["nesting", "a.rkt:2:"]);
    }
}

#[test]
fn a_type_that_doubles_at_each_line_meets_a_limit() {
    let aliases = (0..40).map(|n| format!("(define-type-alias T{} (T{n} * T{n}))\n", n + 1));
    let functions = (0..8).map(|n| format!("(define (f{} x) (f{n} (f{n} x)))\n", n + 1));
    for program in [
        format!("(define-type-alias T0 Number) {} (define (f [x : T40]) x)", String::from_iter(aliases)),
        format!("(define (f0 x) (pair x x)) {}", String::from_iter(functions)),
    ] {
        on_file(&["check"], format!("#lang plait\n{program}")).failure(4, &["type", "too large"]);
    }
}

#[test]
fn a_macro_that_never_ends_meets_a_limit() {
    for template in ["(again x)", "(again (x x))", "(list (again x))"] {
        let text = format!("#lang plait\n(define-syntax-rule (again x) {template})\n(again 1)");
        on_file(&["check"], text).failure(4, &["the limit is", "a.rkt:"]);
    }
}

/// The terms of each trace.
fn traced(text: &str) -> Vec<Vec<String>> {
    let terms = |line: &str| {
        let entries: Vec<Value> = serde_json::from_str(line).unwrap();
        entries.iter().map(|entry| entry["term"].as_str().unwrap().to_owned()).collect()
    };
    on_file(&["trace", "--format", "json"], text).success().lines().map(terms).collect()
}

#[test]
fn a_trace_steps_over_the_library_and_what_that_calls() {
    let text = "#lang plait (define (adder n) (lambda (x) (+ x n))) (map (adder 3) '(1 2)) ((adder 1) 2)";
    assert_eq!(
        traced(text),
        [
            &["(map (adder 3) '(1 2))", "(map (lambda (x) (+ x 3)) '(1 2))", "'(4 5)"][..],
            &["((adder 1) 2)", "((lambda (x) (+ x 1)) 2)", "(+ 2 1)", "3"]
        ]
    );
}

#[test]
fn a_trace_shows_a_test_a_handler_and_an_assignment_as_they_are_written() {
    let text = "#lang plait (define n 0)
        (test {+ 1 ; one
                 2} 3)
        (try (error 'a \"b\") (lambda () (- 2 1)))
        (begin (set! n 5) n)";
    assert_eq!(
        traced(text),
        [
            &["(test {+ 1 2} 3)", "(test 3 3)", "#<void>"][..],
            &["(try (error 'a \"b\") (lambda () (- 2 1)))", "(try (error 'a \"b\") (lambda () 1))", "1"],
            &["(begin (set! n 5) n)", "(begin #<void> n)", "n", "5"]
        ]
    );
}

#[test]
fn a_trace_ends_at_a_fault_or_at_its_limit() {
    let fault = on_file(&["trace"], "#lang plai (+ 1 (car (list)))");
    assert_eq!(fault.stdout.lines().last(), Some("→ (+ 1 (car '()))"));
    fault.failure(3, &["car: expected"]);
    let endless = on_file(&["trace", "--fuel", "20000"], "#lang plai (define (f) (f)) (f)");
    assert!(endless.stdout.starts_with("  (f)\n  ^^^ f\n→ (f)\n"));
    endless.failure(4, &["out of fuel"]);
}
