//! The forms of data in the other notations, at the prompt, and across files.

use std::fs;

use crate::support::{Scratch, bigstep, finish};

#[test]
fn the_examples_with_data_mean_the_same_in_every_notation() {
    for name in ["tree", "interpreter", "parser", "checker"] {
        let path = format!("{}/examples/{name}.e", env!("CARGO_MANIFEST_DIR"));
        let scratch = Scratch::new();
        scratch.write("infix", fs::read(&path).unwrap());
        let results = |notation: &str| {
            ["run", "test"]
                .map(|command| scratch.bigstep(&[command, "--notation", notation, notation]).success())
        };
        let expected = results("infix");
        for notation in ["abstract", "curly", "infix"] {
            scratch.write(notation, bigstep(&["emit", "abt", "--print-as", notation, &path]).success());
            assert_eq!(results(notation), expected, "{name} as {notation}");
        }
    }
}

#[test]
fn plai_declares_and_takes_apart_its_types() {
    let program = "(define-type Tree (leaf) (node [kids : Forest] [key : Number]))
        (define-type Forest (done) (more [first : Tree] [others : Forest]))
        (define-type-alias (Pairs 'a) (Listof ('a * 'a)))
        (local [(define (size t) (type-case Tree t [(leaf) 0] [(node kids key) (+ key (sizes kids))]))
                (define (sizes f) (cond [(done? f) 0] [else (+ (size (more-first f)) (sizes (more-others f)))]))]
          (size (node (more (leaf) (more (node (done) 2) (done))) 5)))
        ((list (pair 1 2)) : (Pairs Number))
        (get (record (b 1) (a (leaf))) a)
        (node-key (leaf))";
    let outcome = bigstep(&["run", "--verify", "-e", program]);
    assert_eq!(outcome.stdout, "7\n[(1, 2)]\nleaf\n");
    outcome.failure(3, &["`node-key` needs"]);
}

#[test]
fn local_definitions_all_see_each_other() {
    for (program, value) in [
        ("{define {f n} 100} {local {{define f {lambda {n} {if0 n 0 {f {- n 1}}}}}} {f 1}}", "0"),
        ("{local {{define {f n} {+ n y}} {define y 1}} {f 1}}", "2"),
        ("{local {{define {id x} x} {define {x n} {pair {id 1} {id \"a\"}}}} {x 1}}", "(1, \"a\")"),
    ] {
        assert_eq!(bigstep(&["run", "--verify", "-e", program]).success(), format!("{value}\n"));
    }
    bigstep(&["run", "-e", "{local {{define x {+ x 1}}} x}"]).failure(1, &["only functions"]);
}

#[test]
fn names_that_a_notation_lacks_are_respelled_apart() {
    for program in
        ["{get {record {a-b 1} {a+b 2}} a-b}", "{define-type data {A}} 1", "data v = u | w; data w = u; 1"]
    {
        for notation in ["infix", "abstract", "curly"] {
            let printed = bigstep(&["emit", "abt", "--print-as", notation, "-e", program]).success();
            assert_eq!(
                bigstep(&["run", "--notation", notation, "-e", &printed]).success(),
                "1\n",
                "{printed}"
            );
        }
    }
}

#[test]
fn pfpl_has_its_own_names() {
    let program = "ap(fix{arr(nat; nat)}(f.lam(n.ifz(n; z; s(ap(f; pred(n)))))); pr[r](pair (triv; num[3])))";
    assert_eq!(bigstep(&["run", "-e", program]).success(), "3\n");
}

#[test]
fn empty_brackets_after_an_operator_are_not_the_unit() {
    assert_eq!(bigstep(&["run", "-e", "not(true()); nil()"]).success(), "false\n[]\n");
}

#[test]
fn among_free_variables_a_built_in_word_keeps_its_meaning() {
    for (text, free) in [
        ("{get r x}", "r"),
        ("f test x", "f, test, x"),
        ("pair(triv; Some)", "Some"),
        ("(x-1 + rest)", "x, rest"),
        ("F(z)", "F, z"),
        ("r.x", "r"),
        ("lam(x.x); lam(y.y)", ""),
    ] {
        assert!(
            bigstep(&["measure", "-e", text]).success().ends_with(&format!("free: {{{free}}}\n")),
            "{text}"
        );
    }
}

#[test]
fn files_that_declare_a_type_alike_can_be_linked() {
    let scratch = Scratch::new();
    scratch.write(
        "library.e",
        "data t = A | B num; let id (x : 'a) = x; let key (r : 'r) = let _ = ({k = 1} : 'r) in r.k; let rec f x = g x and g x = case x { A => 0 | B n => n };
        fun xs => (id (sum (map f xs)), id \"s\")",
    );
    scratch.write("main.e", "data t = A | B num; input total : list t -> num * str; total (map B [1, 2])");
    assert_eq!(
        scratch.bigstep(&["run", "--verify", "main.e", "--link", "total=library.e"]).success(),
        "(3, \"s\")\n"
    );
    let linked = scratch.bigstep(&["emit", "abt", "main.e", "--link", "total=library.e"]).success();
    assert_eq!(scratch.bigstep(&["run", "-e", &linked]).success(), "(3, \"s\")\n");
}

#[test]
fn the_prompt_keeps_types_constructors_and_groups() {
    let entries = "data t 'a = A |\n B 'a\ntype p = {x : t num}\nlet rec f (r : p) = g r.x and g x = x == B 1\n\
                   :by name\nmap f [{x = B 1}, {x = A}]\n{x = 1,\n y = 2}.y\ntest 1 / 0 == 1\n";
    let outcome = finish(&mut Scratch::new().command(&["repl"]), entries.as_bytes());
    let expected = "A : t 'a\nB : 'a -> t 'a\nf : {x : t num} -> bool\ng : t num -> bool\nevaluating by name\n\
                    [true, false] : list bool\n2 : num\n";
    assert_eq!(outcome.success(), expected);
}

#[test]
fn variants_and_base_types_read_back_in_every_notation() {
    let program = "T = <a:Nat, b:Bool>; U = <2:Nat, 1:A>; f = lambda x. case x of <b=t> ==> 1 | <a=n> ==> n;
        [<a=1 + 1>, <b=(2 > 1)>]; f (<a=5> as T); <2=3> as U";
    for notation in ["infix", "abstract", "curly"] {
        let printed = bigstep(&["emit", "abt", "--print-as", notation, "-e", program]).success();
        let outcome = bigstep(&["run", "--verify", "--notation", notation, "-e", &printed]);
        assert_eq!(outcome.success(), "[<a = 2>, <b = true>]\n5\n<2 = 3>\n", "{printed}");
    }
}

#[test]
fn a_printed_curly_function_does_not_capture_an_earlier_use_of_the_prelude() {
    let program = "let f xs = sum xs; let sum xs = 42; let abs n = abs n + 1; f [1, 2] + sum [] + abs (-1)";
    let printed = bigstep(&["emit", "abt", "--print-as", "curly", "-e", program]).success();
    assert_eq!(bigstep(&["run", "-e", &printed]).success(), "47\n", "{printed}");
}
