//! Cliffs: runs that should cost about the same as another, and costs that should grow in step with size.
//!
//! `cargo bench --bench cliffs [-- WORD...]` measures the rows that have one of the words, or all of them.

use std::fs::{self, File};
use std::process::{Command, Stdio};

pub mod support;

use support::{BIGSTEP, Measurement, measure_ending};

const PRELUDE: &str = "input k : num = 1;
    let rec upto a b = if a > b then [] else a :: upto (a + 1) b;
    let rec count xs n = case xs { [] => n | _ :: r => if n < 0 then 0 else count r (n + 1) };\n";
const NEXT: &str = "((a * 31 + i) % 1000003)";
/// This is added to each time, so that the ratio of two very short ones is not noise.
const NOISE_SECONDS: f64 = 0.1;
const OUT_OF_MEMORY: i32 = 4;

/// What is measured, the most that it should come to, and how to measure it.
type Cliff = (&'static str, f64, fn() -> f64);

const CLIFFS: &[Cliff] = &[
    ("`-O1` over `-O0`: big numbers that nothing needs", 2.0, || {
        let go = "let rec go i x = if i == 0 then 0 else if i < 0 then x else go (i - 1) (x * 1000000007);";
        optimised_over_plain(&format!("{go} go 100000 k"), "--by=name")
    }),
    ("`-O1` over `-O0`: a list of them", 2.0, || {
        let program = "let rec fibs a b = a :: fibs b (a + b);
            let rec first n xs = ifz n then [] else case xs { [] => [] | x :: r => x :: first (n - 1) r };
            let xs = first 100000 (fibs 0 k); count xs 0; first 3 xs";
        optimised_over_plain(program, "--by=name")
    }),
    ("`-O1` over `-O0`: a string measured, then extended", 2.0, || {
        let program = r#"let rec go s i = let n = |s| in let t = s ^ "x" in
            ifz i then n + |t| else go t (i - k); go "" 400000"#;
        optimised_over_plain(program, "--by=value")
    }),
    ("`-O1` over `-O0`: a string compared, then extended", 2.0, || {
        let program = r#"let rec go s i = let empty = s == "" in let t = s ^ "x" in
            if i == 0 then |t| else if empty then go t (i - 1) else go t (i - k); go "" 400000"#;
        optimised_over_plain(program, "--by=value")
    }),
    ("`-O1` over `-O0`: one big number before many small ones, summed", 2.0, || {
        let program = "let rec steps i = ifz i then [] else -k :: k :: steps (i - 1);
            let rec total xs = case xs { [] => 0 | x :: r => x + total r };
            total (pow 2 1000000 :: steps 200000) % 1000";
        optimised_over_plain(program, "--by=value")
    }),
    ("`-O1` over `-O0`: a big number compared, then added to", 2.0, || {
        let program = "let rec go x i = let low = x < 0 in let y = x + 1 in
            if low then y else ifz i then y % 7 else go y (i - k); go (pow 2 1000000) 400000";
        optimised_over_plain(program, "--by=value")
    }),
    ("`-O1` over `-O0`: a big sum on both sides of a recursion", 2.0, || {
        let f = "let rec f x n = ifz n then 0 else (x + n) % 7 + f x (n - 1) + (x + n) % 11;";
        optimised_over_plain(&format!("{f} f (pow 3 200000) 20000"), "--by=value")
    }),
    ("`-O1` over `-O0`: a large new argument at each level of a recursion", 2.0, || {
        let program = "let rec f n xs = ifz n then 0 else ifz n % 2 then f (n - 1) (upto k 5000) else
            if xs == [] then 2 * f (n - 1) xs else 3 * f (n - 1) xs % 7; f 5000 []";
        optimised_over_plain(program, "--by=value")
    }),
    ("`-O1` over `-O0`: at the prompt, an earlier function appends", 2.0, || {
        let program = r#"let app s = s ^ "0123456789"
            let rec last xs = case xs { [] => "" | [s] => app s | _ :: r => last r } in
            let rec loop n s = ifz n then s else loop (n - 1) (last [s]) in
            let two = ["a", "b"] in |last two| + |last two| + |loop 100000 ""|"#;
        let [plain, optimised] = ["-O0", "-O1"].map(|level| bigstep(program, &["repl", level], 0).0);
        seconds(&optimised) / seconds(&plain)
    }),
    ("ten times the pieces, joined on the way back", 15.0, || {
        let glue = r#"let rec glue xs = case xs { [] => "" | x :: r => show x ^ "," ^ glue r };"#;
        growth(20_000, 200_000, |n| format!("{glue} |glue (upto k {n})|"))
    }),
    ("a hot loop before 900 cold arms, not 300", 1.5, || {
        growth(300, 900, |n| {
            format!("let rec go i a = if i > 0 then go (i - 1) {NEXT} else {}; go 100000000 k", cold_arms(n))
        })
    }),
    ("a hot loop around 900 cold arms, not 300", 1.5, || {
        growth(300, 900, |n| {
            let next = format!("if a < 0 then {} else {NEXT}", cold_arms(n));
            format!("let rec go i a = ifz i then a else go (i - 1) ({next}); go 100000000 k")
        })
    }),
    ("a hot loop with 60 strings and exits, not 40", 2.5, || growth(40, 60, loop_with_strings)),
    ("a hot loop with 200 strings and exits, not 20", 2.5, || growth(20, 200, loop_with_strings)),
    ("ten times the values in one closure", 15.0, || {
        let apply = "let rec apply fs x = case fs { [] => 0 | f :: r => f x + apply r x };";
        growth(1600, 16_000, |n| {
            format!("{apply} {} apply [fun y => y {}] 1", each("let x# = k * # in\n", n), each("+ x# ", n))
        })
    }),
    ("ten times the live values and exits, in bytes of code", 15.0, || {
        let program = |n| each("let x# = k + # * k in\n", n) + &each("if x# == 0 then # else\n", n) + "k";
        object_bytes(&program(2000)) / object_bytes(&program(200))
    }),
    ("ten times the nested conditionals", 15.0, || {
        growth(10_000, 100_000, |n| each("if k == -# then # else\n", n) + "0")
    }),
    ("ten times the conjuncts", 15.0, || growth(10_000, 100_000, |n| each("k > -# and ", n) + "true")),
    ("ten times the record types", 15.0, || {
        growth(200, 2000, |n| {
            each("let rec f# n = if n < 1 then {a# = n, b = k} else f# (n - 1); (f# k).b;\n", n)
        })
    }),
    ("ten times the constructors, each printed", 15.0, || {
        growth(800, 8000, |n| format!("data t = {};\n{}", each("| C# num ", n), each("C# k;\n", n)))
    }),
    ("ten times the entries that declare a type", 15.0, || {
        let entries = |n| bigstep(&each("data t# = A# | B# num\nlet v# = B# 1\n", n), &["repl"], 0).0;
        seconds(&entries(2000)) / seconds(&entries(200))
    }),
    ("ten times the functions of a group, in the interpreter's memory", 15.0, || {
        let group =
            |n| format!("let rec f x = x {}; f1 k", each("and f# x = ifz x then # else f (x - 1)\n", n));
        let megabytes = |n| bigstep(&group(n), &["eval", "case.e"], 0).0.megabytes;
        megabytes(10_000) / megabytes(1000)
    }),
    ("ten times the names in a list pattern, in memory", 15.0, || {
        let program =
            |n| format!("case upto 0 {n} {{ [{}y] => {}y | _ => 0 }}", each("x#, ", n), each("x# + ", n));
        run(&program(4000), &[], 0).megabytes / run(&program(400), &[], 0).megabytes
    }),
    ("a heap near its limit, over one far from it", 2.0, || {
        let program =
            "let rec thin xs = case xs { [] => [] | x :: r => if x % 3 == 0 then thin r else x :: thin r };
            let xs = thin (upto k 40000000) in let ys = upto k 13333333 in count xs 0 + count ys 0";
        // On a virtual machine, the first process to touch this much memory may pay seconds for it.
        run(program, &[], 0);
        seconds(&run(program, &["--max-memory=960M"], 0)) / seconds(&run(program, &[], 0))
    }),
    ("resident memory over the limit: cells, then a string", 1.3, || {
        let program = r#"count (upto k 20000000) 0;
            let rec double s n = ifz n then s else double (s ^ s) (n - 1); |double "abcdefghij" 25|"#;
        run(program, &["--max-memory=512M"], 0).megabytes / 512.0
    }),
    ("resident memory over the limit: a number", 1.3, || {
        let program = "let rec f x = ifz x then 0 else f (x * (x + k)); f 3";
        run(program, &["--max-memory=100M"], OUT_OF_MEMORY).megabytes / 100.0
    }),
    ("resident memory over the limit: a big number as text", 1.3, || {
        run("|show (pow 7 (k * 20000000))|", &["--max-memory=128M"], 0).megabytes / 128.0
    }),
    ("the prompt's memory over `run`'s, on an endless list", 2.0, || {
        let program = "let rec from n = n :: from (n + 1);
            let rec at xs n = case xs { [] => error | x :: r => if x < 0 then 0 else ifz n then x else at r (n - 1) };
            let xs = from 0 in let y = at xs 20000000 in (y, y)\n";
        bigstep(program, &["repl", "--by=name"], 0).0.megabytes / run(program, &["--by=name"], 0).megabytes
    }),
    ("ten times the definitions and tests", 15.0, || {
        let [small, large] = [500, 5000].map(|n| testing(&each("let v# = [#]; test v# == [#];\n", n), &[]));
        large / small
    }),
    ("ten times the tests of one costly definition, verified", 2.0, || {
        let program = |n| "let total = sum (range 0 300000);\n".to_owned() + &each("test total > #;\n", n);
        testing(&program(50), &["--verify"]) / testing(&program(5), &["--verify"])
    }),
];

fn main() {
    let words = support::wanted();
    println!("| Cliff | Ratio | Should be at most |\n|---|---|---|");
    for (name, most, ratio) in CLIFFS {
        if words.is_empty() || words.iter().any(|word| name.contains(word)) {
            let ratio = ratio();
            let emphasis = if ratio > *most { "**" } else { "" };
            println!("| {name} | {emphasis}{ratio:.1}{emphasis} | {most} |");
        }
    }
}

/// The template for each number below `count`, which stands in for `#`.
fn each(template: &str, count: usize) -> String {
    (0..count).map(|index| template.replace('#', &index.to_string())).collect()
}

fn cold_arms(count: usize) -> String {
    each("if a == # then a + # else\n", count) + "a"
}

fn loop_with_strings(count: usize) -> String {
    let (strings, exits) = (each("x# ", count), each("if a == # then x# ^ \"!\" else\n", count));
    let body = format!(r#"if i > 0 then go (i - 1) {NEXT} {strings} else {exits} """#);
    format!("let rec go i a {strings} = {body}; |go 30000000 k {}|", each("(show (k + #)) ", count))
}

/// The time of the large program over that of the small one.
fn growth(small: usize, large: usize, program: impl Fn(usize) -> String) -> f64 {
    seconds(&run(&program(large), &[], 0)) / seconds(&run(&program(small), &[], 0))
}

/// In time or in memory, whichever is worse.
fn optimised_over_plain(program: &str, strategy: &str) -> f64 {
    let [plain, optimised] = ["-O0", "-O1"].map(|level| run(program, &[level, strategy], 0));
    assert_eq!(plain.output, optimised.output);
    f64::max(seconds(&optimised) / seconds(&plain), optimised.megabytes / plain.megabytes)
}

fn seconds(run: &Measurement) -> f64 {
    run.processor_seconds + NOISE_SECONDS
}

/// The time of `bigstep test`.
fn testing(program: &str, flags: &[&str]) -> f64 {
    seconds(&bigstep(program, &[&["test", "case.e"], flags].concat(), 0).0)
}

fn object_bytes(program: &str) -> f64 {
    let (_, folder) = bigstep(program, &["build", "--object", "case.e", "-o", "case.o"], 0);
    fs::metadata(folder.path().join("case.o")).expect("the object").len() as f64
}

fn run(program: &str, flags: &[&str], status: i32) -> Measurement {
    bigstep(program, &[&["run", "case.e"], flags].concat(), status).0
}

/// Runs a command in a new folder, with the program in `case.e` and on its standard input.
fn bigstep(program: &str, arguments: &[&str], status: i32) -> (Measurement, tempfile::TempDir) {
    let folder = tempfile::tempdir().expect("a scratch folder");
    let path = folder.path().join("case.e");
    fs::write(&path, [PRELUDE, program].concat()).expect("the file is written");
    let mut command = Command::new(BIGSTEP);
    command.args(arguments).current_dir(&folder).stdin(File::open(path).expect("the file"));
    if status != 0 {
        command.stderr(Stdio::null());
    }
    (measure_ending(&mut command, status), folder)
}
