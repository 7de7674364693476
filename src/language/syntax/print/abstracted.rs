//! Prints in the abstract notation, which is the binding tree itself: `let(num[3]; x.plus(x; x))`.

use super::writer::Writer;
use crate::language::abt::{Abstractor, Form, Item, Literal, Operator, Term, Type};
use crate::language::syntax::abstracted::SIGNATURE;
use crate::language::syntax::quote;
use crate::language::syntax::token::spelling;

pub fn item<'a>(writer: &mut Writer<'a>, item: &'a Item) {
    match item {
        Item::Expression(expression) => return term(writer, expression),
        Item::Print(_) => writer.word("print"),
        Item::Let(..) => writer.word("define"),
        Item::LetLazy(..) => writer.word("definelazy"),
        Item::Input { annotation, .. } => writer.word("input").text("{").annotation(annotation).text("}"),
    };
    writer.text("(");
    let defined = item.variable().map(|variable| (variable, writer.binder(variable)));
    writer.indent(|writer| match item {
        Item::Let(_, value) | Item::LetLazy(_, value) => term(writer.text(";").gap(), value),
        Item::Input { default: Some(default), .. } => {
            operator(writer.text("; "), &Operator::Literal(default.clone()))
        }
        _ => item.term().into_iter().for_each(|text| term(writer, text)),
    });
    writer.text(")");
    defined.into_iter().for_each(|(variable, binder)| writer.enter(variable, binder));
}

pub fn term<'a>(writer: &mut Writer<'a>, printed: &'a Term) {
    writer.subterm(printed, |writer| match printed.form() {
        Form::Variable(variable) => {
            writer.variable(variable);
        }
        Form::Operation(head, arguments) => {
            operator(writer, head);
            if !arguments.is_empty() {
                writer.text("(").group(|writer| {
                    writer.indent(|writer| abstractors(writer, arguments)).text(")");
                });
            }
        }
    });
}

fn abstractors<'a>(writer: &mut Writer<'a>, arguments: &'a [Abstractor]) {
    for (index, Abstractor { binders, body }) in arguments.iter().enumerate() {
        if index > 0 {
            writer.text(";").gap();
        }
        for binder in binders {
            writer.bind(binder).text(".");
        }
        term(writer, body);
        binders.iter().rev().for_each(|binder| writer.leave(binder));
    }
}

fn operator(writer: &mut Writer<'_>, operator: &Operator) {
    let mut indexed = |family: Operator, index: &Type| {
        writer.word(spelling(&SIGNATURE, &family)).text("{").annotation(index).text("}");
    };
    match operator {
        Operator::Lam(Some(index)) => indexed(Operator::Lam(None), index),
        Operator::Rec(Some(index)) => indexed(Operator::Rec(None), index),
        Operator::Ascribe(index) => indexed(Operator::Ascribe(Type::Hole), index),
        Operator::Literal(Literal::Num(number)) => {
            writer.word("num").text(format!("[{number}]"));
        }
        Operator::Literal(Literal::Str(text)) => {
            let plain = text.chars().all(|c| c.is_alphanumeric());
            writer.word("str").text(format!("[{}]", if plain { text.to_string() } else { quote(text) }));
        }
        _ => {
            writer.word(spelling(&SIGNATURE, operator));
        }
    }
}
