//! A type goes in, and its spelling in a notation comes out.

use crate::language::abt::{Datatype, Type};
use crate::language::syntax::Notation;

pub fn print_type(printed: &Type, notation: Notation) -> String {
    let mut text = String::new();
    write(&mut text, printed, notation, Tightness::Arrow);
    text
}

/// How tightly an infix type holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Tightness {
    Arrow,
    Product,
    Application,
    Atom,
}

fn write(text: &mut String, printed: &Type, notation: Notation, needed: Tightness) {
    let curly = notation == Notation::Curly;
    let (own, name) = match printed {
        Type::Num => return text.push_str(if curly { "number" } else { "num" }),
        Type::Str => return text.push_str(if curly { "string" } else { "str" }),
        Type::Bool => return text.push_str(if curly { "boolean" } else { "bool" }),
        Type::Hole => return text.push('?'),
        Type::Variable(number) => return text.push_str(&variable(*number)),
        Type::Arrow(..) => (Tightness::Arrow, "arr"),
        Type::Data(Datatype::Pair, _) => (Tightness::Product, Datatype::Pair.row().name),
        Type::Data(datatype, _) if curly => (Tightness::Application, datatype.row().curly),
        Type::Data(datatype, _) => (Tightness::Application, datatype.row().name),
    };
    // How tight the first part must be, and the others. `->` and `*` group to the right.
    let (first, others) = match own {
        Tightness::Arrow => (Tightness::Product, Tightness::Arrow),
        Tightness::Product => (Tightness::Application, Tightness::Product),
        Tightness::Application | Tightness::Atom => (Tightness::Atom, Tightness::Atom),
    };
    let (before, between, after) = match (notation, own) {
        (Notation::Abstract, _) => (format!("{name}("), "; ", ")"),
        (_, Tightness::Arrow) => (String::new(), " -> ", ""),
        (_, Tightness::Product) => (String::new(), " * ", ""),
        _ => (format!("{name} "), " ", ""),
    };
    let bracketed = curly || (notation == Notation::Infix && own < needed);
    let [open, close] = if bracketed { ["(", ")"] } else { ["", ""] };
    text.push_str(open);
    for (index, part) in printed.parts().into_iter().enumerate() {
        text.push_str(if index == 0 { &before } else { between });
        write(text, part, notation, if index == 0 { first } else { others });
    }
    text.push_str(after);
    text.push_str(close);
}

/// `'a` to `'z`, then `'a1` and so on.
fn variable(number: u32) -> String {
    let letter = char::from(b'a' + (number % 26) as u8);
    if number < 26 { format!("'{letter}") } else { format!("'{letter}{}", number / 26) }
}
