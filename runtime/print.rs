//! Printing a value.
//!
//! `0`, `false` and `[]` are the same word, so the compiler also passes a *format*, which it made from the value's
//! type. A format is a table, and its first line says how to print the whole value. That is a letter for a
//! number, a string, a boolean, a function, or text to print as it is (`n`, `s`, `b`, `f`, `t`). Or it is the number of
//! a line, which has a template for each constructor of a datatype. In a template, each field has a hole that
//! says how to print it. Here is `list bool`, whose second line serves for what follows an element:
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

/// What is left to print.
enum Task<'a> {
    /// A value, and the letter or the number that says how.
    Value(Value, &'a str),
    /// The rest of a template. Its next hole is for this field of the value.
    Template(&'a str, Value, usize),
}

/// Prints a line. Every thunk in the value has been forced.
pub unsafe fn print(value: Value, format: &str, output: &mut dyn Output) -> Option<()> {
    let table: Vec<Vec<&str>> = format.lines().map(|line| line.split(';').collect()).collect();
    let mut line = String::new();
    let mut tasks = vec![Task::Template("\n", value, 0), Task::Value(value, table[0][0])];
    while let Some(task) = tasks.pop() {
        match task {
            Task::Value(number, "n") => line.push_str(&number::read(number).to_string()),
            Task::Value(truth, "b") => {
                line.push_str(if truth == Value::from(true) { "true" } else { "false" })
            }
            Task::Value(string, "s") => quote(text::read(string), &mut line),
            Task::Value(string, "t") => output.write(text::read(string).as_bytes())?,
            Task::Value(_, "f") => line.push_str("<fun>"),
            Task::Value(data, number) => {
                let tag = data.as_small().map_or_else(|| data.object().tag(), |tag| tag as usize);
                tasks.push(Task::Template(table[number.parse::<usize>().ok()?][tag], data, 0));
            }
            Task::Template(template, data, index) => {
                let mut parts = template.splitn(3, '`');
                line.push_str(parts.next()?);
                if let (Some(hole), Some(rest)) = (parts.next(), parts.next()) {
                    // A list's template ends with its tail, so a long list leaves no tasks behind.
                    if !rest.is_empty() {
                        tasks.push(Task::Template(rest, data, index + 1));
                    }
                    tasks.push(Task::Value(field(data, index), hole));
                }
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
