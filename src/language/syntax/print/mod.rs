//! The printers: a term, a program or a type goes in, and text that reads back as the same comes out.
//!
//! Each notation says what to write. The `printer` decides on names and line breaks for all of them.

mod abstracted;
mod curly;
mod infix;
mod infix_patterns;
mod names;
mod plait_types;
mod printer;
mod types;

use std::borrow::Cow;
use std::ops::Range;
use std::ptr;

pub use plait_types::print_plait_type;
use printer::{Printer, Sugar};
pub use types::print_type;

use super::Notation;
use super::library::Library;
use crate::language::abt::{Form, Item, Origin, Pattern, Program, Term, with_variant_types};

/// The term on one line.
pub fn print_term(term: &Term, notation: Notation) -> String {
    write(Printer::new(notation, Sugar::Used, None), term).0
}

/// The term on one line, and the bytes of the subterm that the argument indices in `path` lead to.
pub fn print_marked(term: &Term, notation: Notation, path: &[usize]) -> (String, Range<usize>) {
    // The subterm may be shared with other places, so a copy of its root takes its place, and that is marked.
    let marked = unshared(path.iter().fold(term, |term, &index| &term.arguments()[index].body));
    let term = term.with_part(path, marked.clone());
    let attempt = |sugar| write(Printer::new(notation, sugar, Some(&marked)), &term);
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
    let mut printer = Printer::new(notation, Sugar::Used, None);
    let of_library = program.dialect.iter().flat_map(|dialect| &Library::of(*dialect).declarations);
    let is_printed =
        |item: &&Item| item.variables().iter().all(|variable| variable.origin() != Origin::Prelude);
    for item in of_library.chain(&*items).filter(is_printed) {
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
        printer.end_line();
    }
    printer.lines(width)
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
