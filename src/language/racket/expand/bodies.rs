//! Bodies, in which definitions stand side by side and see each other. A body is expanded in two passes. The *survey*
//! expands only the macros at its top, and binds what is defined. Then each statement is expanded in that whole scope.

use super::keywords::Form;
use super::scopes::{Macro, Meaning, ScopeId};
use super::{Expander, Usage};
use crate::language::abt::Variable;
use crate::language::limits::ERRORS;
use crate::language::racket::errors::unsupported;
use crate::language::racket::language::Language;
use crate::language::racket::syntax::{Datum, Fallible, Name, Syntax};
use crate::language::racket::tree::{Binder, Expression, Kind, Statement};
use crate::language::source::{Diagnostic, Span, Status, cite};

/// What kind of body it is, which decides what may be defined there.
#[derive(Clone, Copy, PartialEq)]
pub enum BodyKind {
    Module,
    /// The body of a function or a `let`, in `plai`.
    Function,
    /// The definitions of a `local`.
    Local,
}

/// A form of a body, as the survey leaves it.
pub enum Pending {
    /// With the macros at its head expanded, and as it is written, which a trace shows.
    Expression(Syntax, Syntax),
    /// `(name : type)`
    Declaration(Syntax),
    /// One of the forms that define, with the variables that the survey has made for it.
    Definition(Form, Syntax, Vec<Variable>),
    /// The module's business: a `require` or a `module+`.
    ForModule(Form, Syntax),
}

impl Expander {
    pub(super) fn survey(
        &mut self,
        forms: &[Syntax],
        scope: ScopeId,
        kind: BodyKind,
    ) -> Fallible<Vec<Pending>> {
        let (mut waiting, mut pending) = (Vec::from_iter(forms.iter().rev().cloned()), Vec::new());
        while self.survey_next(&mut waiting, &mut pending, scope, kind)? {}
        Ok(pending)
    }

    /// Surveys the last of the `waiting` forms, if there is one.
    pub(super) fn survey_next(
        &mut self,
        waiting: &mut Vec<Syntax>,
        pending: &mut Vec<Pending>,
        scope: ScopeId,
        kind: BodyKind,
    ) -> Fallible<bool> {
        let Some(written) = waiting.pop() else { return Ok(false) };
        self.spend(1, written.span)?;
        let is_plai = self.language == Language::Plai;
        let is_at_top = is_plai || kind == BodyKind::Module;
        let whole =
            if is_at_top { self.with_head_expanded(written.clone(), scope)? } else { written.clone() };
        if self.is_declaration(&whole, scope) {
            pending.push(Pending::Declaration(whole));
            return Ok(true);
        }
        let form = match whole.list().and_then(|parts| self.scopes.meaning(parts.first()?, scope)) {
            Some(Meaning::Form(form)) => Some(*form),
            _ => None,
        };
        let usage = form.map(|form| Usage { form, whole: &whole, operands: &whole.parts()[1..], scope });
        let variables = match usage {
            Some(usage @ Usage { form: Form::Begin, .. }) if is_plai => return Ok(splice(usage, waiting)),
            Some(usage @ Usage { form: Form::Splice, .. }) if is_at_top => return Ok(splice(usage, waiting)),
            Some(Usage { form: form @ (Form::Require | Form::Submodule), .. })
                if kind == BodyKind::Module =>
            {
                pending.push(Pending::ForModule(form, whole));
                return Ok(true);
            }
            Some(usage @ Usage { form: Form::Define, .. }) => {
                let variable = self.bind_variable(usage, self.defined_name(usage)?, scope)?;
                // `define/contract` expands to `(define name (#%guard ...))`. It is noted, so that `set!` can refuse it.
                if usage.operands.get(1).and_then(|value| value.parts().first()).map(Syntax::word)
                    == Some("#%guard")
                {
                    self.contracted.insert(variable.clone());
                }
                vec![variable]
            }
            Some(usage @ Usage { form: Form::DefineValues, .. }) => self.bind_values(usage)?,
            Some(usage @ Usage { form: Form::DefineSyntax | Form::DefineSyntaxRule, .. }) if is_at_top => {
                self.bind_macro(usage).map(|()| Vec::new())?
            }
            Some(usage @ Usage { form: Form::DefineType | Form::Struct | Form::DefineStruct, .. })
                if is_at_top =>
            {
                self.bind_datatype(usage)?
            }
            Some(usage @ Usage { form: Form::DefineAlias, .. }) if is_at_top => {
                self.bind_alias(usage).map(|()| Vec::new())?
            }
            _ if kind == BodyKind::Local => {
                return Err(Diagnostic::rejected(
                    "expected a definition of a value or a function",
                    whole.span,
                    "in this `local`",
                ));
            }
            _ => {
                pending.push(Pending::Expression(whole, written));
                return Ok(true);
            }
        };
        pending.extend(form.map(|form| Pending::Definition(form, whole, variables)));
        Ok(true)
    }

    fn is_declaration(&self, form: &Syntax, scope: ScopeId) -> bool {
        self.language.is_plait()
            && matches!(form.list(), Some([_, colon, ..]) if self.is_auxiliary(colon, ":", scope))
    }

    fn with_head_expanded(&mut self, mut form: Syntax, scope: ScopeId) -> Fallible<Syntax> {
        while let Some(binding) = self.scopes.of_head(&form, scope)
            && let Meaning::Macro(definition) = &binding.meaning
            && !self.is_declaration(&form, scope)
        {
            form = self.transcribe(definition, binding.owner, &form, scope)?;
        }
        Ok(form)
    }

    /// The second pass. At the top of a module, it goes on after an error to report those of the other forms.
    pub(super) fn statements(&mut self, pending: Vec<Pending>, scope: ScopeId) -> Fallible<Vec<Statement>> {
        let (mut statements, mut errors) = (Vec::new(), Vec::new());
        for one in pending {
            let around = (self.depth, self.functions);
            match self.statement(one, scope) {
                Ok(statement) => statements.extend(statement),
                Err(error) => {
                    let is_last =
                        scope != self.top || error.status != Status::Rejected || errors.len() + 1 == ERRORS;
                    errors.push(error);
                    (self.depth, self.functions) = around;
                    if is_last {
                        break;
                    }
                }
            }
        }
        Diagnostic::together(errors).map(|()| statements)
    }

    fn statement(&mut self, pending: Pending, scope: ScopeId) -> Fallible<Option<Statement>> {
        let (form, whole, variables) = match pending {
            Pending::Expression(expanded, written) => {
                return Ok(Some(Statement::Expression(
                    self.expression(&expanded, scope)?.written_as(written),
                )));
            }
            Pending::Declaration(syntax) => return self.declaration(&syntax, scope),
            Pending::ForModule(..) => return Ok(None),
            Pending::Definition(form, whole, variables) => (form, whole, variables),
        };
        let usage = Usage { form, whole: &whole, operands: &whole.parts()[1..], scope };
        Ok(Some(match form {
            Form::Define => self.definition(usage, &variables[0])?,
            Form::DefineValues => {
                let binder = |(written, variable): (&Syntax, Variable)| {
                    Ok(Binder { variable, annotation: self.annotation(written.parts().get(2), scope)? })
                };
                let binders =
                    usage.operands[0].parts().iter().zip(variables).map(binder).collect::<Fallible<_>>()?;
                Statement::DefineValues(binders, self.expression(&usage.operands[1], scope)?)
            }
            Form::DefineType | Form::Struct | Form::DefineStruct => {
                self.datatype_definition(usage, &variables)?
            }
            Form::DefineAlias => return self.check_alias(usage).map(|()| None),
            _ => return Ok(None),
        }))
    }

    fn declaration(&mut self, syntax: &Syntax, scope: ScopeId) -> Fallible<Option<Statement>> {
        if !self.language.is_checked() {
            return Ok(None);
        }
        let [name, _, written] = syntax.parts() else {
            return Err(Diagnostic::rejected("a declaration is written `(name : type)`", syntax.span, ""));
        };
        if name
            .name()
            .and_then(|name| self.scopes.find(name, scope))
            .is_none_or(|binding| binding.owner != scope)
        {
            return Err(Diagnostic::rejected(
                format!("{} is declared here, but not defined", cite(&name.to_string())),
                name.span,
                "",
            ));
        }
        Ok(Some(Statement::Declare(self.expression(name, scope)?, self.written_type(written, scope)?)))
    }

    /// The body of a function or a binding form. Only in `plai` may it be more than one expression.
    pub(super) fn body(
        &mut self,
        usage: Usage<'_>,
        forms: &[Syntax],
        scope: ScopeId,
    ) -> Fallible<Expression> {
        match forms {
            [] => return Err(self.malformed(usage, usage.whole.span)),
            [only] if self.language != Language::Plai => return self.expression(only, scope),
            [_, extra, ..] if self.language != Language::Plai => {
                return Err(self
                    .malformed(usage, extra.span)
                    .help("to run several expressions, put them in a `begin`"));
            }
            _ => {}
        }
        let scope = self.scopes.open(Some(scope));
        let span = forms[forms.len() - 1].span;
        let mut pending = self.survey(forms, scope, BodyKind::Function)?;
        let Some(Pending::Expression(last, written)) = pending.pop() else {
            return Err(Diagnostic::rejected("a body must end with an expression", span, ""));
        };
        let statements = self.statements(pending, scope)?;
        let result = self.expression(&last, scope)?.written_as(written);
        if statements.is_empty() {
            return Ok(result);
        }
        let span = spanning(forms, usage.whole.span);
        let begin = Syntax::atom(Datum::Symbol(Name::plain("begin")), Span::NOWHERE);
        let written = Syntax::chain([&[begin], forms].concat(), None, span)?;
        Ok(Expression::new(Kind::Block(statements, result), span)?.written_as(written))
    }

    pub(super) fn local(&mut self, usage: Usage<'_>) -> Fallible<Expression> {
        let Some((Some(definitions), body)) =
            usage.operands.split_first().map(|(first, body)| (first.list(), body))
        else {
            return Err(self.malformed(usage, usage.whole.span));
        };
        let scope = self.scopes.open(Some(usage.scope));
        let pending = self.survey(definitions, scope, BodyKind::Local)?;
        let statements = self.statements(pending, scope)?;
        Expression::new(Kind::Block(statements, self.body(usage, body, scope)?), usage.whole.span)
    }

    fn bind_values(&mut self, usage: Usage<'_>) -> Fallible<Vec<Variable>> {
        let Some(names) = usage.operands.first().and_then(Syntax::list).filter(|_| usage.operands.len() == 2)
        else {
            return Err(self.malformed(usage, usage.whole.span));
        };
        names
            .iter()
            .map(|written| self.bind_variable(usage, self.annotated(written, usage.scope).0, usage.scope))
            .collect()
    }

    fn bind_macro(&mut self, usage: Usage<'_>) -> Fallible<()> {
        let malformed = || self.malformed(usage, usage.whole.span);
        let (name, literals, rules) = match (usage.form, usage.operands) {
            (Form::DefineSyntaxRule, [pattern, template]) => (
                pattern.unchained().0.first().ok_or_else(malformed)?,
                Vec::new(),
                vec![(pattern.clone(), template.clone())],
            ),
            (Form::DefineSyntax, [name, transformer])
                if let Some([head, literals, rules @ ..]) = transformer.list()
                    && head.word() == "syntax-rules" =>
            {
                let literals = literals
                    .list()
                    .and_then(|all| all.iter().map(|literal| literal.name().cloned()).collect());
                let rule = |rule: &Syntax| {
                    if let Some([pattern, template]) = rule.list() {
                        Some((pattern.clone(), template.clone()))
                    } else {
                        None
                    }
                };
                (
                    name,
                    literals.ok_or_else(malformed)?,
                    rules.iter().map(rule).collect::<Option<_>>().ok_or_else(malformed)?,
                )
            }
            (Form::DefineSyntax, [_, _, ..]) => {
                return Err(unsupported(
                    "a macro that is a procedure, as with `syntax-case`,",
                    usage.whole.span,
                )
                .help("write it with `syntax-rules`"));
            }
            _ => return Err(malformed()),
        };
        let own = name.name().ok_or_else(malformed)?;
        self.bind(own, Meaning::Macro(Macro::new(literals, rules)?), name.span, usage.scope)
    }
}

fn splice(usage: Usage<'_>, waiting: &mut Vec<Syntax>) -> bool {
    waiting.extend(usage.operands.iter().rev().cloned());
    true
}

/// From the first of the forms to the last, if they are written in the `whole`. A macro may have brought them together.
fn spanning(forms: &[Syntax], whole: Span) -> Span {
    let span = forms[0].span.to(forms[forms.len() - 1].span);
    if span.start <= span.end && whole.contains(span) { span } else { whole }
}
