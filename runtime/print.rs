//! Printing a value.
//!
//! `0`, `false` and `[]` are the same word, so the compiler passes the value's type, as a string in prefix
//! form: `n`, `s`, `b` and `f` for a number, string, boolean and function, `l` and a type for a list, `p`
//! and two types for a pair. `list (num * str)` is `lpns`. The type `t` is a string to print as it is.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use super::layout::{Kind, Value};
use super::{number, text};

/// Where a program's lines go.
pub trait Output {
    /// Writes all the bytes; `None` if it could not.
    fn write(&mut self, bytes: &[u8]) -> Option<()>;
}

/// What is left to print. Types are given by their place in the type's string.
enum Task {
    Value(Value, usize),
    /// The elements of a list after its first.
    Rest(Value, usize),
    Text(&'static str),
}

/// Prints a line. Every thunk in the value has been forced.
pub fn print(value: Value, types: &[u8], output: &mut dyn Output) -> Option<()> {
    let ends = ends_of(types);
    let mut line = String::new();
    let mut tasks = vec![Task::Text("\n"), Task::Value(value, 0)];
    while let Some(task) = tasks.pop() {
        match task {
            Task::Text(text) => line.push_str(text),
            Task::Rest(Value(0), _) => line.push(']'),
            Task::Rest(list, element) => {
                tasks.extend([Task::Rest(part(list, 2), element), Task::Value(part(list, 1), element)]);
                line.push_str(", ");
            }
            Task::Value(value, at) => match types[at] {
                b'n' => line.push_str(&number::read(value).to_string()),
                b'b' => line.push_str(if value == Value::from(true) { "true" } else { "false" }),
                b's' => quote(&String::from_utf8_lossy(text::read(value)), &mut line),
                b't' => output.write(text::read(value))?,
                b'l' if value == Value(0) => line.push_str("[]"),
                b'l' => {
                    tasks.extend([Task::Rest(part(value, 2), at + 1), Task::Value(part(value, 1), at + 1)]);
                    line.push('[');
                }
                b'p' => {
                    let (first, second) =
                        (Task::Value(part(value, 1), at + 1), Task::Value(part(value, 2), ends[at + 1]));
                    tasks.extend([Task::Text(")"), second, Task::Text(", "), first]);
                    line.push('(');
                }
                _ => line.push_str("<fun>"),
            },
        }
        if line.len() >= 1 << 16 || tasks.is_empty() {
            output.write(line.as_bytes())?;
            line.clear();
        }
    }
    Some(())
}

/// For each type in the string, where the next begins.
fn ends_of(types: &[u8]) -> Vec<usize> {
    let mut ends = vec![0; types.len()];
    for (at, letter) in types.iter().enumerate().rev() {
        ends[at] = match letter {
            b'l' => ends[at + 1],
            b'p' => ends[ends[at + 1]],
            _ => at + 1,
        };
    }
    ends
}

fn part(cell: Value, word: usize) -> Value {
    let part = cell.object().value(word);
    part.as_object().filter(|object| object.is(Kind::Forced)).map_or(part, |thunk| thunk.value(1))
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

/// The text of a message, with nothing in it that a terminal would obey. A message may quote an argument or a
/// file's name, and those can hold anything.
pub fn visible(text: &str) -> String {
    /// Unicode has a picture of each control character below the space, in order from this one.
    const FIRST_PICTURE: u32 = '␀' as u32;
    let shown = |character: char| match character {
        '\n' | '\t' => Some(character),
        ..' ' => char::from_u32(FIRST_PICTURE + u32::from(character)),
        _ if character.is_control() => None,
        _ => Some(character),
    };
    text.chars().map(|character| shown(character).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}
