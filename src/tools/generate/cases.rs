//! A `case` with any patterns: its subject, and its arms.

use super::dice::when;
use super::entry::Entry;
use super::patterns::{NEAR, types_of_names};
use super::types::field_types;
use super::{Draw, Generator};
use crate::language::abt::build;
use crate::language::abt::{Abstractor, Binary, Constructor, Operator, Pattern, PatternForm, Term, Type};

impl Generator {
    pub(super) fn case_of_anything(&mut self, goal: &Type, size: usize) -> Term {
        let types: [(u32, Draw<Type>); 4] = [
            (3, Self::base_type),
            (3, Self::some_type),
            (3, |this| this.data_type(Self::base_type)),
            (4, |this| Type::product(this.some_type(), this.some_type())),
        ];
        let type_ = self.dice.weighted(&types)(self);
        let patterns = self.patterns(&type_, size);
        let subject = match self.dice.chance(35) {
            true => {
                let aim = self.dice.pick(&patterns);
                self.example(aim, &type_)
            }
            false => self.subject_of(&type_, size / 3),
        };
        self.with_arms(subject, &type_, patterns, |this, _, names| this.arm(names, goal, size / 4))
    }

    /// `let f t = case t { ... } in [f a, f b, ...]`, where `t` is a tuple of many parts and there are as many arms.
    /// Each argument is made for one arm, though an earlier one may take it.
    pub(super) fn wide_case(&mut self) -> Term {
        const CALLS: usize = 3;
        let kinds = [(6, Type::Bool), (2, Type::Num), (1, Type::list(Type::Num))];
        let columns = Vec::from_iter((0..self.dice.between(4, 14)).map(|_| self.dice.weighted(&kinds)));
        let patterns = self.sparse_rows(&columns);
        let type_ = Type::Data(Constructor::tuple(columns.len()).datatype, columns.into());
        let [function, tuple] = ["wide", "row"].map(build::fresh);
        let calls = (0..CALLS).fold(build::nil(), |others, _| {
            let aim = self.dice.pick(&patterns);
            build::cons(build::apply(build::variable(&function), self.example(aim, &type_)), others)
        });
        let mut row = 0;
        let body = self.with_arms(build::variable(&tuple), &type_, patterns, |this, _, names| {
            row += 1;
            if this.dice.chance(75) { build::number(row) } else { this.arm(names, &Type::Num, 1) }
        });
        build::bind(Operator::Let, function, build::lambda(None, tuple, body), calls)
    }

    /// A term that stands a fair chance with the numbers in patterns.
    fn subject_of(&mut self, type_: &Type, size: usize) -> Term {
        let subject = self.term(type_, size);
        match *type_ == Type::Num && self.dice.chance(65) {
            true => build::binary(Binary::Rem, subject, build::number(NEAR)),
            false => subject,
        }
    }

    /// A term that matches the pattern, or else only just fails to.
    fn example(&mut self, pattern: &Pattern, type_: &Type) -> Term {
        match &pattern.form {
            PatternForm::Literal(literal) if self.dice.chance(85) => build::literal(literal.clone()),
            PatternForm::Construct(constructor, parts) if self.is_inhabited(type_) => {
                let fields = parts.iter().zip(field_types(*constructor, type_));
                let fields = fields.map(|(part, field)| self.example(part, &field)).collect();
                self.construct(*constructor, fields)
            }
            _ => self.filler(type_),
        }
    }

    /// A term of type `goal` that is a `case` on the subject.
    pub(super) fn matching(&mut self, subject: Term, type_: &Type, goal: &Type, size: usize) -> Term {
        let patterns = self.patterns(type_, size);
        let size = size / patterns.len().max(2);
        self.with_arms(subject, type_, patterns, |this, _, names| this.arm(names, goal, size))
    }

    /// Makes each arm with the names of its pattern in scope.
    pub(super) fn with_arms(
        &mut self,
        subject: Term,
        type_: &Type,
        patterns: Vec<Pattern>,
        mut body: impl FnMut(&mut Self, &Pattern, &[Entry]) -> Term,
    ) -> Term {
        let mut arms = Vec::new();
        for pattern in &patterns {
            arms.push(self.scoped(|this| {
                let outer = this.scope.len();
                let binders =
                    Vec::from_iter(types_of_names(pattern, type_).iter().map(|it| this.declare(it)));
                let names = this.scope[outer..].to_vec();
                Abstractor::new(binders, body(this, pattern, &names))
            }));
        }
        build::matching(subject, patterns, arms)
    }

    /// An arm's body. It usually depends on the pattern's names, and on two of them in a way that shows if they are
    /// swapped.
    fn arm(&mut self, names: &[Entry], goal: &Type, size: usize) -> Term {
        let fitting = Vec::from_iter(names.iter().filter(|name| name.type_ == *goal));
        let usable = names.iter().map(|name| (if name.type_ == *goal { 4 } else { when(size > 2, 1) }, name));
        match (&fitting[..], self.dice.try_weighted(&Vec::from_iter(usable))) {
            ([one, .., other], _) if *goal == Type::Num && self.dice.chance(60) => {
                build::binary(Binary::Minus, build::variable(&one.variable), build::variable(&other.variable))
            }
            (_, Some(name)) if self.dice.chance(75) => self.using(name, goal, size),
            _ => self.term(goal, size),
        }
    }
}
