//! The printers: a term, a program or a type goes in, and text that reads back as the same comes out.
//!
//! Each notation says what to write. The `printer` decides on names and line breaks for all of them.

mod abstracted;
mod curly;
mod fold;
mod infix;
mod infix_patterns;
mod names;
mod operators;
mod printer;
mod types;

use std::borrow::Cow;
use std::ops::Range;
use std::ptr;

use unicode_width::UnicodeWidthStr;

pub use operators::operator_name;
use printer::{Printer, Sugar};
pub use printer::{location_name, subscript};
pub use types::print_type;

use super::notation::Notation;
use super::sugar;
use crate::language::abt::{Form, Item, Origin, Pattern, Program, Term, View, with_variant_types};

/// The term on one line.
pub fn print_term(term: &Term, notation: Notation) -> String {
    write(Printer::new(notation, Sugar::Used, None), term).0
}

/// The same for a reader who follows its steps: with `and` and `or` where they were written, and with brackets around
/// an `if` in a condition.
pub fn print_as_written(term: &Term, notation: Notation) -> String {
    write(Printer::new(notation, Sugar::Used, None).following_the_text(), term).0
}

/// As [`print_marked`], but if the text is wider than `width`, what is far from the subterm is folded until it fits
/// `goal`, or as nearly as it can.
pub fn print_folded(
    term: &Term,
    notation: Notation,
    path: &[usize],
    width: usize,
    goal: usize,
) -> (String, Range<usize>) {
    // A large term need not be printed to be found too wide. Only a few nodes, such as a list's cells, take no column.
    const NODES_PER_COLUMN: usize = 2;
    if term.size() <= NODES_PER_COLUMN * width
        && let whole = print_marked(term, notation, path)
        && whole.0.width() <= width
    {
        return whole;
    }
    let attempt = |radius| {
        let folded = fold::around(term, path, radius);
        let (text, marked) = print_marked(&folded.term, notation, &folded.path);
        let [open, close] = match notation {
            _ if !folded.is_inner => ["", ""],
            Notation::Infix => ["… (", ") …"],
            Notation::Abstract | Notation::Curly => ["… ", " …"],
        };
        (format!("{open}{text}{close}"), open.len() + marked.start..open.len() + marked.end)
    };
    let fitting = (1..=goal).map(attempt).take_while(|(text, _)| text.width() <= goal);
    fitting.last().unwrap_or_else(|| attempt(1))
}

/// As [`print_as_written`], with the bytes of the subterm that the argument indices in `path` lead to.
pub fn print_marked(term: &Term, notation: Notation, path: &[usize]) -> (String, Range<usize>) {
    // The subterm may be shared with other places, so a copy of its root takes its place, and that is marked.
    let marked = unshared(path.iter().fold(term, |term, &index| &term.arguments()[index].body));
    let term = term.with_part(path, marked.clone());
    let attempt = |sugar| write(Printer::new(notation, sugar, Some(&marked)).following_the_text(), &term);
    if let (text, Some(range)) = attempt(Sugar::Used) {
        return (text, range);
    }
    // Sugar can leave a subterm without text of its own, as the tail of `[1, 2]` is.
    let (text, range) = attempt(Sugar::Avoided);
    (text, range.unwrap_or_default())
}

/// The pattern on one line, with `_` for each of its names.
pub fn print_pattern(pattern: &Pattern, notation: Notation) -> String {
    let (mut printer, names) = (Printer::new(notation, Sugar::Used, None), &mut [].iter());
    match notation {
        Notation::Infix => infix_patterns::pattern(&mut printer, pattern, names),
        Notation::Abstract => abstracted::pattern(&mut printer, pattern, names),
        Notation::Curly => curly::pattern(&mut printer, pattern, names),
    }
    printer.one_line().0
}

/// The program, each item on lines of its own that fit `width` where they can. What it has from the prelude is left
/// out, since reading brings that back.
pub fn print_program(program: &Program, notation: Notation, width: usize) -> String {
    let mut items = Cow::Borrowed(&program.items[..]);
    if !program.variants().is_empty() {
        items = items.iter().map(|item| item.with_term(with_variant_types)).collect();
    }
    if program.has_handlers() && notation != Notation::Curly {
        items = items.iter().map(|item| item.with_term(with_error_texts)).collect();
    }
    let mut printer = Printer::new(notation, Sugar::Used, None);
    let is_printed =
        |item: &&Item| item.variables().iter().all(|variable| variable.origin() != Origin::Prelude);
    for item in items.iter().filter(is_printed) {
        if let Item::Data(datatypes, _) = item {
            datatypes.iter().for_each(|datatype| printer.type_names.declare(*datatype, notation));
        }
        printer.group(|printer| match notation {
            Notation::Infix => infix::item(printer, item),
            Notation::Abstract => abstracted::item(printer, item),
            Notation::Curly => curly::item(printer, item),
        });
        let last_expression =
            items.last().is_some_and(|last| ptr::eq(last, item)) && matches!(item, Item::Expression(_));
        if notation != Notation::Curly && !last_expression {
            printer.text(";");
        }
        printer.end_item();
    }
    printer.lines(width)
}

/// Spells out the text of each `error` that has one unwritten, as in the curly `{first e}`. A handler can read it.
fn with_error_texts(term: &Term) -> Term {
    match term.view() {
        View::Error(Some(text)) => sugar::error(text, term.span()),
        View::Ap(function, _) if let View::Error(_) = function.view() => term.clone(),
        _ => term.map_arguments(with_error_texts),
    }
}

fn write<'a>(mut printer: Printer<'a>, term: &'a Term) -> (String, Option<Range<usize>>) {
    match printer.notation {
        Notation::Infix => infix::term(&mut printer, term),
        Notation::Abstract => abstracted::term(&mut printer, term),
        Notation::Curly => curly::term(&mut printer, term),
    }
    printer.one_line()
}

fn unshared(term: &Term) -> Term {
    match term.form() {
        Form::Variable(variable) => Term::variable(variable.clone(), term.span()),
        Form::Operation(..) => term.map_arguments(Term::clone),
    }
}
