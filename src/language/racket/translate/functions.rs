//! Functions. One that is defined under a name which is never assigned is a core function, and is called directly. Any
//! other is a `Procedure`, which holds a name, the code for its arity, and a *stamp*: a number that no other value has,
//! by which `eq?` tells it from others.

use super::Translator;
use super::storage::{Arity, Known, Level, Stamp, Step, Storage};
use crate::language::abt::{
    Abstractor, Constructor, Item, Operator, Pattern, PatternForm, Procedure, Term, Variable,
};
use crate::language::racket::build::{bind, construct, function, number, operate, otherwise};
use crate::language::racket::tree::{Blame, Expression, Kind, Lambda};
use crate::language::source::Span;
use crate::language::syntax::sugar;

/// The library's constructors for the code of a function with so many parameters.
pub const CODES: [&str; 4] = ["Zero", "One", "Two", "Three"];

impl Arity {
    fn of(lambda: &Lambda) -> Arity {
        let least = lambda.parameters.len();
        Arity { least, most: lambda.rest.is_none().then_some(least + lambda.optional.len()) }
    }

    pub fn exact(self) -> Option<usize> {
        self.most.filter(|most| *most == self.least)
    }

    /// The `code` of the library. `term` takes the place of the call, and then the arguments: one by one if `CODES` has
    /// their number, and otherwise as a list.
    pub fn code(self, term: Term) -> Term {
        let span = term.span();
        if let Some(code) = self.exact().and_then(|count| CODES.get(count)) {
            return construct(code, [term], span);
        }
        let most = match self.most {
            Some(most) => Term::new(Operator::Construct(Constructor::some()), [number(most, span)], span),
            None => Term::constant(Operator::Construct(Constructor::none()), span),
        };
        construct("Any", [number(self.least, span), most, term], span)
    }

    pub fn takes_list(self) -> bool {
        self.exact().is_none_or(|count| count >= CODES.len())
    }
}

pub fn fresh(count: usize, span: Span) -> Vec<Variable> {
    (0..count).map(|_| Variable::fresh("x", span)).collect()
}

/// The arm `a :: b :: more => body`, or without `more`, `[a, b] => body`.
pub fn list_arm(elements: &[Variable], more: Option<&Variable>, body: Term) -> (Pattern, Abstractor) {
    let span = body.span();
    let name = Pattern { form: PatternForm::Name, span };
    let end = if more.is_some() { name.clone() } else { Pattern::flat(Constructor::NIL, span) };
    let cell =
        |tail, _| Pattern { form: PatternForm::Construct(Constructor::CONS, vec![name.clone(), tail]), span };
    (
        elements.iter().fold(end, cell),
        Abstractor::new(Vec::from_iter(elements.iter().chain(more).cloned()), body),
    )
}

/// `fun at arguments => case arguments { arm }`, where the library has counted the arguments already.
fn taking_list(at: Variable, arm: (Pattern, Abstractor), span: Span) -> Term {
    let arguments = Variable::fresh("arguments", span);
    let arms = vec![arm, otherwise(Term::constant(Operator::ERROR, span))];
    function(vec![at, arguments.clone()], sugar::case(Term::variable(arguments, span), arms, span), span)
}

impl Translator<'_> {
    fn constant_stamp(&mut self) -> isize {
        self.state.stamp -= 1;
        self.state.stamp
    }

    pub(super) fn new_stamp(&mut self, span: Span) -> Term {
        self.library("stamp", [sugar::unit(span)], span)
    }

    pub(super) fn known(&mut self, lambda: &Lambda, level: Level) -> Known {
        let stamp =
            if level == Level::Top { Stamp::Constant(self.constant_stamp()) } else { Stamp::Local(None) };
        Known { arity: Arity::of(lambda), blame: lambda.blame, stamp }
    }

    /// The core function for a definition. It has a first parameter `at`, the place of its call, only if its faults are
    /// reported there or it takes its arguments as a list.
    pub(super) fn known_function(&mut self, step: &Step) -> (Variable, Term) {
        let (Some(variable), Kind::Lambda(lambda)) = (&step.variable, &*step.value.kind) else {
            unreachable!("the step defines a function")
        };
        let (span, at) = (step.value.span, Variable::fresh("at", step.value.span));
        let term = match (lambda.arity(), lambda.blame) {
            (None, _) => self.with_list(lambda, at, span),
            (Some(_), Blame::AtCall) => self.with_parameters(lambda, Some(at), span, Self::results),
            (Some(_), Blame::InBody) => self.with_parameters(lambda, None, span, Self::results),
        };
        (variable.clone(), term)
    }

    pub(super) fn call_known(
        &mut self,
        variable: &Variable,
        blame: Blame,
        arguments: Vec<Term>,
        span: Span,
    ) -> Term {
        let mut operands =
            Vec::from_iter((blame == Blame::AtCall).then(|| self.place(span)).into_iter().chain(arguments));
        operands.extend(operands.is_empty().then(|| sugar::unit(span)));
        sugar::call(Term::variable(variable.clone(), span), operands, span)
    }

    /// A known function as a value.
    pub(super) fn known_procedure(&mut self, variable: &Variable, span: Span) -> Term {
        let Some(Storage::Function(known)) = self.state.storage.get_mut(variable) else {
            unreachable!("it is known")
        };
        let (arity, blame) = (known.arity, known.blame);
        let stamp = match &mut known.stamp {
            Stamp::Constant(stamp) => number(*stamp, span),
            Stamp::Local(own) => {
                Term::variable(own.get_or_insert_with(|| Variable::fresh("stamp", span)).clone(), span)
            }
        };
        let mut code = Term::variable(variable.clone(), span);
        if let Some(count) = arity.exact() {
            let (at, parameters) = (Variable::fresh("at", span), fresh(count, span));
            let arguments =
                parameters.iter().map(|parameter| Term::variable(parameter.clone(), span)).collect();
            let body =
                self.blaming(Some(&at), |translator| translator.call_known(variable, blame, arguments, span));
            code = match arity.takes_list() {
                true => taking_list(at, list_arm(&parameters, None, body), span),
                false => function([vec![at], parameters].concat(), body, span),
            };
        }
        construct("Procedure", [stamp, sugar::text(variable.name(), span), arity.code(code)], span)
    }

    pub(super) fn stamp_definition(&mut self, function: &Variable) -> Option<Item> {
        let Some(Storage::Function(Known { stamp: Stamp::Local(Some(own)), .. })) =
            self.state.storage.get(function)
        else {
            return None;
        };
        Some(Item::Let(own.clone(), self.new_stamp(function.span())))
    }

    /// A `lambda` as a value. Each evaluation makes a procedure that is not `eq?` to any other.
    pub(super) fn procedure(&mut self, lambda: &Lambda, name: &str, span: Span) -> Term {
        let (at, arity) = (Variable::fresh("at", span), Arity::of(lambda));
        let code = if arity.takes_list() {
            self.with_list(lambda, at, span)
        } else {
            self.with_parameters(lambda, Some(at), span, Self::results)
        };
        construct("Procedure", [self.new_stamp(span), sugar::text(name, span), arity.code(code)], span)
    }

    /// Translates something whose faults are reported at the place in `caller`, or else at their own.
    pub(super) fn blaming<T>(
        &mut self,
        caller: Option<&Variable>,
        translate: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = std::mem::replace(&mut self.caller, caller.cloned());
        let result = translate(self);
        self.caller = outer;
        result
    }

    /// Translates the scope of binders. Gives core variables to bind instead, since one that is assigned is a cell.
    pub(super) fn under(
        &mut self,
        binders: &[Variable],
        scope: impl FnOnce(&mut Self) -> Term,
    ) -> (Vec<Variable>, Term) {
        let is_assigned = |binder: &&Variable| self.program.assigned.contains(*binder);
        self.state
            .storage
            .extend(binders.iter().filter(is_assigned).map(|binder| (binder.clone(), Storage::Cell)));
        let (mut body, mut outer) = (scope(self), binders.to_vec());
        for binder in outer.iter_mut().filter(|binder| self.program.assigned.contains(*binder)) {
            let span = binder.span();
            let cell = std::mem::replace(binder, Variable::fresh(binder.name(), span));
            body = bind(
                &cell,
                operate(Procedure::Ref, [Term::variable(binder.clone(), span)], span),
                body,
                span,
            );
        }
        (outer, body)
    }

    /// `fun at x y => body`. A function that would have no parameter takes `()`.
    pub(super) fn with_parameters(
        &mut self,
        lambda: &Lambda,
        at: Option<Variable>,
        span: Span,
        body: fn(&mut Self, &Expression) -> Term,
    ) -> Term {
        let own = Vec::from_iter(lambda.parameters.iter().map(|parameter| parameter.variable.clone()));
        let caller = at.as_ref().filter(|_| lambda.blame == Blame::AtCall);
        let (own, body) = self.blaming(caller, |translator| {
            translator.under(&own, |translator| body(translator, &lambda.body))
        });
        let mut parameters = Vec::from_iter(at.into_iter().chain(own));
        parameters.extend(parameters.is_empty().then(|| Variable::fresh("_", span)));
        function(parameters, body, span)
    }

    /// `fun at arguments => body`, which takes the list apart.
    fn with_list(&mut self, lambda: &Lambda, at: Variable, span: Span) -> Term {
        let own = Vec::from_iter(lambda.parameters.iter().map(|parameter| parameter.variable.clone()));
        let (more, caller) =
            (Variable::fresh("more", span), Some(&at).filter(|_| lambda.blame == Blame::AtCall));
        let further = |translator: &mut Self| {
            translator.further_parameters(lambda, 0, Term::variable(more.clone(), span))
        };
        let (own, body) = self.blaming(caller, |translator| translator.under(&own, further));
        taking_list(at, list_arm(&own, Some(&more), body), span)
    }

    /// Binds the optional parameters from this one on, and then the rest, to the arguments in `more`.
    fn further_parameters(&mut self, lambda: &Lambda, index: usize, more: Term) -> Term {
        let span = more.span();
        let (variable, value, (own, body)) = match (lambda.optional.get(index), &lambda.rest) {
            (Some((variable, default)), _) => {
                let cell = fresh(2, span);
                let given = Abstractor::new(cell.clone(), Term::variable(cell[0].clone(), span));
                let (value, later) = (
                    sugar::list_case(more.clone(), self.value(default), given, span),
                    self.library("after_first", [more], span),
                );
                (
                    variable,
                    value,
                    self.under(std::slice::from_ref(variable), |translator| {
                        translator.further_parameters(lambda, index + 1, later)
                    }),
                )
            }
            (None, Some(rest)) => (
                rest,
                self.library("of_list", [more], span),
                self.under(std::slice::from_ref(rest), |translator| translator.results(&lambda.body)),
            ),
            (None, None) => return self.results(&lambda.body),
        };
        bind(&own[0], value, body, variable.span())
    }
}
