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
    Expression(Syntax),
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
        let Some(whole) = waiting.pop() else { return Ok(false) };
        self.spend(1, whole.span)?;
        let is_plai = self.language == Language::Plai;
        let is_at_top = is_plai || kind == BodyKind::Module;
        if self.is_declaration(&whole, scope) {
            pending.push(Pending::Declaration(whole));
            return Ok(true);
        }
        let head = self.scopes.of_head(&whole, scope);
        let form = match head.as_deref() {
            Some(binding) if matches!(binding.meaning, Meaning::Macro(_)) && is_at_top => {
                // A use that is only an expression is kept as it is written, for a trace to show.
                match self.expanded_definition(&whole, scope)? {
                    Some(expansion) => waiting.push(expansion),
                    None if binding.owner == self.prelude => {
                        pending.push(Pending::Expression(self.pinned(&whole)?))
                    }
                    None => pending.push(Pending::Expression(whole)),
                }
                return Ok(true);
            }
            Some(binding) if let (Meaning::Form(form), Some(_)) = (&binding.meaning, whole.list()) => {
                Some(*form)
            }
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
                pending.push(Pending::Expression(whole));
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

    /// Expands the macros at the head of a form. Gives the result, unless that is only an expression.
    fn expanded_definition(&mut self, form: &Syntax, scope: ScopeId) -> Fallible<Option<Syntax>> {
        let mut form = form.clone();
        while !self.is_declaration(&form, scope) {
            let Some(binding) = self.scopes.of_head(&form, scope) else { return Ok(None) };
            match &binding.meaning {
                Meaning::Macro(definition) => {
                    form = self.transcribe(definition, binding.owner, &form, scope)?
                }
                Meaning::Form(own) if own.is_for_bodies() => break,
                _ => return Ok(None),
            }
        }
        Ok(Some(form))
    }

    /// A use of one of the language's own macros, with a mark on its head. It then keeps its meaning, even if the body
    /// goes on to define that name.
    fn pinned(&mut self, usage: &Syntax) -> Fallible<Syntax> {
        let (mut parts, mark) = (usage.parts().to_vec(), Some(self.scopes.new_mark(None, self.prelude)));
        parts[0] = Syntax::atom(Datum::Symbol(Name { text: parts[0].word().into(), mark }), parts[0].span);
        Syntax::chain(parts, None, usage.span)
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
            Pending::Expression(syntax) => {
                return self
                    .expression(&syntax, scope)
                    .map(|expression| Some(Statement::Expression(expression)));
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
        let Some(Pending::Expression(last)) = pending.pop() else {
            return Err(Diagnostic::rejected("a body must end with an expression", span, ""));
        };
        let statements = self.statements(pending, scope)?;
        let result = self.expression(&last, scope)?;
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
