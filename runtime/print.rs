//! Printing a value.
//!
//! `0`, `false` and `[]` are the same word, so the compiler also passes a *style*, which it made from the value's type.
//! A style may refer to the program's table of *formats*. It is one of these:
//!
//! - a letter for a number, a string, a boolean, a function, a cell, an array, or text to print as it is: `n`, `s`,
//!   `b`, `f`, `r`, `a`, `t`;
//! - `$0`, for the first argument of the datatype that is being printed;
//! - the number of a line that applies a datatype: it has the number of that datatype's line, and a style for each
//!   of its arguments.
//!
//! The line of a datatype has a *template* for each constructor, with the style of each field between backquotes. One
//! that starts with `"` is an application, which needs brackets inside another. In this table, the style of
//! `option (option num)` is 2:
//!
//! ```text
//! None;"Some `$0`
//! 0 n
//! 0 1
//! ```

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use dashu_int::IBig;

use super::contract::{AS_TEXT, Reason};
use super::layout::{Kind, Value, word};
use super::{number, text};

/// A longer line is written in parts.
const BUFFER_BYTES: usize = 1 << 16;

/// Where a program's lines go.
pub trait Output {
    /// Writes all the bytes; `None` if it could not.
    fn write(&mut self, bytes: &[u8]) -> Option<()>;
}

/// An output that can append a number to a text in decimal. For a big number, that counts against the run's limits.
pub trait Printer: Output {
    unsafe fn write_number(&mut self, number: Value, text: &mut String) -> Result<(), Reason>;
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Style {
    Number,
    Bool,
    Quoted,
    Text,
    /// A value that does not show what it holds, and prints as this.
    Opaque(&'static str),
    Argument(usize),
    /// The application on this line, in which `$0` is an argument of this [`Instance`].
    Applied(usize, usize),
}

/// A datatype with a style for each of its arguments.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Instance {
    line: usize,
    arguments: Vec<Style>,
}

/// The table. Each line is kept as text, for instances of a type, and parsed, for a datatype.
#[derive(Default)]
pub struct Formats {
    lines: Vec<String>,
    templates: Vec<Vec<Template>>,
}

impl Formats {
    pub fn read(table: &str) -> Formats {
        let templates = table.lines().map(|line| line.split(';').map(template).collect());
        Formats { lines: table.lines().map(String::from).collect(), templates: templates.collect() }
    }
}

struct Template {
    is_application: bool,
    parts: Vec<Part>,
}

enum Part {
    Text(String),
    Field(usize, Style),
}

fn style(text: &str) -> Style {
    match text {
        "n" => Style::Number,
        "b" => Style::Bool,
        "s" => Style::Quoted,
        "r" => Style::Opaque("<ref>"),
        "a" => Style::Opaque("<array>"),
        AS_TEXT => Style::Text,
        _ if let Some(Ok(index)) = text.strip_prefix('$').map(str::parse) => Style::Argument(index),
        _ => text.parse().map_or(Style::Opaque("<fun>"), |line| Style::Applied(line, 0)),
    }
}

/// Text and styles take turns.
fn template(text: &str) -> Template {
    let pieces =
        text.strip_prefix('"').unwrap_or(text).split('`').enumerate().filter(|(_, piece)| !piece.is_empty());
    let part = |(at, piece): (usize, &str)| {
        if at % 2 == 0 { Part::Text(piece.into()) } else { Part::Field(at / 2, style(piece)) }
    };
    Template { is_application: text.starts_with('"'), parts: pieces.map(part).collect() }
}

/// The instances that printing has come to. They are made on demand, since a type may have endlessly many.
struct Instances<'a> {
    lines: &'a [String],
    all: Vec<Instance>,
    numbers: BTreeMap<Instance, usize>,
    applied: BTreeMap<(usize, usize), usize>,
}

impl Instances<'_> {
    /// What a style means inside an instance.
    fn within(&self, instance: usize, style: Style) -> Style {
        match style {
            Style::Argument(index) => self.all[instance].arguments[index],
            Style::Applied(line, _) => Style::Applied(line, instance),
            base => base,
        }
    }

    /// The instance that the application on a line makes, inside another.
    fn apply(&mut self, line: usize, outer: usize) -> Option<usize> {
        if let Some(known) = self.applied.get(&(line, outer)) {
            return Some(*known);
        }
        let mut words = self.lines[line].split(' ');
        let datatype = words.next()?.parse().ok()?;
        let instance = Instance {
            line: datatype,
            arguments: words.map(|word| self.within(outer, style(word))).collect(),
        };
        let number = *self.numbers.entry(instance.clone()).or_insert(self.all.len());
        if number == self.all.len() {
            self.all.push(instance);
        }
        self.applied.insert((line, outer), number);
        Some(number)
    }
}

/// What is left to print.
enum Task<'a> {
    Value(Value, Style, Position),
    Text(&'a str),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Alone,
    /// After a constructor, where an application or a negative number needs brackets.
    Argument,
}

/// Prints a line. Every thunk in the value has been forced.
pub unsafe fn print(
    value: Value,
    written: &str,
    formats: &Formats,
    printer: &mut dyn Printer,
) -> Result<(), Reason> {
    let Formats { lines, templates } = formats;
    let mut tasks = vec![Task::Text("\n"), Task::Value(value, style(written), Position::Alone)];
    let mut instances = Instances {
        lines,
        all: vec![Instance::default()],
        numbers: BTreeMap::new(),
        applied: BTreeMap::new(),
    };
    let mut line = String::new();
    while let Some(task) = tasks.pop() {
        match task {
            Task::Text(text) => line.push_str(text),
            Task::Value(number, Style::Number, position) => {
                if position == Position::Argument && *number::read(number) < IBig::ZERO {
                    line.push('(');
                    tasks.push(Task::Text(")"));
                }
                printer.write_number(number, &mut line)?;
            }
            Task::Value(truth, Style::Bool, _) => {
                line.push_str(if truth == true.into() { "true" } else { "false" })
            }
            Task::Value(string, Style::Quoted, _) => quote(&text::read(string), &mut line, printer)?,
            Task::Value(string, Style::Text, _) => {
                printer.write(text::read(string).as_bytes()).ok_or(Reason::Output)?
            }
            Task::Value(_, Style::Opaque(text), _) => line.push_str(text),
            Task::Value(_, Style::Argument(_), _) => unreachable!("`within` has replaced it"),
            Task::Value(data, Style::Applied(application, outer), position) => {
                let instance = instances.apply(application, outer).ok_or(Reason::Output)?;
                let tag = data.as_small().map_or_else(|| data.object().tag(), |tag| tag as usize);
                let Template { is_application, parts } = &templates[instances.all[instance].line][tag];
                if *is_application && position == Position::Argument {
                    line.push('(');
                    tasks.push(Task::Text(")"));
                }
                let inner = if *is_application { Position::Argument } else { Position::Alone };
                tasks.extend(parts.iter().rev().map(|part| match *part {
                    Part::Text(ref text) => Task::Text(text),
                    Part::Field(index, style) => {
                        Task::Value(field(data, index), instances.within(instance, style), inner)
                    }
                }));
            }
        }
        if line.len() >= BUFFER_BYTES || tasks.is_empty() {
            flush(&mut line, printer)?;
        }
    }
    Ok(())
}

fn flush(line: &mut String, output: &mut dyn Output) -> Result<(), Reason> {
    output.write(line.as_bytes()).ok_or(Reason::Output)?;
    line.clear();
    Ok(())
}

unsafe fn field(data: Value, index: usize) -> Value {
    let field = Value(data.object().word(word::FIELDS + index));
    match field.as_object() {
        Some(thunk) if thunk.is(Kind::Forced) => Value(thunk.word(word::VALUE)),
        _ => field,
    }
}

fn quote(text: &str, line: &mut String, output: &mut dyn Output) -> Result<(), Reason> {
    line.push('"');
    for character in text.chars() {
        match character {
            '"' => line.push_str("\\\""),
            '\\' => line.push_str("\\\\"),
            '\n' => line.push_str("\\n"),
            '\t' => line.push_str("\\t"),
            '\r' => line.push_str("\\r"),
            _ if character.is_control() => line.push_str(&format!("\\u{{{:x}}}", u32::from(character))),
            _ => line.push(character),
        }
        if line.len() >= BUFFER_BYTES {
            flush(line, output)?;
        }
    }
    line.push('"');
    Ok(())
}
