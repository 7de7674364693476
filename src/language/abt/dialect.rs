//! The two languages of PLAI's courses.

/// What the `#lang` line of a file names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Plait,
    PlaiTyped,
}

impl Dialect {
    pub fn named(name: &str) -> Option<Dialect> {
        match name {
            "plait" => Some(Dialect::Plait),
            "plai-typed" => Some(Dialect::PlaiTyped),
            _ => None,
        }
    }
}
