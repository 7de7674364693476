//! Prints in the infix notation, with a bracket only where the grammar needs one. The exception is TAPL's:
//! a compound argument of a prefix word has them, as in `succ (pred 0)`.

use num_traits::Signed;

use super::names::Binder;
use super::writer::{Writer, cell, cells, is_nil};
use crate::language::abt::{
    Abstractor, Binary, Constructor, Datatype, Item, Literal, Term, Type, Unary, Variable, View,
};
use crate::language::syntax::quote;

/// The levels of the grammar, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Open,
    Comparison,
    List,
    Sum,
    Product,
    Signed,
    Application,
    Atom,
}

/// Whether an operator follows, which an open form such as `let` would swallow.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    Last,
    Followed,
}

pub fn item<'a>(writer: &mut Writer<'a>, item: &'a Item) {
    let (variable, binder) = match item {
        Item::Expression(expression) => return term(writer, expression),
        Item::Print(text) => return term(writer.text("print "), text),
        Item::Let(variable, value) => (variable, binding(writer, variable, value, " =")),
        Item::LetLazy(variable, value) => (variable, lazy_binding(writer, variable, value, " =")),
        Item::Input { variable, annotation, default, .. } => {
            let binder = writer.text("input ").binder(variable);
            writer.text(" : ").annotation(annotation);
            default.iter().for_each(|default| literal(writer.text(" = "), default));
            (variable, binder)
        }
    };
    writer.enter(variable, binder);
}

pub fn term<'a>(writer: &mut Writer<'a>, printed: &'a Term) {
    operand(writer, printed, Level::Open, Position::Last);
}

/// Prints a term where the grammar wants one of level `needed`.
fn operand<'a>(writer: &mut Writer<'a>, printed: &'a Term, needed: Level, position: Position) {
    let bracketed = match level(writer, printed) {
        Level::Open => position == Position::Followed || needed > Level::Signed,
        own => own < needed,
    };
    writer.group(|writer| {
        if bracketed {
            writer.text("(").indent(|writer| ungrouped(writer, printed, Position::Last)).text(")");
        } else {
            ungrouped(writer, printed, position);
        }
    });
}

/// Like [`operand`], but a term of just the level `needed` carries on a chain, whose lines break together.
fn link<'a>(writer: &mut Writer<'a>, printed: &'a Term, needed: Level, position: Position) {
    if level(writer, printed) == needed {
        ungrouped(writer, printed, position);
    } else {
        operand(writer, printed, needed, position);
    }
}

fn level(writer: &Writer<'_>, term: &Term) -> Level {
    match term.view() {
        View::If(..) | View::Ifz(..) | View::Let(..) | View::LetLazy(..) | View::Lam(..) | View::Rec(..) => {
            Level::Open
        }
        View::Binary(Binary::Plus | Binary::Minus | Binary::Cat, ..) => Level::Sum,
        View::Binary(Binary::Times | Binary::Div | Binary::Rem, ..) => Level::Product,
        View::Binary(..) => Level::Comparison,
        View::Construct(Constructor::CONS, _) if !(writer.sugared() && is_nil(cells(term).1)) => Level::List,
        View::Literal(Literal::Num(number)) if number.is_negative() => Level::Signed,
        View::Unary(Unary::Len, _) | View::Case(..) => Level::Signed,
        View::Unary(..) | View::Project(..) | View::Ap(..) => Level::Application,
        _ => Level::Atom,
    }
}

fn ungrouped<'a>(writer: &mut Writer<'a>, printed: &'a Term, position: Position) {
    writer.subterm(printed, |writer| match printed.view() {
        View::Variable(variable) => _ = writer.variable(variable),
        View::Literal(value) => literal(writer, value),
        View::Error => _ = writer.text("error"),
        View::Unary(Unary::Len, text) => enclosed(writer, "|", &[text], "|"),
        View::Unary(unary, argument) => {
            operand(writer.text(unary.row().infix).text(" "), argument, Level::Atom, position)
        }
        View::Project(field, subject) => {
            operand(writer.text(field.projection().name).text(" "), subject, Level::Atom, position)
        }
        View::Binary(binary, left, right) => {
            let own = level(writer, printed);
            operation(writer, binary.row().infix, own, [left, right], position);
        }
        View::If(test, yes, no) => conditional(writer, "if ", [test, yes, no]),
        View::Ifz(test, yes, no) => conditional(writer, "ifz ", [test, yes, no]),
        View::Let(value, variable, body) => local(writer, binding, variable, value, body),
        View::LetLazy(value, variable, body) => local(writer, lazy_binding, variable, value, body),
        View::Lam(annotation, parameter, body) => {
            function(writer.text("fun"), vec![(parameter, annotation)], body, " =>")
        }
        View::Rec(annotation, itself, body) => {
            _ = recursive(writer.text("rec "), annotation, itself, body, " =>")
        }
        View::Ap(function, argument) => {
            link(writer, function, Level::Application, Position::Followed);
            writer.indent(|writer| operand(writer.gap(), argument, Level::Atom, position));
        }
        View::Construct(Constructor::CONS, _) => list(writer, printed, position),
        View::Construct(constructor, fields) => {
            let [open, close] = constructor.row().brackets;
            enclosed(writer, open, &Vec::from_iter(fields.iter().map(|field| &field.body)), close);
        }
        View::Case(datatype, subject, arms) => case(writer, datatype, subject, arms),
        View::Ascribe(inner, annotation) => {
            enclosed(writer, "(", &[inner], " : ");
            writer.annotation(annotation).text(")");
        }
    });
}

fn literal(writer: &mut Writer<'_>, literal: &Literal) {
    writer.text(match literal {
        Literal::Num(number) => number.to_string(),
        Literal::Str(text) => quote(text),
        Literal::Bool(value) => value.to_string(),
    });
}

/// Terms between brackets, separated by commas, as many on a line as fit.
fn enclosed<'a>(writer: &mut Writer<'a>, open: &'static str, terms: &[&'a Term], close: &'static str) {
    writer.text(open).indent(|writer| {
        let Some((first, others)) = terms.split_first() else { return };
        term(writer, first);
        for next in others {
            writer.text(",").group(|writer| term(writer.gap(), next));
        }
    });
    writer.text(close);
}

/// After a gap, indented.
fn block<'a>(writer: &mut Writer<'a>, body: &'a Term) {
    writer.indent(|writer| term(writer.gap(), body));
}

fn operation<'a>(
    writer: &mut Writer<'a>,
    symbol: &'static str,
    own: Level,
    [left, right]: [&'a Term; 2],
    position: Position,
) {
    let tighter = match own {
        Level::Comparison => Level::List,
        Level::Sum => Level::Product,
        _ => Level::Signed,
    };
    // Comparisons do not chain; the others group to the left.
    link(writer, left, if own == Level::Comparison { tighter } else { own }, Position::Followed);
    writer.gap().text(symbol).text(" ").indent(|writer| operand(writer, right, tighter, position));
}

fn list<'a>(writer: &mut Writer<'a>, printed: &'a Term, position: Position) {
    let (heads, end) = match cell(printed) {
        Some((head, tail)) if !writer.sugared() => (vec![head], tail),
        _ => cells(printed),
    };
    if writer.sugared() && is_nil(end) {
        return enclosed(writer, "[", &heads, "]");
    }
    for head in heads {
        operand(writer, head, Level::Sum, Position::Followed);
        writer.gap().text(":: ");
    }
    operand(writer, end, Level::List, position);
}

fn conditional<'a>(writer: &mut Writer<'a>, word: &'static str, [test, yes, no]: [&'a Term; 3]) {
    writer.group(|writer| {
        enclosed(writer, word, &[test], " then");
        block(writer, yes);
    });
    writer.gap().text("else");
    if matches!(no.view(), View::If(..) | View::Ifz(..)) {
        ungrouped(writer.text(" "), no, Position::Last);
    } else {
        writer.group(|writer| block(writer, no));
    }
}

fn case<'a>(writer: &mut Writer<'a>, datatype: Datatype, subject: &'a Term, arms: &'a [Abstractor]) {
    enclosed(writer, "case ", &[subject], " {");
    writer.indent(|writer| {
        for (constructor, Abstractor { binders, body }) in datatype.constructors().zip(arms) {
            let ([open, close], between) = match constructor {
                Constructor::CONS => (["", ""], " :: "),
                _ => (constructor.row().brackets, ", "),
            };
            writer.gap().text(if constructor.tag == 0 { "" } else { "| " }).text(open);
            for (index, binder) in binders.iter().enumerate() {
                writer.text(if index == 0 { "" } else { between }).bind(binder);
            }
            writer.text(close).text(" =>").group(|writer| block(writer, body));
            binders.iter().rev().for_each(|binder| writer.leave(binder));
        }
    });
    writer.gap().text("}");
}

/// Prints `let ... be e` with the given `be`, and gives the binder, whose scope has not begun.
type Binding<'a> = fn(&mut Writer<'a>, &'a Variable, &'a Term, &'static str) -> Binder;

fn local<'a>(
    writer: &mut Writer<'a>,
    binding: Binding<'a>,
    variable: &'a Variable,
    value: &'a Term,
    body: &'a Term,
) {
    writer.group(|writer| {
        let binder = binding(writer, variable, value, " be");
        writer.gap().text("in").enter(variable, binder);
    });
    if matches!(body.view(), View::Let(..) | View::LetLazy(..)) {
        ungrouped(writer.gap(), body, Position::Last);
    } else {
        term(writer.gap(), body);
    }
    writer.leave(variable);
}

fn binding<'a>(writer: &mut Writer<'a>, variable: &'a Variable, value: &'a Term, be: &'static str) -> Binder {
    match value.view() {
        View::Rec(annotation, itself, body) if itself.name() == variable.name() && writer.sugared() => {
            recursive(writer.text("let rec "), annotation, itself, body, " =")
        }
        View::Lam(..) if writer.sugared() => {
            let binder = writer.text("let ").binder(variable);
            function(writer, Vec::new(), value, " =");
            binder
        }
        _ => constant(writer.text("let "), variable, value, be),
    }
}

fn lazy_binding<'a>(
    writer: &mut Writer<'a>,
    variable: &'a Variable,
    value: &'a Term,
    be: &'static str,
) -> Binder {
    constant(writer.text("let lazy "), variable, value, be)
}

/// `x [: T] be e`
fn constant<'a>(
    writer: &mut Writer<'a>,
    variable: &'a Variable,
    value: &'a Term,
    be: &'static str,
) -> Binder {
    let binder = writer.binder(variable);
    annotated_body(writer, value, be);
    binder
}

fn annotated_body<'a>(writer: &mut Writer<'a>, body: &'a Term, separator: &'static str) {
    match body.view() {
        View::Ascribe(inner, annotation) if writer.sugared() => {
            block(writer.text(" : ").annotation(annotation).text(separator), inner);
        }
        _ => block(writer.text(separator), body),
    }
}

/// `f parameter... = e`, or `f : T = e` with the type of the whole function.
fn recursive<'a>(
    writer: &mut Writer<'a>,
    annotation: Option<&Type>,
    itself: &'a Variable,
    body: &'a Term,
    separator: &'static str,
) -> Binder {
    let binder = writer.binder(itself);
    writer.enter(itself, binder);
    match (annotation, body.view()) {
        (Some(annotation), _) => block(writer.text(" : ").annotation(annotation).text(separator), body),
        (None, View::Lam(..)) if writer.sugared() => function(writer, Vec::new(), body, separator),
        (None, _) => block(writer.text(separator), body),
    }
    writer.leave(itself);
    binder
}

/// ` parameter... [: T] => e`, where the functions directly inside `body` add their parameters to these.
fn function<'a>(
    writer: &mut Writer<'a>,
    mut parameters: Vec<(&'a Variable, Option<&'a Type>)>,
    mut body: &'a Term,
    separator: &'static str,
) {
    while let (View::Lam(annotation, parameter, inner), true) = (body.view(), writer.sugared()) {
        parameters.push((parameter, annotation));
        body = inner;
    }
    for (parameter, annotation) in &parameters {
        match annotation {
            Some(annotation) => {
                writer.text(" (").bind(parameter).text(" : ").annotation(annotation).text(")")
            }
            None => writer.text(" ").bind(parameter),
        };
    }
    annotated_body(writer, body, separator);
    parameters.iter().rev().for_each(|(parameter, _)| writer.leave(parameter));
}
