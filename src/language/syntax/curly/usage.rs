//! Telling a built-in form from an application. A program may bind any name, and then it is built in no more.

use super::tree::{Shape, Tree};
use super::{FORMS, Form};
use crate::language::abt::Operator;
use crate::language::source::{Diagnostic, Span};
use crate::language::syntax::scope::Resolver;
use crate::language::syntax::token::meaning;

/// A list with a built-in name at its head.
pub struct Usage<'a> {
    pub form: Form,
    pub head: Span,
    pub parts: &'a [Tree],
    pub span: Span,
}

impl<'a> Usage<'a> {
    pub fn of(resolver: &Resolver<'_>, tree: &'a Tree) -> Option<Usage<'a>> {
        let (head, parts) = tree.list()?.split_first()?;
        // A constant at the head is applied like any other term.
        let form = built_in(resolver, head).filter(|form| constant(form).is_none())?;
        Some(Usage { form, head: head.span, parts, span: tree.span })
    }

    /// The message for a form whose part at `span` has the wrong shape.
    pub fn malformed(&self, resolver: &Resolver<'_>, span: Span) -> Diagnostic {
        let word = resolver.text.at(self.head);
        Diagnostic::rejected(format!("this `{word}` is malformed"), span, "")
            .help(format!("write `{}`", self.form.pattern(word)))
    }
}

/// The text of a name; for any other tree, nothing.
pub fn word<'a>(resolver: &Resolver<'a>, tree: &Tree) -> &'a str {
    if matches!(tree.shape, Shape::Name) { resolver.text.at(tree.span) } else { "" }
}

pub fn built_in(resolver: &Resolver<'_>, tree: &Tree) -> Option<Form> {
    let word = word(resolver, tree);
    if word.is_empty() || resolver.scope.find(word).is_some() { None } else { meaning(&FORMS, word) }
}

pub fn constant(form: &Form) -> Option<&Operator> {
    match form {
        Form::Core(operator) if operator.arity().is_empty() => Some(operator),
        _ => None,
    }
}
