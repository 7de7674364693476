//! Warnings: each silent mistake gets one, and the sound code that looks like it gets none.

use std::fs;

use crate::support::{Scratch, bigstep};

#[test]
fn silent_mistakes() {
    let programs = [
        "7 // 2",
        "let f n k = (n + 1) // k\nin f 1 2",
        "let half n = n // 2; half 10",
        "let x = 7 // 2 in x",
        "let p = {a = 4}; p.a // 2 > 1",
        "let mean a b = (a + b) // 2\rin mean 4 6",
        "let x = 3; x + 1 -- x",
        "let g x = 0;\nlet f h = h 1\ng 2",
        "let f x = x;\nf 2\n-3",
        "let x = 1; x = 2",
        "let length xs = case xs { [] => 0 | _ :: rest => 1 + length rest }",
        "let f x = x in let f x = if x == 0 then 1 else f (x - 1) in f 2",
        "let f n = 1; let f n = n * f (n - 1)",
        "let max a b = if a < b then max b a else a",
        "fun x : num => 1",
        "fun (a, b) a => b",
        "case Some 1 { Some x => x | none => 0 }",
        "{fun {x boolean} x}",
        "{with {{a 1} {a 2}} a}",
    ];
    let warnings = programs.map(|program| {
        bigstep(&["check", "--deny-warnings", "-e", program]).failure(1, &["warning:", "--deny-warnings"]);
        bigstep(&["check", "-e", program]).failure(0, &["warning:"])
    });
    insta::assert_snapshot!(warnings.concat());
}

#[test]
fn sound_code_gets_none() {
    for program in [
        "let rec fact n = ifz n then 1 else n * fact (n - 1); fact 5 // 120",
        "1 + 2  // 3",
        "let f n = if n > 0 then n // 0 < n\n  else 1 // 1; the base case\n; f 1",
        "succ 0 // 1\n; abs(3) // 3",
        "let rec go a n = ifz n then a else go a (n - 1); let go n = if n < 0 then error else go 1 n",
        "let n = 4; n * 2 // 4 * 2 = 8",
        "let nth xs i = nth xs (i - 1)",
        "let f n = if n == 0 then 1 // n == 0\n  else 2 // sum\n; f 1",
        "let area = 2 * 3 // area\n; [area] // 6",
        "let x = 3; x--1; x - -x",
        "let f a b = a;\nf\n  1\n  (2)",
        "x = 1; x = x + 1; x",
        "let x = 1; let x = 2",
        "let sum xs = sum (map abs xs); let abs x = if x == 0 then 1 else abs x",
        "let rec go n a = ifz n then a else go (n - 1) a; let go n = go n 1",
        "let max xs = case xs { [] => 0 | x :: rest => foldl max x rest }",
        "{test '{+ 1 2} 3}",
        "fun x : bool => x > 0; let f x : num = 1",
        "let y = 1;\ny\n- 3; case Some 1 { None => 0 | other => 1 }",
        "'{with {f {fun {a b} a}} {{f 1} 2}}",
        "{define {force thunk} {thunk}} {force {fun {} 1}}",
        "{fun {x number} {+ x number}}",
        "{fun {x' [y : 'a]} {pair x' y}}",
    ] {
        bigstep(&["check", "--deny-warnings", "-e", program]).success();
    }
}

#[test]
fn the_examples_and_the_benchmarks_get_none() {
    let root = env!("CARGO_MANIFEST_DIR");
    let files =
        ["examples", "benches/programs"].map(|folder| fs::read_dir(format!("{root}/{folder}")).unwrap());
    let mut checked = 0;
    for path in files.into_iter().flatten().map(|entry| entry.unwrap().path()) {
        let is_program =
            path.extension().is_some_and(|suffix| !["ml", "ss", "c"].iter().any(|other| suffix == *other));
        if is_program {
            bigstep(&["check", "--deny-warnings", path.to_str().unwrap()]).success();
            checked += 1;
        }
    }
    assert!(checked > 40);
}

#[test]
fn every_command_that_takes_a_program_can_deny_them() {
    let scratch = Scratch::new();
    for command in [
        "run",
        "run --verify",
        "build -o out",
        "test",
        "emit anf",
        "emit abt",
        "measure",
        "eval",
        "eval --untyped",
        "trace",
        "derive typing",
        "derive step",
        "explore -o out",
    ] {
        let arguments = Vec::from_iter(command.split(' ').chain(["--deny-warnings", "-e", "7 // 2"]));
        let outcome = scratch.bigstep(&arguments);
        assert!(outcome.stdout.is_empty() && !scratch.path().join("out").exists(), "{command}");
        outcome.failure(1, &["does not divide"]);
    }
}
