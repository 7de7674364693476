//! A type goes in, and the format by which the runtime prints its values comes out. `runtime/print.rs` reads it.
//!
//! The table is finite because each datatype is regular: in its own fields, it is applied to its own parameters.

use rustc_hash::FxHashMap;

use crate::language::abt::{Constructor, Datatype, Type};

pub fn format(of: &Type) -> String {
    let mut table = Table { lines: vec![String::new()], numbers: FxHashMap::default() };
    table.lines[0] = table.style(of, &[]);
    table.lines.join("\n")
}

struct Table {
    lines: Vec<String>,
    /// The line for each datatype, by the styles for its arguments. A recursive type finds its own line here.
    numbers: FxHashMap<(Datatype, Vec<String>), usize>,
}

impl Table {
    /// How to print a type. In the type of a field, the variables stand for the datatype's `arguments`.
    fn style(&mut self, of: &Type, arguments: &[String]) -> String {
        match of {
            Type::Num => "n".into(),
            Type::Str => "s".into(),
            Type::Bool => "b".into(),
            Type::Data(datatype, parts) => {
                let parts = parts.iter().map(|part| self.style(part, arguments)).collect();
                self.line(*datatype, parts).to_string()
            }
            Type::Variable(index) if let Some(argument) = arguments.get(*index as usize) => argument.clone(),
            // Any other variable has no values, so any letter will do.
            Type::Arrow(..) | Type::Variable(_) | Type::Hole => "f".into(),
        }
    }

    fn line(&mut self, datatype: Datatype, arguments: Vec<String>) -> usize {
        if let Some(number) = self.numbers.get(&(datatype, arguments.clone())) {
            return *number;
        }
        let number = self.lines.len();
        self.numbers.insert((datatype, arguments.clone()), number);
        if datatype == Datatype::List {
            // A list is written `[a, b]`, and not as its constructors.
            let cell = format!("`{}``{}`", arguments[0], number + 1);
            self.lines.extend([format!("[];[{cell}"), format!("];, {cell}")]);
        } else {
            self.lines.push(String::new());
            let templates = datatype.constructors().map(|constructor| self.template(constructor, &arguments));
            self.lines[number] = templates.collect::<Vec<_>>().join(";");
        }
        number
    }

    fn template(&mut self, constructor: Constructor, arguments: &[String]) -> String {
        let styles =
            constructor.fields().map(|field| format!("`{}`", self.style(field.declared_type(), arguments)));
        let [open, close] = constructor.row().brackets;
        format!("{open}{}{close}", styles.collect::<Vec<_>>().join(", "))
    }
}
