//! S-expressions: what the reader makes of a text, and what macros rewrite.

use std::fmt;
use std::sync::Arc;

use num_bigint::BigInt;

use crate::language::source::{Diagnostic, Span};
use crate::language::syntax::{check_depth, quote};

pub type Fallible<T> = Result<T, Diagnostic>;

/// One level of a form may become this many levels of a core term.
pub const CORE_LEVELS: usize = 4;

/// Refuses forms that lie `depth` deep, if their translation might pass the core's limit.
pub fn check_nesting(depth: usize, span: Span) -> Fallible<()> {
    let note = || format!("in Racket's languages each level counts as {CORE_LEVELS}");
    check_depth(CORE_LEVELS * depth, span).map_err(|error| Diagnostic { help: vec![note()], ..error })
}

#[derive(Clone, Debug)]
pub struct Syntax {
    pub datum: Datum,
    pub span: Span,
    depth: usize,
    /// The number of nodes, counting a shared part at each of its places.
    pub size: usize,
}

#[derive(Clone, Debug)]
pub enum Datum {
    Symbol(Name),
    Number(Number),
    String(Arc<str>),
    Character(char),
    Boolean(bool),
    /// `#:when`, with its `#:`.
    Keyword(Arc<str>),
    List(Arc<[Syntax]>),
    /// `(a b . c)`. The last part is the tail, and is no list.
    Dotted(Arc<[Syntax]>),
    Vector(Arc<[Syntax]>),
    Box(Arc<Syntax>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Integer(BigInt),
    /// As it was written, so perhaps not in lowest terms.
    Fraction(BigInt, BigInt),
    Float(f64),
}

/// Two names with the same text are different if different uses of macros have introduced them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Name {
    pub text: Arc<str>,
    pub mark: Option<Mark>,
}

/// See `expand/scopes.rs`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mark(pub usize);

impl Name {
    pub fn plain(text: &str) -> Name {
        Name { text: text.into(), mark: None }
    }

    /// A name such as `shape-area`, which is visible wherever this one is.
    pub fn with_text(&self, text: &str) -> Name {
        Name { text: text.into(), mark: self.mark }
    }
}

impl Syntax {
    pub fn atom(datum: Datum, span: Span) -> Syntax {
        Syntax { datum, span, depth: 1, size: 1 }
    }

    pub fn new(datum: Datum, span: Span) -> Fallible<Syntax> {
        let mut syntax = Syntax::atom(datum, span);
        syntax.depth += syntax.parts().iter().map(|part| part.depth).max().unwrap_or(0);
        syntax.size = syntax.parts().iter().fold(1, |size, part| part.size.saturating_add(size));
        check_nesting(syntax.depth, span).map(|()| syntax)
    }

    /// `(a b . tail)`. A tail that is a list is joined to the elements.
    pub fn chain(mut elements: Vec<Syntax>, tail: Option<Syntax>, span: Span) -> Fallible<Syntax> {
        let datum = match tail {
            None => Datum::List(elements.into()),
            Some(tail) if elements.is_empty() => return Ok(tail),
            Some(Syntax { datum: Datum::List(more), .. }) => {
                Datum::List([&elements, &more[..]].concat().into())
            }
            Some(Syntax { datum: Datum::Dotted(more), .. }) => {
                Datum::Dotted([&elements, &more[..]].concat().into())
            }
            Some(tail) => {
                elements.push(tail);
                Datum::Dotted(elements.into())
            }
        };
        Syntax::new(datum, span)
    }

    /// The opposite of [`Syntax::chain`]. An atom is a tail without elements.
    pub fn unchained(&self) -> (&[Syntax], Option<&Syntax>) {
        match &self.datum {
            Datum::List(elements) => (elements, None),
            Datum::Dotted(parts) => (&parts[..parts.len() - 1], parts.last()),
            _ => (&[], Some(self)),
        }
    }

    pub fn parts(&self) -> &[Syntax] {
        match &self.datum {
            Datum::List(parts) | Datum::Dotted(parts) | Datum::Vector(parts) => parts,
            Datum::Box(content) => std::slice::from_ref(content),
            _ => &[],
        }
    }

    pub fn list(&self) -> Option<&[Syntax]> {
        if let Datum::List(parts) = &self.datum { Some(parts) } else { None }
    }

    pub fn name(&self) -> Option<&Name> {
        if let Datum::Symbol(name) = &self.datum { Some(name) } else { None }
    }

    /// The text of a symbol or a keyword. Anything else has none.
    pub fn word(&self) -> &str {
        match &self.datum {
            Datum::Symbol(Name { text, .. }) | Datum::Keyword(text) => text,
            _ => "",
        }
    }

    /// The `x` of `(word x)`.
    pub fn under(&self, word: &str) -> Option<&Syntax> {
        match self.list()? {
            [head, inner] if head.word() == word => Some(inner),
            _ => None,
        }
    }
}

/// For messages, so symbols have no bars.
impl fmt::Display for Syntax {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spaced = |parts: &[Syntax]| Vec::from_iter(parts.iter().map(Syntax::to_string)).join(" ");
        match &self.datum {
            Datum::Symbol(_) | Datum::Keyword(_) => out.write_str(self.word()),
            Datum::Number(Number::Integer(integer)) => write!(out, "{integer}"),
            Datum::Number(Number::Fraction(above, below)) => write!(out, "{above}/{below}"),
            Datum::Number(Number::Float(float)) => write!(out, "{float:?}"),
            Datum::String(text) => out.write_str(&quote(text)),
            Datum::Character(character) => write!(out, "#\\{character}"),
            Datum::Boolean(truth) => out.write_str(if *truth { "#t" } else { "#f" }),
            Datum::List(_) if let Some(quoted) = self.under("quote") => write!(out, "'{quoted}"),
            Datum::List(parts) => write!(out, "({})", spaced(parts)),
            Datum::Dotted(parts) => {
                write!(out, "({} . {})", spaced(self.unchained().0), parts[parts.len() - 1])
            }
            Datum::Vector(parts) => write!(out, "#({})", spaced(parts)),
            Datum::Box(content) => write!(out, "#&{content}"),
        }
    }
}
