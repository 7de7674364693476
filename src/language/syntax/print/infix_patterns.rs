//! Prints the patterns and the declarations of the infix notation. There are no terms in these parts.

use std::slice::Iter;

use super::names::Binder;
use super::printer::{Printer, elements};
use crate::language::abt::{Constructor, DataKind, Datatype, Pattern, PatternForm};
use crate::language::syntax::literal::print_literal;

/// How tightly a pattern holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Tightness {
    Cons,
    Application,
    Atom,
}

/// `names` has a binder for each name in it.
pub fn pattern(printer: &mut Printer<'_>, printed: &Pattern, names: &mut Iter<'_, Binder>) {
    write(printer, printed, Tightness::Cons, names);
}

fn write(printer: &mut Printer<'_>, printed: &Pattern, needed: Tightness, names: &mut Iter<'_, Binder>) {
    let listed = elements(printed);
    let own = match &printed.form {
        PatternForm::Literal(literal) if literal.is_negative() => Tightness::Application,
        PatternForm::Construct(Constructor::CONS, _) if listed.is_none() => Tightness::Cons,
        PatternForm::Construct(constructor, _) if constructor.is_applied() => Tightness::Application,
        _ => Tightness::Atom,
    };
    printer.text(if own < needed { "(" } else { "" });
    match &printed.form {
        PatternForm::Name => _ = printer.name(names.next()),
        PatternForm::Literal(literal) => _ = printer.text(print_literal(literal)),
        _ if let Some(elements) = listed => {
            printer.text("[");
            for (index, element) in elements.into_iter().enumerate() {
                pattern(printer.text(if index == 0 { "" } else { ", " }), element, names);
            }
            printer.text("]");
        }
        PatternForm::Construct(Constructor::CONS, _) => {
            let mut rest = printed;
            while let PatternForm::Construct(Constructor::CONS, parts) = &rest.form {
                write(printer, &parts[0], Tightness::Application, names);
                printer.text(" :: ");
                rest = &parts[1];
            }
            pattern(printer, rest, names);
        }
        PatternForm::Construct(constructor, parts) if constructor.kind() == DataKind::Declared => {
            printer.constructor(*constructor);
            parts.iter().for_each(|part| write(printer.text(" "), part, Tightness::Atom, names));
        }
        PatternForm::Construct(constructor, parts) if constructor.kind() == DataKind::Variant => {
            pattern(printer.text("<").label(&constructor.row().labels[0]).text(" = "), &parts[0], names);
            printer.text(">");
        }
        PatternForm::Construct(constructor, parts) => {
            let [open, close] = brackets(*constructor);
            printer.text(open);
            for (index, part) in parts.iter().enumerate() {
                label(printer.text(if index == 0 { "" } else { ", " }), *constructor, index, index);
                pattern(printer, part, names);
            }
            printer.text(close);
        }
    }
    printer.text(if own < needed { ")" } else { "" });
}

/// Those around a pair, a record or nothing.
pub fn brackets(constructor: Constructor) -> [&'static str; 2] {
    match constructor {
        Constructor::NIL => ["[", "]"],
        _ if constructor.row().labels.is_empty() => ["(", ")"],
        _ => ["{", "}"],
    }
}

/// `x = `, for the field with this index that is written at this position, unless that goes without saying.
pub fn label(printer: &mut Printer<'_>, constructor: Constructor, index: usize, position: usize) {
    if let Some(label) = constructor.row().labels.get(index).filter(|label| !label.is_implied_at(position)) {
        printer.label(label).text(" = ");
    }
}

/// `data t 'a = A | B 'a and u = C`
pub fn data(printer: &mut Printer<'_>, datatypes: &[Datatype]) {
    for (index, datatype) in datatypes.iter().enumerate() {
        if index == 0 {
            printer.text("data ")
        } else {
            printer.gap().text("and ")
        };
        printer.annotation(&datatype.generic_type()).text(" =").group(|printer| {
            printer.indent(|printer| datatype.constructors().for_each(|one| alternative(printer, one)));
        });
    }
}

fn alternative(printer: &mut Printer<'_>, constructor: Constructor) {
    printer.gap().text(if constructor.tag == 0 { "" } else { "| " }).declare_constructor(constructor);
    for field in &constructor.row().fields {
        let written = printer.type_names.print_field(field);
        printer.text(" ").text(written);
    }
}
