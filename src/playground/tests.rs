use serde_json::{Value, json};

fn ask(program: &str, settings: Value) -> Value {
    let mut question = json!({
        "program": program, "notation": "any", "by": "value", "level": "O1", "target": "x86_64", "untyped": false,
        "inputs": {}, "wanted": { "parts": [], "steps": 0 }, "halvings": 0,
    });
    question.as_object_mut().unwrap().extend(settings.as_object().unwrap().clone());
    serde_json::from_slice(&super::answer(question.to_string().as_bytes()).unwrap()).unwrap()
}

#[test]
fn the_general_version_takes_over_at_a_big_number() {
    let program = "input n : num = 3; n * n";
    let answer = ask(program, json!({ "inputs": { "n": "1000000000000", "gone": "1" } }));
    assert_eq!(answer["inputs"], json!([{ "name": "n", "type": "num", "default": "3" }]));
    assert_eq!(answer["page"]["outcome"]["results"]["parts"][0]["value"], "1000000000000000000000000");
    assert_eq!(answer["page"]["outcome"]["verdict"], "agree");
}

#[test]
fn tests_are_counted_and_a_failing_one_has_its_sides() {
    let page = &ask(r#"test 1 + 1 == 2; test [2] == [3]; test fail "no" + 1 == fail "n""#, json!({}))["page"];
    assert_eq!(
        page["tests"],
        json!({ "passed": 2, "failed": 1, "stopped": 0, "not_run": 0, "are_confirmed": true })
    );
    assert_eq!(page["remarks"][0]["help"], json!([" left: [2]", "right: [3]"]));
}

#[test]
fn no_advice_names_a_flag() {
    for (program, advice) in [
        ("let rec f n = 1 + f (n + 1); f 0", "goes far deeper"),
        ("let rec f n = f n; f 0 + 1", "no such limit"),
        ("let rec f s = ifz |s| then 0 else f (s ^ s); f \"a\"", "more memory"),
        ("1 + true", "tick Untyped"),
        ("input n : num; n", "in the field"),
        ("input f : num -> num; f 1", "links files"),
        ("#lang plait\n(require \"absent.rkt\")", "one file"),
    ] {
        let answer = ask(program, json!({}));
        let report = answer["page"]["error"]["report"].as_str().unwrap();
        let names_a_flag = report.split("--").skip(1).any(|rest| rest.starts_with(char::is_alphabetic));
        assert!(report.contains(advice) && !names_a_flag, "{report}");
    }
}

#[test]
fn advice_that_quotes_the_program_stays() {
    assert_eq!(
        ask("let ulimit = 1; ulimt", json!({}))["page"]["remarks"][0]["help"][0],
        "did you mean `ulimit`?"
    );
}

#[test]
fn a_test_that_is_not_decided_is_not_counted_as_failed() {
    let counts = |program: &str| {
        let tests = &ask(program, json!({ "untyped": true }))["page"]["tests"];
        ["passed", "failed", "stopped", "not_run"].map(|count| tests[count].as_u64().unwrap())
    };
    assert_eq!(counts("let rec f n = 1 + f n; test f 0 == 1; test true"), [1, 0, 1, 0]);
    assert_eq!(counts("test 1 == 2; if true then 1 else false"), [0, 0, 0, 1]);
}

#[test]
fn only_what_is_wanted_is_made() {
    let page =
        &ask("1 + 2 + 3", json!({ "wanted": { "parts": ["steps", "tokens", "clif"], "steps": 1 } }))["page"];
    let steps = &page["steps"]["parts"][0]["runs"][0]["steps"];
    assert_eq!((&steps[0]["rule"], steps.get(1)), (&json!("E-Plus"), Some(&Value::Null)));
    assert!(page["evaluation"].is_null() && page["environments"].is_null());
    assert_eq!(page["compiled"]["passes"]["parts"], json!([]));
    assert_ne!(page["compiled"]["clif"]["parts"], json!([]));
}
