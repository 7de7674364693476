//! `and`, `or`, `cond` and `case`, which all become `if`s.

use super::functions::with_subject;
use super::keywords::Form;
use super::{Expander, Usage};
use crate::language::racket::language::Language;
use crate::language::racket::procedures::{call, procedure};
use crate::language::racket::syntax::{Datum, Fallible, Syntax};
use crate::language::racket::tree::{DatatypeId, Expression, Kind};
use crate::language::source::{Diagnostic, Span};

/// A clause of a `cond`, before what follows it is known.
enum Clause {
    /// `[test result]`
    Plain(Expression, Expression),
    /// `[test]`
    Test(Expression),
    /// `[test => receiver]`
    Arrow(Expression, Expression),
}

pub fn both(left: Expression, right: Expression, span: Span) -> Fallible<Expression> {
    Expression::new(Kind::If(left, right, Expression::boolean(false, span)), span)
}

impl Expander {
    pub(super) fn connective(&mut self, usage: Usage<'_>) -> Fallible<Expression> {
        let span = usage.whole.span;
        let mut operands = self.expressions(usage.operands, usage.scope)?;
        let last = operands.pop().unwrap_or_else(|| Expression::boolean(usage.form == Form::And, span));
        operands.into_iter().try_rfold(self.of_type(last, DatatypeId::BOOLEAN, span)?, |rest, operand| {
            match usage.form {
                Form::And => both(operand, rest, span),
                _ => Expression::new(Kind::Or(operand, rest), span),
            }
        })
    }

    /// The expression, which the form at `span` wants to have this type.
    fn of_type(&self, expression: Expression, datatype: DatatypeId, span: Span) -> Fallible<Expression> {
        if !self.language.is_checked() {
            return Ok(expression);
        }
        let own = expression.span;
        Expression::new(Kind::Annotated(expression, datatype.written(Span { end: span.start, ..span })), own)
    }

    /// Splits off a last clause that starts with `else`. Gives the other clauses, and the results of that one.
    pub(super) fn clauses<'a>(
        &mut self,
        usage: Usage<'_>,
        written: &'a [Syntax],
    ) -> Fallible<(&'a [Syntax], Option<&'a [Syntax]>)> {
        for (index, clause) in written.iter().enumerate() {
            let Some([test, results @ ..]) = clause.list() else {
                return Err(self.malformed(usage, clause.span));
            };
            if self.is_auxiliary(test, "else", usage.scope) {
                return match written.get(index + 1) {
                    Some(later) => Err(Diagnostic::rejected(
                        "a clause cannot follow the one with `else`",
                        later.span,
                        "",
                    )),
                    None => Ok((&written[..index], Some(results))),
                };
            }
        }
        Ok((written, None))
    }

    fn otherwise(&mut self, usage: Usage<'_>, results: Option<&[Syntax]>) -> Fallible<Expression> {
        let span = usage.whole.span;
        match (results, usage.form) {
            (Some(results), _) => self.body(usage, results, usage.scope),
            _ if self.language == Language::Plai => Ok(procedure("#%void", span)),
            (_, Form::Cond) => {
                call("#%program-error", [Expression::string("cond: no matching clause", span)], span)
            }
            _ => call("#%program-error", [Expression::string("case: no matching clause", span)], span),
        }
    }

    pub(super) fn cond(&mut self, usage: Usage<'_>) -> Fallible<Expression> {
        let (written, last) = self.clauses(usage, usage.operands)?;
        let (scope, span) = (usage.scope, usage.whole.span);
        let mut clauses = Vec::new();
        for clause in written {
            let test = self.expression(&clause.parts()[0], scope)?;
            clauses.push(match &clause.parts()[1..] {
                [] if self.language == Language::Plai => Clause::Test(test),
                [] => return Err(self.malformed(usage, clause.span)),
                [arrow, receiver] if self.is_auxiliary(arrow, "=>", scope) => {
                    Clause::Arrow(test, self.expression(receiver, scope)?)
                }
                results => Clause::Plain(test, self.body(usage, results, scope)?),
            });
        }
        clauses.into_iter().try_rfold(self.otherwise(usage, last)?, |rest, clause| match clause {
            Clause::Plain(test, result) => Expression::new(Kind::If(test, result, rest), span),
            Clause::Test(test) => Expression::new(Kind::Or(test, rest), span),
            Clause::Arrow(test, receiver) => with_subject(test, span, |tested| {
                let received = Expression::new(Kind::Call(receiver, vec![tested.clone()]), span)?;
                Expression::new(Kind::If(tested, received, rest), span)
            }),
        })
    }

    pub(super) fn case(&mut self, usage: Usage<'_>) -> Fallible<Expression> {
        let span = usage.whole.span;
        let (subject, clauses) = usage.operands.split_first().ok_or_else(|| self.malformed(usage, span))?;
        let subject = self.expression(subject, usage.scope)?;
        let (written, last) = self.clauses(usage, clauses)?;
        let (mut kind, mut clauses) = (None, Vec::new());
        for clause in written {
            let keys = &clause.parts()[0];
            self.constant(keys)?;
            for key in keys.list().ok_or_else(|| self.malformed(usage, keys.span))? {
                let own =
                    if let Datum::Number(_) = key.datum { DatatypeId::NUMBER } else { DatatypeId::SYMBOL };
                let is_allowed = matches!(key.datum, Datum::Number(_) | Datum::Symbol(_))
                    && *kind.get_or_insert(own) == own;
                if !is_allowed && self.language != Language::Plai {
                    return Err(Diagnostic::rejected(
                        "the keys of a `case` are all symbols, or all numbers",
                        key.span,
                        "",
                    ));
                }
            }
            clauses.push((keys, self.body(usage, &clause.parts()[1..], usage.scope)?));
        }
        let otherwise = self.otherwise(usage, last)?;
        with_subject(self.of_type(subject, kind.unwrap_or(DatatypeId::SYMBOL), span)?, span, |subject| {
            clauses.into_iter().try_rfold(otherwise, |rest, (keys, result)| {
                let datum = |syntax: &Syntax| Expression::leaf(Kind::Datum(syntax.clone()), span);
                let test = match keys.parts() {
                    [key] => call("equal?", [subject.clone(), datum(key)], span)?,
                    _ => call("#%member", [subject.clone(), datum(keys)], span)?,
                };
                Expression::new(Kind::If(test, result, rest), span)
            })
        })
    }
}
