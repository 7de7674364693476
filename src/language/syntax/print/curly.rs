//! Prints in the curly notation, with PLAI's own spellings where it has them: `{with {x 3} {+ x x}}`.

use super::names::Binder;
use super::writer::{Writer, cells};
use crate::language::abt::{self, Item, Literal, Operator, Term, Type, Variable, View};
use crate::language::syntax::curly::{FORMS, Form};
use crate::language::syntax::quote;
use crate::language::syntax::token::spelling;

pub fn item<'a>(writer: &mut Writer<'a>, item: &'a Item) {
    let (variable, binder) = match item {
        Item::Expression(expression) => return term(writer, expression),
        Item::Print(text) => return operands(open(writer, Form::Print), &[text]),
        Item::Let(variable, value) => (variable, binding(open(writer, Form::Define), variable, value)),
        Item::LetLazy(variable, value) => {
            (variable, binding(open(writer, Form::DefineLazy), variable, value))
        }
        Item::Input { variable, annotation, default, .. } => {
            let binder = open(writer, Form::Input).binder(variable);
            annotate(writer, Some(annotation));
            default.iter().for_each(|default| literal(writer.text(" "), default));
            writer.text("}");
            (variable, binder)
        }
    };
    writer.enter(variable, binder);
}

pub fn term<'a>(writer: &mut Writer<'a>, printed: &'a Term) {
    writer.subterm(printed, |writer| {
        writer.group(|writer| form(writer, printed));
    });
}

fn form<'a>(writer: &mut Writer<'a>, printed: &'a Term) {
    match printed.view() {
        View::Variable(variable) => {
            writer.variable(variable);
        }
        View::Literal(value) => literal(writer, value),
        View::Let(value, variable, body) => with(writer, Form::With, variable, value, body),
        View::LetLazy(value, variable, body) => with(writer, Form::WithLazy, variable, value, body),
        View::Lam(annotation, parameter, body) => {
            annotate(open(writer, Form::Fun).text("{").bind(parameter), annotation);
            let (body, result) = unannotated(writer, body);
            annotate(writer.text("}"), result);
            last_part(writer, body);
            writer.leave(parameter);
        }
        View::Rec(annotation, itself, function) => {
            recursive(open(writer, Form::Fix).text("{"), annotation, itself, function);
            writer.text("}");
        }
        View::Ap(function, argument) => operands(writer.text("{"), &[function, argument]),
        View::Cons(..) if writer.sugared() => list(writer, printed),
        View::Case { list, if_nil, head, tail, if_cons } => case(writer, list, if_nil, [head, tail], if_cons),
        View::Ascribe(inner, annotation) => {
            term(writer.text("{"), inner);
            annotate(writer, Some(annotation));
            writer.text("}");
        }
        _ => core(writer, printed),
    }
}

/// An operator that binds nothing.
fn core<'a>(writer: &mut Writer<'a>, printed: &'a Term) {
    let abt::Form::Operation(operator, arguments) = printed.form() else { return };
    let (form, arguments) = (Form::Core(operator.clone()), arguments.iter().map(|argument| &argument.body));
    if operator.arity().is_empty() {
        writer.word(spelling(&FORMS, &form));
    } else {
        operands(open(writer, form), &arguments.collect::<Vec<_>>());
    }
}

fn literal(writer: &mut Writer<'_>, literal: &Literal) {
    match literal {
        Literal::Num(number) => writer.text(number.to_string()),
        Literal::Str(text) => writer.text(quote(text)),
        Literal::Bool(value) => writer.word(if *value { "true" } else { "false" }),
    };
}

/// `{word `
fn open<'w, 'a>(writer: &'w mut Writer<'a>, form: Form) -> &'w mut Writer<'a> {
    writer.text("{").word(spelling(&FORMS, &form)).text(" ")
}

/// `e e ...}`
fn operands<'a>(writer: &mut Writer<'a>, terms: &[&'a Term]) {
    writer.indent(|writer| {
        for (index, operand) in terms.iter().enumerate() {
            term(if index == 0 { writer } else { writer.gap() }, operand);
        }
    });
    writer.text("}");
}

/// ` e}`
fn last_part<'a>(writer: &mut Writer<'a>, last: &'a Term) {
    writer.indent(|writer| term(writer.gap(), last)).text("}");
}

fn annotate(writer: &mut Writer<'_>, annotation: Option<&Type>) {
    if let Some(annotation) = annotation {
        writer.text(" : ").annotation(annotation);
    }
}

fn unannotated<'a>(writer: &Writer<'_>, term: &'a Term) -> (&'a Term, Option<&'a Type>) {
    match term.view() {
        View::Ascribe(inner, annotation) if writer.sugared() => (inner, Some(annotation)),
        _ => (term, None),
    }
}

/// `x e}` or `x : T e}`
fn binding<'a>(writer: &mut Writer<'a>, variable: &'a Variable, value: &'a Term) -> Binder {
    let (binder, (value, annotation)) = (writer.binder(variable), unannotated(writer, value));
    annotate(writer, annotation);
    writer.indent(|writer| term(writer.text(" "), value)).text("}");
    binder
}

/// The same, where `e` may use `x`.
fn recursive<'a>(
    writer: &mut Writer<'a>,
    annotation: Option<&Type>,
    itself: &'a Variable,
    function: &'a Term,
) -> Binder {
    let binder = writer.binder(itself);
    annotate(writer, annotation);
    writer.enter(itself, binder);
    writer.indent(|writer| term(writer.text(" "), function)).text("}").leave(itself);
    binder
}

fn with<'a>(writer: &mut Writer<'a>, form: Form, variable: &'a Variable, value: &'a Term, body: &'a Term) {
    let binder = match value.view() {
        View::Rec(annotation, itself, function)
            if form == Form::With && itself.name() == variable.name() && writer.sugared() =>
        {
            recursive(open(writer, Form::Rec).text("{"), annotation, itself, function)
        }
        _ => binding(open(writer, form).text("{"), variable, value),
    };
    writer.enter(variable, binder);
    last_part(writer, body);
    writer.leave(variable);
}

fn list<'a>(writer: &mut Writer<'a>, printed: &'a Term) {
    let (heads, end) = cells(printed);
    if matches!(end.view(), View::Nil) {
        return operands(open(writer, Form::List), &heads);
    }
    for head in &heads {
        term(open(writer, Form::Core(Operator::Cons)), head);
        writer.gap();
    }
    term(writer, end);
    writer.text("}".repeat(heads.len()));
}

fn case<'a>(
    writer: &mut Writer<'a>,
    list: &'a Term,
    if_nil: &'a Term,
    [head, tail]: [&'a Variable; 2],
    if_cons: &'a Term,
) {
    let derived = match (if_nil.view(), if_cons.view()) {
        (View::Error, View::Variable(used)) if used == tail => Some(Form::Rest),
        (View::Error, View::Variable(used)) if used == head => Some(Form::First),
        (View::Literal(Literal::Bool(true)), View::Literal(Literal::Bool(false))) => Some(Form::IsEmpty),
        _ => None,
    };
    if let Some(form) = derived.filter(|_| writer.sugared()) {
        return operands(open(writer, form), &[list]);
    }
    open(writer, Form::Case).indent(|writer| {
        term(writer, list);
        writer.gap().text("{empty").group(|writer| last_part(writer, if_nil));
        writer.gap().text("{{cons ").bind(head).text(" ").bind(tail).text("}");
        writer.group(|writer| last_part(writer, if_cons));
    });
    writer.leave(tail);
    writer.leave(head);
    writer.text("}");
}
