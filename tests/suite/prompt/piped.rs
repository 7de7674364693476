//! Entries go down a pipe, and each must get its answer.

use crate::support::{Scratch, finish};

/// Each entry comes with the lines that it prints, or with `!` and some words of its error.
#[track_caller]
fn check_in(scratch: &Scratch, flags: &[&str], dialogue: &[(&str, &str)]) {
    let input: String = dialogue.iter().map(|(entry, _)| format!("{entry}\n")).collect();
    let arguments = [&["repl", "--max-stack", "4M", "--max-memory", "8M"], flags].concat();
    let outcome = finish(&mut scratch.command(&arguments), input.as_bytes());
    let answers = dialogue.iter().map(|(_, answer)| *answer).filter(|answer| !answer.is_empty());
    let (errors, lines): (Vec<&str>, Vec<&str>) = answers.partition(|answer| answer.starts_with('!'));
    assert_eq!((outcome.status, outcome.stdout.trim_end()), (0, &*lines.join("\n")), "{}", outcome.stderr);
    let reported: Vec<&str> = outcome.stderr.split("error: ").skip(1).collect();
    assert_eq!(reported.len(), errors.len(), "{}", outcome.stderr);
    for (report, words) in reported.iter().zip(errors) {
        assert!(report.contains(&words[1..]), "{words} is not in: {report}");
    }
}

/// At both levels of optimisation.
#[track_caller]
fn check(dialogue: &[(&str, &str)]) {
    ["-O0", "-O1"].iter().for_each(|level| check_in(&Scratch::new(), &[level], dialogue));
}

#[test]
fn definitions_last_and_keep_what_they_saw() {
    check(&[
        ("let x = 6; let id a = a", "x : num\nid : 'a -> 'a"),
        ("let times n = x * n", "times : num -> num"),
        (r#"x = "six""#, "x : str"),
        ("(id (times 7), id x)", r#"(42, "six") : num * str"#),
        ("let (big, _) = (times 99999999999999999999, 0)", "big : num"),
        ("input n : num = 1; big + n", "n : num\n599999999999999999995 : num"),
        (r#"print x ^ "\n!""#, "six\n!"),
        ("// nothing", ""),
        (":quit", ""),
        ("1", ""),
    ]);
}

#[test]
fn a_definition_is_not_evaluated_again() {
    // The heap holds one such list, and not two.
    check(&[
        (
            "let rec upto n xs = ifz n then xs else upto (n - 1) (n :: xs)",
            "upto : num -> list num -> list num",
        ),
        ("let first xs = case xs { [] => 0 | x :: _ => x }", "first : list num -> num"),
        ("let lazy xs = upto 250000 []", "xs : list num"),
        ("first xs", "1 : num"),
        ("let ys = xs", "ys : list num"),
        ("first ys + first xs", "2 : num"),
        ("let zs = upto 250000 []", "!out of memory"),
    ]);
}

#[test]
fn the_stack_has_room_for_an_earlier_function_with_a_huge_frame() {
    // Each sum has a word in the frame, which makes it larger than the runtime's own reserve.
    let input = format!("let rec f n = f (n + 1){}\nf 0\n1 + 1\n", " + n".repeat(70_000));
    let outcome = finish(&mut Scratch::new().command(&["repl", "--max-stack", "100M"]), input.as_bytes());
    assert_eq!(outcome.stdout, "f : num -> num\n2 : num\n");
    outcome.failure(0, &["out of stack"]);
}

#[test]
fn earlier_closures_take_too_few_and_too_many_arguments() {
    for strategy in ["value", "name"] {
        check(&[
            (&format!(":by {strategy}"), &format!("evaluating by {strategy}")),
            (r#"let join a b c = a ^ b ^ c ^ """#, "join : str -> str -> str -> str"),
            ("let p = join (show 1)", "p : str -> str -> str"),
            ("let q = p (show 2)", "q : str -> str"),
            (r#"(q "3", p "b" "c")"#, r#"("123", "1bc") : str * str"#),
            ("let id x = x", "id : 'a -> 'a"),
            (r#"id id id id id id id id id id join "x" "y" "z""#, r#""xyz" : str"#),
            (
                "let wide a b c d e f g h i = a - i; 0",
                &format!("wide : num -> {}num -> num\n0 : num", "'a -> 'b -> 'c -> 'd -> 'e -> 'f -> 'g -> "),
            ),
            ("let most = wide 9 0 0 0 0 0 0", "most : 'a -> num -> num"),
            ("most 0 1 + wide 1 2 3 4 5 6 7 8 9", "0 : num"),
            ("q error", "!raised"),
            (r#"q "again""#, r#""12again" : str"#),
        ]);
    }
}

#[test]
fn no_error_loses_a_definition() {
    check(&[
        ("let x = 1; let y = 2", "x : num\ny : num"),
        ("let x = 10; let y = x / 0; let z = 3", "x : num"),
        ("", "!division by zero"),
        ("z", "!`z` is not defined"),
        ("let x = 100; 5; x + true", "!expected `num`"),
        ("let x = )", "!unexpected"),
        ("input x : num", "!needs a default"),
        (":nonsense", "!no command"),
        (":by nothing", "!value, name"),
        (":type", "!:type TERM"),
        ("x + y", "12 : num"),
    ]);
}

#[test]
fn a_waiting_definition_survives_what_stops_it() {
    check(&[
        ("let words = [show 1, show 2]", "words : list str"),
        ("let rec deep n = 1 / deep n", "deep : 'a -> num"),
        ("let rec grow xs = grow (words :: xs)", "grow : list (list str) -> 'a"),
        ("let lazy a = let w = [words] in (w, deep w)", "a : list (list str) * num"),
        ("let lazy b = (words, 1 + grow [])", "b : list str * num"),
        ("let lazy c = (words, 1 / 0)", "c : list str * num"),
        ("a", "!out of stack"),
        ("b", "!out of memory"),
        ("c", "!<entry 6>:1:22"),
        ("a", "!out of stack"),
        ("b", "!out of memory"),
        ("c", "!<entry 6>:1:22"),
        (r#"["3"] :: [words]"#, r#"[["3"], ["1", "2"]] : list (list str)"#),
    ]);
}

#[test]
fn a_thunk_that_a_definition_has_come_to_hold_survives_what_stops_it() {
    check(&[
        (":by name", "evaluating by name"),
        ("let make n = let s = show n in (|s|, s ^ show (1 / n))", "make : num -> num * str"),
        ("let p = make 0", "p : num * str"),
        ("fst p", "1 : num"),
        ("snd p", "!division by zero"),
        ("snd p", "!division by zero"),
        ("let q = make (1 - 1)", "q : num * str"),
        ("q", "!division by zero"),
        ("q", "!division by zero"),
        ("fst q", "1 : num"),
    ]);
}

#[test]
fn an_endless_list_dies_as_it_is_walked() {
    let at = "let rec at xs n = case xs { [] => 0 | x :: r => if x < 0 then 0 else ifz n then x else at r (n - 1) }";
    let walk = "let xs = from 0 in let y = at xs 1000000 in (y + 1, y)";
    check(&[
        (":by name", "evaluating by name"),
        ("let rec from n = n :: from (n + 1)", "from : num -> list num"),
        (at, "at : list num -> num -> num"),
        (walk, "(1000001, 1000000) : num * num"),
        (&format!("let walk u = {walk}"), "walk : 'a -> num * num"),
        ("walk 0", "(1000001, 1000000) : num * num"),
        ("let later = case walk 0 { (a, b) => a - b }", "later : num"),
        ("later", "1 : num"),
    ]);
}

#[test]
fn a_change_of_strategy_keeps_every_definition_or_does_not_happen() {
    check(&[
        ("let x = 5; let f n = n + x; let x = 0", "x : num\nf : num -> num\nx : num"),
        (":by name", "evaluating by name"),
        ("let pair = (f 1, 1 / x)", "pair : num * num"),
        (":by value", "!stays by name"),
        ("fst pair", "6 : num"),
        ("let pair = (1, 2)", "pair : num * num"),
        (":by value", "evaluating by value"),
        ("fst (f 1, 1 / x)", "!division by zero"),
        ("f (snd pair)", "7 : num"),
    ]);
}

#[test]
fn an_entry_goes_on_until_it_is_whole() {
    check(&[
        (
            "let rec sum xs =\n  case xs {\n    [] => 0\n    | x :: rest => x + sum rest }",
            "sum : list num -> num",
        ),
        ("sum [1,\r\n2] /* a\nb */", "3 : num"),
        (":type sum\n", "list num -> num"),
        ("1 +\n", "!the end of the program"),
        ("(1\n:type 1", "num"),
        ("", "!never closed"),
        ("{+ 1\n 2}", "3 : number"),
        ("2 *", "!the end of the program"),
    ]);
}

#[test]
fn commands_see_the_definitions() {
    let trace = "  4 + 1\n  ^^^^^ E-Plus\n→ 5";
    check(&[
        ("let x = 2 * 2; let y = x", "x : num\ny : num"),
        (":type fun f => f y / 0", "(num -> num) -> num"),
        (":trace y + 1", trace),
        (":derive y", "───────────────── T-Var\ny : num ⊢ y : num"),
        (":derive step y + 1", "───────── E-Plus\n4 + 1 → 5"),
        (":emit abt y + 1", "plus(y; num[1])"),
        (":emit tokens y", "name y"),
        (":type let z = 1", "num"),
        ("z", "!not defined"),
        (":notation curly", "notation: curly"),
        ("(+ y 1)", "5 : number"),
    ]);
}

#[test]
fn every_stage_can_be_emitted_and_an_endless_trace_ends() {
    let input = "let rec f n = f (n * n)\n:emit anf f\n:emit opt f\n:emit rc f\n:emit clif f\n:emit asm f\n\
                 :trace f 1\n:derive evaluation f 1\n:help\n1";
    let outcome = finish(&mut Scratch::new().command(&["repl", "--fuel", "20"]), input.as_bytes());
    assert_eq!(outcome.stdout.matches("fun main").count(), 3);
    assert!(["block0", "ret", ":load FILE"].iter().all(|word| outcome.stdout.contains(word)));
    assert!(outcome.stdout.ends_with("1 : num\n"));
    assert_eq!(outcome.stderr.matches("out of fuel").count(), 2);
}

#[test]
fn a_loaded_file_leaves_its_definitions() {
    let scratch = Scratch::new();
    scratch.write("my library.e", "let inverse n = 60 / n;\ninverse 2");
    let dialogue = [
        (":load my library.e", "inverse : num -> num\n30 : num"),
        (":load missing.e", "!no such file"),
        (":load -", "!no such file"),
        ("inverse 0", "!my library.e:1:17"),
    ];
    check_in(&scratch, &[], &dialogue);
}

#[test]
fn a_line_that_is_not_text_is_skipped() {
    let outcome = finish(&mut Scratch::new().command(&["repl"]), b"\xff\n1");
    assert_eq!(outcome.stdout, "1 : num\n");
    outcome.failure(0, &["not UTF-8"]);
}

#[cfg(target_os = "linux")]
#[test]
fn memory_stays_level_over_ten_thousand_entries() {
    use std::io::{BufRead, BufReader, Write};
    use std::process::Stdio;

    let scratch = Scratch::new();
    let mut child =
        scratch.command(&["repl", "-O0"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, mut output) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    let mut answer = |entry: String| {
        input.write_all(entry.as_bytes()).unwrap();
        output.next().unwrap().unwrap()
    };
    answer("let f n = [show n]\n".to_owned());
    let mut kibibytes_after = |entries: std::ops::Range<usize>| -> usize {
        entries.for_each(|n| assert_eq!(answer(format!("f {n}\n")), format!("[\"{n}\"] : list str")));
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        status.split_once("RssAnon:").unwrap().1.split_whitespace().next().unwrap().parse().unwrap()
    };
    let (early, late) = (kibibytes_after(0..500), kibibytes_after(500..10_000));
    drop(input);
    assert!(child.wait().unwrap().success());
    assert!(late < early + 256, "from {early} KiB to {late} KiB");
}

#[test]
fn untyped_entries_are_interpreted() {
    let entries = "let w = fun x => x x\nw (fun y => y) 3\nif true then 1 else y\nsucc true\n:trace w abs\n:by name\nfst (2, y)\n";
    let scratch = crate::support::Scratch::new();
    let outcome = crate::support::finish(&mut scratch.command(&["repl", "--untyped"]), entries.as_bytes());
    assert!(
        outcome.stdout.starts_with("w is defined\n3\n1\n  w abs\n")
            && outcome.stdout.ends_with("by name\n2\n"),
        "{outcome:?}"
    );
    outcome.failure(0, &["stuck: no rule applies to `succ true`"]);
}

#[test]
fn cells_last_from_entry_to_entry_and_through_a_failure() {
    check(&[
        ("let r = ref []", "r : ref (list ?)"),
        ("(r := [1]; 1 / 0)", "!division by zero"),
        ("!r", "[1] : list num"),
        (r#"r := ["a"]"#, "!expected `num`"),
        ("let half n = 10 / n", "half : num -> num"),
        ("try half 0 with m => |m|", "16 : num"),
        (r#"(write "a"; 2)"#, "a2 : num"),
        (":trace !r", "!effects of earlier definitions"),
        (":by name", "!cannot be evaluated by name"),
    ]);
}
