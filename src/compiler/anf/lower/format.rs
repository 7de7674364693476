//! A type goes in, and the format by which the runtime prints its values comes out. `runtime/print.rs` reads it.

use rustc_hash::FxHashMap;

use crate::language::abt::{Constructor, Datatype, Type};

pub fn format(of: &Type) -> String {
    let (applications, datatypes, unwritten) = Default::default();
    let mut table = Table { lines: vec![String::new()], applications, datatypes, unwritten };
    // Outside a declaration, a variable is a type without values, so any letter will do.
    table.lines[0] = table.style(of, |_| "f".into());
    while let Some((datatype, line)) = table.unwritten.pop() {
        table.lines[line] = table.templates(datatype);
    }
    table.lines.join("\n")
}

struct Table {
    lines: Vec<String>,
    /// The number of each line that applies a datatype, by its text.
    applications: FxHashMap<String, usize>,
    datatypes: FxHashMap<Datatype, usize>,
    /// The datatypes whose lines are still empty.
    unwritten: Vec<(Datatype, usize)>,
}

impl Table {
    fn style(&mut self, of: &Type, variable: fn(u32) -> String) -> String {
        match of {
            Type::Num => "n".into(),
            Type::Str => "s".into(),
            Type::Bool => "b".into(),
            Type::Arrow(..) | Type::Hole => "f".into(),
            Type::Variable(index) | Type::Comparable(index) => variable(*index),
            Type::Data(datatype, arguments) => {
                let mut words = vec![self.line_of(*datatype).to_string()];
                words.extend(arguments.iter().map(|argument| self.style(argument, variable)));
                let application = words.join(" ");
                let line = self
                    .applications
                    .get(&application)
                    .copied()
                    .unwrap_or_else(|| self.add(application.clone()));
                self.applications.insert(application, line);
                line.to_string()
            }
        }
    }

    fn line_of(&mut self, datatype: Datatype) -> usize {
        if let Some(line) = self.datatypes.get(&datatype) {
            return *line;
        }
        let line = self.add(String::new());
        self.datatypes.insert(datatype, line);
        self.unwritten.push((datatype, line));
        line
    }

    fn add(&mut self, line: String) -> usize {
        self.lines.push(line);
        self.lines.len() - 1
    }

    fn templates(&mut self, datatype: Datatype) -> String {
        if datatype != Datatype::List {
            return Vec::from_iter(datatype.constructors().map(|one| self.template(one))).join(";");
        }
        // A list is written `[a, b]`, so what follows an element is printed as if it were of another datatype.
        let (sequel, applied) = (self.lines.len(), self.lines.len() + 1);
        self.lines.extend([format!("];, `$0``{applied}`"), format!("{sequel} $0")]);
        format!("[];[`$0``{applied}`")
    }

    fn template(&mut self, constructor: Constructor) -> String {
        let texts = &constructor.row().texts;
        let mut template = String::from(if constructor.is_applied() { "\"" } else { "" });
        for (before, field) in texts.iter().zip(constructor.fields()) {
            template +=
                &format!("{before}`{}`", self.style(field.declared_type(), |index| format!("${index}")));
        }
        template + &texts[texts.len() - 1]
    }
}
