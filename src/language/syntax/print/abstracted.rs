//! Prints in the abstract notation, which is the binding tree itself: `let(num[3]; x.plus(x; x))`.

use std::slice::Iter;

use super::names::Binder;
use super::operators::operator_name;
use super::printer::Printer;
use crate::language::abt::{
    Abstractor, Constructor, DataKind, Datatype, Form, Group, Item, Literal, Operator, Pattern, PatternForm,
    Term, Unary, View, are_list_arms,
};
use crate::language::syntax::literal::quote;
use crate::language::syntax::notation::Notation;

pub fn item<'a>(printer: &mut Printer<'a>, item: &'a Item) {
    match item {
        Item::Expression(expression) => return term(printer, expression),
        Item::Data(datatypes, _) => return data(printer, datatypes),
        Item::LetRec(variables, all) => {
            let binders =
                group(printer.word("definerec"), all.group().expect("the item's term is its group"), None);
            return printer.enter_all(variables, &binders);
        }
        Item::Print(_) => printer.word("print"),
        Item::Test(_) => printer.word("test"),
        Item::Let(..) => printer.word("define"),
        Item::LetLazy(..) => printer.word("definelazy"),
        Item::Input { annotation, .. } => printer.word("input").text("{").annotation(annotation).text("}"),
    };
    printer.text("(");
    let binders = Vec::from_iter(item.variables().iter().map(|variable| printer.binder(variable)));
    printer.indent(|printer| match item {
        Item::Let(_, value) | Item::LetLazy(_, value) => term(printer.text(";").gap(), value),
        Item::Input { default: Some(default), .. } => {
            operator(printer.text("; "), &Operator::Literal(default.clone()))
        }
        _ => item.term().into_iter().for_each(|only| term(printer, only)),
    });
    printer.text(")").enter_all(item.variables(), &binders);
}

pub fn term<'a>(printer: &mut Printer<'a>, printed: &'a Term) {
    printer.subterm(printed, |printer| match (printed.view(), printed.form()) {
        (_, Form::Variable(variable)) => _ = printer.variable(variable),
        (View::LetRec(all, _) | View::Member(all, _), _) => {
            _ = group(printer.word("letrec"), all, Some(all.body()))
        }
        (View::Case(subject, patterns, arms), _) if !are_list_arms(patterns) => {
            case(printer, subject, patterns, arms)
        }
        (View::Construct(constructor, fields), _) if constructor.kind() == DataKind::Record => {
            record(printer, constructor, printed.written_order(), |printer, index| {
                term(printer, &fields[index].body)
            })
        }
        // The prelude's functions hide these two primitives, so a reader can write them only as calls.
        (View::Unary(hidden @ (Unary::Ord | Unary::Chr), operand), _) => {
            bracketed(printer.word("ap"), |printer| {
                term(printer.word(hidden.row().infix).text(";").gap(), operand)
            })
        }
        (View::Try(body, text, handler), _) if printer.is_ignored(text, handler) => {
            separated(printer.word("catch"), [body, handler], term)
        }
        (View::Location(location), _) => _ = printer.location(location),
        (_, Form::Operation(head, arguments)) => {
            operator(printer, head);
            if !arguments.is_empty() {
                bracketed(printer, |printer| abstractors(printer, arguments));
            }
        }
    });
}

fn bracketed<'a>(printer: &mut Printer<'a>, inside: impl FnOnce(&mut Printer<'a>)) {
    printer.text("(").group(|printer| _ = printer.indent(inside).text(")"));
}

/// `(a; b; ...)`, where `write` prints each of the parts.
fn separated<'a, T>(
    printer: &mut Printer<'a>,
    parts: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut Printer<'a>, T),
) {
    bracketed(printer, |printer| {
        for (index, part) in parts.into_iter().enumerate() {
            write(if index == 0 { &mut *printer } else { printer.text(";").gap() }, part);
        }
    });
}

/// `record(a; field[x](b))`, with the fields in the given order. `field` prints the one with an index.
fn record<'a>(
    printer: &mut Printer<'a>,
    constructor: Constructor,
    order: impl Iterator<Item = usize>,
    mut field: impl FnMut(&mut Printer<'a>, usize),
) {
    if constructor.is_constant() {
        printer.word("triv");
        return;
    }
    separated(printer.word("record"), order.enumerate(), |printer, (position, index)| {
        let label = &constructor.row().labels[index];
        if label.is_implied_at(position) {
            return field(printer, index);
        }
        bracketed(printer.text("field[").label(label).text("]"), |printer| field(printer, index));
    });
}

/// `(f.g.in(e1; e2; body))`
fn group<'a>(printer: &mut Printer<'a>, group: Group<'a>, body: Option<&'a Term>) -> Vec<Binder> {
    let binders = printer.enter_group(group.variables());
    printer.text("(");
    binders.iter().for_each(|binder| _ = printer.name(Some(binder)).text("."));
    separated(printer.text("in"), group.functions().chain(body), term);
    printer.text(")").leave_all(group.variables());
    binders
}

fn case<'a>(printer: &mut Printer<'a>, subject: &'a Term, patterns: &[Pattern], arms: &'a [Abstractor]) {
    bracketed(printer.word("match"), |printer| {
        term(printer, subject);
        for (written, Abstractor { binders, body }) in patterns.iter().zip(arms) {
            let names = printer.pattern_binders(binders);
            bracketed(printer.text(";").gap().text("arm"), |printer| {
                pattern(printer, written, &mut names.iter());
                printer.enter_all(binders, &names);
                term(printer.text(";").gap(), body);
                printer.leave_all(binders);
            });
        }
    });
}

/// `names` has a binder for each name in it.
pub fn pattern(printer: &mut Printer<'_>, printed: &Pattern, names: &mut Iter<'_, Binder>) {
    match &printed.form {
        PatternForm::Name => _ = printer.name(names.next()),
        PatternForm::Literal(literal) => operator(printer, &Operator::Literal(literal.clone())),
        PatternForm::Construct(constructor, parts) if constructor.kind() == DataKind::Record => {
            record(printer, *constructor, 0..parts.len(), |printer, index| {
                pattern(printer, &parts[index], names)
            })
        }
        PatternForm::Construct(constructor, parts) => {
            operator(printer, &Operator::Construct(*constructor));
            if !parts.is_empty() {
                separated(printer, parts, |printer, part| pattern(printer, part, names));
            }
        }
    }
}

/// `data(sum(t('a); A; B('a)); ...)`
fn data(printer: &mut Printer<'_>, datatypes: &[Datatype]) {
    separated(printer.word("data"), datatypes, |printer, datatype| {
        bracketed(printer.text("sum"), |printer| {
            printer.annotation(&datatype.generic_type());
            for constructor in datatype.constructors() {
                printer.text(";").gap().declare_constructor(constructor);
                if !constructor.is_constant() {
                    separated(printer, &constructor.row().fields, |printer, field| {
                        _ = printer.annotation(field)
                    });
                }
            }
        });
    });
}

fn abstractors<'a>(printer: &mut Printer<'a>, arguments: &'a [Abstractor]) {
    for (index, Abstractor { binders, body }) in arguments.iter().enumerate() {
        if index > 0 {
            printer.text(";").gap();
        }
        for binder in binders.iter() {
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
        Operator::Construct(constructor) if constructor.kind() == DataKind::Declared => {
            printer.constructor(*constructor);
            return;
        }
        Operator::Construct(constructor) if constructor.kind() == DataKind::Variant => {
            printer.word("inj").text("[").label(&constructor.row().labels[0]).text("]");
            return;
        }
        Operator::Select(label) => {
            printer.word("get").text("[").label(label).text("]");
            return;
        }
        Operator::Lam(index) => ("lam", index.as_ref()),
        Operator::Rec(index) => ("rec", index.as_ref()),
        Operator::Fix(index) => ("fix", index.as_ref()),
        Operator::Ascribe(index) => ("as", Some(index)),
        _ => (operator_name(operator, Notation::Abstract), None),
    };
    printer.word(family);
    if let Some(index) = index {
        printer.text("{").annotation(index).text("}");
    }
}
