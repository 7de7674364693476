//! A term taken apart by its operator, so that a function over terms has one match arm for each rule.

use super::{Binary, Form, Literal, Operator, Term, Type, Unary, Variable};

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
    Pair(&'a Term, &'a Term),
    Nil,
    Cons(&'a Term, &'a Term),
    Case { list: &'a Term, if_nil: &'a Term, head: &'a Variable, tail: &'a Variable, if_cons: &'a Term },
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
            Operator::Pair => View::Pair(term(0), term(1)),
            Operator::Nil => View::Nil,
            Operator::Cons => View::Cons(term(0), term(1)),
            Operator::Case => {
                let (head, tail) = (binder(2), &arguments[2].binders[1]);
                View::Case { list: term(0), if_nil: term(1), head, tail, if_cons: term(2) }
            }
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
