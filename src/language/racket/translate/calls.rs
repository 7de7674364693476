//! Calls, and the library's procedures. Those take plainer types than `dynamic` where they can, so a call passes each
//! argument through the adapter for its parameter's type:
//!
//! ```text
//! (string-length s)        of string_length (text : str) : num        Integer (string_length (as_text 4 "string-length" s))
//! ```

use super::Translator;
use super::functions::{CODES, fresh, list_arm};
use super::storage::{Arity, Storage};
use crate::language::abt::{Constructor, Operator, Term, Variable};
use crate::language::racket::build::{bind, construct, function, number, otherwise};
use crate::language::racket::library::{Overload, Parameter, Representation};
use crate::language::racket::syntax::{Datum, Number, Syntax};
use crate::language::racket::tree::{Builtin, Expression, Kind};
use crate::language::source::Span;
use crate::language::syntax::sugar;

fn variables(all: &[Variable], span: Span) -> Vec<Expression> {
    all.iter().map(|variable| Expression::variable(variable, span)).collect()
}

impl Translator<'_> {
    pub(super) fn call(
        &mut self,
        callee: &Expression,
        arguments: &[Expression],
        span: Span,
    ) -> (Term, Representation) {
        let term = match (&*callee.kind, arguments) {
            // The expander has added this call of `identity` only to constrain a type. Its argument stays a tail call.
            (Kind::Builtin(builtin), [argument])
                if builtin.name.starts_with("#%") && builtin.overloads[0].variable.name() == "identity" =>
            {
                return self.represented(argument);
            }
            (Kind::Builtin(builtin), _) if let Some(overload) = builtin.overload_for(arguments.len()) => {
                return (self.call_overload(overload, &builtin.name, arguments, None, span), overload.result);
            }
            (Kind::Variable(variable), _)
                if let Some(Storage::Function(known)) = self.state.storage.get(variable)
                    && known.arity.exact() == Some(arguments.len()) =>
            {
                let (blame, arguments) = (known.blame, self.values(arguments));
                self.call_known(variable, blame, arguments, span)
            }
            _ => {
                let (front, arguments) = ([self.place(span), self.value(callee)], self.values(arguments));
                match arguments.len() {
                    count @ 1.. if count < CODES.len() => {
                        self.library(&format!("call{count}"), front.into_iter().chain(arguments), span)
                    }
                    _ => self.library("apply", front.into_iter().chain([list(arguments, None, span)]), span),
                }
            }
        };
        (term, Representation::Dynamic)
    }

    /// `more` is a core list of further arguments.
    fn call_overload(
        &mut self,
        overload: &Overload,
        name: &str,
        arguments: &[Expression],
        more: Option<Term>,
        span: Span,
    ) -> Term {
        // An adapter may fail, so all the arguments are evaluated before any is adapted.
        let is_adapted = |parameter: &Parameter| {
            !matches!(parameter, Parameter::One(Representation::Dynamic | Representation::Truth))
        };
        let must_wait = arguments.len() > 1
            && overload
                .parameters
                .iter()
                .filter(|parameter| matches!(parameter, Parameter::One(_)))
                .any(is_adapted);
        let (mut waiting, mut operands, mut arguments) = (Vec::new(), Vec::new(), arguments.iter());
        let mut evaluated = |translator: &mut Self, argument: &Expression| {
            let term = translator.value(argument);
            if !must_wait || term.is_syntactic_value() {
                return term;
            }
            waiting.push((Variable::fresh("x", span), term));
            Term::variable(waiting[waiting.len() - 1].0.clone(), span)
        };
        for parameter in &overload.parameters {
            operands.push(match *parameter {
                Parameter::Place => self.place(span),
                Parameter::Name => sugar::text(name, span),
                Parameter::Line => number(self.sources.place(span).map_or(0, |place| place.line), span),
                Parameter::Nothing => sugar::unit(span),
                Parameter::Rest => list(
                    arguments.by_ref().map(|argument| evaluated(self, argument)).collect(),
                    more.clone(),
                    span,
                ),
                Parameter::One(wanted) => {
                    let argument = arguments.next().expect("the overload takes them");
                    self.as_it_stands(argument, wanted).unwrap_or_else(|| {
                        let term = evaluated(self, argument);
                        self.adapted(term, wanted, name, span)
                    })
                }
            });
        }
        let call = sugar::call(Term::variable(overload.variable.clone(), span), operands, span);
        waiting.into_iter().rfold(call, |body, (variable, value)| bind(&variable, value, body, span))
    }

    /// The argument in the wanted representation, if that takes no adapter.
    fn as_it_stands(&mut self, argument: &Expression, wanted: Representation) -> Option<Term> {
        let span = argument.span;
        let is_known = |count| match &*argument.kind {
            Kind::Builtin(builtin) => builtin.overload_for(count).is_some(),
            Kind::Variable(variable) => {
                matches!(self.state.storage.get(variable), Some(Storage::Function(known)) if known.arity.exact() == Some(count))
            }
            _ => false,
        };
        Some(match (&*argument.kind, wanted) {
            (_, Representation::Truth) => self.condition(argument),
            (
                Kind::Constant(Syntax { datum: Datum::Number(Number::Integer(integer)), .. }),
                Representation::Integer,
            ) => number(integer.clone(), span),
            (Kind::Constant(Syntax { datum: Datum::String(text), .. }), Representation::Text) => {
                sugar::text(text, span)
            }
            // A thunk passes on all its results. Any other function must give one.
            (Kind::Lambda(lambda), Representation::Function(count)) if lambda.arity() == Some(count) => {
                self.with_parameters(lambda, None, span, if count == 0 { Self::results } else { Self::value })
            }
            (_, Representation::Function(count @ 1..)) if is_known(count) => {
                let parameters = fresh(count, span);
                let body = self.value(&Expression::leaf(
                    Kind::Call(argument.clone(), variables(&parameters, span)),
                    span,
                ));
                function(parameters, body, span)
            }
            _ => return None,
        })
    }

    fn adapted(&mut self, term: Term, wanted: Representation, name: &str, span: Span) -> Term {
        let adapter = match wanted {
            Representation::Dynamic | Representation::Truth | Representation::Void => return term,
            Representation::Integer => "as_integer",
            Representation::Text => "as_text",
            Representation::List => "as_list",
            Representation::Function(count) => &format!("as_function{count}"),
        };
        let place = self.place(span);
        self.library(adapter, [place, sugar::text(name, span), term], span)
    }

    /// The opposite of an adapter.
    pub(super) fn dynamic(&mut self, term: Term, representation: Representation) -> Term {
        let span = term.span();
        match representation {
            Representation::Dynamic | Representation::Function(_) => term,
            Representation::Integer => construct("Integer", [term], span),
            Representation::Truth => construct("Boolean", [term], span),
            Representation::Text => self.library("of_text", [term], span),
            Representation::List => self.library("of_list", [term], span),
            Representation::Void => sugar::sequence(vec![term], self.library("void", [], span), span),
        }
    }

    /// One of the library's procedures as a value. It is made once, so that `+` is equal to `+`.
    pub(super) fn builtin(&mut self, builtin: &Builtin, span: Span) -> Term {
        let first = builtin.overloads[0];
        if first.is_constant() {
            return Term::variable(first.variable.clone(), span);
        }
        let key = (builtin.name.to_string(), first.variable.clone());
        if !self.state.procedures.contains_key(&key) {
            let at = Variable::fresh("at", Span::NOWHERE);
            let code = self.blaming(Some(&at), |translator| translator.code_of(builtin, at.clone()));
            let procedure = construct(
                "Procedure",
                [self.new_stamp(Span::NOWHERE), sugar::text(&builtin.name, Span::NOWHERE), code],
                Span::NOWHERE,
            );
            let variable = self.hoist(first.variable.name(), procedure);
            self.state.procedures.insert(key.clone(), variable);
        }
        Term::variable(self.state.procedures[&key].clone(), span)
    }

    fn code_of(&mut self, builtin: &Builtin, at: Variable) -> Term {
        const NOWHERE: Span = Span::NOWHERE;
        let counts = || builtin.overloads.iter().map(|overload| overload.least());
        // `more_arguments` takes any number, but only to refuse them.
        let own = builtin.overloads.iter().filter(|overload| overload.variable.name() != "more_arguments");
        let is_variadic = builtin.overloads.iter().any(|overload| overload.is_variadic());
        let arity = Arity {
            least: own.map(|overload| overload.least()).min().unwrap_or(0),
            most: counts().max().filter(|_| !is_variadic),
        };
        let mut arms = Vec::new();
        for overload in &builtin.overloads {
            let (parameters, more) = (
                fresh(overload.least(), NOWHERE),
                overload.is_variadic().then(|| Variable::fresh("more", NOWHERE)),
            );
            let further = more.as_ref().map(|more| Term::variable(more.clone(), NOWHERE));
            let call = self.call_overload(
                overload,
                &builtin.name,
                &variables(&parameters, NOWHERE),
                further,
                NOWHERE,
            );
            let body = self.dynamic(call, overload.result);
            if !arity.takes_list() {
                return arity.code(function([vec![at], parameters].concat(), body, NOWHERE));
            }
            arms.push(list_arm(&parameters, more.as_ref(), body));
        }
        // The library has counted the arguments already.
        arms.push(otherwise(Term::constant(Operator::ERROR, NOWHERE)));
        let arguments = Variable::fresh("arguments", NOWHERE);
        arity.code(function(
            vec![at, arguments.clone()],
            sugar::case(Term::variable(arguments, NOWHERE), arms, NOWHERE),
            NOWHERE,
        ))
    }
}

/// `a :: b :: more`
fn list(elements: Vec<Term>, more: Option<Term>, span: Span) -> Term {
    let end = more.unwrap_or_else(|| Term::constant(Operator::Construct(Constructor::NIL), span));
    elements
        .into_iter()
        .rfold(end, |tail, head| Term::new(Operator::Construct(Constructor::CONS), [head, tail], span))
}
