//! Inference, and the derivations that it records.

use super::*;
use crate::language::derivation::Derivation;
use crate::language::source::{Span, Status};
use crate::language::syntax::tests::read_text;
use crate::language::syntax::{Scope, print_type};
use crate::tools::generate::{self, Recipe};

fn read_in(text: &str, scope: &mut Scope) -> (Program, Notation) {
    read_text(text, None, scope).unwrap()
}

fn last_type(typed: Result<Typed, Diagnostic>) -> Result<String, Status> {
    let typed = typed.map_err(|fault| fault.status)?;
    Ok(print_type(typed.item_type(typed.program().items.len() - 1), Notation::Infix))
}

fn type_of(text: &str) -> Result<String, Status> {
    let (program, notation) = read_in(text, &mut Scope::closed());
    last_type(check(program, notation))
}

#[test]
fn inference_finds_the_most_general_type() {
    for (text, expected) in [
        ("fun f g x => f x (g x)", "('a -> 'b -> 'c) -> ('a -> 'b) -> 'a -> 'c"),
        ("fun x => let f y = (x, y) in (f 1, f true)", "'a -> ('a * num) * 'a * bool"),
        ("let (a, b) = (fun x => x, []) in (a 1 :: b, a true :: b)", "list num * list bool"),
        ("let e = error in (e + 1, not e)", "num * bool"),
        ("let rec f x = f x in f", "'a -> 'b"),
        ("(fun x => x : ? -> str)", "str -> str"),
        ("fun x => let same = x == x in x ^ x", "str -> str"),
        ("fun x y => if x == y then y else true", "bool -> bool -> bool"),
        ("error == error; fun x => [x] :: []", "'a -> list (list 'a)"),
        ("input f : ? -> ?; f 1 ^ \"\"; f", "num -> str"),
    ] {
        assert_eq!(type_of(text).as_deref(), Ok(expected), "{text}");
    }
}

#[test]
fn what_the_context_can_reach_is_not_generalised() {
    for text in [
        "fun x => let y = x in (y 1, y true)",
        "fun x => let f z = x z in (f 1, f true)",
        "fun x => let f z = if true then x else [(z, z)] in (f 1, f true)",
        "let rec f x = let a = f 1 in f true in f",
        "input f : ?; let g = f; g 1; g true",
        "fun x => let y = [x] in x :: [y]",
        "fun x y => (x == y, x 1)",
    ] {
        assert_eq!(type_of(text), Err(Status::Rejected), "{text}");
    }
}

#[test]
fn a_shared_type_is_refused_only_if_it_must_be_written_out() {
    let doubled = format!("{}1{}", "d (".repeat(40), ")".repeat(40));
    assert_eq!(type_of(&format!("let d x = (x, x); {doubled}")), Err(Status::Limit));
    let compared = format!("let d x = (x, x); let both = [{doubled}, {doubled}] in 0");
    assert_eq!(type_of(&compared).as_deref(), Ok("num"));
}

#[test]
fn generated_programs_are_well_typed() {
    for index in 0..300 {
        let checked = check(generate::program(1, index, &Recipe::default()), Notation::Infix);
        assert_eq!(checked.err(), None, "program {index}");
    }
}

#[test]
fn a_rejected_entry_leaves_the_context_as_it_was() {
    let (mut scope, mut context) = (Scope::closed(), Context::default());
    let mut enter = |text| last_type(context.check_more(read_in(text, &mut scope).0, Notation::Infix));
    assert_eq!(enter("input x : ?; let id y = y").as_deref(), Ok("'a -> 'a"));
    assert_eq!(enter("x + true"), Err(Status::Rejected));
    assert_eq!(enter("(id x ^ \"\", id 1)").as_deref(), Ok("str * num"));
}

#[test]
fn an_open_term_has_a_type_only_in_a_context() {
    let x = Variable::fresh("x", Span::NOWHERE);
    let term = Term::variable(x.clone(), Span::NOWHERE);
    assert_eq!(infer(&[(x, Type::list(Type::Hole))], &term), Ok(Type::list(Type::Variable(0))));
    assert!(infer(&[], &term).is_err());
}

fn outline(derivation: &Derivation, depth: usize) -> String {
    let premises = derivation.premises.iter().map(|premise| outline(premise, depth + 1));
    format!("{}{}  ({})\n", "  ".repeat(depth), derivation.conclusion, derivation.rule)
        + &premises.collect::<String>()
}

#[test]
fn derivations_have_the_books_shape() {
    let trees = [
        "{{fun {x : number} : number {+ x 3}} 5}",
        "{+ 3 {fun {x : number} : number x}}",
        "let id x = x; let n be id 0 in iszero n",
        "succ (true : num)",
    ]
    .map(|text| {
        let (program, notation) = read_in(text, &mut Scope::closed());
        let (derivations, fault) = derive(&program, notation);
        let trees: String = derivations.iter().map(|derivation| outline(derivation, 0)).collect();
        format!("{trees}{:?}\n", fault.map(|fault| fault.message))
    });
    insta::assert_snapshot!(trees.join("\n"));
}

#[test]
fn places_have_types_as_far_as_checking_got() {
    let text = "|\"a\"| + true + 2";
    let types = types_of_parts(&read_in(text, &mut Scope::closed()).0);
    let placed: Vec<_> = types
        .into_iter()
        .map(|(part, found)| (&text[part.span().start as usize - 1..part.span().end as usize - 1], found))
        .collect();
    assert_eq!(placed, [("|\"a\"|", Type::Num), ("\"a\"", Type::Str), ("true", Type::Bool)]);
}
