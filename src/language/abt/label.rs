//! The labels of a record's fields.

use std::fmt;
use std::sync::Arc;

/// Labels are ordered as a record prints: positions first, then names by their code points.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Label {
    /// Positions count from 1.
    Position(usize),
    Name(Arc<str>),
}

impl Label {
    /// Whether a field that is written at this index, from 0, has this label without saying so.
    pub fn is_implied_at(&self, index: usize) -> bool {
        *self == Label::Position(index + 1)
    }
}

impl fmt::Display for Label {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Label::Position(position) => write!(formatter, "{position}"),
            Label::Name(name) => formatter.write_str(name),
        }
    }
}
