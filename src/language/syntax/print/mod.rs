//! The printers: a term, a program or a type goes in, and text that reads back as the same comes out.
//!
//! Each notation says what to write. The `writer` decides on names and line breaks for all of them.

mod abstracted;
mod curly;
mod infix;
mod names;
mod types;
mod writer;

use std::ops::Range;

pub use types::print_type;
use writer::{Sugar, Writer};

use super::Notation;
use crate::language::abt::{Form, Item, Program, Term};

/// The term on one line.
pub fn print_term(term: &Term, notation: Notation) -> String {
    write(Writer::new(notation, Sugar::Used, None), term).0
}

/// The term on one line, and the bytes of the subterm that the argument indices in `path` lead to.
pub fn print_marked(term: &Term, notation: Notation, path: &[usize]) -> (String, Range<usize>) {
    let (term, marked) = isolate(term, path);
    let attempt = |sugar| write(Writer::new(notation, sugar, Some(&marked)), &term);
    // Sugar can leave a subterm without text of its own, as the tail of `[1, 2]` is.
    let (text, range) = Some(attempt(Sugar::Used))
        .filter(|found| found.1.is_some())
        .unwrap_or_else(|| attempt(Sugar::Avoided));
    (text, range.unwrap_or_default())
}

/// The program, each item on lines of its own that fit `width` where they can.
pub fn print_program(program: &Program, notation: Notation, width: usize) -> String {
    let mut writer = Writer::new(notation, Sugar::Used, None);
    for (index, item) in program.items.iter().enumerate() {
        writer.group(|writer| match notation {
            Notation::Infix => infix::item(writer, item),
            Notation::Abstract => abstracted::item(writer, item),
            Notation::Curly => curly::item(writer, item),
        });
        let last_expression = index + 1 == program.items.len() && matches!(item, Item::Expression(_));
        if notation != Notation::Curly && !last_expression {
            writer.text(";");
        }
        writer.end_line();
    }
    writer.lines(width)
}

fn write<'a>(mut writer: Writer<'a>, term: &'a Term) -> (String, Option<Range<usize>>) {
    match writer.notation {
        Notation::Infix => infix::term(&mut writer, term),
        Notation::Abstract => abstracted::term(&mut writer, term),
        Notation::Curly => curly::term(&mut writer, term),
    }
    writer.one_line()
}

/// A copy of the term, and its subterm at `path`, which is shared with no other place in the copy.
fn isolate(term: &Term, path: &[usize]) -> (Term, Term) {
    let (operator, mut arguments) = match term.form() {
        Form::Operation(operator, arguments) => (operator, arguments.clone()),
        Form::Variable(variable) => {
            let copy = Term::variable(variable.clone(), term.span());
            return (copy.clone(), copy);
        }
    };
    let marked = path.split_first().map(|(&index, rest)| {
        let (body, marked) = isolate(&arguments[index].body, rest);
        arguments[index].body = body;
        marked
    });
    let copy = Term::new(operator.clone(), arguments, term.span());
    (copy.clone(), marked.unwrap_or(copy))
}
