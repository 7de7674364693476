//! The ways in which an interpreter ends without a value, and what it then tells the user.

use std::sync::Arc;

use super::sizes::printed_length;
use crate::language::abt::{Term, View, WRONG, stuck_message};
use crate::language::limits::{Cause, Fault, Limits};
use crate::language::source::{Diagnostic, Span, Status};
use crate::language::syntax::{Notation, print_term};

#[derive(Clone, Debug)]
pub enum Stop {
    /// A checked error, or a limit.
    Fault(Fault),
    /// No rule applies. This cannot happen to a typed program.
    Stuck(Stuck),
}

/// The innermost term to which no rule applies, and what its rules ask for.
#[derive(Clone, Debug)]
pub struct Stuck {
    pub term: Term,
    pub needs: &'static str,
    /// The term of the item that was running, if that is known.
    pub item: Span,
}

impl Stuck {
    /// How the compiled translation of an untyped program ends here.
    pub fn compiled(&self) -> Fault {
        Fault { item: self.item, ..Fault::raised(Some(stuck_message(self.needs).into()), self.term.span()) }
    }
}

pub fn is_wrong(term: &Term) -> bool {
    matches!(term.bare().view(), View::Variable(variable) if *variable == *WRONG)
}

/// The box keeps results, and so the frames of a deep recursion, small.
pub type Evaluated<T> = Result<T, Box<Stop>>;

/// A stuck term longer than this is only pointed at.
const LONGEST_QUOTED: usize = 200;

impl Stop {
    pub fn fault(cause: Cause, span: Span) -> Box<Stop> {
        Box::new(Stop::Fault(Fault::new(cause, span)))
    }

    /// The stop that an `error` raises, with the text for its message if it has one.
    pub fn raised(remark: Option<Arc<str>>, span: Span) -> Box<Stop> {
        Box::new(Stop::Fault(Fault::raised(remark, span)))
    }

    pub fn stuck(term: &Term) -> Box<Stop> {
        Stop::stuck_for(term.needs(), term)
    }

    pub fn stuck_for(needs: &'static str, term: &Term) -> Box<Stop> {
        Box::new(Stop::Stuck(Stuck { term: term.clone(), needs, item: Span::NOWHERE }))
    }

    /// Notes the item that was running.
    pub fn during(mut self: Box<Stop>, running: &Term) -> Box<Stop> {
        let (Stop::Fault(Fault { item, .. }) | Stop::Stuck(Stuck { item, .. })) = &mut *self;
        *item = running.bare().span();
        self
    }

    /// Whether the run was cut short, so that nothing is known of the program's meaning.
    pub fn is_limit(&self) -> bool {
        matches!(self, Stop::Fault(fault) if !fault.cause.is_checked_error())
    }

    /// The text that a handler is given, unless no handler takes this.
    pub fn text(&self) -> Option<Arc<str>> {
        if let Stop::Fault(fault) = self { fault.text() } else { None }
    }

    pub fn diagnostic(&self, limits: &Limits, notation: Notation) -> Diagnostic {
        let Stuck { term, needs, item } = match self {
            Stop::Fault(fault) => return fault.diagnostic(limits),
            Stop::Stuck(stuck) => stuck,
        };
        let message = match print_within(term, notation, LONGEST_QUOTED) {
            _ if is_wrong(term) => "the term went wrong".to_owned(),
            Some(text) => format!("stuck: no rule applies to `{text}`"),
            None => "stuck: no rule applies to this term".to_owned(),
        };
        Diagnostic::new(Status::Failed, message).at(term.span(), *needs).during(*item)
    }
}

/// The term's text, if that is about `bytes` long or less. Substitution shares subterms, so a term that
/// is small in memory may be far too long to print.
fn print_within(term: &Term, notation: Notation, bytes: usize) -> Option<String> {
    length_within(term, bytes).map(|_| print_term(term, notation))
}

/// The number of the term's nodes and the characters of its literals, if that is `bytes` or fewer.
pub fn length_within(term: &Term, bytes: usize) -> Option<usize> {
    let mut length = term.size();
    let mut pending = vec![term];
    while length <= bytes {
        let Some(term) = pending.pop() else { return Some(length) };
        if let View::Literal(literal) = term.view() {
            length += printed_length(literal);
        }
        pending.extend(term.subterms());
    }
    None
}
