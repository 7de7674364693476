//! Terms that fail, always or for some values.

use super::Generator;
use super::terms::Rule;
use crate::language::abt::build;
use crate::language::abt::{Binary, Operator, Term, Type, Unary};

impl Generator {
    pub(super) fn failure(&mut self, goal: &Type, size: usize) -> Term {
        let rules: [(u32, Rule); 6] = [
            (20, |_, _, _| build::error()),
            (35, Self::risky_division),
            (25, Self::unused_failure),
            (20, Self::two_failures),
            (8 * self.data, |_, _, _| build::operation(Operator::Error(Some("no \"luck\"".into())), [])),
            (12 * self.data, |this, _, size| build::unary(Unary::Fail, this.term(&Type::Str, size / 2))),
        ];
        self.dice.weighted(&rules)(self, goal, size)
    }

    /// Binds a failure to a name that nothing uses. By value that is not dead code, and must still fail.
    fn unused_failure(&mut self, goal: &Type, size: usize) -> Term {
        let failure = self.failure(&Type::Num, size / 3);
        build::bind(Operator::Let, build::fresh("unused"), failure, self.term(goal, size / 2))
    }

    /// Which one is met first is part of the meaning.
    fn two_failures(&mut self, goal: &Type, size: usize) -> Term {
        let one = self.risky_division(&Type::Num, size / 3);
        let other = self.failure(&Type::Num, size / 3);
        let both = self.either_order(Binary::Plus, one, other);
        self.observe(both, &Type::Num, goal, size / 3)
    }

    fn risky_division(&mut self, goal: &Type, size: usize) -> Term {
        let operator = if self.is_full() && self.dice.chance(40) { Binary::Rem } else { Binary::Div };
        let dividend = self.term(&Type::Num, size / 3);
        let choices = [build::number(0), build::number(0), dividend.clone(), self.term(&Type::Num, size / 3)];
        let divisor = self.dice.pick(&choices).clone();
        self.observe(build::binary(operator, dividend, divisor), &Type::Num, goal, size / 3)
    }
}
