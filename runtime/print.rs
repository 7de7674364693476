//! Printing a value.
//!
//! `0`, `false` and `[]` are the same word, so the compiler also passes a *format*, which it made from the value's
//! type. Line 0 of a format is the *style* of the whole value. A style is a letter for a number, a string, a boolean,
//! a function, or text to print as it is (`n`, `s`, `b`, `f`, `t`). Or it is the number of a line, which has a template
//! for each constructor of a datatype. A template has the style of each field between backquotes. Here is `list bool`,
//! where line 2 serves for what follows an element:
//!
//! ```text
//! 1
//! [];[`b``2`
//! ];, `b``2`
//! ```

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use super::layout::{Kind, Value, word};
use super::{number, text};

/// A longer line is written in parts.
const BUFFER_BYTES: usize = 1 << 16;

/// Where a program's lines go.
pub trait Output {
    /// Writes all the bytes; `None` if it could not.
    fn write(&mut self, bytes: &[u8]) -> Option<()>;
}

/// The format of a string that is printed as it is.
pub const AS_TEXT: &str = "t";

#[derive(Clone, Copy)]
enum Style {
    Number,
    Bool,
    Quoted,
    Text,
    Function,
    /// By this line of the format.
    Data(usize),
}

/// A part of a template.
enum Part<'a> {
    Text(&'a str),
    Field(usize, Style),
}

fn style(text: &str) -> Style {
    match text {
        "n" => Style::Number,
        "b" => Style::Bool,
        "s" => Style::Quoted,
        AS_TEXT => Style::Text,
        _ => text.parse().map_or(Style::Function, Style::Data),
    }
}

/// Text and styles take turns.
fn template(text: &str) -> Vec<Part<'_>> {
    let pieces = text.split('`').enumerate().filter(|(_, piece)| !piece.is_empty());
    pieces
        .map(|(at, piece)| if at % 2 == 0 { Part::Text(piece) } else { Part::Field(at / 2, style(piece)) })
        .collect()
}

/// What is left to print.
enum Task<'a> {
    Value(Value, Style),
    Text(&'a str),
}

/// Prints a line. Every thunk in the value has been forced.
pub unsafe fn print(value: Value, format: &str, output: &mut dyn Output) -> Option<()> {
    let templates: Vec<Vec<Vec<Part>>> =
        format.lines().map(|line| line.split(';').map(template).collect()).collect();
    let mut line = String::new();
    let mut tasks = vec![Task::Text("\n"), Task::Value(value, style(format.lines().next()?))];
    while let Some(task) = tasks.pop() {
        match task {
            Task::Text(text) => line.push_str(text),
            Task::Value(number, Style::Number) => line.push_str(&number::read(number).to_string()),
            Task::Value(truth, Style::Bool) => {
                line.push_str(if truth == true.into() { "true" } else { "false" })
            }
            Task::Value(string, Style::Quoted) => quote(text::read(string), &mut line),
            Task::Value(string, Style::Text) => output.write(text::read(string).as_bytes())?,
            Task::Value(_, Style::Function) => line.push_str("<fun>"),
            Task::Value(data, Style::Data(number)) => {
                let tag = data.as_small().map_or_else(|| data.object().tag(), |tag| tag as usize);
                tasks.extend(templates[number][tag].iter().rev().map(|part| match *part {
                    Part::Text(text) => Task::Text(text),
                    Part::Field(index, style) => Task::Value(field(data, index), style),
                }));
            }
        }
        if line.len() >= BUFFER_BYTES || tasks.is_empty() {
            output.write(line.as_bytes())?;
            line.clear();
        }
    }
    Some(())
}

unsafe fn field(data: Value, index: usize) -> Value {
    let field = Value(data.object().word(word::FIELDS + index));
    match field.as_object() {
        Some(thunk) if thunk.is(Kind::Forced) => Value(thunk.word(word::VALUE)),
        _ => field,
    }
}

fn quote(text: &str, line: &mut String) {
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
    }
    line.push('"');
}
