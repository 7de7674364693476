//! The core term for each form. A test is translated straight to a `bool`, with no `Boolean` in between.

use super::Translator;
use super::functions::fresh;
use super::storage::Storage;
use crate::language::abt::{Abstractor, Literal, Operator, Pattern, Procedure, Purpose, Term, Variable};
use crate::language::racket::build::{bind, construct, number, operate, otherwise, when_number};
use crate::language::racket::library::{LIBRARY, Representation};
use crate::language::racket::syntax::{Datum, Syntax};
use crate::language::racket::tree::{Arm, Expression, Kind, VariantId};
use crate::language::source::Span;
use crate::language::syntax::sugar;

/// An `Instance` has room for so many fields. If there are more, its last place holds another with the rest.
const PLACES: usize = 3;

fn choice(test: Term, then: Term, otherwise: Term, span: Span) -> Term {
    Term::new(Operator::If, [test, then, otherwise], span)
}

impl Translator<'_> {
    /// In tail position, where a call may give any number of results.
    pub(super) fn results(&mut self, expression: &Expression) -> Term {
        let (term, representation) = self.represented(expression);
        self.dynamic(term, representation)
    }

    /// Where there must be exactly one.
    pub(super) fn value(&mut self, expression: &Expression) -> Term {
        let (term, representation) = self.represented(expression);
        if !self.program.has_multiple_values
            || representation != Representation::Dynamic
            || term.is_syntactic_value()
        {
            return self.dynamic(term, representation);
        }
        let place = self.place(expression.span);
        self.library("single", [place, term], expression.span)
    }

    pub(super) fn values(&mut self, expressions: &[Expression]) -> Vec<Term> {
        expressions.iter().map(|expression| self.value(expression)).collect()
    }

    pub(super) fn condition(&mut self, expression: &Expression) -> Term {
        let span = expression.span;
        match &*expression.kind {
            Kind::Constant(Syntax { datum, .. }) => {
                Term::literal(Literal::Bool(!matches!(datum, Datum::Boolean(false))), span)
            }
            Kind::If(test, then, otherwise) => {
                choice(self.condition(test), self.condition(then), self.condition(otherwise), span)
            }
            Kind::Or(left, right) => sugar::or(self.condition(left), self.condition(right), span),
            Kind::Annotated(inner, _) => self.condition(inner),
            _ if self.gives_truth(expression) => self.represented(expression).0,
            _ => {
                let value = self.value(expression);
                self.library("truthy", [value], span)
            }
        }
    }

    fn gives_truth(&self, expression: &Expression) -> bool {
        let Kind::Call(callee, arguments) = &*expression.kind else { return false };
        matches!(&*callee.kind, Kind::Builtin(builtin) if builtin.overload_for(arguments.len()).is_some_and(|overload| overload.result == Representation::Truth))
    }

    /// The term, in whatever representation comes most easily.
    pub(super) fn represented(&mut self, expression: &Expression) -> (Term, Representation) {
        let span = expression.span;
        let term = match &*expression.kind {
            Kind::Constant(datum) | Kind::Datum(datum) => self.constant(datum, span),
            Kind::Variable(variable) => self.variable(variable, span),
            Kind::Builtin(builtin) => self.builtin(builtin, span),
            Kind::Assign(variable, value) => {
                return (self.assignment(variable, value, span), Representation::Void);
            }
            Kind::Lambda(lambda) => self.procedure(lambda, "", span),
            Kind::Call(callee, arguments) => return self.call(callee, arguments, span),
            Kind::If(test, then, otherwise) => {
                choice(self.condition(test), self.results(then), self.results(otherwise), span)
            }
            Kind::Or(left, right) if self.gives_truth(left) => {
                choice(self.condition(left), self.library("yes", [], span), self.results(right), span)
            }
            Kind::Or(left, right) => {
                let first = Variable::fresh("x", span);
                let (value, kept) = (self.value(left), Term::variable(first.clone(), span));
                bind(
                    &first,
                    value,
                    choice(self.library("truthy", [kept.clone()], span), kept, self.results(right), span),
                    span,
                )
            }
            Kind::Block(statements, result) if statements.is_empty() => return self.represented(result),
            Kind::Block(statements, result) => {
                self.block(statements, span, |translator| translator.results(result))
            }
            Kind::Annotated(inner, _) | Kind::Rewritten(_, inner) => return self.represented(inner),
            Kind::Construct(variant, fields) => self.instance(*variant, fields, span),
            Kind::Cases(subject, arms, otherwise) => self.cases(subject, arms, otherwise, span),
        };
        (term, Representation::Dynamic)
    }

    fn variable(&mut self, variable: &Variable, span: Span) -> Term {
        let own = Term::variable(variable.clone(), span);
        match self.state.storage.get(variable) {
            None => own,
            Some(Storage::Cell) => operate(Procedure::Deref, [own], span),
            Some(Storage::Checked) => {
                let place = self.place(span);
                self.library("defined", [place, sugar::text(variable.name(), span), own], span)
            }
            Some(Storage::Function(_)) => self.known_procedure(variable, span),
        }
    }

    fn assignment(&mut self, variable: &Variable, value: &Expression, span: Span) -> Term {
        let (cell, value) = (Term::variable(variable.clone(), span), self.value(value));
        let Some(Storage::Checked) = self.state.storage.get(variable) else {
            return operate(Procedure::Assign, [cell, value], span);
        };
        let place = self.place(span);
        self.library("redefine", [place, sugar::text(variable.name(), span), cell, value], span)
    }

    /// Whether each field of the variant holds a `Link`. At the prompt, a later entry may assign any.
    fn has_links(&self, variant: VariantId) -> bool {
        self.program.variants[variant.0].is_assigned || *self.purpose == Purpose::Prompt
    }

    fn instance(&mut self, variant: VariantId, fields: &[Expression], span: Span) -> Term {
        let mut fields = self.values(fields);
        if self.has_links(variant) {
            fields = fields.into_iter().map(|field| self.library("link", [field], span)).collect();
        }
        fn holding(stamp: Term, variant: Term, mut fields: Vec<Term>, span: Span) -> Term {
            if fields.len() > PLACES {
                let rest = fields.split_off(PLACES - 1);
                fields.push(holding(number(0, span), number(0, span), rest, span));
            }
            fields.resize(PLACES, construct("Integer", [number(0, span)], span));
            construct("Instance", [stamp, variant].into_iter().chain(fields), span)
        }
        holding(self.new_stamp(span), number(variant.number(&self.program.variants), span), fields, span)
    }

    /// ```text
    /// let other _ = otherwise in
    /// case subject { Instance _ variant a b c => case variant { 1 => let x = a in body | _ => other () } | _ => other () }
    /// ```
    fn cases(&mut self, subject: &Expression, arms: &[Arm], if_other: &Expression, span: Span) -> Term {
        let (other, parts) = (Variable::fresh("other", span), fresh(2 + PLACES, span));
        let fallback =
            || otherwise(sugar::call(Term::variable(other.clone(), span), [sugar::unit(span)], span));
        let mut translated = Vec::new();
        for Arm { variant, fields, body } in arms {
            let (fields, body) = self.under(fields, |translator| translator.results(body));
            let bound = self.bind_fields(&fields, &parts[2..], self.has_links(*variant), body);
            translated.push(when_number(variant.number(&self.program.variants), bound));
        }
        translated.push(fallback());
        let by_variant = sugar::case(Term::variable(parts[1].clone(), span), translated, span);
        let whole = sugar::case(self.value(subject), vec![instance_arm(parts, by_variant), fallback()], span);
        bind(&other, super::function(fresh(1, span), self.results(if_other), span), whole, span)
    }

    /// Binds the fields to what the `places` of an instance hold.
    fn bind_fields(
        &mut self,
        mut fields: &[Variable],
        places: &[Variable],
        has_links: bool,
        mut body: Term,
    ) -> Term {
        let span = body.span();
        if fields.len() > PLACES {
            let (inner, rest) =
                (fresh(2 + PLACES, span), fields.split_off(PLACES - 1..).expect("there are more"));
            let bound = self.bind_fields(rest, &inner[2..], has_links, body);
            let arms = vec![instance_arm(inner, bound), otherwise(Term::constant(Operator::ERROR, span))];
            body = sugar::case(Term::variable(places[PLACES - 1].clone(), span), arms, span);
        }
        fields.iter().zip(places).rfold(body, |body, (field, place)| {
            let held = Term::variable(place.clone(), span);
            bind(field, if has_links { self.library("follow", [held], span) } else { held }, body, span)
        })
    }
}

fn instance_arm(parts: Vec<Variable>, body: Term) -> (Pattern, Abstractor) {
    (Pattern::flat(LIBRARY.constructor("Instance"), body.span()), Abstractor::new(parts, body))
}
