//! `bigstep explore` from outside: its statuses, its file and the data in it. `tests/browser/` drives the page.

use std::fs;

use crate::support::{Outcome, Scratch};
use serde_json::{Value, json};

/// How the command ended, and the data in its page.
fn explore(program: impl AsRef<[u8]>, flags: &[&str]) -> (Outcome, Value) {
    let scratch = Scratch::new();
    scratch.write("program.e", program).write("library.e", "fun n => 10 / n");
    let outcome = scratch.bigstep(&[&["explore", "program.e", "-o", "page.html"], flags].concat());
    let page = fs::read_to_string(scratch.path().join("page.html")).expect("there is a page");
    let data = page
        .split_once("application/json\">")
        .and_then(|(_, rest)| rest.split_once('<'))
        .expect("it has data");
    let mut reader = serde_json::Deserializer::from_str(data.0);
    reader.disable_recursion_limit();
    (outcome, reader.into_iter().next().expect("one value").expect("the data is JSON"))
}

fn is_cut(stage: &Value) -> bool {
    stage["cut"].as_str().is_some_and(|note| note.contains(char::is_numeric))
}

#[test]
fn a_page_has_each_result_with_its_type() {
    let (outcome, page) = explore(r#"input n : num = 1; n * 2; let s = "<a>\nb"; print s"#, &["n=21"]);
    assert_eq!(outcome.success(), "");
    let results = page["outcome"]["results"]["parts"].as_array().unwrap();
    let results: Vec<Value> = results.iter().map(|result| json!([result["value"], result["type"]])).collect();
    assert_eq!(results, [json!(["42", "num"]), json!(["<a>\nb", "str"])]);
    assert_eq!(page["outcome"]["verdict"], "agree");
}

#[test]
fn a_test_may_be_the_only_use_of_a_function_of_the_prelude() {
    let (outcome, page) = explore("test map (fun n => n + 1) [1] == [2]; test nth [1] 0 == 1", &[]);
    assert_eq!(outcome.success(), "");
    assert_eq!((&page["tests"]["passed"], &page["tests"]["are_confirmed"]), (&json!(2), &json!(true)));
}

#[test]
fn a_program_gets_its_page_as_far_as_it_got() {
    let stages = ["tokens", "syntax", "binding", "compiled"];
    for (program, status, reached) in
        [("1 ` 2", 1, 0), ("1 +", 1, 1), ("y", 1, 2), ("1 + true", 1, 3), ("1 / 0", 3, 4)]
    {
        let (outcome, page) = explore(program, &[]);
        outcome.failure(status, &["program.e:1:", "page.html"]);
        assert_eq!(stages.iter().filter(|stage| !page[stage].is_null()).count(), reached, "{program}");
        assert!(page["error"]["report"].as_str().unwrap().contains("program.e:1:"));
    }
}

#[test]
fn a_wrong_call_leaves_files_as_they_were() {
    let scratch = Scratch::new();
    scratch.write("page.html", "old").write("program.e", "input n : num; n");
    scratch.bigstep(&["explore", "missing.e", "-o", "page.html"]).failure(2, &["missing.e"]);
    scratch.bigstep(&["explore", "program.e", "-o", "page.html"]).failure(2, &["`n` has no value"]);
    scratch.bigstep(&["explore", "program.e", "n=1", "-o", "program.e"]).failure(2, &["source file"]);
    assert_eq!(fs::read_to_string(scratch.path().join("page.html")).unwrap(), "old");
    assert_eq!(fs::read_to_string(scratch.path().join("program.e")).unwrap(), "input n : num; n");
}

#[test]
fn a_linked_file_is_shown_too() {
    let (outcome, page) = explore("input f : num -> num; f 0", &["--link", "f=library.e"]);
    outcome.failure(3, &["library.e:1:10"]);
    assert_eq!(page["source"]["parts"][1]["name"], "library.e");
}

#[test]
fn native_code_gives_the_result_when_the_interpreter_runs_out_of_fuel() {
    let (outcome, page) = explore("1; let rec f n = ifz n then 7 else f (n - 1); f 5000", &["--fuel", "100"]);
    outcome.success();
    assert_eq!(
        (&page["outcome"]["verdict"], &page["outcome"]["compiled"]),
        (&json!("unknown"), &json!("7\n"))
    );
}

#[test]
fn an_endless_program_gets_its_page() {
    let (outcome, page) = explore("let rec f n = f n; f 0", &["--fuel", "1000"]);
    outcome.failure(4, &["out of fuel"]);
    assert!(page["outcome"]["explanation"].as_str().unwrap().contains("out of time"));
    assert_eq!(page["steps"]["parts"][0]["runs"][0]["steps"].as_array().unwrap().len(), 500);
}

#[test]
fn each_stage_of_a_huge_program_is_cut_at_a_stated_size() {
    let (outcome, page) = explore("1; ".repeat(3) + &vec!["10000"; 10_500].join(" + "), &["-O0"]);
    outcome.success();
    assert_eq!(page["outcome"]["results"]["parts"][3]["value"], "105000000");
    for stage in ["source", "tokens", "syntax", "binding", "typing", "steps", "evaluation"] {
        assert!(is_cut(&page[stage]), "{stage}");
    }
    assert!(page["compiled"].as_object().unwrap().values().all(is_cut));
}

#[test]
fn an_item_too_long_to_trace_leaves_the_one_before_it_whole() {
    let (outcome, page) = explore(format!("1 + 1; |\"{}\"|", "a".repeat(200_001)), &[]);
    outcome.success();
    let run = |item: usize| &page["steps"]["parts"][item]["runs"][0];
    assert_eq!((&run(0)["last"], &run(0)["ending"]), (&json!("2"), &Value::Null));
    assert!(run(1)["ending"].as_str().unwrap().starts_with("Cut"));
}

#[test]
fn the_last_picture_of_a_run_that_fails_is_of_the_term_that_fails() {
    for (program, term) in [("1 + 1; x", "x"), ("(fun y => y + x) 1", "x"), ("(1 + 1) / 0", "(1 + 1) / 0")] {
        let pictures = &explore(program, &["--untyped"]).1["environments"];
        let moments = pictures["moments"].as_array().unwrap();
        assert_eq!(moments.last().unwrap()["term"], term);
        assert_eq!(pictures["items"].as_array().unwrap().last().unwrap()["moments"][1], moments.len());
    }
}
