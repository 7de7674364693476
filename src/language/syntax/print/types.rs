//! A type goes in, and its spelling in a notation comes out.

use crate::language::abt::Type;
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
    List,
    Atom,
}

fn write(text: &mut String, printed: &Type, notation: Notation, needed: Tightness) {
    let curly = notation == Notation::Curly;
    let (own, parts): (_, &[(&Type, Tightness)]) = match printed {
        Type::Num => return text.push_str(if curly { "number" } else { "num" }),
        Type::Str => return text.push_str(if curly { "string" } else { "str" }),
        Type::Bool => return text.push_str(if curly { "boolean" } else { "bool" }),
        Type::Hole => return text.push('?'),
        Type::Variable(number) => return text.push_str(&variable(*number)),
        Type::Arrow(from, to) => (Tightness::Arrow, &[(from, Tightness::Product), (to, Tightness::Arrow)]),
        Type::Product(first, second) => {
            (Tightness::Product, &[(first, Tightness::List), (second, Tightness::Product)])
        }
        Type::List(element) => (Tightness::List, &[(element, Tightness::Atom)]),
    };
    let bracketed = curly || notation == Notation::Infix && own < needed;
    let (before, between, after) = match (notation, own) {
        (Notation::Abstract, Tightness::Arrow) => ("arr(", "; ", ")"),
        (Notation::Abstract, Tightness::Product) => ("prod(", "; ", ")"),
        (Notation::Abstract, _) => ("list(", "", ")"),
        (_, Tightness::Arrow) => ("", " -> ", ""),
        (_, Tightness::Product) => ("", " * ", ""),
        _ => (if curly { "listof " } else { "list " }, "", ""),
    };
    text.extend(bracketed.then_some('('));
    for (index, (part, needed)) in parts.iter().enumerate() {
        text.push_str(if index == 0 { before } else { between });
        write(text, part, notation, *needed);
    }
    text.push_str(after);
    text.extend(bracketed.then_some(')'));
}

/// `'a` to `'z`, then `'a1` and so on.
fn variable(number: u32) -> String {
    let letter = char::from(b'a' + (number % 26) as u8);
    if number < 26 { format!("'{letter}") } else { format!("'{letter}{}", number / 26) }
}
