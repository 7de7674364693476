//! Prints in the curly notation, with PLAI's own spellings where it has them: `{with {x 3} {+ x x}}`.

use super::names::Binder;
use super::printer::{Printer, cells, is_nil};
use crate::language::abt::{
    Abstractor, Constructor, Datatype, Form, Item, Literal, Operator, Term, Type, Variable, View,
};
use crate::language::syntax::curly::{BuiltIn, FORMS};
use crate::language::syntax::print_literal;
use crate::language::syntax::token::spelling;

pub fn item<'a>(printer: &mut Printer<'a>, item: &'a Item) {
    let (variable, binder) = match item {
        Item::Expression(expression) => return term(printer, expression),
        Item::Print(text) => return operands(open(printer, BuiltIn::Print), &[text]),
        Item::Let(variable, value) => (variable, binding(open(printer, BuiltIn::Define), variable, value)),
        Item::LetLazy(variable, value) => {
            (variable, binding(open(printer, BuiltIn::DefineLazy), variable, value))
        }
        Item::Input { variable, annotation, default, .. } => {
            let binder = open(printer, BuiltIn::Input).binder(variable);
            annotate(printer, Some(annotation));
            if let Some(default) = default {
                literal(printer.text(" "), default);
            }
            printer.text("}");
            (variable, binder)
        }
    };
    printer.enter(variable, binder);
}

pub fn term<'a>(printer: &mut Printer<'a>, printed: &'a Term) {
    printer.subterm(printed, |printer| _ = printer.group(|printer| form(printer, printed)));
}

fn form<'a>(printer: &mut Printer<'a>, printed: &'a Term) {
    match printed.view() {
        View::Variable(variable) => _ = printer.variable(variable),
        View::Literal(value) => literal(printer, value),
        View::Let(value, variable, body) => with(printer, BuiltIn::With, variable, value, body),
        View::LetLazy(value, variable, body) => with(printer, BuiltIn::WithLazy, variable, value, body),
        View::Lam(annotation, parameter, body) => {
            annotate(open(printer, BuiltIn::Fun).text("{").bind(parameter), annotation);
            let (body, result) = unannotated(printer, body);
            annotate(printer.text("}"), result);
            last_part(printer, body);
            printer.leave(parameter);
        }
        View::Rec(annotation, itself, function) => {
            recursive(open(printer, BuiltIn::Fix).text("{"), annotation, itself, function);
            printer.text("}");
        }
        View::Ap(function, argument) => operands(printer.text("{"), &[function, argument]),
        View::Construct(Constructor::CONS, _) if printer.sugared() => list(printer, printed),
        View::Case(datatype, subject, arms) => match derived_case(arms) {
            Some(form) if printer.sugared() && datatype == Datatype::List => {
                operands(open(printer, form), &[subject])
            }
            _ => case(printer, datatype, subject, arms),
        },
        View::Ascribe(inner, annotation) => {
            term(printer.text("{"), inner);
            annotate(printer, Some(annotation));
            printer.text("}");
        }
        View::Error | View::Unary(..) | View::Binary(..) | View::If(..) | View::Ifz(..) => {
            core(printer, printed)
        }
        View::Construct(..) | View::Project(..) => core(printer, printed),
    }
}

/// An operator that binds nothing.
fn core<'a>(printer: &mut Printer<'a>, printed: &'a Term) {
    let Form::Operation(operator, arguments) = printed.form() else { return };
    let form = BuiltIn::Core(operator.clone());
    if arguments.is_empty() {
        printer.word(spelling(&FORMS, &form));
    } else {
        operands(open(printer, form), &Vec::from_iter(printed.subterms()));
    }
}

fn literal(printer: &mut Printer<'_>, literal: &Literal) {
    match literal {
        Literal::Num(_) | Literal::Str(_) => printer.text(print_literal(literal)),
        Literal::Bool(value) => printer.word(if *value { "true" } else { "false" }),
    };
}

/// `{word `
fn open<'w, 'a>(printer: &'w mut Printer<'a>, form: BuiltIn) -> &'w mut Printer<'a> {
    printer.text("{").word(spelling(&FORMS, &form)).text(" ")
}

/// `e e ...}`
fn operands<'a>(printer: &mut Printer<'a>, terms: &[&'a Term]) {
    printer.indent(|printer| {
        for (index, operand) in terms.iter().enumerate() {
            term(if index == 0 { printer } else { printer.gap() }, operand);
        }
    });
    printer.text("}");
}

/// ` e}`
fn last_part<'a>(printer: &mut Printer<'a>, last: &'a Term) {
    printer.indent(|printer| term(printer.gap(), last)).text("}");
}

fn annotate(printer: &mut Printer<'_>, annotation: Option<&Type>) {
    if let Some(annotation) = annotation {
        printer.text(" : ").annotation(annotation);
    }
}

fn unannotated<'a>(printer: &Printer<'_>, term: &'a Term) -> (&'a Term, Option<&'a Type>) {
    match term.view() {
        View::Ascribe(inner, annotation) if printer.sugared() => (inner, Some(annotation)),
        _ => (term, None),
    }
}

/// `x e}` or `x : T e}`
fn binding<'a>(printer: &mut Printer<'a>, variable: &'a Variable, value: &'a Term) -> Binder {
    let binder = printer.binder(variable);
    let (value, annotation) = unannotated(printer, value);
    annotate(printer, annotation);
    printer.indent(|printer| term(printer.text(" "), value)).text("}");
    binder
}

/// The same, where `e` may use `x`.
fn recursive<'a>(
    printer: &mut Printer<'a>,
    annotation: Option<&Type>,
    itself: &'a Variable,
    function: &'a Term,
) -> Binder {
    let binder = printer.binder(itself);
    annotate(printer, annotation);
    printer.enter(itself, binder);
    printer.indent(|printer| term(printer.text(" "), function)).text("}").leave(itself);
    binder
}

fn with<'a>(
    printer: &mut Printer<'a>,
    form: BuiltIn,
    variable: &'a Variable,
    value: &'a Term,
    body: &'a Term,
) {
    let binder = match value.view() {
        View::Rec(annotation, itself, function)
            if form == BuiltIn::With && itself.name() == variable.name() && printer.sugared() =>
        {
            recursive(open(printer, BuiltIn::Rec).text("{"), annotation, itself, function)
        }
        _ => binding(open(printer, form).text("{"), variable, value),
    };
    printer.enter(variable, binder);
    last_part(printer, body);
    printer.leave(variable);
}

fn list<'a>(printer: &mut Printer<'a>, printed: &'a Term) {
    let (heads, end) = cells(printed);
    if is_nil(end) {
        return operands(open(printer, BuiltIn::List), &heads);
    }
    for head in &heads {
        term(open(printer, BuiltIn::Core(Operator::Construct(Constructor::CONS))), head);
        printer.gap();
    }
    term(printer, end);
    printer.text("}".repeat(heads.len()));
}

/// The form that stands for a `case` on a list with these arms, if there is one.
fn derived_case(arms: &[Abstractor]) -> Option<BuiltIn> {
    let [if_nil, if_cons] = arms else { return None };
    match (if_nil.body.view(), if_cons.body.view(), &if_cons.binders[..]) {
        (View::Error, View::Variable(used), [_, tail]) if used == tail => Some(BuiltIn::Rest),
        (View::Error, View::Variable(used), [head, _]) if used == head => Some(BuiltIn::First),
        (View::Literal(Literal::Bool(true)), View::Literal(Literal::Bool(false)), _) => {
            Some(BuiltIn::IsEmpty)
        }
        _ => None,
    }
}

fn case<'a>(printer: &mut Printer<'a>, datatype: Datatype, subject: &'a Term, arms: &'a [Abstractor]) {
    open(printer, BuiltIn::Case).indent(|printer| {
        term(printer, subject);
        for (constructor, Abstractor { binders, body }) in datatype.constructors().zip(arms) {
            let (before, after) = if binders.is_empty() { ("{", "") } else { ("{{", "}") };
            printer.gap().text(before).text(constructor.row().curly);
            for binder in binders {
                printer.text(" ").bind(binder);
            }
            printer.text(after).group(|printer| last_part(printer, body));
            binders.iter().rev().for_each(|binder| printer.leave(binder));
        }
    });
    printer.text("}");
}
