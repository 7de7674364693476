//! The messages for rejected programs, each pinned beside the program that earns it.

use crate::support::Scratch;

mod controls;
mod habits;
mod racket;
mod warnings;

/// What `check` says about each of these programs, which it must reject.
fn messages(file: &str, programs: &[&str]) -> String {
    let scratch = Scratch::new();
    let message =
        |program| scratch.write(file, program).bigstep(&["check", file]).failure(1, &[&format!("{file}:")]);
    programs.iter().map(message).collect::<Vec<_>>().join("\n")
}

#[test]
fn characters_and_literals() {
    insta::assert_snapshot!(messages(
        "a.e",
        &[
            "print “hello”",
            "print \"hello”",
            "5 – 3",
            "1 +\u{200b} 2",
            "let x\u{200d} = 1",
            "（1 + 2)",
            "true && false",
            "print 'a'",
            "3.14",
            "2x",
            r#""C:\dir""#,
            r#""\u{d800}""#,
            "1 /* a /* b */",
        ]
    ));
}

#[test]
fn infix_syntax() {
    insta::assert_snapshot!(messages(
        "a.e",
        &[
            "(1 + 2",
            "[1, 2)",
            "1 + ;",
            "let x = 1\nlet y = 2",
            "let x = 1; in x",
            "let x == 1",
            "let x 1",
            "let in = 1",
            "LET x be 1 in x",
            "If true then 1 else 2",
            "if true then 1",
            "if 1 = 1 then 2 else 3",
            "f x = x",
            "fun x -> x",
            "fun => 1",
            "1 < 2 < 3",
            "true || false",
            "\"a\" ++ \"b\"",
            "[1; 2]",
            "succ -1",
            "let f x = x; f succ if true then 0 else 1",
            "let f as = as",
            "type = 2",
            "import \"a.e\"",
            "let x = 1 in print x",
            "case [] { [] => 0 }",
            "lambda x:. x",
            "input n : num = 1 + 1",
        ]
    ));
}

#[test]
fn names() {
    insta::assert_snapshot!(messages(
        "a.e",
        &[
            "let count = 1 in\n  cuont + 1",
            "True",
            "isZero 0",
            "let f n = f (n - 1)",
            "let x = 1\nx + 1",
            "fun _ => _",
            "(1 : int)",
            "(1 : Num)",
        ]
    ));
}

#[test]
fn types() {
    insta::assert_snapshot!(messages(
        "a.e",
        &[
            "7 + \"abc\"",
            "\"n = \" ^ 7",
            "if 1 then 2 else 3",
            "if true\nthen 1\nelse \"one\"",
            "true and 1",
            "1 == true",
            "[abs] == [abs]",
            "[1, 2, \"three\", 4]",
            "1 :: 2",
            "|[1]|",
            "print 7",
            "let x = 1;\nx + 1\nx + 2",
            "let f x = x + 1; f -1",
            "let add x y = x + y; add (1, 2)",
            "fun x =>\n  let a = x + 1 in\n  x ^ \"!\"",
            "fun x => x x",
            "let f (x : num) : str = let y = x in y",
            "let rec f n = ifz n then 0 else f \"again\"",
            "let rec f n = show (f n)",
            "case 1 { [] => 0 | _ :: _ => 1 }",
            "input n : num = true",
        ]
    ));
}

#[test]
fn data_and_patterns() {
    insta::assert_snapshot!(messages(
        "a.e",
        &[
            "data t = A list num",
            "data t = A 'a",
            "data t = A | A",
            "data t = A; let a = A; data t = A; a == A",
            "let test x = x",
            "case Some 1 { Some -1 => 0 | _ => 1 }",
            "case Some 1 { Nome => 0 | _ => 1 }",
            "fun (x, x) => x",
            "data t = A num; A true",
            "case None { Some 0 => 0 | None => 1 }",
            "case None { Som x => 0 }",
            "case None { Some => 0 }",
            "case None { None => 0 | 1 => 1 }",
            "case (1, 2) { (x, x) => x }",
            "case abs {a = 1} { x => x }",
            "let f (Some x) = x",
            "let x = 1 and y = 2",
            "let rec x = 1 and y = 2",
            "{a = 1, a = 2}",
            "{a = 1}.b",
            "fun r => r.a",
            "test 1",
        ]
    ));
}

#[test]
fn abstract_notation() {
    insta::assert_snapshot!(messages(
        "a.abt",
        &[
            "let(num[1]; num[2])",
            "plus(1; 2)",
            "plsu(z; z)",
            "succ(z)",
            "num[x]",
            "plus{num}(z; z)",
            "lam(f.f(z))",
            "lam{fn(num)}(x.x)",
            "plus(z z)",
            "len(str[abc)",
            "define(x)",
            "ap(lam{num}(x.x); true)",
        ]
    ));
}

#[test]
fn curly_notation() {
    insta::assert_snapshot!(messages(
        "a.plai",
        &[
            "{+ 1 {* 2 3}",
            "{+ 1 2)",
            "{+ 1}",
            "{}",
            "{with x 1 x}",
            "{fun {1} 2}",
            "{wiht {x 1} x}",
            "{list if}",
            "{+ 1 {print 2}}",
            "{letrec {[f {fun {x} x}] [g 1]} 1}",
            "{fun {x : (vector number)} x}",
            "{+ 1/2 1}",
            "’{+ 1 2}",
            "{+ 3 {fun {x : number} : number x}}",
            "{if 0 1 2}",
        ]
    ));
}

#[test]
fn of_two_readings_the_one_that_got_further_is_reported() {
    insta::assert_snapshot!(messages(
        "a.txt",
        &["let(num[1]; x.x; z)", "plus(num[1]; y)", "pred(0) + y", "not(true or)"]
    ));
}

#[test]
fn marks_stand_under_their_text() {
    let long_line = format!("let s = \"s\" in {}s{}", "1 + ".repeat(50_000), " + 1".repeat(50_000));
    let far_apart = format!("let s = \"s\";{}succ s", "\n".repeat(5000));
    let programs = ["\t1 +\t|\"语言😀\"| + true", "let s = \"\";\r1;\r\n2;\rs + 1", &long_line, &far_apart];
    insta::assert_snapshot!(messages("a.e", &programs));
}

#[test]
fn a_message_about_a_line_of_megabytes_is_short() {
    let filler = "é".repeat(2 << 20);
    let message = messages("a.e", &[&format!("let s = \"{filler}\" in succ s + succ \"{filler}\"")]);
    assert!(message.contains("`s` is bound here") && message.len() < 2000, "{message}");
    let message = messages("a.e", &[&format!("succ \"{filler}\"")]);
    assert!(message.contains("^^^ this has type `str`") && message.len() < 2000, "{message}");
}

#[test]
fn tapl_beyond_its_simple_types() {
    insta::assert_snapshot!(messages(
        "a.f",
        &[
            "raise 0;",
            "lambda x:Top. x;",
            "T = Rec X. X -> X;",
            "lambda f:All X. X -> X. f;",
            "lambda X. lambda x:X. x;",
            "id = lambda x. x; id [Nat] 0;",
            "timesfloat 2.0 3.0;",
            "inl 3 as Nat + Bool;",
            "lambda x:N. succ x;",
            "<c=1> as <a:Nat>;",
            "ff = lambda r:{n:Nat}. r; fix ff;",
        ]
    ));
}
