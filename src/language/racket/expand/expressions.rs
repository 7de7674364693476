//! An expression goes to the rule for the form at its head. Without one it is a constant, a name or a call.

use super::keywords::Form;
use super::scopes::{Meaning, ScopeId};
use super::{Expander, Usage};
use crate::language::racket::errors::{malformed, unsupported};
use crate::language::racket::language::Language;
use crate::language::racket::procedures::{PROCEDURES, call, home};
use crate::language::racket::syntax::{Datum, Fallible, Syntax, check_nesting};
use crate::language::racket::tree::{Expression, Kind, Statement};
use crate::language::source::{Diagnostic, cite, nearest};

impl Expander {
    pub(super) fn expression(&mut self, syntax: &Syntax, scope: ScopeId) -> Fallible<Expression> {
        self.spend(1, syntax.span)?;
        self.depth += 1;
        check_nesting(self.depth, syntax.span)?;
        let span = syntax.span;
        let head = self.scopes.of_head(syntax, scope);
        let expression = match (&syntax.datum, head.as_deref()) {
            (_, Some(binding)) if let Meaning::Macro(definition) = &binding.meaning => {
                let expanded = self.transcribe(definition, binding.owner, syntax, scope)?;
                let expression = self.expression(&expanded, scope)?;
                // In plait, a definition whose right side is a macro's use is never polymorphic. The checker does not
                // count a block as a value, so the expansion is wrapped in one.
                if self.language.is_checked() {
                    Expression::new(Kind::Block(Vec::new(), expression), span)
                } else {
                    Ok(expression)
                }
            }
            (Datum::List(parts), Some(binding)) if let Meaning::Form(form) = binding.meaning => {
                self.form(Usage { form, whole: syntax, operands: &parts[1..], scope })
            }
            (Datum::List(parts), _) if let [callee, arguments @ ..] = &parts[..] => Expression::new(
                Kind::Call(self.expression(callee, scope)?, self.expressions(arguments, scope)?),
                span,
            ),
            (Datum::List(_), _) => {
                Err(Diagnostic::rejected("expected an expression, found empty brackets", span, "")
                    .help("the empty list is `empty`"))
            }
            (Datum::Dotted(_), _) => Err(Diagnostic::rejected("a call cannot have a dot", span, "")),
            (Datum::Symbol(_), _) => self.name(syntax, scope),
            (Datum::Keyword(word), _) => {
                Err(unsupported(&format!("an argument with a keyword, such as {},", cite(word)), span))
            }
            (Datum::Vector(_) | Datum::Box(_), _) if self.language.is_checked() => {
                Err(Diagnostic::rejected("this literal needs a quote", span, ""))
            }
            _ => self.constant(syntax).map(|()| Expression::leaf(Kind::Constant(syntax.clone()), span)),
        };
        self.depth -= 1;
        Ok(expression?.written_as(syntax.clone()))
    }

    pub(super) fn expressions(&mut self, all: &[Syntax], scope: ScopeId) -> Fallible<Vec<Expression>> {
        all.iter().map(|syntax| self.expression(syntax, scope)).collect()
    }

    fn form(&mut self, usage: Usage<'_>) -> Fallible<Expression> {
        let (scope, span) = (usage.scope, usage.whole.span);
        match (usage.form, usage.operands) {
            (Form::Lambda, _) => self.lambda(usage),
            (Form::Let | Form::LetStar | Form::Letrec | Form::Shared, _) => self.binding_form(usage),
            (Form::Local, _) => self.local(usage),
            (Form::Begin, [before @ .., last]) => {
                let before =
                    self.expressions(before, scope)?.into_iter().map(Statement::Expression).collect();
                Expression::new(Kind::Block(before, self.expression(last, scope)?), span)
            }
            (Form::If, [test, then, otherwise]) => Expression::new(
                Kind::If(
                    self.expression(test, scope)?,
                    self.expression(then, scope)?,
                    self.expression(otherwise, scope)?,
                ),
                span,
            ),
            (Form::Cond, _) => self.cond(usage),
            (Form::Case, _) => self.case(usage),
            (Form::And | Form::Or, _) => self.connective(usage),
            (Form::Set, [name, value]) if name.name().is_some() => self.assignment(name, value, usage),
            (Form::Quote, [datum]) => self.quotation(datum, span),
            (Form::Quasiquote, [template]) => self.quasiquotation(template, scope, span),
            (Form::TypeCase, _) => self.type_case(usage),
            (Form::Match, _) => self.match_form(usage),
            (Form::HasType, [inner, colon, written]) if self.is_auxiliary(colon, ":", scope) => {
                let inner = self.expression(inner, scope)?;
                match self.annotation(Some(written), scope)? {
                    Some(annotation) => Expression::new(Kind::Annotated(inner, annotation), span),
                    None => Ok(inner),
                }
            }
            (Form::Placeholder | Form::Auxiliary | Form::Unsupported, operands) => {
                let callee = self.name(&usage.whole.parts()[0], scope)?;
                Expression::new(Kind::Call(callee, self.expressions(operands, scope)?), span)
            }
            (Form::Begin | Form::If | Form::Set | Form::Quote | Form::Quasiquote | Form::HasType, _) => {
                Err(self.malformed(usage, span))
            }
            (Form::Require | Form::Submodule | Form::Splice | Form::DefineAlias, _) => {
                Err(misplaced(usage, "at the top of a file"))
            }
            (Form::Define | Form::DefineValues, _) => {
                Err(misplaced(usage, "at the top of a file, or among the definitions of a `local`"))
            }
            (
                Form::DefineSyntax
                | Form::DefineSyntaxRule
                | Form::DefineType
                | Form::Struct
                | Form::DefineStruct,
                _,
            ) => Err(misplaced(usage, "among the definitions of a file")),
        }
    }

    fn name(&mut self, syntax: &Syntax, scope: ScopeId) -> Fallible<Expression> {
        let (word, span) = (syntax.word(), syntax.span);
        let not_a_value = |what: &str| {
            Diagnostic::rejected(
                format!("{} is {what}, and not a value", cite(word)),
                span,
                "expected an expression",
            )
        };
        match self.scopes.meaning(syntax, scope).ok_or_else(|| self.unbound(syntax, scope))? {
            Meaning::Variable(variable) => {
                if let Some(variant) = self.setters.get(variable) {
                    self.variants[variant.0].is_assigned = true;
                }
                Ok(Expression::variable(variable, span))
            }
            Meaning::Constructor(variant) => {
                Ok(Expression::variable(&self.variants[variant.0].constructor, span))
            }
            Meaning::Builtin(builtin) => {
                let makes_values =
                    ["values", "call_with_escape"].contains(&builtin.overloads[0].variable.name());
                self.has_multiple_values |= makes_values && !self.language.is_checked();
                Ok(Expression::leaf(Kind::Builtin(builtin.clone()), span))
            }
            Meaning::Form(Form::Placeholder) => {
                call("#%program-error", [Expression::string("reached a `....` placeholder", span)], span)
            }
            Meaning::Form(Form::Unsupported) => Err(unsupported(&cite(word), span)),
            Meaning::Form(Form::Auxiliary) => Err(not_a_value("a part of another form")),
            Meaning::Form(form) => Err(malformed(word, form.shape(self.language), span)),
            Meaning::Macro(_) => Err(not_a_value("a macro").help("it stands first in its brackets")),
            Meaning::Type(_) | Meaning::Alias(_) => Err(not_a_value("a type")),
        }
    }

    pub(super) fn unbound(&self, syntax: &Syntax, scope: ScopeId) -> Diagnostic {
        let (word, span) = (syntax.word(), syntax.span);
        let unbound =
            Diagnostic::rejected(format!("{} is not defined", cite(word)), span, "not in scope here");
        let visible =
            self.scopes.bindings(scope).filter(|(name, _)| name.mark.is_none()).map(|(name, _)| &*name.text);
        match (self.language, home(word), nearest(word, visible)) {
            (Language::Plai, ..) if word == "provide" => Diagnostic::rejected(
                "a file of `plai` provides all its names",
                span,
                "so delete this `provide`",
            ),
            (Language::Plai, Some(_), _) => unsupported(&cite(word), span),
            (Language::PlaiTyped, ..) if word == "s-exp-match?" => {
                unbound.help("write `(require plai-typed/s-exp-match)`")
            }
            (_, Some(module), _) if module != "plai" && PROCEDURES.contains_key(word) => {
                unbound.help(format!("Racket has it; write `(require (typed-in {module} [{word} : type]))`"))
            }
            (_, _, Some(meant)) => unbound.help(format!("did you mean {}?", cite(meant))),
            _ if ["with", "fun", "if0", "rec"].contains(&word) => {
                unbound.help("it is a form of the curly notation, whose files have no `#lang` line")
            }
            _ => unbound,
        }
    }

    fn assignment(&mut self, name: &Syntax, value: &Syntax, usage: Usage<'_>) -> Fallible<Expression> {
        let variable =
            match self.scopes.meaning(name, usage.scope).ok_or_else(|| self.unbound(name, usage.scope))? {
                Meaning::Variable(variable)
                    if self.homes.get(variable).is_none_or(|home| *home == self.top) =>
                {
                    variable.clone()
                }
                _ => {
                    let message = format!("{} cannot be assigned here", cite(name.word()));
                    return Err(Diagnostic::rejected(message, name.span, "it is no variable of this module"));
                }
            };
        if self.contracted.contains(&variable) {
            return Err(unsupported("`set!` of a variable that has a contract", usage.whole.span));
        }
        self.assigned.insert(variable.clone());
        Expression::new(Kind::Assign(variable, self.expression(value, usage.scope)?), usage.whole.span)
    }
}

fn misplaced(usage: Usage<'_>, place: &str) -> Diagnostic {
    let head = &usage.whole.parts()[0];
    Diagnostic::rejected(
        format!("a {} is not an expression", cite(head.word())),
        head.span,
        format!("it may stand {place}"),
    )
}
