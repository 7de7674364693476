//! What the readers make of text, and what the printers make of terms.

mod round_trip;

use std::env;
use std::ops::Range;

use super::*;
use crate::language::abt::{Program, Term};
use crate::language::source::{Diagnostic, Sources};

pub const NOTATIONS: [Notation; 3] = [Notation::Infix, Notation::Abstract, Notation::Curly];

/// The seeds of a property test. `BIGSTEP_SEEDS=FIRST..END` sets them, for a longer run.
pub fn seeds(usual: u64) -> Range<u64> {
    let Ok(seeds) = env::var("BIGSTEP_SEEDS") else { return 0..usual };
    let (first, end) = seeds.split_once("..").expect("FIRST..END");
    first.parse().unwrap()..end.parse().unwrap()
}

pub fn read_text(
    text: &str,
    notation: Option<Notation>,
    scope: &mut Scope,
) -> Result<(Program, Notation), Diagnostic> {
    let mut sources = Sources::default();
    let file = sources.add("test", text.to_owned());
    read(&sources, file, notation, scope)
}

pub fn term(text: &str) -> Term {
    let (program, _) = read_text(text, None, &mut Scope::open()).unwrap();
    program.items[0].term().unwrap().clone()
}

#[track_caller]
fn prints(notation: Notation, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(print_term(&term(text), notation), *expected, "reading {text}");
    }
}

#[test]
fn sugar_stands_for_core_terms() {
    prints(
        Notation::Abstract,
        &[
            ("a or b and c", "if(a; true; if(b; c; false))"),
            ("-3 - -(3) * -f x", "minus(num[-3]; times(minus(num[0]; num[3]); minus(num[0]; ap(f; x))))"),
            ("fst p x", "ap(fst(p); x)"),
            ("succ if a then 1 else 2 + 3", "s(if(a; num[1]; plus(num[2]; num[3])))"),
            ("let rec f x : num = x in f", "let(rec(f.lam(x.as{num}(x))); f.f)"),
            ("let (a, _) be p in a", "let(p; x.let(fst(x); a.let(snd(x); _.a)))"),
            ("{- 1 2 3}", "minus(minus(num[1]; num[2]); num[3])"),
            ("{{fun {} {rest a}}}", "ap(lam{unit}(_.case(a; error; x.xs.xs)); triv)"),
            ("{fun {f : (num str -> ?)} f}", "lam{arr(num; arr(str; ?))}(f.f)"),
        ],
    );
}

#[test]
fn the_books_terms_print_as_the_books_write_them() {
    for text in [
        "let x be 1 + 2 in x + 3 + 4",
        "if iszero (pred (succ 0)) then true else false",
        "let(plus(num[3]; num[3]); x₁.let(str[abc]; x₂.plus(x₁; len(x₂))))",
        "{{fun {x : number} : number {+ x 3}} 5}",
        "{with {x 3} {rec {f {fun {n} {if0 n x {f {- n 1}}}}} {first {list {f 1}}}}}",
    ] {
        let (program, notation) = read_text(text, None, &mut Scope::closed()).unwrap();
        assert_eq!(print_program(&program, notation, 100), format!("{text}\n"));
    }
}

#[test]
fn a_name_changes_only_where_it_must() {
    prints(
        Notation::Infix,
        &[
            ("fun x => fun x => x", "fun x x => x"),
            ("{with {{a 1} {b a}} {+ a b}}", "let a1 be 1 in let b be a in a1 + b"),
            ("{fun {in in1 is-even?} {in is-even?}}", "fun in2 in1 is_even_ => in2 is_even_"),
        ],
    );
    prints(
        Notation::Abstract,
        &[("fun s z => s z", "lam(s.lam(z.ap(s; z)))"), ("fun s => succ s", "lam(s1.s(s1))")],
    );
    prints(Notation::Curly, &[("fun list => [list]", "{fun {list1} {list list1}}")]);
}

#[test]
fn long_terms_break_into_lines() {
    let text = "let rec sum xs = case xs { [] => 0 | first :: others => first + sum others }; \
                let total be sum [100, 200, 300] in let half be total / 2 in \
                if half > 10 then half else total";
    let (program, _) = read_text(text, None, &mut Scope::closed()).unwrap();
    insta::assert_snapshot!(NOTATIONS.map(|notation| print_program(&program, notation, 44)).join("\n"));
}

#[test]
fn the_text_chooses_its_notation() {
    for (text, expected) in [
        ("pred(z)", Notation::Abstract),
        ("pred(0)", Notation::Infix),
        ("not(true); not(false)", Notation::Infix),
        ("succ(error)", Notation::Infix),
        ("define(x; z); x", Notation::Abstract),
        ("(+ 1 2)", Notation::Curly),
        ("(define (f x) x) (f 1)", Notation::Curly),
        ("(define (f x) ; doubles :)\n (* 2 x))", Notation::Curly),
        ("(print \"a\"; 1)", Notation::Infix),
        ("(1 + 2) * 3", Notation::Infix),
        ("(fun x => x) 1", Notation::Infix),
        ("{x = 1}.x", Notation::Infix),
        ("{1, true}", Notation::Infix),
        ("{= 1 2}", Notation::Curly),
        ("{1} :: []", Notation::Infix),
        ("{x=1}", Notation::Infix),
        ("(- 5 -2)", Notation::Infix),
        ("{{fun {f} {f 1 2}} +}; a comment", Notation::Curly),
        ("((lambda (f a) (f a a)) + 1)", Notation::Curly),
        ("(None : option (list num))", Notation::Infix),
        ("(pow 2 3) ; eight\n(+ 1 2)", Notation::Curly),
        ("(pow 2 3); let first = 1;\n(first)", Notation::Infix),
        ("(foldl + 0 (range 1 3))", Notation::Curly),
        ("(define-type E [ifC (then : E)])", Notation::Curly),
        ("{define {num= a b} {= a b}}", Notation::Curly),
        ("'{+ 1 2} '{+ 3 4}", Notation::Curly),
        ("print(show(foldl (fun a z => a + z) 0 [1]))", Notation::Infix),
        ("as{bool}(true)", Notation::Abstract),
        ("not(true); num[1]", Notation::Abstract),
        (" '{+ 1 2}", Notation::Curly),
        ("; a comment\n1", Notation::Curly),
        ("#!/usr/bin/env bigstep\n{+ 1 2}", Notation::Curly),
    ] {
        assert_eq!(read_text(text, None, &mut Scope::closed()).unwrap().1, expected, "{text}");
    }
}

#[test]
fn earlier_definitions_help_to_choose_the_notation() {
    let mut scope = Scope::closed();
    read_text("let rest = [1]; let x = 1; let plus (a, b) = a + b", None, &mut scope).unwrap();
    read_text("{define {add-one n} {+ n 1}}", None, &mut scope).unwrap();
    for (text, expected) in [
        ("(length rest) + 1", Notation::Infix),
        ("(x-x+1)", Notation::Infix),
        ("plus(x, x)", Notation::Infix),
        ("(map add-one rest)", Notation::Curly),
    ] {
        assert_eq!(read_text(text, None, &mut scope).unwrap().1, expected, "{text}");
    }
}

#[test]
fn a_scope_keeps_definitions_only_from_a_good_read() {
    let mut scope = Scope::closed();
    read_text("let a = 1; let b c = c", None, &mut scope).unwrap();
    read_text("let d = a; e", None, &mut scope).unwrap_err();
    assert_eq!(scope.own_names(), ["a", "b"]);
}

#[test]
fn the_first_stages_show_as_lines() {
    let mut lines = Vec::new();
    for text in ["let f (x : num) = -x; f (|\"a\"|)", "let(num[1]; x.s(x))", "{with {x 3} \"a\"}"] {
        let mut sources = Sources::default();
        let file = sources.add("test", text.to_owned());
        let stages = [tokens, tree].map(|stage| stage(&sources, file, None, &Scope::closed()));
        let located = |(line, span): (String, _)| format!("{:2} {line}", sources.place(span).unwrap().column);
        lines.extend(stages.into_iter().flat_map(Result::unwrap).map(located));
    }
    insta::assert_snapshot!(lines.join("\n"));
}

#[test]
fn a_long_numeral_keeps_every_digit() {
    let digits = format!("-1{}", "0123456789".repeat(2000));
    assert_eq!(number(&digits).unwrap().to_string(), digits);
}
