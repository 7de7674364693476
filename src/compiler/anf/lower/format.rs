//! The types of a program's results go in, and the formats by which the runtime prints them come out: a style for each
//! type, and one table for them all. `runtime/print.rs` reads these.

use rustc_hash::FxHashMap;

use crate::language::abt::{Constructor, Datatype, Type};

#[derive(Default)]
pub struct Formats {
    lines: Vec<String>,
    /// The number of each line that applies a datatype, by its text.
    applications: FxHashMap<String, usize>,
    datatypes: FxHashMap<Datatype, usize>,
    /// The datatypes whose lines are still empty.
    unwritten: Vec<(Datatype, usize)>,
}

impl Formats {
    pub fn style_of(&mut self, of: &Type) -> String {
        // Outside a declaration, a variable is a type without values, so any letter will do.
        self.style(of, |_| "f".into())
    }

    /// The lines that the styles refer to, if they refer to any.
    pub fn table(mut self) -> Option<String> {
        while let Some((datatype, line)) = self.unwritten.pop() {
            self.lines[line] = self.templates(datatype);
        }
        (!self.lines.is_empty()).then(|| self.lines.join("\n"))
    }

    fn style(&mut self, of: &Type, variable: fn(u32) -> String) -> String {
        match of {
            Type::Num => "n".into(),
            Type::Str => "s".into(),
            Type::Bool => "b".into(),
            Type::Arrow(..) | Type::Hole => "f".into(),
            Type::Data(Datatype::Ref, _) => "r".into(),
            Type::Data(Datatype::Array, _) => "a".into(),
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
