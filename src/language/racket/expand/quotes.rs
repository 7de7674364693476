//! Quotation and quasiquotation. A quasiquotation becomes calls that build only the parts which hold an unquote.

use super::Expander;
use super::scopes::ScopeId;
use crate::language::racket::errors::unsupported;
use crate::language::racket::language::Language;
use crate::language::racket::procedures::call;
use crate::language::racket::syntax::{Datum, Fallible, Syntax};
use crate::language::racket::tree::{Expression, Kind};
use crate::language::source::{Diagnostic, Span, cite};

fn datum(syntax: Syntax) -> Expression {
    let span = syntax.span;
    Expression::leaf(Kind::Datum(syntax), span)
}

/// The elements and the tail of a template. The reader has made `(a . ,b)` into `(a unquote b)`, and this undoes that.
pub fn template_parts(template: &Syntax) -> Fallible<(&[Syntax], Option<Syntax>)> {
    match template.unchained() {
        (all @ [_, .., word, _], None) if ["unquote", "quasiquote"].contains(&word.word()) => {
            let (elements, tail) = all.split_at(all.len() - 2);
            Ok((elements, Some(Syntax::chain(tail.to_vec(), None, template.span)?)))
        }
        (elements, tail) => Ok((elements, tail.cloned())),
    }
}

impl Expander {
    /// Refuses a datum that we have no value for.
    pub(super) fn constant(&mut self, syntax: &Syntax) -> Fallible<()> {
        self.spend(1, syntax.span)?;
        if let Datum::Keyword(word) = &syntax.datum {
            return Err(unsupported(&format!("a keyword as a value, such as {},", cite(word)), syntax.span));
        }
        syntax.parts().iter().try_for_each(|part| self.constant(part))
    }

    pub(super) fn quotation(&mut self, quoted: &Syntax, span: Span) -> Fallible<Expression> {
        self.constant(quoted)?;
        if self.language != Language::PlaiTyped || quoted.name().is_some() {
            return Ok(Expression::leaf(Kind::Constant(quoted.clone()), span));
        }
        check_s_expression(quoted)?;
        self.typed_call("#%s-exp", vec![datum(quoted.clone())], span)
    }

    pub(super) fn quasiquotation(
        &mut self,
        template: &Syntax,
        scope: ScopeId,
        span: Span,
    ) -> Fallible<Expression> {
        let built = self.template(template, 0, scope)?.unwrap_or_else(|| datum(template.clone()));
        if self.language == Language::Plai {
            Ok(built)
        } else {
            self.typed_call("#%s-exp", vec![built], span)
        }
    }

    /// What builds the template, or `None` if it is a constant. `level` counts the inner quasiquotes around it.
    fn template(&mut self, template: &Syntax, level: usize, scope: ScopeId) -> Fallible<Option<Expression>> {
        let span = template.span;
        self.spend(1, span)?;
        if self.language != Language::Plai {
            check_outermost(template)?;
        }
        let escaped = template.under("unquote").or(template.under("unquote-splicing"));
        let level = match (escaped, level) {
            (Some(inner), 0) if template.under("unquote").is_some() => {
                return self.unquoted("#%content", inner, scope).map(Some);
            }
            (Some(_), 0) => {
                return Err(Diagnostic::rejected(
                    "a `,@` stands only among the elements of a list",
                    span,
                    "",
                ));
            }
            (Some(_), _) => level - 1,
            (None, _) if has_stray_unquote(template) => {
                return Err(Diagnostic::rejected("an `unquote` takes exactly one expression", span, ""));
            }
            (None, _) => level + usize::from(template.under("quasiquote").is_some()),
        };
        match &template.datum {
            Datum::List(_) | Datum::Dotted(_) => {
                let (elements, tail) = template_parts(template)?;
                self.chain_template(elements, tail, level, scope, span)
            }
            Datum::Vector(elements) => self
                .chain_template(elements, None, level, scope, span)?
                .map(|list| call("list->vector", [list], span))
                .transpose(),
            Datum::Box(content) => {
                self.template(content, level, scope)?.map(|content| call("box", [content], span)).transpose()
            }
            _ => self.constant(template).map(|()| None),
        }
    }

    fn chain_template(
        &mut self,
        elements: &[Syntax],
        tail: Option<Syntax>,
        level: usize,
        scope: ScopeId,
        span: Span,
    ) -> Fallible<Option<Expression>> {
        let mut parts = Vec::new();
        for element in elements {
            parts.push(match element.under("unquote-splicing") {
                Some(spliced) if level == 0 => {
                    Some(("#%append", self.unquoted("#%contents", spliced, scope)?))
                }
                _ => self.template(element, level, scope)?.map(|built| ("#%cons", built)),
            });
        }
        let built_tail = tail.as_ref().map(|tail| self.template(tail, level, scope)).transpose()?.flatten();
        let mut built = match built_tail {
            Some(built) => built,
            None => {
                let Some(last) = parts.iter().rposition(Option::is_some) else { return Ok(None) };
                parts.truncate(last + 1);
                match parts.pop_if(|part| {
                    matches!(part, Some(("#%append", _))) && last + 1 == elements.len() && tail.is_none()
                }) {
                    // A list that is spliced in last is the tail itself.
                    Some(Some((_, spliced))) => spliced,
                    _ => datum(Syntax::chain(elements[last + 1..].to_vec(), tail, span)?),
                }
            }
        };
        for (part, element) in parts.into_iter().zip(elements).rev() {
            let (joiner, front) = part.unwrap_or_else(|| ("#%cons", datum(element.clone())));
            built = call(joiner, [front, built], span)?;
        }
        Ok(Some(built))
    }

    /// In the typed languages, what is unquoted must be an S-expression or a list of them, which `opener` takes apart.
    fn unquoted(&mut self, opener: &str, inner: &Syntax, scope: ScopeId) -> Fallible<Expression> {
        let expression = self.expression(inner, scope)?;
        if self.language == Language::Plai {
            Ok(expression)
        } else {
            self.typed_call(opener, vec![expression], inner.span)
        }
    }
}

/// In a list, the word `unquote` may stand only before the last element, as it does in `,x` and in `(a . ,x)`.
fn has_stray_unquote(template: &Syntax) -> bool {
    let (elements, tail) = template.unchained();
    let is_stray = |index: usize| tail.is_some() || index + 2 != elements.len();
    elements
        .iter()
        .enumerate()
        .any(|(index, element)| element.name().is_some() && element.word() == "unquote" && is_stray(index))
}

fn check_outermost(syntax: &Syntax) -> Fallible<()> {
    match syntax.datum {
        Datum::Symbol(_) | Datum::Number(_) | Datum::String(_) | Datum::Boolean(_) | Datum::List(_) => Ok(()),
        _ => Err(Diagnostic::rejected(
            "an S-expression holds only symbols, numbers, strings, booleans and lists",
            syntax.span,
            "",
        )),
    }
}

fn check_s_expression(syntax: &Syntax) -> Fallible<()> {
    check_outermost(syntax).and_then(|()| syntax.parts().iter().try_for_each(check_s_expression))
}
