//! A term taken apart by its operator, so that a function over terms has one match arm for each rule.

use std::sync::Arc;

use super::{
    Abstractor, Binary, Connective, Constructor, Field, Form, Group, Label, Literal, Location, Operator,
    Pattern, Procedure, Term, Type, Unary, Variable,
};

#[derive(Clone, Copy, Debug)]
pub enum View<'a> {
    Variable(&'a Variable),
    Literal(&'a Literal),
    Error(Option<&'a Arc<str>>),
    Unary(Unary, &'a Term),
    Binary(Binary, &'a Term, &'a Term),
    If(&'a Term, &'a Term, &'a Term),
    Ifz(&'a Term, &'a Term, &'a Term),
    Let(&'a Term, &'a Variable, &'a Term),
    LetLazy(&'a Term, &'a Variable, &'a Term),
    Lam(Option<&'a Type>, &'a Variable, &'a Term),
    Rec(Option<&'a Type>, &'a Variable, &'a Term),
    Fix(Option<&'a Type>, &'a Variable, &'a Term),
    /// The group, and its body.
    LetRec(Group<'a>, &'a Term),
    /// The function of a group that has this index.
    Member(Group<'a>, usize),
    /// One of the two inner nodes of a group. Only a walk over all arguments meets it: a rule goes through [`Group`].
    GroupPart,
    Ap(&'a Term, &'a Term),
    /// The constructor, and its fields, which bind nothing. By value the fields are evaluated in
    /// [`Term::written_order`].
    Construct(Constructor, &'a [Abstractor]),
    Project(Field, &'a Term),
    Select(&'a Label, &'a Term),
    /// The subject, the patterns, and the arm for each.
    Case(&'a Term, &'a [Pattern], &'a [Abstractor]),
    Ascribe(&'a Term, &'a Type),
    /// The operands bind nothing.
    Procedure(Procedure, &'a [Abstractor]),
    /// The body, the variable for the text of its failure, and the handler.
    Try(&'a Term, &'a Variable, &'a Term),
    Location(Location),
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
            Operator::Error(remark) => View::Error(remark.as_ref()),
            Operator::Unary(unary) => View::Unary(*unary, term(0)),
            Operator::Binary(binary) => View::Binary(*binary, term(0), term(1)),
            Operator::If | Operator::Connective(_) => View::If(term(0), term(1), term(2)),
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
            Operator::GroupScope | Operator::GroupFunctions(_) => View::GroupPart,
            Operator::Ap => View::Ap(term(0), term(1)),
            Operator::Construct(constructor) | Operator::Shuffle(constructor, _) => {
                View::Construct(*constructor, arguments)
            }
            Operator::Project(field) => View::Project(*field, term(0)),
            Operator::Select(label) => View::Select(label, term(0)),
            Operator::Case(patterns) => View::Case(term(0), patterns, &arguments[1..]),
            Operator::Ascribe(annotation) => View::Ascribe(term(0), annotation),
            Operator::Procedure(procedure) => View::Procedure(*procedure, arguments),
            Operator::Try => View::Try(term(0), binder(1), term(1)),
            Operator::Location(location) => View::Location(*location),
        }
    }

    /// The indices of its arguments, in the order in which they were written.
    pub fn written_order(&self) -> impl ExactSizeIterator<Item = usize> {
        (0..self.arguments().len()).map(|position| match self.form() {
            Form::Operation(Operator::Shuffle(_, order), _) => order[position],
            _ => position,
        })
    }

    /// If the term is an `and` or an `or`: which of them, and the index of its right operand. The result is `None` once
    /// a mutation or the shrinker has replaced the constant branch.
    pub fn connective(&self) -> Option<(Connective, usize)> {
        let Form::Operation(Operator::Connective(connective), arguments) = self.form() else { return None };
        let (operand, constant, truth) = match connective {
            Connective::And => (1, 2, false),
            Connective::Or => (2, 1, true),
        };
        matches!(arguments[constant].body.view(), View::Literal(Literal::Bool(found)) if *found == truth)
            .then_some((*connective, operand))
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

    /// Whether the term's own operator is an effect. Those of its parts are not looked at.
    pub fn is_effect(&self) -> bool {
        match self.view() {
            View::Procedure(procedure, _) => procedure.is_effect(),
            View::Try(..) => true,
            _ => false,
        }
    }

    /// Whether the term's form shows that evaluating it does nothing: it is a literal, a name, a function, data built
    /// from these, or a field of that. A `let (x, y)` takes its pair apart by such fields.
    pub fn is_syntactic_value(&self) -> bool {
        match self.view() {
            View::Literal(_) | View::Variable(_) | View::Location(_) => true,
            View::Lam(..) | View::Rec(..) | View::Member(..) => true,
            View::LetRec(_, body) => body.is_syntactic_value(),
            View::Construct(..) | View::Ascribe(..) | View::Project(..) | View::Select(..) => {
                self.subterms().all(Term::is_syntactic_value)
            }
            _ => false,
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

fn member_index(group: Group<'_>) -> Option<usize> {
    let Form::Variable(body) = group.body().form() else { return None };
    group.variables().iter().position(|variable| variable == body)
}
