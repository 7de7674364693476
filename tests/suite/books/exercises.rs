//! `trace --check`, `derive --blank`, and the formats that go into a handout.

use super::run;
use crate::support::{Outcome, Scratch};

const FACT: &str = "let rec fact n = if n == 0 then 1 else n * fact (n - 1); fact 1";

fn check(steps: &str, arguments: &[&str]) -> Outcome {
    Scratch::new()
        .write("steps.txt", steps)
        .bigstep(&[&["trace", "--check", "steps.txt"], arguments].concat())
}

#[test]
fn a_trace_is_a_right_answer_with_names_or_without() {
    for program in [
        FACT,
        "let rec f n = ifz n then 0 else f (n - 1) in abs (f 1)",
        "{with {x {+ 1 2}} {* x x}}",
        "1 + 1; 2 / 0",
        "let x = 1 + 2; x * x",
        "let rec sum n = ifz n then 0 else sum (n - 1) in sum 1",
        "let f x = x + 1; let g y = f y; let f x = g x * 2; f 1",
        "let m k = let rec g n = k in g; (fun p q => p 0 + q 0) (m 1) (m 2)",
    ] {
        for (by, form) in [("value", "trace"), ("name", "trace"), ("value", "trace --expand")] {
            let steps = run(&format!("{form} --by {by}"), program).stdout;
            let right = format!("{} steps, all right\n", steps.matches("\n→").count());
            assert_eq!(check(&steps, &["--by", by, "-e", program]).success(), right);
        }
    }
}

#[test]
fn names_annotations_arrows_and_comments_are_free() {
    let steps = "// mine\r\n(fun (x : num) y => x) 1 2\r\n\r\n--> (fun z => 1) 2\r\n→ 1";
    assert_eq!(check(steps, &[]).success(), "2 steps, all right\n");
    assert_eq!(check("y\n", &["--untyped", "-e", "if true then y else 0"]).success(), "1 step, all right\n");
    assert_eq!(check("3 * 3\n9", &["-e", "let x = 1 + 2; x * x"]).success(), "1 step, all right\n");
    check("f 1\n2", &["-e", "let f x = 1; let f x = 2; f 1"]).success();
    assert_eq!(check("1 + 2 + 3 =\n3 + 3 =\n6", &[]).success(), "2 steps, all right\n");
    assert_eq!(check("1 + 2 + 3\n= 3 + 3 ->\n⇒ 6", &[]).success(), "2 steps, all right\n");
    assert_eq!(check("(0-1)*2*3 =\n-1*2*3 =\n-2*3 =\n-6", &[]).success(), "3 steps, all right\n");
    check("[1+1,2+2] =\n[7,7] =\n[99]", &[]).failure(5, &["line 2"]);
    check("1 + 2 // and so on…\n3", &[]).success();
    check("pred 2\nsucc 0", &[]).success();
    check("pred (succ (succ 0))\n1", &[]).success();
    check("{+ 1 {+ 2 3}}\n{+ … 5}", &[]).failure(1, &["--expand"]);
    check("1 + 2 + 3 =\n99 =\n6", &[]).failure(5, &["line 2"]);
    check("f 1\n1 + 1\n2", &["-e", "let f x = x + 1; let y = f 1; f 1"]).success();
    for last in ["0", "1"] {
        check(&format!("if true then 0 else 1\n{last}"), &["--add-rule", "funny1"]).success();
    }
}

#[test]
fn the_first_wrong_line_gets_the_right_step() {
    check("(1 + 2) * (3 + 4)\n(1 + 2) * 7\n3 * 7", &[])
        .failure(5, &["steps.txt:2:1", "E-Times1, E-Plus", "3 * (3 + 4)"]);
    check("if false then 1 else 1 * fact 0", &["-e", FACT]).failure(5, &["line 1", "E-AppRec"]);
    check("1 + 2 + 3\n6", &[]).failure(5, &["line 2", "2 steps on"]);
    check("1 + 2 + 3\n3 + 3", &[]).failure(5, &["too soon", "E-Plus"]);
    check("1 + 2\n3\n3", &[]).failure(5, &["line 3", "no such step"]);
    check("(fun x y => x) 1\nfun y => y", &[]).failure(5, &["line 2"]);
    check("\n", &["-e", "1 + 2"]).failure(5, &["no steps"]);
    check("1 + 2\n3 +", &[]).failure(1, &["steps.txt:2:"]);
}

#[test]
fn blanks_hide_what_is_asked_for() {
    let tree = |blank: &str| run(&format!("derive typing --blank {blank}"), "1 + 2").success();
    let shows = |text: &str| ["T-Plus", "⊢ 1 : num", "⊢ 1 + 2 : num"].map(|part| text.contains(part));
    assert_eq!(shows(&tree("rules")), [false, true, true]);
    assert_eq!(shows(&tree("judgements")), [true, false, true]);
    assert_eq!(shows(&tree("both")), [false, false, true]);
    assert_eq!(run("derive typing --blank", "1 + 2").success(), tree("rules"));
}

#[test]
fn subscripts_and_costs_are_typeset_and_a_wide_picture_is_cut() {
    let latex = run("derive cost --format latex --fragment", "let x₁₂ = 1 + 2 in x₁₂").success();
    assert!(
        latex.contains("x$_{12}$") && latex.contains("\\Downarrow^{2}") && !latex.contains("document"),
        "{latex}"
    );
    let svg =
        run("derive cost --format svg", "let rec f n = if n < 2 then n else f (n - 1) + f (n - 2); f 4")
            .success();
    assert!(run("derive cost --format svg", "\"⇓^3 \"").success().contains("\"⇓^3 \" ⇓⁰ \"⇓^3 \""));
    let width: usize = svg.split('"').nth(3).unwrap().parse().unwrap();
    assert!(width < 1600 && svg.contains("⇓⁰") && !svg.contains("⇓^") && svg.contains("𝒟₁ = "), "{width}");
}

#[test]
fn functions_that_share_their_parts_are_compared_in_linear_time() {
    let chain = |name: &str| {
        let link = |n: usize| format!("let {name}{} x = {name}{n} ({name}{n} x);", n + 1);
        format!("let {name}0 x = x; {}", String::from_iter((0..60).map(link)))
    };
    check("g60", &["-e", &format!("{} {} f60", chain("f"), chain("g"))]).success();
}

#[test]
fn a_trace_is_right_even_where_its_text_does_not_read_back() {
    let long = "let rec f n = ifz n then [] else \"a long string\" :: f (n - 1); f 6";
    for program in ["ord \"a\"", "chr (ord \"a\" + 1)", long, "let f x = x", "1 + 1; let x = error; 2"] {
        let steps = run("trace", program).stdout;
        check(&steps, &["-e", program]).success();
        check(&steps.replace('\n', "\r"), &["-e", program]).success();
    }
    check(&run("trace", "ord \"a\"").stdout.replace("ord ", "ord  "), &[]).success();
    check("1 + 2 + 3\n…\n6", &[]).failure(1, &["folded"]);
}

#[test]
fn a_wrong_name_of_a_rule_is_noticed() {
    let with_rules = |rules: &str| check(&format!("1 + 2 + 3\n{rules}\n3 + 3\n6"), &[]);
    for right in
        ["^^^^^ E-Plus1, E-Plus", "E-Plus", "rules: E-Context, E-Plus", "^^^ the redex, by e-plus // Easy"]
    {
        with_rules(right).success();
    }
    for wrong in
        ["^^^^^ E-Plus2, E-Plus", "E-Times", "rules: E-Plus, E-Plus1", "^ Addition", "or by E-Funny1 → 3"]
    {
        with_rules(wrong).failure(5, &["line 2: the rule is wrong", "E-Plus1, E-Plus"]);
    }
    check("1 + 2\n3\n^ E-Plus", &[]).failure(5, &["line 3", "no such step"]);
}
