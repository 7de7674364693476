//! Prints in the abstract notation, which is the binding tree itself: `let(num[3]; x.plus(x; x))`.

use super::printer::Printer;
use crate::language::abt::{Abstractor, Form, Item, Literal, Operator, Term, Type};
use crate::language::syntax::abstracted::SIGNATURE;
use crate::language::syntax::quote;
use crate::language::syntax::token::spelling;

pub fn item<'a>(printer: &mut Printer<'a>, item: &'a Item) {
    match item {
        Item::Expression(expression) => return term(printer, expression),
        Item::Print(_) => printer.word("print"),
        Item::Let(..) => printer.word("define"),
        Item::LetLazy(..) => printer.word("definelazy"),
        Item::Input { annotation, .. } => printer.word("input").text("{").annotation(annotation).text("}"),
    };
    printer.text("(");
    let binder = item.variable().map(|variable| printer.binder(variable));
    printer.indent(|printer| match item {
        Item::Expression(text) | Item::Print(text) => term(printer, text),
        Item::Let(_, value) | Item::LetLazy(_, value) => term(printer.text(";").gap(), value),
        Item::Input { default: Some(default), .. } => {
            operator(printer.text("; "), &Operator::Literal(default.clone()))
        }
        Item::Input { default: None, .. } => {}
    });
    printer.text(")");
    if let (Some(variable), Some(binder)) = (item.variable(), binder) {
        printer.enter(variable, binder);
    }
}

pub fn term<'a>(printer: &mut Printer<'a>, printed: &'a Term) {
    printer.subterm(printed, |printer| match printed.form() {
        Form::Variable(variable) => _ = printer.variable(variable),
        Form::Operation(head, arguments) => {
            operator(printer, head);
            if !arguments.is_empty() {
                printer.text("(").group(|printer| {
                    printer.indent(|printer| abstractors(printer, arguments)).text(")");
                });
            }
        }
    });
}

fn abstractors<'a>(printer: &mut Printer<'a>, arguments: &'a [Abstractor]) {
    for (index, Abstractor { binders, body }) in arguments.iter().enumerate() {
        if index > 0 {
            printer.text(";").gap();
        }
        for binder in binders {
            printer.bind(binder).text(".");
        }
        term(printer, body);
        binders.iter().rev().for_each(|binder| printer.leave(binder));
    }
}

fn operator(printer: &mut Printer<'_>, operator: &Operator) {
    let (family, index) = match operator {
        Operator::Literal(Literal::Num(number)) => {
            printer.word("num").text(format!("[{number}]"));
            return;
        }
        Operator::Literal(Literal::Str(text)) => {
            let written =
                if text.chars().all(char::is_alphanumeric) { text.to_string() } else { quote(text) };
            printer.word("str").text(format!("[{written}]"));
            return;
        }
        Operator::Lam(index) => (&Operator::Lam(None), index.as_ref()),
        Operator::Rec(index) => (&Operator::Rec(None), index.as_ref()),
        Operator::Ascribe(index) => (&Operator::Ascribe(Type::Hole), Some(index)),
        _ => (operator, None),
    };
    printer.word(spelling(&SIGNATURE, family));
    if let Some(index) = index {
        printer.text("{").annotation(index).text("}");
    }
}
