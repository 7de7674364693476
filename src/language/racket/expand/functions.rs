//! The forms that bind variables: `lambda`, `define` and the `let`s.

use super::keywords::Form;
use super::scopes::ScopeId;
use super::{Expander, Usage};
use crate::language::abt::Variable;
use crate::language::racket::errors::unsupported;
use crate::language::racket::language::Language;
use crate::language::racket::syntax::{Datum, Fallible, Syntax};
use crate::language::racket::tree::{Binder, Blame, Expression, Kind, Lambda, SUBJECT, Statement};
use crate::language::source::Span;

/// The parameters of a function: those before a dot, and the one after it.
type Parameters<'a> = (&'a [Syntax], Option<&'a Syntax>);

impl Expander {
    /// The name and the type in `[name : type]`. Anything else is taken for a name without a type.
    pub(super) fn annotated<'a>(
        &self,
        syntax: &'a Syntax,
        scope: ScopeId,
    ) -> (&'a Syntax, Option<&'a Syntax>) {
        match syntax.list() {
            Some([name, colon, written]) if self.is_auxiliary(colon, ":", scope) => (name, Some(written)),
            _ => (syntax, None),
        }
    }

    /// Takes `: type` off the front of the forms, if it is there.
    fn take_annotation<'a>(&self, forms: &'a [Syntax], scope: ScopeId) -> (Option<&'a Syntax>, &'a [Syntax]) {
        match forms {
            [colon, written, rest @ ..] if self.is_auxiliary(colon, ":", scope) => (Some(written), rest),
            _ => (None, forms),
        }
    }

    /// The `f` of `(define f ...)`, of `(define (f x) ...)`, and in `plai` of `(define ((f x) y) ...)`.
    pub(super) fn defined_name<'a>(&self, usage: Usage<'a>) -> Fallible<&'a Syntax> {
        let mut head = usage.operands.first().ok_or_else(|| self.malformed(usage, usage.whole.span))?;
        while let Some(inner) = head.unchained().0.first() {
            head = inner;
            if self.language != Language::Plai {
                break;
            }
        }
        Ok(head)
    }

    pub(super) fn definition(&mut self, usage: Usage<'_>, variable: &Variable) -> Fallible<Statement> {
        let (mut head, rest) = (&usage.operands[0], &usage.operands[1..]);
        let mut lists = Vec::new();
        while let ([inner, parameters @ ..], tail) = head.unchained() {
            lists.push((parameters, tail));
            head = inner;
        }
        if !lists.is_empty() {
            return Ok(Statement::define(variable, self.function(usage, &lists, rest, usage.scope)?));
        }
        let (written, [value]) = self.take_annotation(rest, usage.scope) else {
            return Err(self.malformed(usage, usage.whole.span));
        };
        let binder =
            Binder { variable: variable.clone(), annotation: self.annotation(written, usage.scope)? };
        Ok(Statement::Define(binder, self.expression(value, usage.scope)?))
    }

    pub(super) fn lambda(&mut self, usage: Usage<'_>) -> Fallible<Expression> {
        let (parameters, rest) =
            usage.operands.split_first().ok_or_else(|| self.malformed(usage, usage.whole.span))?;
        self.function(usage, &[parameters.unchained()], rest, usage.scope)
    }

    /// A function for each list of parameters, the outermost last. `rest` has the result's type and the body.
    fn function(
        &mut self,
        usage: Usage<'_>,
        lists: &[Parameters<'_>],
        rest: &[Syntax],
        outer: ScopeId,
    ) -> Fallible<Expression> {
        let Some((&(written, tail), inner)) = lists.split_last() else {
            return self.body(usage, rest, outer);
        };
        let is_plai = self.language == Language::Plai;
        let scope = self.scopes.open(Some(outer));
        self.functions += 1;
        let (mut required, mut optional) = (Vec::new(), Vec::new());
        for parameter in written {
            match (&parameter.datum, parameter.list()) {
                (Datum::Keyword(_), _) if is_plai => {
                    return Err(unsupported("a parameter with a keyword", parameter.span));
                }
                (_, Some([name, default])) if is_plai => {
                    // A default sees the parameters before it.
                    let so_far = self.scopes.open(Some(scope));
                    let default = self.expression(default, so_far)?;
                    optional.push((self.bind_variable(usage, name, scope)?, default));
                }
                _ if !optional.is_empty() => {
                    return Err(self
                        .malformed(usage, parameter.span)
                        .help("after an optional parameter, all need a default"));
                }
                _ => {
                    let (name, annotation) = self.annotated(parameter, outer);
                    required.push((self.bind_variable(usage, name, scope)?, annotation));
                }
            }
        }
        let tail = match tail {
            Some(tail) if !is_plai => return Err(self.malformed(usage, tail.span)),
            _ => tail.map(|name| self.bind_variable(usage, name, scope)).transpose()?,
        };
        // The types are read in the scope of the parameters, so a parameter hides a type of its name.
        let binder =
            |(variable, written)| Ok(Binder { variable, annotation: self.annotation(written, scope)? });
        let parameters = required.into_iter().map(binder).collect::<Fallible<_>>()?;
        let (result, rest) = self.take_annotation(rest, outer);
        let (result, body) = (self.annotation(result, scope)?, self.function(usage, inner, rest, scope)?);
        self.functions -= 1;
        Expression::new(
            Kind::Lambda(Lambda { parameters, optional, rest: tail, result, body, blame: Blame::InBody }),
            usage.whole.span,
        )
    }

    /// The names and values of `([name value] ...)`, and the forms after that.
    fn bindings<'a>(
        &self,
        usage: Usage<'_>,
        operands: &'a [Syntax],
    ) -> Fallible<(Vec<[&'a Syntax; 2]>, &'a [Syntax])> {
        let (written, body) =
            operands.split_first().ok_or_else(|| self.malformed(usage, usage.whole.span))?;
        let binding = |binding: &'a Syntax| match binding.list() {
            Some([name, value]) => Ok([name, value]),
            _ => Err(self.malformed(usage, binding.span)),
        };
        let written = written.list().ok_or_else(|| self.malformed(usage, written.span))?;
        Ok((written.iter().map(binding).collect::<Fallible<_>>()?, body))
    }

    /// `let`, `let*`, `letrec` and `shared` differ in which of the names each value sees.
    pub(super) fn binding_form(&mut self, usage: Usage<'_>) -> Fallible<Expression> {
        if let (Form::Let, Language::Plai, [name, rest @ ..]) = (usage.form, self.language, usage.operands)
            && name.name().is_some()
        {
            return self.named_let(usage, name, rest);
        }
        let (bindings, body) = self.bindings(usage, usage.operands)?;
        let mut scope = self.scopes.open(Some(usage.scope));
        let mut definitions = Vec::new();
        if usage.form == Form::LetStar {
            for [name, value] in bindings {
                let value = self.expression(value, scope)?;
                scope = self.scopes.open(Some(scope));
                definitions.push((self.bind_variable(usage, name, scope)?, value));
            }
        } else {
            let variables = bindings
                .iter()
                .map(|[name, _]| self.bind_variable(usage, name, scope))
                .collect::<Fallible<Vec<_>>>()?;
            let seen = if usage.form == Form::Let { usage.scope } else { scope };
            for (variable, [_, value]) in variables.into_iter().zip(bindings) {
                definitions.push((variable, self.expression(value, seen)?));
            }
        }
        let body = self.body(usage, body, scope)?;
        let plain = block(&definitions, body.clone(), usage.whole.span)?;
        if usage.form != Form::Shared {
            return Ok(plain);
        }
        Expression::new(
            Kind::Rewritten(plain, self.tie_knots(&definitions, body, usage.whole.span)?),
            usage.whole.span,
        )
    }

    /// `(let loop ([x e] ...) body)` is `(letrec ([loop (lambda (x ...) body)]) (loop e ...))`, but no `e` sees `loop`.
    fn named_let(&mut self, usage: Usage<'_>, name: &Syntax, operands: &[Syntax]) -> Fallible<Expression> {
        let (bindings, body) = self.bindings(usage, operands)?;
        let (span, scope) = (usage.whole.span, self.scopes.open(Some(usage.scope)));
        let itself = self.bind_variable(usage, name, scope)?;
        let starts =
            bindings.iter().map(|[_, value]| self.expression(value, usage.scope)).collect::<Fallible<_>>()?;
        let parameters = bindings
            .iter()
            .map(|[name, _]| self.bindable(usage, name).map(|_| Syntax::clone(name)))
            .collect::<Fallible<Vec<_>>>()?;
        let function = self.function(usage, &[(&parameters, None)], body, scope)?;
        let call = Expression::new(Kind::Call(Expression::variable(&itself, span), starts), span)?;
        block(&[(itself, function)], call, span)
    }
}

pub fn block(definitions: &[(Variable, Expression)], result: Expression, span: Span) -> Fallible<Expression> {
    let statements = definitions.iter().map(|(variable, value)| Statement::define(variable, value.clone()));
    Expression::new(Kind::Block(statements.collect(), result), span)
}

/// `(let ([subject value]) body)`, where `body` is made from a use of the new variable.
pub fn with_subject(
    value: Expression,
    span: Span,
    body: impl FnOnce(Expression) -> Fallible<Expression>,
) -> Fallible<Expression> {
    let subject = Variable::fresh(SUBJECT, span);
    let body = body(Expression::variable(&subject, value.span))?;
    block(&[(subject, value)], body, span)
}
