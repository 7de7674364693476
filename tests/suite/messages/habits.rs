//! The habits of other languages, and programs with more than one error.

use crate::support::{Scratch, bigstep};

/// The first line and the advice of each error.
fn gist(program: &str) -> String {
    let message = bigstep(&["check", "-e", program]).failure(1, &[]);
    let lines = message.lines().filter(|line| line.starts_with("error") || line.contains("= help"));
    format!(
        "{}\n{}\n",
        program.replace('\n', " ⏎ "),
        String::from_iter(lines.map(|line| format!("  {}\n", line.trim())))
    )
}

#[test]
fn each_habit_is_named() {
    let programs = [
        "let x = 1;; x",
        "let rec f = function | [] -> 0",
        "fun fact 0 = 1",
        "fact :: Int -> Int",
        "# comment\n1",
        "let x = 1; {- a comment -} x",
        "let f x = if x > 0: 1 else: 2",
        "let f = lambda x: x + 1; f 2",
        "[1..10]",
        "try 1 with _ -> 2",
        "try 1 catch 2",
        "let r = ref 1; (r = 2; !r)",
        "let r = ref 1; !r := 2",
        "let r = ref 1; r <- 2",
        "let r = ref 1; r == r",
        "let a = array 1 0; a[0]",
        "let f (x:xs) = x",
        "1 : [2]",
        "case [] of [] -> 0",
        "case 1 { n when n > 0 => 1 }",
        "foldl (+) 0 [1]",
        "let f x = y where y = 1",
        "datatype t = A",
        "data t = A of num",
        "type 'a t = A",
        "let val x = 1 in x end",
        "let half n = n // 2;\nhalf 4",
        "let even n = if n // 2 == 0 then 1 else 0",
        "for x in [1]: x",
        "abs $ 1",
        "2 ** 3",
        "~1",
        "1 /= 2",
        "len [1]",
        "head [1]",
        "List.map abs [1]",
        "Just 1",
        "[1, 2][0]",
        "[1] + [2]",
        "\"a\" < \"b\"",
        "length \"a\"",
        "let name = \"a\"; name ^ 2",
        "fun x => x ^ 2",
        "fun x : num => x > 0",
        "val x = 1; val (y, z) = (x, 2); def f(a): return y",
        "let f a b = a // b;\nf 4 2",
        "let n = 4; let m = 1; n // 2;\nm",
        "let f xs = if xs == [] then [] else 1 : f xs",
        "foldl (*) 1 [1]",
        "(* add one; then double *)\nlet f x = x",
        "let fact 0 = 1",
        "let xs = [1]; [x * 2 | x <- xs]",
        "let xs = [1]; [x * 2 for x in xs]",
        "data Tree a = Leaf",
        "([] : num list)",
        "1 if true else 2",
        "let f x = let y = x; y",
        "let even n = odd n;\nlet odd n = true",
        "(defun f (x) x)",
        "(first '(1 2 3))",
        "{1 + 2}",
        "(cons 1 nil)",
        "{list 'a}",
        "let p = {name = \"a\", age = 3}; p.name ^ p.age",
        "let f x y = x + y; 10 - f 1",
        "data l = Nil | Cons num l; case Nil { Nil => 0 | Cons a b -> 1 }",
        "let f (x : [num]) = x",
        "let f (x : (num, num)) = x",
        "let r = {x : 1, y : 2}",
        "let r = {x = 1; y = 2}",
        "let xs = [1]; xs[1:]",
        "let p = (1, 2); #1 p",
        "[1 .. 10]",
        "[x * 2 | x <- [1, 2]]",
        "{- comment -}\nlet x = 1;\nx",
        "'hello'",
        "case true { True => 1 }",
        "case Some 1 { Some x => x | Nothing => 0 }",
        "foldl (-) 0 [1]",
        "map (x => x + 1) [1]",
        "case 1 { 0 => 1, _ => 2 }",
        "case 1 { 0 | 1 => 1 | _ => 2 }",
        "String.length \"a\"",
        "let step n = if n % 2 == 0 then n // 2 else 3 * n + 1;\nstep 4",
        "let y = g 1; let g(x) = x",
        "{add1 1}",
    ];
    let gists = programs.map(gist);
    assert_eq!(gists.iter().find(|gist| !gist.contains("= help")), None);
    insta::assert_snapshot!(gists.concat());
}

#[test]
fn a_name_that_the_program_binds_is_no_habit_and_another_word_is_no_slip() {
    for program in [
        "let f return = return 1 +",
        "let match x = x; match 1 +",
        "add 1 2",
        "let r = {while = 1}; r.while + totl",
        "sqrt 4",
        "let y = num; data u = A num",
        "let f x = // 1) base case\n  zz + x",
        "#lang plait\n(traverse '(1))",
        "traverse [1]",
    ] {
        assert!(!gist(program).contains("help"), "{}", gist(program));
    }
}

#[test]
fn each_item_has_its_own_error_and_none_follows_from_another() {
    for (program, errors) in [
        ("let f x = x + \"a\"; f 1 2; let g y = f y + true; g.x", 2),
        ("let f = zz; f.x; f 1 + \"b\"; yy", 3),
        ("let f x = x +; f 1 2; 1 + true; let g = ; g", 3),
        ("data t = A foo | B; let f (x : t) = case x { A y => 1 | B => 2 }; 1 + \"a\"", 2),
        ("let f x = let y = 1 in zz; y; x", 3),
        ("1 + true; 2 @ 3; let b = true && false; b; 'c'; zz", 5),
        ("let s = \"C:\\dir\"; print \"a; b\"; s", 1),
        ("let ((a, b), c) = zz; c", 1),
        ("g (1 : num); g 2", 2),
        ("type t = num * ; let f (p : t) = p; 1", 1),
        ("type t = num\nlet f x = x;\nf 1", 1),
        ("N = lenght [1]; N", 1),
        ("let f n = n +; let g m = n * m", 2),
        ("# helper; one\nlet f x = x;\nf 1", 1),
        ("(* the type *)\ndata t = A | B;\nA", 1),
        ("-- a helper\nx = 1;\nx + 1", 1),
        ("let rec ev n = if !(n > 0) then true else od (n - 1)\nand od (n : num) = ev n;\nod 3", 1),
        ("let xs = [1.5; 2];\nxs", 1),
        ("let x = 1; // one\rlet y = 1.5;\rzz;\r", 2),
        ("def max(a, b, c): a; max 1 2 3", 1),
        ("{define {f x} {+ x y}} {f \"a\"} {+ 1 true} {g 1}", 3),
        ("define(f; zz); ap(f; num[1]); plus(num[1]; true)", 2),
    ] {
        assert_eq!(gist(program).matches("  error").count(), errors, "{}", gist(program));
    }
    assert_eq!(gist(&"zz;".repeat(10_000)).matches("  error").count(), 20);
}

#[test]
fn a_file_by_itself_is_run_and_another_tools_command_is_pointed_to_ours() {
    let scratch = Scratch::new();
    scratch.write("a.e", "input n : num; n + 1").write("check", "1");
    assert_eq!(scratch.bigstep(&["a.e", "n=1"]).success(), "2\n");
    scratch.bigstep(&["missing.e"]).failure(2, &["no such file"]);
    scratch.bigstep(&["compile", "a.e"]).failure(2, &["'build'"]);
    assert_eq!(scratch.bigstep(&["check", "a.e"]).success(), "num\n");
}

#[test]
fn check_gives_the_types_of_definitions() {
    let program = "data t = A num; let (a, _) = (1, 2); let rec f x = g x and g x = a; map f [A 1]";
    let types = bigstep(&["check", "--definitions", "-e", program]).success();
    assert_eq!(types, "A : num -> t\na : num\nf : 'a -> num\ng : 'b -> num\nlist num\n");
}

#[test]
fn an_error_in_a_function_names_the_item_on_every_engine() {
    let scratch = Scratch::new();
    scratch.write("a.e", "let f x = 1 / x;\nlet a = f 1;\nlet b = f 0;\na + b");
    for (strategy, item) in [("value", "a.e:3:9"), ("name", "a.e:4:1")] {
        for engine in ["run", "run -O0", "eval", "eval --semantics structural", "trace", "derive evaluation"]
        {
            let arguments = Vec::from_iter(engine.split(' ').chain(["--by", strategy, "a.e"]));
            scratch.bigstep(&arguments).failure(3, &["a.e:1:11", item]);
        }
        let mut built = scratch.shell(&format!("bigstep build --by {strategy} a.e -o a && ./a"));
        crate::support::finish(&mut built, b"").failure(3, &["a.e:1:11", item]);
    }
}

#[test]
fn a_free_variable_changes_nothing_in_how_other_items_are_read() {
    for (program, values) in [
        ("if true then 1 else zz; 1 as Nat", "1\n1\n"),
        ("{if true 1 zz} #| c |# 2", "1\n2\n"),
        ("{if0 0 1 zz} {{fun {x: number} {+ x 1}} 2}", "1\n3\n"),
        ("Nn = Nat; (lambda x:Nn. x) (if true then 1 else zz)", "1\n"),
        ("if true then 1 else zz; zz = 2", "1\n"),
    ] {
        assert_eq!(bigstep(&["eval", "--untyped", "--deny-warnings", "-e", program]).success(), values);
    }
    let forgotten = "let fact n = if n == 0 then 1 else n * fact (n - 1); fact 3";
    bigstep(&["eval", "--untyped", "-e", forgotten]).failure(3, &["nothing binds this `fact`", "`rec`"]);
    assert!(!bigstep(&["eval", "-e", "#lang plait\n(if #t 1 zz)"]).failure(1, &["zz"]).contains("--untyped"));
}
