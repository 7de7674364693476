//! Programs that need have no type, for testing an interpreter of an untyped language.
//!
//! A well-typed program never reaches an unbound name or applies a number, so it cannot show what an interpreter does
//! then. These are made around such a place. Some get stuck there, some never reach it, and some reach it by one
//! strategy only.

use super::{Dice, Fragment, Recipe};
use crate::language::abt::build::{self, apply, bind, fresh, lambda, variable};
use crate::language::abt::{Binary, Field, Operator, Program, Sort, Term, Unary, View, free_variables};
use crate::language::source::Span;

/// The percentage of programs that are ordinary, well-typed ones.
const ORDINARY: u32 = 25;
/// The nodes of a well-typed term in which such a place is planted.
const HOST_SIZE: usize = 15;
/// No notation has one of these as a word.
const NAMES: [&str; 4] = ["x", "y", "w", "a"];

/// Program number `index` of the untyped series that `seed` names.
pub fn untyped_program(seed: u64, index: u64, recipe: &Recipe) -> Program {
    // The seed is inverted so that these dice are independent of those of the typed program.
    let mut maker = Maker { dice: Dice::new(!seed, index), fragment: recipe.fragment };
    if maker.dice.chance(ORDINARY) {
        return super::program(seed, index, recipe);
    }
    let core = maker.within_fragment(Maker::core);
    let term = match maker.dice.index(4) {
        0 => core,
        1 => {
            let fragment = if recipe.fragment == Fragment::All { Fragment::Full } else { recipe.fragment };
            let host = super::term(seed, index, &Recipe { fragment, size: HOST_SIZE, ..*recipe });
            maker.plant(&host, &core)
        }
        _ => maker.within_fragment(|maker| maker.use_of(core.clone())),
    };
    term.into()
}

struct Maker {
    dice: Dice,
    fragment: Fragment,
}

impl Maker {
    /// Draws until the term has only the fragment's forms. One without binders has no variables either.
    fn within_fragment(&mut self, draw: impl Fn(&mut Maker) -> Term) -> Term {
        loop {
            let term = draw(self);
            if self.fragment.holds(&term)
                && (self.fragment.has(&Operator::Let) || free_variables(&term).is_empty())
            {
                return term;
            }
        }
    }

    fn core(&mut self) -> Term {
        match self.dice.index(8) {
            0 | 1 => self.poison(),
            2 | 3 => self.unused_poison(),
            4 => self.unreached_poison(),
            5 | 6 => self.call_under_binder(),
            _ => self.harmless(),
        }
    }

    /// A term that is stuck or fails, if it is evaluated.
    fn poison(&mut self) -> Term {
        let name = *self.dice.pick(&NAMES);
        let (bound, free) = (fresh(name), variable(&fresh(name)));
        match self.dice.index(10) {
            0 | 1 => free,
            // The name is used after its scope, or in its own definition.
            2 => plus(bind(Operator::Let, bound.clone(), self.number(), variable(&bound)), free),
            3 => bind(Operator::Let, bound.clone(), free, variable(&bound)),
            4 | 5 => apply(self.number(), self.number()),
            6 => build::binary(Binary::Div, self.number(), build::number(0)),
            _ => self.wrong_operand(),
        }
    }

    /// An operator on values of any kinds. Now and then they happen to be the right ones.
    fn wrong_operand(&mut self) -> Term {
        let is_checked = |takes: Sort| matches!(takes, Sort::Num | Sort::Str | Sort::Bool);
        let primitives =
            Operator::primitives().filter(|(_, row)| is_checked(row.takes) && !row.is_in_prelude());
        let others = [Operator::If, Operator::Ifz, Operator::Ap, Operator::Project(Field::FIRST)];
        let all = primitives.map(|(operator, _)| operator).chain(others);
        let operators = Vec::from_iter(all.filter(|operator| self.fragment.has(operator)));
        let operator = self.dice.pick(&operators).clone();
        let operands = Vec::from_iter(operator.arity().iter().map(|_| self.within_fragment(Maker::value)));
        Term::new(operator, operands, Span::NOWHERE)
    }

    /// By value the poison is evaluated, and by name it is not.
    fn unused_poison(&mut self) -> Term {
        let (unused, poison, result) = (fresh("u"), self.poison(), self.number());
        if self.dice.chance(50) {
            bind(Operator::Let, unused, poison, result)
        } else {
            apply(lambda(None, unused, result), poison)
        }
    }

    /// No strategy evaluates it.
    fn unreached_poison(&mut self) -> Term {
        let (poison, result) = (self.poison(), self.number());
        match self.dice.index(3) {
            0 => bind(Operator::Let, fresh("f"), lambda(None, fresh("u"), poison), result),
            1 => build::operation(Operator::If, [build::boolean(true), result, poison]),
            _ => build::operation(Operator::Ifz, [build::number(0), result, poison]),
        }
    }

    /// `let f = fun p => x + p in let x = 5 in f 4`. The first `x` is bound further out, or not at all.
    fn call_under_binder(&mut self) -> Term {
        let name = *self.dice.pick(&NAMES);
        let [function, parameter, outer, inner] = ["f", "p", name, name].map(fresh);
        let call = apply(variable(&function), self.number());
        let caller = match self.dice.chance(50) {
            true => bind(Operator::Let, inner, self.number(), call),
            false => apply(lambda(None, inner, call), self.number()),
        };
        let body = plus(variable(&outer), variable(&parameter));
        let whole = bind(Operator::Let, function, lambda(None, parameter, body), caller);
        if self.dice.chance(30) { bind(Operator::Let, outer, self.number(), whole) } else { whole }
    }

    /// A term that has a value, but no type.
    fn harmless(&mut self) -> Term {
        if self.dice.chance(50) {
            let [chosen, other] = [self.number(), self.within_fragment(Maker::value)];
            return build::operation(Operator::If, [build::boolean(false), other, chosen]);
        }
        let itself = fresh("s");
        let twice = lambda(None, itself.clone(), apply(variable(&itself), variable(&itself)));
        apply(apply(twice, identity()), self.number())
    }

    /// A term that needs the value of this one.
    fn use_of(&mut self, term: Term) -> Term {
        let result = fresh("r");
        match self.dice.index(5) {
            0 => plus(self.number(), term),
            1 => build::binary(Binary::Minus, term, self.number()),
            2 => bind(Operator::Let, result.clone(), term, plus(variable(&result), self.number())),
            3 => apply(identity(), term),
            _ => build::unary(Unary::Succ, term),
        }
    }

    /// Puts the term in the place of one of the host's literals, if the way down finds one.
    fn plant(&mut self, host: &Term, term: &Term) -> Term {
        let (mut path, mut part) = (Vec::new(), host);
        while !part.arguments().is_empty() {
            path.push(self.dice.index(part.arguments().len()));
            part = &part.arguments()[path[path.len() - 1]].body;
        }
        if let View::Literal(_) = part.view() { host.with_part(&path, term.clone()) } else { term.clone() }
    }

    fn value(&mut self) -> Term {
        match self.dice.index(6) {
            0 => build::boolean(self.dice.chance(50)),
            1 => build::string("a"),
            2 => identity(),
            3 => build::pair([self.number(), self.number()]),
            _ => self.number(),
        }
    }

    /// TAPL has no numeral but 0.
    fn number(&mut self) -> Term {
        match self.fragment {
            Fragment::Arith => {
                (0..self.dice.index(3)).fold(build::number(0), |n, _| build::unary(Unary::Succ, n))
            }
            _ => build::number(self.dice.between(1, 9)),
        }
    }
}

fn plus(left: Term, right: Term) -> Term {
    build::binary(Binary::Plus, left, right)
}

fn identity() -> Term {
    let parameter = fresh("v");
    lambda(None, parameter.clone(), variable(&parameter))
}
