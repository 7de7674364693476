//! Prints in the curly notation, with PLAI's own spellings where it has them: `{with {x 3} {+ x x}}`.

use super::names::Binder;
use super::writer::{Writer, cells, is_nil};
use crate::language::abt::{
    self, Abstractor, Constructor, Datatype, Item, Literal, Operator, Term, Type, Variable, View,
};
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
        View::Construct(Constructor::CONS, _) if writer.sugared() => list(writer, printed),
        View::Case(datatype, subject, arms) => match derived_case(arms).filter(|_| writer.sugared()) {
            Some(form) => operands(open(writer, form), &[subject]),
            None => case(writer, datatype, subject, arms),
        },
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
    if is_nil(end) {
        return operands(open(writer, Form::List), &heads);
    }
    for head in &heads {
        term(open(writer, Form::Core(Operator::Construct(Constructor::CONS))), head);
        writer.gap();
    }
    term(writer, end);
    writer.text("}".repeat(heads.len()));
}

/// The form that stands for a `case` on a list with these arms, if there is one.
fn derived_case(arms: &[Abstractor]) -> Option<Form> {
    let [if_nil, if_cons] = arms else { return None };
    match (if_nil.body.view(), if_cons.body.view(), &if_cons.binders[..]) {
        (View::Error, View::Variable(used), [_, tail]) if used == tail => Some(Form::Rest),
        (View::Error, View::Variable(used), [head, _]) if used == head => Some(Form::First),
        (View::Literal(Literal::Bool(true)), View::Literal(Literal::Bool(false)), _) => Some(Form::IsEmpty),
        _ => None,
    }
}

fn case<'a>(writer: &mut Writer<'a>, datatype: Datatype, subject: &'a Term, arms: &'a [Abstractor]) {
    open(writer, Form::Case).indent(|writer| {
        term(writer, subject);
        for (constructor, Abstractor { binders, body }) in datatype.constructors().zip(arms) {
            let (open, close) = if binders.is_empty() { ("{", "") } else { ("{{", "}") };
            writer.gap().text(open).text(constructor.row().curly);
            for binder in binders {
                writer.text(" ").bind(binder);
            }
            writer.text(close).group(|writer| last_part(writer, body));
            binders.iter().rev().for_each(|binder| writer.leave(binder));
        }
    });
    writer.text("}");
}
