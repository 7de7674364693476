//! TAPL's store μ (chapter 13), and the changes that a step may make. As in the book, no location is ever freed.

use crate::language::abt::{Location, Term};
use crate::semantics::common::presenter::Presenter;
use crate::semantics::common::store_text::store_text;

/// A longer value is written `…` in the store's text.
const LONGEST_SHOWN: usize = 200;

/// Each location, with its one value, or with the elements of an array.
#[derive(Clone, Debug, Default)]
pub struct Store {
    entries: Vec<(Location, Vec<Term>)>,
    /// How many values they have in all.
    size: usize,
}

/// What a step does besides rewriting the term.
#[derive(Clone, Debug)]
pub enum Change {
    Allocate(Location, Vec<Term>),
    /// The location, the index in it, and the new value.
    Store(Location, usize, Term),
    Write(String),
    WriteError(String),
    /// The next line of the input is used up.
    Read,
}

impl Store {
    pub fn entries(&self) -> &[(Location, Vec<Term>)] {
        &self.entries
    }

    pub fn values(&self) -> impl Iterator<Item = &Term> {
        self.entries.iter().flat_map(|(_, contents)| contents)
    }

    pub fn bytes(&self) -> usize {
        const BYTES_PER_LOCATION: usize = 64;
        self.size * size_of::<Term>() + self.entries.len() * BYTES_PER_LOCATION
    }

    /// ` | μ`, or nothing if it is empty.
    pub fn text(&self, presenter: &Presenter) -> String {
        let entries = self.entries.iter().map(|(location, contents)| (*location, contents));
        store_text(entries, |value| presenter.text_within(value, LONGEST_SHOWN).unwrap_or("…".into()))
    }

    pub fn change(&mut self, change: &Change) {
        match change {
            Change::Allocate(location, contents) => {
                self.entries.push((*location, contents.clone()));
                self.size += contents.len();
            }
            Change::Store(location, index, value) => self.entries[location.number].1[*index] = value.clone(),
            Change::Write(_) | Change::WriteError(_) | Change::Read => {}
        }
    }
}
