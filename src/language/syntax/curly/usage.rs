//! Telling a built-in form from an application. A program may bind any name, and then it is built in no more.

use super::BuiltIn;
use super::tree::{Datum, Tree};
use crate::language::abt::Operator;
use crate::language::source::{Diagnostic, Span};
use crate::language::syntax::resolve::resolver::Resolver;
use crate::language::syntax::text::Text;

/// A list with a built-in name at its head.
#[derive(Clone)]
pub struct Usage<'a> {
    pub text: Text<'a>,
    pub form: BuiltIn,
    pub head: Span,
    pub parts: &'a [Tree],
    pub span: Span,
}

impl<'a> Usage<'a> {
    pub fn of(resolver: &Resolver<'a>, tree: &'a Tree) -> Option<Usage<'a>> {
        let (head, parts) = tree.list()?.split_first()?;
        // A constant at the head is applied like any other term.
        let form = built_in(resolver, head).filter(|form| constant(form).is_none())?;
        Some(Usage { text: resolver.text, form, head: head.span, parts, span: tree.span })
    }

    /// The message for a form whose part at `span` has the wrong shape.
    pub fn malformed(&self, span: Span) -> Diagnostic {
        let word = self.text.at(self.head);
        Diagnostic::rejected(format!("this `{word}` is malformed"), span, "")
            .help(format!("write `{}`", self.form.pattern(word)))
    }

    /// The message for a form that may only be an item.
    pub fn misplaced(&self) -> Diagnostic {
        Diagnostic::rejected("an item cannot be part of a term", self.head, "allowed only at the top level")
    }
}

/// The text of a name; for any other tree, nothing.
pub fn word<'a>(text: Text<'a>, tree: &Tree) -> &'a str {
    if matches!(tree.datum, Datum::Name) { text.at(tree.span) } else { "" }
}

/// Whether the tree is a name that a form may bind.
pub fn is_bindable(text: Text<'_>, tree: &Tree) -> bool {
    !matches!(word(text, tree), "" | ":")
}

pub fn built_in(resolver: &Resolver<'_>, tree: &Tree) -> Option<BuiltIn> {
    let word = word(resolver.text, tree);
    if word.is_empty() || resolver.scope.find(word).is_some() {
        return None;
    }
    BuiltIn::named(word).cloned()
}

pub fn constant(form: &BuiltIn) -> Option<&Operator> {
    match form {
        BuiltIn::Core(operator) if operator.arity().is_empty() => Some(operator),
        _ => None,
    }
}
