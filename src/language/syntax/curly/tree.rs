//! The syntax tree of the curly notation: an s-expression.

use crate::language::source::{Diagnostic, Span};
use crate::language::syntax::nesting::check_depth;

pub struct Tree {
    pub datum: Datum,
    pub span: Span,
    depth: usize,
}

pub enum Datum {
    Name,
    Number,
    String,
    List(Vec<Tree>),
    Quoted(Quote, Box<Tree>),
}

/// `'d` and `` `d ``
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quote {
    Plain,
    Quasi,
}

impl Quote {
    /// `'d` is short for `(quote d)`.
    pub fn word(self) -> &'static str {
        match self {
            Quote::Plain => "quote",
            Quote::Quasi => "quasiquote",
        }
    }
}

impl Tree {
    pub fn new(datum: Datum, span: Span) -> Result<Tree, Diagnostic> {
        let depth = 1 + match &datum {
            Datum::List(parts) => parts.iter().map(|part| part.depth).max().unwrap_or(0),
            // As many levels as the list that it is short for.
            Datum::Quoted(_, inner) => inner.depth + 1,
            Datum::Name | Datum::Number | Datum::String => 0,
        };
        check_depth(depth, span).map(|()| Tree { datum, span, depth })
    }

    pub fn is_label(&self) -> bool {
        matches!(self.datum, Datum::Name | Datum::Number)
    }

    pub fn list(&self) -> Option<&[Tree]> {
        if let Datum::List(parts) = &self.datum { Some(parts) } else { None }
    }

    /// PLAI quotes its programs, so a quote before a whole item or a side of a test is skipped.
    pub fn unquoted(&self) -> &Tree {
        if let Datum::Quoted(_, inner) = &self.datum { inner.unquoted() } else { self }
    }
}
