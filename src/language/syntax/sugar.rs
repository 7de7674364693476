//! Derived forms that more than one notation has. Their parts go in, core terms come out.
//!
//! ```text
//! a and b       if a then b else false
//! -e            0 - e
//! [a, b]        a :: b :: []
//! (a, b, c)     (a, (b, c))
//! fun x y => e  fun x => fun y => e
//! ```

use super::messages::scope_errors;
use crate::language::abt::{
    Abstractor, Binary, Connective, Constructor, Item, Literal, Operator, Pattern, Term, Type, Variable, View,
};
use crate::language::source::{Diagnostic, Span};

pub fn and(left: Term, right: Term, span: Span) -> Term {
    Term::new(
        Operator::Connective(Connective::And),
        [left, right, Term::literal(Literal::Bool(false), span)],
        span,
    )
}

pub fn or(left: Term, right: Term, span: Span) -> Term {
    Term::new(
        Operator::Connective(Connective::Or),
        [left, Term::literal(Literal::Bool(true), span), right],
        span,
    )
}

pub fn zero(span: Span) -> Term {
    Term::literal(Literal::Num(0.into()), span)
}

pub fn text(text: &str, span: Span) -> Term {
    Term::literal(Literal::Str(text.into()), span)
}

pub fn unit(span: Span) -> Term {
    Term::constant(Operator::Construct(Constructor::unit()), span)
}

/// `if a then x else if b then y else otherwise`, from each test with its result and its place.
pub fn conditionals(clauses: Vec<(Term, Term, Span)>, otherwise: Term) -> Term {
    clauses
        .into_iter()
        .rfold(otherwise, |rest, (test, body, span)| Term::new(Operator::If, [test, body, rest], span))
}

pub fn call(function: Term, arguments: impl IntoIterator<Item = Term>, span: Span) -> Term {
    apply(function, None, arguments.into_iter().map(|argument| (argument, span)).collect())
}

pub fn negate(operand: Term, span: Span) -> Term {
    Term::new(Operator::Binary(Binary::Minus), [zero(span), operand], span)
}

pub fn list(elements: Vec<Term>, span: Span) -> Term {
    let mut list = Term::constant(Operator::Construct(Constructor::NIL), span);
    for (index, head) in elements.into_iter().enumerate().rev() {
        let span = if index == 0 { span } else { head.span().to(span) };
        list = Term::new(Operator::Construct(Constructor::CONS), [head, list], span);
    }
    list
}

pub fn list_case(list: Term, if_nil: Term, if_cons: Abstractor, span: Span) -> Term {
    Term::new(Operator::list_case(span), [list.into(), if_nil.into(), if_cons], span)
}

pub fn tuple(parts: Vec<Term>, span: Span) -> Term {
    let pair = |rest: Term, (index, first): (usize, Term)| {
        let span = if index == 0 { span } else { first.span().to(span) };
        Term::new(Operator::Construct(Constructor::PAIR), [first, rest], span)
    };
    let mut backwards = parts.into_iter().enumerate().rev();
    let (_, last) = backwards.next().expect("a tuple has parts");
    backwards.fold(last, pair)
}

pub fn case(subject: Term, arms: Vec<(Pattern, Abstractor)>, span: Span) -> Term {
    let (patterns, bodies): (Vec<Pattern>, Vec<Abstractor>) = arms.into_iter().unzip();
    Term::new(Operator::Case(patterns.into()), [subject.into()].into_iter().chain(bodies), span)
}

/// A function applied to its arguments, each with the span of the application that it ends. If the function is the
/// name of an `operator`, and there are enough of them, they are that operator's own arguments.
pub fn apply(mut function: Term, operator: Option<Operator>, mut arguments: Vec<(Term, Span)>) -> Term {
    if let Some(operator) = operator
        && let arity @ 1.. = operator.arity().len()
        && let Some(&(_, span)) = arguments.get(arity - 1)
    {
        function = Term::new(operator, arguments.drain(..arity).map(|(argument, _)| argument), span);
    }
    for (argument, span) in arguments {
        // `error` keeps a literal that it is applied to, as its message.
        if let (View::Error(_), View::Literal(Literal::Str(text))) = (function.view(), argument.view()) {
            function = Term::constant(Operator::Error(Some(text.clone())), function.span());
        }
        function = Term::new(Operator::Ap, [function, argument], span);
    }
    function
}

/// `error "remark"`
pub fn error(remark: &str, span: Span) -> Term {
    call(Term::constant(Operator::ERROR, span), [text(remark, span)], span)
}

/// `fun x1 x2 => C(x1; x2)`, for a constructor or a primitive that has a name.
pub fn operator_as_function(operator: Operator, span: Span) -> Term {
    as_function(operator.arity().len(), span, |operands| Term::new(operator, operands, span))
}

/// `fun x1 ... xn => body`, where `body` is given a use of each parameter.
pub fn as_function(arity: usize, span: Span, body: impl FnOnce(Vec<Term>) -> Term) -> Term {
    let parameters = Vec::from_iter((1..=arity).map(|number| Variable::fresh(&format!("x{number}"), span)));
    let body = body(parameters.iter().map(|parameter| Term::variable(parameter.clone(), span)).collect());
    function(vec![None; arity], Abstractor::new(parameters, body), span)
}

/// TAPL's `fix f`. Unless `f` is written as a function, it is the `g` with `g a = f g a`.
pub fn fixed_point(f: Term, span: Span) -> Term {
    if let View::Lam(annotation, itself, body) = f.view() {
        return recursive(annotation.cloned(), Abstractor::new([itself.clone()], body.clone()), span);
    }
    // Without names, they stay out of messages.
    let [named, itself] = [(); 2].map(|()| Variable::fresh("_", span));
    let unrolled =
        call(Term::variable(named.clone(), f.span()), [Term::variable(itself.clone(), span)], span);
    let function = as_function(1, span, |argument| call(unrolled, argument, span));
    let point = recursive(None, Abstractor::new([itself], function), span);
    lets(Operator::Let, vec![f], Abstractor::new([named], point), span)
}

/// One `let` inside another for each variable that `scope` binds. `operator` is `Let` or `LetLazy`.
pub fn lets(operator: Operator, values: Vec<Term>, scope: Abstractor, span: Span) -> Term {
    let mut term = scope.body;
    for (variable, value) in scope.binders.iter().zip(values).rev() {
        term = Term::new(operator.clone(), [value.into(), Abstractor::new([variable.clone()], term)], span);
    }
    term
}

/// `let _ = a in let _ = b in last`
pub fn sequence(before: Vec<Term>, last: Term, span: Span) -> Term {
    let ignored = Vec::from_iter(before.iter().map(|part| Variable::fresh("_", part.span())));
    lets(Operator::Let, before, Abstractor::new(ignored, last), span)
}

/// A curried function. `scope` binds all the parameters, and each has its annotation or none.
pub fn function(annotations: Vec<Option<Type>>, scope: Abstractor, span: Span) -> Term {
    let mut term = scope.body;
    for (index, (parameter, annotation)) in scope.binders.iter().zip(annotations).enumerate().rev() {
        let span = if index == 0 { span } else { parameter.span().to(span) };
        term = Term::new(Operator::Lam(annotation), [Abstractor::new([parameter.clone()], term)], span);
    }
    term
}

/// The annotation of a binding or a result. It has the span of the type, which is what a mismatch points at.
pub fn annotate(term: Term, annotation: Option<(Type, Span)>) -> Term {
    match annotation {
        Some((annotation, span)) => Term::new(Operator::Ascribe(annotation), [term], span),
        None => term,
    }
}

/// `rec` of a function, or `fix` of anything else.
pub fn recursive(annotation: Option<Type>, scope: Abstractor, span: Span) -> Term {
    let is_function = matches!(scope.body.bare().view(), View::Lam(..));
    Term::new(if is_function { Operator::Rec(annotation) } else { Operator::Fix(annotation) }, [scope], span)
}

/// `input x : T = default`, if the default is a literal.
pub fn input(
    variable: Variable,
    annotation: Type,
    default: Option<Term>,
    span: Span,
) -> Result<Item, Diagnostic> {
    let literal = |term: Term| match term.view() {
        View::Literal(literal) => Ok(literal.clone()),
        _ => Err(scope_errors::computed_default(term.span())),
    };
    Ok(Item::Input { variable, annotation, default: default.map(literal).transpose()?, span })
}
