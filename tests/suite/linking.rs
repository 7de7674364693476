//! `--link f=FILE`: typed, capture-free substitution, in any mix of notations.

use crate::support::{self, Outcome, Scratch};

/// Evaluates `main`, with each library linked for the input that its file is named after.
fn linked(main: &str, libraries: &[(&str, &str)], more: &[&str]) -> Outcome {
    let scratch = Scratch::new();
    let mut command = scratch.write("main.e", main).command(&["eval", "main.e"]);
    for (file, text) in libraries {
        scratch.write(file, text);
        command.arg(format!("--link={}={file}", file.split('.').next().unwrap()));
    }
    support::finish(command.args(more), b"")
}

#[test]
fn the_last_expression_is_linked_with_its_definitions_and_captures_nothing() {
    let library = "let k = 10; 1 / 0; print \"unseen\"; fun x => k * x; let k = error";
    let outcome = linked("input f : num -> num; let k = 2; f k; let f = k in f", &[("f.e", library)], &[]);
    assert_eq!(outcome.success(), "20\n2\n");
}

#[test]
fn notations_mix() {
    let libraries = [("f.plai", "{fun {s} {^ s s}}"), ("s.abt", "str[ab]")];
    assert_eq!(linked("input f : str -> str; s : str; f s", &libraries, &[]).success(), "\"abab\"\n");
}

#[test]
fn a_library_runs_where_it_is_used_and_its_errors_name_its_file() {
    let outcome = linked("input n : num = 5; 1; n", &[("n.e", "\n7 / 0")], &[]);
    assert_eq!(outcome.stdout, "1\n");
    outcome.failure(3, &["division by zero", "n.e:2:1"]);
    linked("input n : num; 1", &[("n.e", "1 + true; 2")], &[]).failure(1, &["n.e:1:5"]);
    linked("input n : num; let a = 1; n", &[("n.e", "a")], &[]).failure(1, &["n.e:1:1"]);
}

#[test]
fn a_wrong_type_shows_both_places_even_if_the_input_is_unused() {
    let outcome = linked("1;\ninput f : num -> num; 2", &[("f.e", "let g s = s ^ s;\ng")], &[]);
    insta::assert_snapshot!(outcome.failure(1, &["f.e:2:1", "main.e:2:7"]));
}

#[test]
fn the_input_keeps_its_declared_type() {
    linked("input f : num -> num; f true", &[("f.e", "fun x => x")], &[]).failure(1, &["main.e:1:25"]);
}

#[test]
fn a_librarys_inputs_are_linked_or_given_in_their_turn() {
    let libraries =
        [("g.e", "input n : num; fun x => x + n"), ("f.e", "input g : num -> num; fun x => g (g x)")];
    assert_eq!(linked("input f : num -> num; f 1", &libraries, &["n=10"]).success(), "21\n");
    assert_eq!(linked("input n : num; n", &[("n.e", "input n : num; n + 1")], &["n=1"]).success(), "2\n");
}

#[test]
fn a_wrong_link_is_named() {
    linked("input f : num -> num; 1", &[], &[]).failure(2, &["--link f=FILE"]);
    linked("input f : num; 1", &[("g.e", "1")], &[]).failure(2, &["no input `g`"]);
    linked("input f : num; 1", &[("f.e", "1"), ("f.abt", "z")], &[]).failure(2, &["`f`", "twice"]);
    linked("input f : num; 1", &[], &["--link", "f=absent.e"]).failure(2, &["absent.e"]);
    linked("input f : num; 1", &[], &["--link", "f"]).failure(2, &["f=FILE"]);
    linked("input f : num; 1", &[("f.e", "let a = 1")], &[]).failure(1, &["f.e", "no expression"]);
}

#[test]
fn linking_keeps_the_limits() {
    let uses = |name: &str| format!("input {name} : num; {}", [name; 400].join(" + "));
    linked(&uses("a"), &[("a.e", &uses("b")), ("b.e", &uses("c")), ("c.e", "1")], &[])
        .failure(4, &["too large"]);
    let deep = "succ ".repeat(130_000);
    linked(&format!("input a : num; {deep} a"), &[("a.e", &format!("{deep} 0"))], &[])
        .failure(4, &["nesting"]);
}

#[test]
fn a_fault_in_the_program_is_reported_before_one_in_its_links() {
    for command in ["run", "eval", "check"] {
        support::bigstep(&[command, "-e", "1 +", "--link", "f=missing.e"])
            .failure(1, &["expected an expression"]);
    }
}

#[test]
fn a_linked_comparison_is_compiled_for_each_type_that_it_is_used_at() {
    let main = "input same : ''a -> ''a -> bool; same 1 2; same [1, 2] [1, 3]; same (Some 1) (Some 1)";
    let scratch = Scratch::new();
    scratch.write("main.e", main).write("same.e", "fun x y => x == y");
    let outcome = scratch.bigstep(&["run", "-O0", "main.e", "--link=same=same.e"]);
    assert_eq!(outcome.success(), "false\nfalse\ntrue\n");
}
