//! Every tuple, list, record and declared value is `Data kind tag fields`: building one, and taking it apart.

use super::{Translator, constructor_of};
use crate::language::abt::{
    Abstractor, Constructor, Field, Literal, Operator, Pattern, PatternForm, Term, Variable,
};
use crate::language::racket::build::{
    arm, bind, construct, constructor_pattern, function, library_pattern, literal_pattern, name_pattern,
    number, otherwise, variable,
};
use crate::language::source::Span;
use crate::language::syntax::sugar;

fn number_pattern(value: usize, span: Span) -> Pattern {
    literal_pattern(Literal::Num(value.into()), span)
}

impl Translator {
    fn kind(&mut self, constructor: Constructor) -> usize {
        self.datatypes.insert_full(constructor.datatype).0
    }

    pub(super) fn data(&mut self, constructor: Constructor, fields: Vec<Term>, span: Span) -> Term {
        let (kind, tag) = (number(self.kind(constructor), span), number(constructor.tag, span));
        construct("Data", [kind, tag, sugar::list(fields, span)], span)
    }

    pub(super) fn data_pattern(&mut self, constructor: Constructor, fields: Pattern, span: Span) -> Pattern {
        let [kind, tag] = [self.kind(constructor), constructor.tag].map(|n| number_pattern(n, span));
        library_pattern("Data", [kind, tag, fields], span)
    }

    /// `Data kind tag [x₁, …, xₙ] => body`
    fn data_arm(
        &mut self,
        constructor: Constructor,
        fields: Vec<Variable>,
        body: Term,
    ) -> (Pattern, Abstractor) {
        let span = body.span();
        let longer = |rest, _| constructor_pattern(Constructor::CONS, [name_pattern(span), rest], span);
        let list = fields.iter().fold(Pattern::flat(Constructor::NIL, span), longer);
        (self.data_pattern(constructor, list, span), Abstractor::new(fields, body))
    }

    /// The fields are evaluated in the order in which they were written.
    pub(super) fn construction(&mut self, constructor: Constructor, source: &Term) -> Term {
        let (span, order) = (source.span(), Vec::from_iter(source.written_order()));
        let fields = Vec::from_iter(source.subterms().map(|field| self.term(field)));
        if order.is_sorted() {
            return self.data(constructor, fields, span);
        }
        let names = Vec::from_iter(fields.iter().map(|_| Variable::fresh("field", span)));
        let built = self.data(constructor, names.iter().map(|name| variable(name, span)).collect(), span);
        order.into_iter().rfold(built, |body, index| bind(&names[index], fields[index].clone(), body, span))
    }

    /// Whichever of these fields the subject has.
    pub(super) fn selection(&mut self, fields: Vec<Field>, subject: &Term, source: &Term) -> Term {
        let span = source.span();
        let selecting = |field: Field| {
            let names = Vec::from_iter(field.constructor.fields().map(|_| Variable::fresh("field", span)));
            let selected = variable(&names[field.index], span);
            self.data_arm(field.constructor, names, selected)
        };
        let arms = fields.into_iter().map(selecting).collect();
        let subject = self.term(subject);
        self.case_or_stuck(subject, arms, source)
    }

    /// The arms are tried one by one: `let next = fun _ => (the later arms) in (the first arm, or else next ())`.
    pub(super) fn arms(
        &mut self,
        subject: &Term,
        patterns: &[Pattern],
        arms: &[Abstractor],
        source: &Term,
    ) -> Term {
        let span = source.span();
        let mut later = self.stuck(source);
        for (pattern, Abstractor { binders, body }) in patterns.iter().zip(arms).rev() {
            let (next, body) = (Variable::fresh("next", span), self.term(body));
            let go_on = sugar::call(variable(&next, span), [sugar::unit(span)], span);
            let attempt = Attempt { go_on: &go_on, source };
            let first = self.matching(subject, pattern, binders, body, attempt);
            later = bind(&next, function(vec![Variable::fresh("_", span)], later, span), first, span);
        }
        later
    }

    /// `body` if the subject matches, with the `names` bound. A value of another kind than the pattern is stuck.
    fn matching(
        &mut self,
        subject: &Term,
        pattern: &Pattern,
        names: &[Variable],
        mut body: Term,
        attempt: Attempt,
    ) -> Term {
        let Attempt { go_on, source } = attempt;
        let span = source.span();
        let ignored = || Variable::fresh("_", span);
        let arms = match &pattern.form {
            PatternForm::Name => return bind(&names[0], subject.clone(), body, span),
            PatternForm::Literal(constant) => vec![
                arm(constructor_of(constant), [pattern.clone()], [], body),
                arm(constructor_of(constant), [name_pattern(span)], [ignored()], go_on.clone()),
            ],
            PatternForm::Construct(constructor, parts) => {
                let fields = Vec::from_iter(parts.iter().map(|_| Variable::fresh("field", span)));
                let mut earlier = names;
                for (part, field) in parts.iter().zip(&fields).rev() {
                    let own;
                    (earlier, own) = earlier.split_at(earlier.len() - part.names());
                    body = self.matching(&variable(field, span), part, own, body, attempt);
                }
                let same_kind =
                    [number_pattern(self.kind(*constructor), span), name_pattern(span), name_pattern(span)];
                vec![
                    self.data_arm(*constructor, fields, body),
                    arm("Data", same_kind, [ignored(), ignored()], go_on.clone()),
                ]
            }
        };
        self.case_or_stuck(subject.clone(), arms, source)
    }

    /// The first argument of the library's `value_text`: how each of the program's constructors prints.
    pub(super) fn look(&self) -> Term {
        const NOWHERE: Span = Span::NOWHERE;
        let parameters = ["kind", "tag"].map(|name| Variable::fresh(name, NOWHERE));
        let mut arms = Vec::new();
        for (kind, datatype) in self.datatypes.iter().enumerate() {
            for constructor in datatype.constructors() {
                let numbers = [kind, constructor.tag].map(|n| number_pattern(n, NOWHERE));
                let texts = constructor.row().texts.iter().map(|text| sugar::text(text, NOWHERE));
                let is_applied = Term::literal(Literal::Bool(constructor.is_applied()), NOWHERE);
                let look = sugar::tuple(vec![is_applied, sugar::list(texts.collect(), NOWHERE)], NOWHERE);
                arms.push((constructor_pattern(Constructor::PAIR, numbers, NOWHERE), look.into()));
            }
        }
        arms.push(otherwise(Term::constant(Operator::ERROR, NOWHERE)));
        let both = sugar::tuple(parameters.iter().map(|one| variable(one, NOWHERE)).collect(), NOWHERE);
        function(parameters.into(), sugar::case(both, arms, NOWHERE), NOWHERE)
    }
}

/// One arm's attempt to match.
#[derive(Clone, Copy)]
struct Attempt<'a> {
    /// What tries the later arms.
    go_on: &'a Term,
    /// The whole `case`.
    source: &'a Term,
}
