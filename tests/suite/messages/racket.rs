//! The messages for files in Racket's languages, by the stage that rejects them.

/// What `check` says about each of these programs, after a `#lang` line for the language.
fn messages(language: &str, programs: &[&str]) -> String {
    let texts = Vec::from_iter(programs.iter().map(|program| format!("#lang {language}\n{program}")));
    super::messages("a.rkt", &Vec::from_iter(texts.iter().map(String::as_str)))
}

#[test]
fn reading() {
    let programs = [
        "(+ 1 (* 2 3)",
        "(let ([x 1)) x)",
        "1)",
        r#""open"#,
        r#""\q""#,
        r#"#\bogus"#,
        "#| open",
        "'(1 . 2 3)",
        "(list 1 ')",
        "1/0",
        "1+2i",
        r#"#rx"a+""#,
    ];
    insta::assert_snapshot!(messages("plai", &programs));
}

#[test]
fn forms() {
    let programs = [
        "(lenght '(1))",
        "(expt 2 3)",
        "(let ([x]) x)",
        "(if #t 1)",
        "()",
        "(define (f x) (define y 1))",
        "(+ 1 (define y 1))",
        "(lambda (x x) x)",
        "(define x 1) (define x 2)",
        "(define-type T [a]) (define a? 1)",
        "(set! first rest)",
        "(map if '(1))",
        "(cond [else 1] [#t 2])",
        ",x",
        "(define (f [n : Numbr]) n)",
        "(define-type T [a] [b (n : Number)]) (define (f t) (type-case T t [(a) 1]))",
        "(define-type T [leaf]) (type-case T (leaf) [(leef) 1])",
        "(define-type T [b (n : Number)]) (type-case T (b 1) [(b) 1])",
        "(define-syntax-rule (twice e) (+ e e)) (twice 1 2)",
        "(define-syntax-rule (all e ...) (list e))",
        "(define-syntax (same s) s)",
        "(require (typed-in racket/base [nosuch : Number]))",
    ];
    insta::assert_snapshot!(messages("plait", &programs));
}

#[test]
fn types() {
    let programs = [
        "(test (list 'a) (list 1))",
        "(define (f [s : Symbol] [n : Number]) n) (f 'a `a)",
        "(define (f a b) (+ a b)) (+ 1 (f 2))",
        "(define-type T [a]) (define (f [t : T]) 1) (f a)",
        "((+ 1 2))",
        r#"(if #t 1 "a")"#,
        "(cond [1 2])",
        "(define (f [n : Number]) : String n)",
        "'(+ 1 2)",
        "`(1 ,2)",
        "(define (f [g : (-> Number)]) (g)) (f 1)",
        "(define (f x) (x x))",
        "(define b (box empty)) (set-box! b '(1)) (set-box! b '(a))",
    ];
    insta::assert_snapshot!(messages("plait", &programs));
}

#[test]
fn what_plai_has_and_we_lack() {
    let programs = [
        "(for ([n '(1 2)]) n)",
        "(require racket/class)",
        "(define (f #:size n) n)",
        "(struct point (x y)) (struct pixel point (colour))",
        "(define (f) (struct point (x y)) 1)",
        "(match 1 [(app add1 n) n])",
        "(match '(1) [(list a ... b ...) a])",
    ];
    insta::assert_snapshot!(messages("plai", &programs));
}
