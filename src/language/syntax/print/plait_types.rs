//! A type goes in, and comes out as a file of plait or plai-typed would write it: `(Symbol (Listof Number) -> Boolean)`.

use super::types::print_type;
use crate::language::abt::{DataKind, Datatype, Dialect, Label, Type};
use crate::language::syntax::notation::Notation;
use crate::language::syntax::resolve::library::NO_ARGUMENT;

pub fn print_plait_type(printed: &Type, dialect: Dialect) -> String {
    let all = |parts: &[Type], between: &str| {
        Vec::from_iter(parts.iter().map(|part| print_plait_type(part, dialect))).join(between)
    };
    let name = |name: &str| match (dialect, name) {
        (Dialect::PlaiTyped, "S-Exp") => "s-expression".to_owned(),
        (
            Dialect::PlaiTyped,
            "Number" | "String" | "Boolean" | "Symbol" | "Char" | "Void" | "Listof" | "Optionof" | "Hashof",
        ) => name.to_lowercase(),
        _ => name.to_owned(),
    };
    match printed {
        Type::Num => name("Number"),
        Type::Str => name("String"),
        Type::Bool => name("Boolean"),
        Type::Variable(number) | Type::Comparable(number) => {
            print_type(&Type::Variable(*number), Notation::Curly)
        }
        Type::Arrow(..) => {
            let (mut parameters, mut result) = (Vec::new(), printed);
            while let Type::Arrow(from, to) = result {
                if is_no_argument(from) {
                    if parameters.is_empty() {
                        return format!("(-> {})", print_plait_type(to, dialect));
                    }
                    break;
                }
                parameters.push((**from).clone());
                result = to;
            }
            format!("({} -> {})", all(&parameters, " "), print_plait_type(result, dialect))
        }
        Type::Data(Datatype::Pair, parts) => format!("({})", all(parts, " * ")),
        Type::Data(Datatype::List, item) => format!("({} {})", name("Listof"), all(item, " ")),
        Type::Data(datatype, parts) if is_tuple(*datatype) => match parts.len() {
            0 => name("Void"),
            _ => format!("({})", all(parts, " * ")),
        },
        Type::Data(datatype, parts) if datatype.row().kind == DataKind::Declared => match parts.len() {
            0 => name(&datatype.row().name),
            _ => format!("({} {})", name(&datatype.row().name), all(parts, " ")),
        },
        Type::Data(..) | Type::Hole => print_type(printed, Notation::Curly),
    }
}

fn is_tuple(datatype: Datatype) -> bool {
    let row = datatype.row();
    row.kind == DataKind::Record
        && row.constructors[0].labels.iter().all(|label| matches!(label, Label::Position(_)))
}

fn is_no_argument(parameter: &Type) -> bool {
    matches!(parameter, Type::Data(datatype, _) if datatype.row().name == NO_ARGUMENT)
}
