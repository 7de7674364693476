//! A term taken apart by its operator, so that a function over terms has one match arm for each rule.

use super::{
    Abstractor, Binary, Constructor, Field, Form, Group, Label, Literal, Operator, Pattern, Remark, Term,
    Type, Unary, Variable,
};

#[derive(Clone, Copy, Debug)]
pub enum View<'a> {
    Variable(&'a Variable),
    Literal(&'a Literal),
    Error(&'a Remark),
    Unary(Unary, &'a Term),
    Binary(Binary, &'a Term, &'a Term),
    If(&'a Term, &'a Term, &'a Term),
    Ifz(&'a Term, &'a Term, &'a Term),
    Let(&'a Term, &'a Variable, &'a Term),
    LetLazy(&'a Term, &'a Variable, &'a Term),
    Lam(Option<&'a Type>, &'a Variable, &'a Term),
    Rec(Option<&'a Type>, &'a Variable, &'a Term),
    Fix(Option<&'a Type>, &'a Variable, &'a Term),
    /// With its body.
    LetRec(Group<'a>, &'a Term),
    /// The function of a group that has this index.
    Member(Group<'a>, usize),
    Ap(&'a Term, &'a Term),
    /// With its fields, which bind nothing. By value they are evaluated in [`Term::written_order`].
    Construct(Constructor, &'a [Abstractor]),
    Project(Field, &'a Term),
    Select(&'a Label, &'a Term),
    /// The subject, the patterns, and the arm for each.
    Case(&'a Term, &'a [Pattern], &'a [Abstractor]),
    Ascribe(&'a Term, &'a Type),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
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
            Operator::Error(remark) => View::Error(remark),
            Operator::Unary(unary) => View::Unary(*unary, term(0)),
            Operator::Binary(binary) => View::Binary(*binary, term(0), term(1)),
            Operator::If => View::If(term(0), term(1), term(2)),
            Operator::Ifz => View::Ifz(term(0), term(1), term(2)),
            Operator::Let => View::Let(term(0), binder(1), term(1)),
            Operator::LetLazy => View::LetLazy(term(0), binder(1), term(1)),
            Operator::Lam(annotation) => View::Lam(annotation.as_ref(), binder(0), term(0)),
            Operator::Rec(annotation) => View::Rec(annotation.as_ref(), binder(0), term(0)),
            Operator::Fix(annotation) => View::Fix(annotation.as_ref(), binder(0), term(0)),
            Operator::LetRec(_) => match member_index(Group(self)) {
                Some(index) => View::Member(Group(self), index),
                None => View::LetRec(Group(self), Group(self).body()),
            },
            Operator::Ap => View::Ap(term(0), term(1)),
            Operator::Construct(constructor) | Operator::Shuffle(constructor, _) => {
                View::Construct(*constructor, arguments)
            }
            Operator::Project(field) => View::Project(*field, term(0)),
            Operator::Select(label) => View::Select(label, term(0)),
            Operator::Case(patterns) => View::Case(term(0), patterns, &arguments[1..]),
            Operator::Ascribe(annotation) => View::Ascribe(term(0), annotation),
        }
    }

    /// The indices of its arguments, in the order in which they were written.
    pub fn written_order(&self) -> impl ExactSizeIterator<Item = usize> {
        (0..self.arguments().len()).map(|position| match self.form() {
            Form::Operation(Operator::Shuffle(_, order), _) => order[position],
            _ => position,
        })
    }

    /// If it is an `if` that was written as `and` or `or`: which, and the index of the right operand. The constant branch
    /// of such an `if` has no place of its own.
    pub fn connective(&self) -> Option<(Connective, usize)> {
        let View::If(_, yes, no) = self.view() else { return None };
        let was_added = |branch: &Term, truth: bool| {
            matches!(branch.view(), View::Literal(Literal::Bool(written)) if *written == truth)
                && branch.span() == self.span()
        };
        match (was_added(yes, true), was_added(no, false)) {
            (_, true) => Some((Connective::And, 1)),
            (true, _) => Some((Connective::Or, 2)),
            _ => None,
        }
    }

    /// In a typed program, the field that this `e.x` means.
    pub fn selected_field(&self) -> Option<Field> {
        match (self.view(), self.used_at()?) {
            (View::Select(label, _), Type::Data(record, _)) => record.labelled(label),
            _ => None,
        }
    }

    /// The group, if it is a `let rec` of several functions.
    pub fn group(&self) -> Option<Group<'_>> {
        matches!(self.form(), Form::Operation(Operator::LetRec(_), _)).then_some(Group(self))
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

fn member_index(group: Group<'_>) -> Option<usize> {
    let Form::Variable(body) = group.body().form() else { return None };
    group.variables().iter().position(|variable| variable == body)
}
