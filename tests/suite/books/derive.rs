//! `derive`, on the books' trees.

use serde_json::Value;

use super::{array, json_lines, run, string};

/// `Rule(Premise Premise)`
fn shape(tree: &Value) -> String {
    let premises: Vec<String> = array(&tree["premises"]).iter().map(shape).collect();
    let rule = string(&tree["rule"]);
    if premises.is_empty() { rule.to_owned() } else { format!("{rule}({})", premises.join(" ")) }
}

#[track_caller]
fn check(judgement: &str, program: &str, status: i32, conclusion: &str, rules: &str) {
    let outcome = run(&format!("derive {judgement} --format json"), program);
    assert_eq!(outcome.status, status, "{outcome:?}");
    let tree = json_lines(&outcome.stdout).pop().expect("a tree");
    assert_eq!((string(&tree["conclusion"]), shape(&tree).as_str()), (conclusion, rules));
}

#[test]
fn plai_typing_trees_have_the_books_shape() {
    check("typing", "{+ 2 {+ 5 7}}", 0, "∅ ⊢ {+ 2 {+ 5 7}} : number", "T-Plus(T-Num T-Plus(T-Num T-Num))");
    let call = "{{fun {x : number} : number {+ x 3}} 5}";
    check("typing", call, 0, &format!("∅ ⊢ {call} : number"), "T-App(T-Abs(T-Plus(T-Var T-Num)) T-Num)");
}

#[test]
fn plai_ill_typed_tree_goes_as_far_as_it_can() {
    let program = "{+ 3 {fun {x : number} : number x}}";
    check("typing", program, 1, &format!("∅ ⊢ {program} : ???"), "???(T-Num T-Abs(T-Var))");
}

#[test]
fn a_step_is_a_chain_of_search_rules() {
    let tapl = "if (if (if true then false else false) then true else true) then false else false";
    let tree = json_lines(&run("derive step --format json", tapl).success()).remove(0);
    assert_eq!(shape(&tree), "E-If(E-If(E-IfTrue))");
    let pfpl = "plus(plus(num[3]; num[3]); num[4])";
    check("step", pfpl, 0, &format!("{pfpl} → plus(num[6]; num[4])"), "E-Plus1(E-Plus)");
    check("step", "succ 0", 0, "succ 0 val", "V-Value");
    check("step --untyped", "succ true", 3, "succ true → ???", "???");
}

#[test]
fn tapl_big_steps_have_the_books_names() {
    check("evaluation", "succ (succ 0)", 0, "succ (succ 0) ⇓ succ (succ 0)", "B-Value");
    let program = "if iszero (pred (succ (pred 0))) then succ 0 else 0";
    let rules = "B-IfTrue(B-IsZeroZero(B-PredSucc(B-Succ(B-PredZero(B-Value)))) B-Value)";
    check("evaluation", program, 0, &format!("{program} ⇓ succ 0"), rules);
}

#[test]
fn pfpl_let_has_two_premises_by_value_and_one_by_name() {
    let program = "let x be 1 + 2 in x * x";
    let sum = "B-Plus(B-Value B-Value)";
    check(
        "cost",
        program,
        0,
        &format!("{program} ⇓^3 9"),
        &format!("B-LetV({sum} B-Times(B-Value B-Value))"),
    );
    check(
        "cost --by name",
        program,
        0,
        &format!("{program} ⇓^4 9"),
        &format!("B-LetN(B-Times({sum} {sum}))"),
    );
}

#[test]
fn plai_closures_carry_their_environment() {
    let program = "{with {x 3} {fun {y} {+ x y}}}";
    check(
        "environment",
        program,
        0,
        &format!("{program}, ∅ ⇒ ⟨y, {{+ x y}}, [x ← 3]⟩"),
        "B-LetV(B-Const B-Abs)",
    );
    check("environment", "{{fun {x} x} 5}", 0, "{{fun {x} x} 5}, ∅ ⇒ 5", "B-App(B-Abs B-Const B-Var)");
}

#[test]
fn the_environment_tree_evaluates_a_waiting_term_once() {
    let program = "let x be 1 + 2 in x * x";
    let rules = "B-LetN(B-Times(B-Var(B-Plus(B-Const B-Const)) B-Var))";
    check("environment --by name", program, 0, &format!("{program}, ∅ ⇒ 9"), rules);
}

#[test]
fn an_annotation_is_no_premise() {
    check("evaluation", "(1 : num) + 2", 0, "(1 : num) + 2 ⇓ 3", "B-Plus(B-Value B-Value)");
    check("environment", "(1 : num) + 2", 0, "(1 : num) + 2, ∅ ⇒ 3", "B-Plus(B-Const B-Const)");
}

#[test]
fn a_failure_is_derived_as_far_as_it_goes() {
    check(
        "evaluation",
        "1 + 3 / 0",
        3,
        "1 + 3 / 0 ⇓ error",
        "B-Propagate(B-Value B-DivZero(B-Value B-Value))",
    );
    check("evaluation --untyped", "1 + \"a\"", 3, "1 + \"a\" ⇓ ???", "???(B-Value B-Value)");
}

#[test]
fn text_is_a_tree_if_it_fits_and_otherwise_an_outline() {
    let tree = "───── B-Value   ───── B-Value
1 ⇓ 1           2 ⇓ 2
───────────────────── B-Plus
      1 + 2 ⇓ 3
";
    assert_eq!(run("derive evaluation", "1 + 2").success(), tree);
    let outline = run("derive evaluation", "let rec f n = ifz n then 1 else n * f (n - 1) in f 9").success();
    assert!(outline.starts_with("[B-LetV] ") && outline.contains("└─ [B-AppRec] "), "{outline}");
    assert!(outline.lines().all(|line| line.chars().count() <= 100), "{outline}");
}

#[test]
fn a_programs_text_stays_text_in_svg_and_latex() {
    let program = r#""</text><script>&\\input{x}%""#;
    let svg = run("derive evaluation --format svg", program).success();
    assert!(svg.contains("&lt;/text&gt;&lt;script&gt;&amp;") && !svg.contains("<script"), "{svg}");
    for command in ["derive evaluation --format latex", "trace --format latex"] {
        let latex = run(command, program).success();
        assert!(latex.contains(r"\symbol{92}input") && !latex.contains(r"\input"), "{latex}");
    }
}
