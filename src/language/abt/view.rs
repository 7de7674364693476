//! A term taken apart by its operator, so that a function over terms has one match arm for each rule.

use super::{
    Abstractor, Binary, Constructor, Datatype, Field, Form, Literal, Operator, Term, Type, Unary, Variable,
};

#[derive(Clone, Copy, Debug)]
pub enum View<'a> {
    Variable(&'a Variable),
    Literal(&'a Literal),
    Error,
    Unary(Unary, &'a Term),
    Binary(Binary, &'a Term, &'a Term),
    If(&'a Term, &'a Term, &'a Term),
    Ifz(&'a Term, &'a Term, &'a Term),
    Let(&'a Term, &'a Variable, &'a Term),
    LetLazy(&'a Term, &'a Variable, &'a Term),
    Lam(Option<&'a Type>, &'a Variable, &'a Term),
    Rec(Option<&'a Type>, &'a Variable, &'a Term),
    Ap(&'a Term, &'a Term),
    /// With its fields, which bind nothing.
    Construct(Constructor, &'a [Abstractor]),
    Project(Field, &'a Term),
    /// The subject, and the arm for each tag.
    Case(Datatype, &'a Term, &'a [Abstractor]),
    Ascribe(&'a Term, &'a Type),
}

impl Term {
    /// Inlined, a `match` on the view is one on the operator, and no view is built.
    #[inline(always)]
    pub fn view(&self) -> View<'_> {
        let (operator, arguments) = match self.form() {
            Form::Variable(variable) => return View::Variable(variable),
            Form::Operation(operator, arguments) => (operator, arguments),
        };
        let term = |index: usize| &arguments[index].body;
        let binder = |index: usize| &arguments[index].binders[0];
        match operator {
            Operator::Literal(literal) => View::Literal(literal),
            Operator::Error => View::Error,
            Operator::Unary(unary) => View::Unary(*unary, term(0)),
            Operator::Binary(binary) => View::Binary(*binary, term(0), term(1)),
            Operator::If => View::If(term(0), term(1), term(2)),
            Operator::Ifz => View::Ifz(term(0), term(1), term(2)),
            Operator::Let => View::Let(term(0), binder(1), term(1)),
            Operator::LetLazy => View::LetLazy(term(0), binder(1), term(1)),
            Operator::Lam(annotation) => View::Lam(annotation.as_ref(), binder(0), term(0)),
            Operator::Rec(annotation) => View::Rec(annotation.as_ref(), binder(0), term(0)),
            Operator::Ap => View::Ap(term(0), term(1)),
            Operator::Construct(constructor) => View::Construct(*constructor, arguments),
            Operator::Project(field) => View::Project(*field, term(0)),
            Operator::Case(datatype) => View::Case(*datatype, term(0), &arguments[1..]),
            Operator::Ascribe(annotation) => View::Ascribe(term(0), annotation),
        }
    }

    /// The term under any annotations around it.
    pub fn bare(&self) -> &Term {
        let mut term = self;
        while let Form::Operation(Operator::Ascribe(_), arguments) = term.form() {
            term = &arguments[0].body;
        }
        term
    }
}
