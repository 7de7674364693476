//! An operator on dynamic values: its signature says how each operand is taken out, and how its result is put in.

use super::{Translator, constructor_for, evaluated, library};
use crate::language::abt::{
    Abstractor, Binary, Constructor, Datatype, Operator, Pattern, PrimitiveRow, Sort, Term, Type, Variable,
};
use crate::language::racket::build::{
    construct, constructor_pattern, library_pattern, name_pattern, number, variable,
};
use crate::language::syntax::sugar;

fn option(tag: &str) -> Constructor {
    Datatype::option().constructors().find(|one| one.name() == tag).expect("an option is `None` or `Some`")
}

impl Translator {
    pub(super) fn primitive(&mut self, operator: Operator, row: &PrimitiveRow, source: &Term) -> Term {
        let type_of = |sort: Sort| sort.only_type().unwrap_or(Type::Variable(0));
        let takes = vec![type_of(row.takes); source.arguments().len()];
        self.operation(operator, &takes, &type_of(row.gives), source)
    }

    /// All the operands are evaluated before any is looked at.
    pub(super) fn operation(
        &mut self,
        operator: Operator,
        takes: &[Type],
        gives: &Type,
        source: &Term,
    ) -> Term {
        let span = source.span();
        let values = Vec::from_iter(takes.iter().map(|_| Variable::fresh("v", span)));
        let plain = Vec::from_iter(takes.iter().map(|_| Variable::fresh("x", span)));
        let operand = |(wanted, x): (&Type, &Variable)| {
            if *wanted == Type::unit() { sugar::unit(span) } else { variable(x, span) }
        };
        let result = Term::new(operator, takes.iter().zip(&plain).map(operand), span);
        let mut term = self.dynamic(result, gives);
        for ((wanted, value), x) in takes.iter().zip(&values).zip(plain).rev() {
            let (subject, pattern) = self.taken_out(variable(value, span), wanted);
            let arms = vec![(pattern.clone(), Abstractor::new([x], term))];
            term = match pattern.is_name() {
                true => sugar::case(subject, arms, span),
                false => self.case_or_stuck(subject, arms, source),
            };
        }
        for (value, operand) in values.into_iter().zip(source.arguments()).rev() {
            let arms = vec![(name_pattern(span), Abstractor::new([value], term))];
            term = sugar::case(self.term(&operand.body), arms, span);
        }
        term
    }

    /// A subject, and a pattern for it whose one name is the value with the `wanted` type.
    fn taken_out(&mut self, value: Term, wanted: &Type) -> (Term, Pattern) {
        let span = value.span();
        let name = name_pattern(span);
        match wanted {
            _ if let Some(constructor) = constructor_for(wanted) => {
                (value, library_pattern(constructor, [name], span))
            }
            Type::Data(Datatype::List, _) => {
                (library("elements_of", [value], span), constructor_pattern(option("Some"), [name], span))
            }
            Type::Data(..) => (value, self.data_pattern(Constructor::unit(), name, span)),
            _ => (value, name),
        }
    }

    /// Evaluates a term of a `plain` type, and makes its value dynamic.
    fn dynamic(&mut self, term: Term, plain: &Type) -> Term {
        let span = term.span();
        match plain {
            _ if let Some(constructor) = constructor_for(plain) => {
                evaluated(term, span, |value| construct(constructor, [value], span))
            }
            Type::Data(Datatype::List, _) => library("list_of_texts", [term], span),
            Type::Data(datatype, parameters) if *datatype == Datatype::option() => {
                let x = Variable::fresh("x", span);
                let inside = self.dynamic(variable(&x, span), &parameters[0]);
                let [none, some] = ["None", "Some"].map(option);
                let arms = vec![
                    (Pattern::flat(none, span), self.data(none, vec![], span).into()),
                    (Pattern::flat(some, span), Abstractor::new([x], self.data(some, vec![inside], span))),
                ];
                sugar::case(term, arms, span)
            }
            Type::Data(..) => evaluated(term, span, |_| self.data(Constructor::unit(), vec![], span)),
            _ => term,
        }
    }

    /// `l == r` is `order == 0`, and likewise `!=` and `compare`.
    pub(super) fn comparison(&mut self, operator: Binary, left: &Term, right: &Term, source: &Term) -> Term {
        let span = source.span();
        let order = Variable::fresh("order", span);
        let verdict = Term::new(Operator::Binary(operator), [variable(&order, span), number(0, span)], span);
        let gives = operator.row().gives.only_type().expect("it gives a boolean or a number");
        let if_comparable = Abstractor::new([order], self.dynamic(verdict, &gives));
        let compared = library("order_of", [self.term(left), self.term(right)], span);
        self.case_or_stuck(compared, vec![(Pattern::flat(option("Some"), span), if_comparable)], source)
    }
}
