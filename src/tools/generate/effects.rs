//! Effects in the place of any operand: statements, handlers, input and output. `state.rs` has the cells.

use super::Generator;
use super::dice::when;
use super::terms::Rule;
use crate::language::abt::build::{self, procedure, sequence};
use crate::language::abt::{
    Abstractor, Constructor, Datatype, Operator, Pattern, Procedure, Term, Type, Unary,
};
use crate::language::source::Span;

/// The weight of a failure in the body of a `try`.
const FAILURES_UNDER_A_HANDLER: u32 = 25;

impl Generator {
    /// A term of any type that has an effect at its root, or just below.
    pub(super) fn effect(&mut self, goal: &Type, size: usize) -> Term {
        let (cells, streams, full) = (self.effects.cells, self.effects.streams, self.is_full());
        let rules: [(u32, Rule); 9] = [
            (8 * (cells + streams), Self::after_statement),
            (3 * (cells + streams), Self::before_statement),
            (14 * cells, Self::use_of_cell),
            (when(size >= 6, 5 * cells), Self::let_cell),
            (cells, Self::stored_value),
            (when(full && size >= 6 && self.recipe.recursion, 3 * cells), Self::cycle),
            (16 * self.effects.handlers, Self::handler),
            (4 * streams, Self::line),
            (3 * streams, Self::taking_apart),
        ];
        self.dice.weighted(&rules)(self, goal, size)
    }

    /// A term that is there for its effect. Outside PLAI's fragment it has the type `unit`.
    pub(super) fn statement(&mut self, size: usize) -> Term {
        if self.dice.try_weighted(&[(2 * self.effects.cells, true), (self.effects.streams, false)])
            == Some(true)
        {
            return self.assignment(size);
        }
        let writer = *self.dice.pick(&[Procedure::Print, Procedure::Write]);
        // Output in a loop is kept short.
        let text = match self.repeats == 1 {
            true => self.term(&Type::Str, size),
            false => build::unary(Unary::Show, self.remainder(size, 100)),
        };
        procedure(writer, [text])
    }

    /// `(statement; e)`
    pub(super) fn after_statement(&mut self, goal: &Type, size: usize) -> Term {
        let statement = self.statement(size / 3);
        sequence(statement, self.term(goal, size * 2 / 3))
    }

    /// `let x = e in (statement; x)`, where the statement may change or free what `e` has read.
    fn before_statement(&mut self, goal: &Type, size: usize) -> Term {
        let first = match self.effects.cells > 0 && self.dice.chance(70) {
            true => self.use_of_cell(goal, size / 2),
            false => self.term(goal, size / 2),
        };
        self.naming(first, goal, |this| {
            let result = build::variable(&this.newest().variable);
            sequence(this.statement(size / 2), result)
        })
    }

    fn handler(&mut self, goal: &Type, size: usize) -> Term {
        let outside = std::mem::replace(&mut self.failures, FAILURES_UNDER_A_HANDLER);
        let body = self.term(goal, size * 2 / 3);
        self.failures = outside;
        self.handled(body, goal, size / 3)
    }

    /// `try body with m => e`
    pub(super) fn handled(&mut self, body: Term, goal: &Type, size: usize) -> Term {
        let handler = self.scoped(|this| Abstractor::new([this.declare(&Type::Str)], this.term(goal, size)));
        Term::new(Operator::Try, [body.into(), handler], Span::NOWHERE)
    }

    /// `case read_line () { Some s => ... | _ => ... }`
    fn line(&mut self, goal: &Type, size: usize) -> Term {
        let read = procedure(Procedure::ReadLine, [build::unit()]);
        self.case_of_option(read, &Type::Str, goal, size)
    }

    fn case_of_option(&mut self, option: Term, of: &Type, goal: &Type, size: usize) -> Term {
        let if_none = Abstractor::new([build::fresh("_")], self.term(goal, size / 3));
        let if_some = self.scoped(|this| {
            let name = this.declare(of);
            let found = build::variable(&name);
            let body = match *of == Type::Str && this.dice.chance(50) {
                true => this.case_of_option(procedure(Procedure::ToNum, [found]), &Type::Num, goal, size / 2),
                false => this.observe(found, of, goal, size / 2),
            };
            Abstractor::new([name], body)
        });
        let patterns = vec![Pattern::flat(Constructor::some(), Span::NOWHERE), build::name()];
        build::matching(option, patterns, vec![if_some, if_none])
    }

    /// A procedure on strings.
    fn taking_apart(&mut self, goal: &Type, size: usize) -> Term {
        let (text, may_fail) = (self.term(&Type::Str, size / 2), self.failures > 0);
        match self.dice.weighted(&[
            (1, Procedure::ToNum),
            (1, Procedure::Split),
            (when(may_fail, 2), Procedure::Substring),
        ]) {
            Procedure::Split => {
                let separator = if may_fail {
                    self.leaf(&Type::Str)
                } else {
                    build::string(["a", " ", "1"][self.dice.index(3)])
                };
                self.observe(
                    procedure(Procedure::Split, [separator, text]),
                    &Datatype::List.of(Type::Str),
                    goal,
                    size / 2,
                )
            }
            Procedure::Substring => {
                let from = build::number(self.dice.between(0, 1));
                let part = procedure(Procedure::Substring, [text, from, self.remainder(1, 4)]);
                self.observe(part, &Type::Str, goal, size / 2)
            }
            _ => self.case_of_option(procedure(Procedure::ToNum, [text]), &Type::Num, goal, size / 2),
        }
    }
}
