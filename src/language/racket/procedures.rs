//! The names of Racket: those that we have, with their definitions in the library, and those that we only know of.

use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;

use super::library::LIBRARY;
use super::reader::Reader;
use super::syntax::{Fallible, Syntax};
use super::tree::{Builtin, Expression, Kind, Typing};
use crate::language::source::Span;

pub static PROCEDURES: LazyLock<FxHashMap<Arc<str>, Arc<Builtin>>> = LazyLock::new(|| {
    let rows =
        Reader::built_in(include_str!("languages/procedures.rkt")).all().expect("the tests read the table");
    let mut procedures = FxHashMap::default();
    for row in &rows {
        let sign = row.parts().iter().rposition(|part| part.word() == "=").expect("each row has one");
        for name in &row.parts()[..sign] {
            let builtin = builtin(name.word(), &row.parts()[sign + 1..], Typing::Any);
            procedures.insert(builtin.name.clone(), Arc::new(builtin));
        }
    }
    procedures
});

pub fn builtin(name: &str, definitions: &[Syntax], typing: Typing) -> Builtin {
    let overloads = definitions.iter().map(|definition| LIBRARY.overload(definition.word())).collect();
    Builtin { name: name.into(), overloads, typing }
}

/// One of our own procedures or constants, whatever the program has done with its name.
pub fn procedure(name: &str, span: Span) -> Expression {
    Expression::leaf(Kind::Builtin(PROCEDURES[name].clone()), span)
}

pub fn call(name: &str, arguments: impl Into<Vec<Expression>>, span: Span) -> Fallible<Expression> {
    Expression::new(Kind::Call(procedure(name, span), arguments.into()), span)
}

/// The module that has this name, if `#lang plai` binds it.
pub fn home(name: &str) -> Option<&'static str> {
    static HOMES: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| {
        let sections = include_str!("languages/names.txt")
            .split("\n[")
            .skip(1)
            .filter_map(|section| section.split_once(']'));
        sections
            .flat_map(|(module, names)| names.split_whitespace().map(move |name| (name, module)))
            .collect()
    });
    HOMES.get(name).copied()
}
