//! A type goes in, and its spelling in a notation comes out.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{is_readable, stem};
use crate::language::abt::{DataKind, Datatype, Label, Type};
use crate::language::syntax::notation::Notation;
use crate::language::syntax::resolve::scope::BUILT_IN_TYPES;

/// Each datatype has the name that it was declared with.
pub fn print_type(printed: &Type, notation: Notation) -> String {
    TypeNames::default().print(printed, notation)
}

/// The names of the datatypes that a printed program declares. None hides another, so each can always be written.
#[derive(Default)]
pub struct TypeNames {
    names: FxHashMap<Datatype, String>,
    taken: FxHashSet<String>,
}

/// How tightly an infix type holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Tightness {
    Arrow,
    Product,
    Application,
    Atom,
}

impl TypeNames {
    pub fn declare(&mut self, datatype: Datatype, notation: Notation) {
        const OTHER_WORDS: [&str; 8] = ["option", "record", "variant", "arr", "prod", "data", "type", "test"];
        let own = &datatype.row().name;
        // `T2` could be taken for a base type.
        let stem = stem(own, notation);
        let stem = if stem.trim_end_matches(|c: char| c.is_ascii_digit()).len() == 1
            && stem.starts_with(char::is_uppercase)
        {
            stem + "_"
        } else {
            stem
        };
        let numbered = (self.taken.len() + 1..).map(|number| format!("{stem}{number}"));
        let is_free = |name: &String| {
            let is_built_in = BUILT_IN_TYPES.contains(&name.as_str()) || OTHER_WORDS.contains(&name.as_str());
            is_readable(name, notation) && !is_built_in && !self.taken.contains(name)
        };
        let name = [own.clone()].into_iter().chain(numbered).find(is_free).expect("the numbers never end");
        self.taken.insert(name.clone());
        self.names.insert(datatype, name);
    }

    pub fn print(&self, printed: &Type, notation: Notation) -> String {
        let mut writer = Writer { names: self, notation, text: String::new() };
        writer.write(printed, Tightness::Arrow);
        writer.text
    }

    /// An infix type as the field of a constructor, where it may need brackets.
    pub fn print_field(&self, printed: &Type) -> String {
        let mut writer = Writer { names: self, notation: Notation::Infix, text: String::new() };
        writer.write(printed, Tightness::Atom);
        writer.text
    }
}

struct Writer<'a> {
    names: &'a TypeNames,
    notation: Notation,
    text: String,
}

impl Writer<'_> {
    fn write(&mut self, printed: &Type, needed: Tightness) {
        let (names, curly) = (self.names, self.notation == Notation::Curly);
        let (own, name) = match printed {
            Type::Num => return self.text.push_str(if curly { "number" } else { "num" }),
            Type::Str => return self.text.push_str(if curly { "string" } else { "str" }),
            Type::Bool => return self.text.push_str(if curly { "boolean" } else { "bool" }),
            Type::Hole => return self.text.push('?'),
            Type::Variable(number) => return self.text.push_str(&variable("'", *number)),
            Type::Comparable(number) => return self.text.push_str(&variable("''", *number)),
            Type::Arrow(..) => (Tightness::Arrow, "arr"),
            Type::Data(Datatype::Pair, _) => (Tightness::Product, "prod"),
            Type::Data(Datatype::List, _) if curly => (Tightness::Application, "listof"),
            Type::Data(datatype, fields) if datatype.row().kind == DataKind::Record && !fields.is_empty() => {
                let labels = &datatype.row().constructors[0].labels;
                return self.labelled(["{", "}"], "record", labels, fields);
            }
            Type::Data(datatype, fields) if datatype.row().kind == DataKind::Variant => {
                let labels = Vec::from_iter(datatype.constructors().map(|one| one.row().labels[0].clone()));
                // After a name, a `<` would be a comparison.
                let brackets = if needed == Tightness::Atom { ["(<", ">)"] } else { ["<", ">"] };
                return self.labelled(brackets, "variant", &labels, fields);
            }
            Type::Data(datatype, arguments) => {
                let name = names.names.get(datatype).unwrap_or(&datatype.row().name);
                if arguments.is_empty() {
                    return self.text.push_str(name);
                }
                (Tightness::Application, name.as_str())
            }
        };
        // How tight the first part must be, and the others. `->` and `*` group to the right.
        let (first, others) = match own {
            Tightness::Arrow => (Tightness::Product, Tightness::Arrow),
            Tightness::Product => (Tightness::Application, Tightness::Product),
            Tightness::Application | Tightness::Atom => (Tightness::Atom, Tightness::Atom),
        };
        let (before, between, after) = match (self.notation, own) {
            (Notation::Abstract, _) => (format!("{name}("), "; ", ")"),
            (_, Tightness::Arrow) => (String::new(), " -> ", ""),
            (_, Tightness::Product) => (String::new(), " * ", ""),
            _ => (format!("{name} "), " ", ""),
        };
        let bracketed = curly || (self.notation == Notation::Infix && own < needed);
        let [open, close] = if bracketed { ["(", ")"] } else { ["", ""] };
        self.text.push_str(open);
        for (index, part) in printed.parts().into_iter().enumerate() {
            self.text.push_str(if index == 0 { &before } else { between });
            self.write(part, if index == 0 { first } else { others });
        }
        self.text.push_str(after);
        self.text.push_str(close);
    }

    /// A record type or a variant type. The infix notation has brackets for it, and the others a word.
    fn labelled(&mut self, [open, close]: [&str; 2], word: &str, labels: &[Label], fields: &[Type]) {
        let [open, between, close] = match self.notation {
            Notation::Infix => [open, ", ", close],
            Notation::Abstract => [&format!("{word}("), "; ", ")"],
            Notation::Curly => [&format!("({word} "), " ", ")"],
        };
        for (index, (label, field)) in labels.iter().zip(fields).enumerate() {
            let name = print_label(label, self.notation);
            let (before, after) = match self.notation {
                Notation::Curly => (format!("({name} : "), ")"),
                _ if word == "record" && label.is_implied_at(index) => (String::new(), ""),
                Notation::Infix => (format!("{name} : "), ""),
                Notation::Abstract => (format!("field[{name}]("), ")"),
            };
            self.text.extend([if index == 0 { open } else { between }, &before]);
            self.write(field, Tightness::Arrow);
            self.text.push_str(after);
        }
        self.text.push_str(close);
    }
}

/// A label that the notation cannot read is given a spelling that it can.
pub fn print_label(label: &Label, notation: Notation) -> String {
    match label {
        Label::Name(name) if !is_readable(name, notation) => {
            let respelled = |letter: char| match letter {
                '-' => "_".to_owned(),
                _ if letter.is_ascii_alphanumeric() => letter.to_string(),
                _ => format!("_{}_", u32::from(letter)),
            };
            format!("_{}", String::from_iter(name.chars().map(respelled)))
        }
        _ => label.to_string(),
    }
}

/// `'a` to `'z`, then `'a1` and so on.
fn variable(quotes: &str, number: u32) -> String {
    let letter = char::from(b'a' + (number % 26) as u8);
    if number < 26 { format!("{quotes}{letter}") } else { format!("{quotes}{letter}{}", number / 26) }
}
