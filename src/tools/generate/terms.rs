//! A type and a size go in, and a term of that type comes out: the rules that can conclude any type.

use super::dice::when;
use super::entry::{CALLS_OF_A_VALUE, Entry};
use super::types::{is_function, is_list, is_tree, result_of, results};
use super::{BUDGET, Generator};
use crate::language::abt::build;
use crate::language::abt::{Datatype, Field, Operator, Strategy, Term, Type, Unary, Variable};

/// A typing rule read backwards: from the type of its conclusion and a size to a term.
pub type Rule = fn(&mut Generator, &Type, usize) -> Term;

impl Generator {
    pub(super) fn term(&mut self, goal: &Type, size: usize) -> Term {
        self.spend(1);
        if size <= 1 {
            return self.leaf(goal);
        }
        let has = |operator| self.recipe.fragment.has(&operator);
        let full = self.is_full();
        let functions = has(Operator::Ap);
        let roomy = size >= 4;
        let long = self.may_recurse() && is_list(goal) && roomy;
        let recurses = self.may_recurse() && size >= 14;
        let data = when(roomy, self.data);
        let rules: [(u32, Rule); 26] = [
            (30, Self::operation),
            (when(!self.scope.is_empty(), if functions { 36 } else { 8 }), Self::use_of_variable),
            (when(self.has_polymorphic_function(), 20), Self::polymorphic_call),
            (when(has(Operator::Let) && roomy, if full { 8 } else { 20 }), Self::let_value),
            (when(functions && size >= 8, 8), Self::let_function),
            (when(recurses, 40), Self::let_recursion),
            (when(long, 12), Self::long_list),
            (when(long && self.recipe.strategy == Strategy::ByName, 12), Self::part_of_endless_list),
            (when(has(Operator::If) && roomy, 8), Self::conditional),
            (when(has(Operator::Ifz) && roomy, 4), Self::zero_test),
            (when(full && roomy, 3), Self::case_of_some_list),
            (when(functions && roomy, 4), Self::application),
            (when(full && roomy, 2), Self::projection),
            (self.annotations / 10, Self::annotated),
            (when(has(Operator::ERROR), self.failures), Self::failure),
            (6 * data, Self::case_of_anything),
            (2 * data, Self::selection),
            (4 * data, Self::comparison),
            (data.min(1), Self::explosion),
            (when(size >= 8, data), |this, goal, size| {
                this.let_and_call(Self::comparing_function, goal, size)
            }),
            (when(recurses, 20 * data), Self::let_family),
            (when(recurses, 4 * data), |this, goal, size| {
                this.let_and_call(Self::escaping_member, goal, size)
            }),
            (when(recurses, 3 * data), |this, goal, size| {
                this.let_and_call(Self::fixed_function, goal, size)
            }),
            (when(self.may_recurse() && is_tree(goal), 15 * data), Self::grown_tree),
            (when(roomy, 15 * self.library), Self::library_call),
            (when(self.has_effects(), 14 + 7 * self.effects.total()), Self::effect),
        ];
        self.dice.weighted(&rules)(self, goal, size)
    }

    /// A variable, or else the least that the type allows.
    pub(super) fn leaf(&mut self, goal: &Type) -> Term {
        if (self.dice.chance(68) || matches!(goal, Type::Variable(_) | Type::Comparable(_)))
            && let Some(variable) = self.variable_of(goal)
        {
            return variable;
        }
        match goal {
            Type::Num | Type::Str | Type::Bool => self.constant(goal),
            // A small body may have several leaves that are functions again. Deep inside those it is a leaf itself.
            Type::Arrow(from, to) => {
                self.lambda(from, |this| this.term(to, if this.repeats > BUDGET { 1 } else { 2 }))
            }
            Type::Data(Datatype::Pair, of) if let [first, second] = &of[..] => {
                build::pair([self.leaf(first), self.leaf(second)])
            }
            Type::Data(Datatype::List, of) if let [element] = &of[..] => {
                let is_base = matches!(element, Type::Num | Type::Str | Type::Bool);
                let length =
                    when(self.is_inhabited(element), self.dice.between(0, if is_base { 3 } else { 1 }));
                (0..length).fold(build::nil(), |tail, _| match is_base && self.dice.chance(50) {
                    true => build::cons(self.constant(element), tail),
                    false => build::cons(self.leaf(element), tail),
                })
            }
            Type::Data(Datatype::Declared(_), _) => self.filler(goal),
            Type::Data(Datatype::Ref | Datatype::Array, _) => self.allocation(goal, 1),
            Type::Data(..) | Type::Variable(_) | Type::Comparable(_) | Type::Hole => self.unknown(goal),
        }
    }

    /// A value of a type variable can only come out of something in scope.
    fn unknown(&mut self, goal: &Type) -> Term {
        let makes_one = |entry: &Entry| result_of(&entry.type_) == goal && entry.counter.is_none();
        let needs_one = |type_: &Type| matches!(type_, Type::Arrow(from, _) if **from == *goal);
        let source = |entry: &Entry| when(makes_one(entry) && !results(&entry.type_).any(needs_one), 1);
        // Each level counts as a loop, so a chain of functions that need each other's results ends.
        self.repeated(2, |this| match this.choose_entry(source) {
            Some(entry) => this.call(&entry, None, 0).0,
            None => build::error(),
        })
    }

    /// A function as a value. Whoever receives it may call it often.
    pub(super) fn lambda(&mut self, from: &Type, body: impl FnOnce(&mut Self) -> Term) -> Term {
        self.scoped(|this| {
            let parameter = this.declare(from);
            let body = this.repeated(CALLS_OF_A_VALUE, body);
            build::lambda(this.annotation(from), parameter, body)
        })
    }

    fn use_of_variable(&mut self, goal: &Type, size: usize) -> Term {
        let weight = |entry: &Entry| {
            let fits = results(&entry.type_).any(|result| result == goal);
            match (is_function(&entry.type_), fits) {
                (true, true) => 12,
                (true, false) | (false, true) => 3,
                (false, false) => {
                    when(size >= 4, 1)
                        + when(
                            matches!(entry.type_, Type::Data(Datatype::Pair | Datatype::Declared(_), _)),
                            4,
                        )
                }
            }
        };
        match self.choose_entry(weight) {
            Some(entry) => self.using(&entry, goal, size),
            None => self.operation(goal, size),
        }
    }

    /// A term of type `goal` that depends on the variable.
    pub(super) fn using(&mut self, entry: &Entry, goal: &Type, size: usize) -> Term {
        let arguments = if is_function(&entry.type_) { size * 2 / 3 } else { 1 };
        let (term, type_) = self.call(entry, Some(goal), arguments);
        self.observe(term, &type_, goal, size.saturating_sub(arguments))
    }

    /// A term of type `goal` that depends on `term`, which has the type `type_`.
    pub(super) fn observe(&mut self, term: Term, type_: &Type, goal: &Type, size: usize) -> Term {
        let [first, second] = self.dice.split(size);
        match (type_, goal) {
            _ if type_ == goal && size <= 2 => term,
            _ if type_ == goal => self.evolve(term, goal, size),
            (Type::Arrow(from, to), _) => {
                let applied = build::apply(term, self.term(from, first));
                self.observe(applied, to, goal, second)
            }
            (Type::Data(Datatype::Declared(_), _), _) => self.observe_data(term, type_, goal, size),
            (Type::Data(Datatype::Ref | Datatype::Array, _), _) => self.observe_cell(term, type_, goal, size),
            (Type::Data(..) | Type::Num | Type::Str, _)
                if self.has_data() && size > 3 && self.dice.chance(20) =>
            {
                self.matching(term, type_, goal, size)
            }
            (Type::Data(Datatype::Pair, of), _) if size <= 4 || self.dice.chance(40) => {
                let on_left = of[1] != *goal && (of[0] == *goal || self.dice.chance(50));
                let side = if on_left { Field::FIRST } else { Field::SECOND };
                self.observe(build::project(side, term), &of[side.index], goal, size.saturating_sub(1))
            }
            (Type::Data(Datatype::Pair, of), _) => self.destructure(term, [&of[0], &of[1]], goal, size),
            (Type::Data(Datatype::List, of), _) if size <= 6 || self.dice.chance(60) => {
                self.case(term, &of[0], goal, size)
            }
            (Type::Str, _) => self.observe(build::unary(Unary::Len, term), &Type::Num, goal, size),
            (Type::Bool, _) => self.branches(Operator::If, term, goal, size),
            (Type::Num, Type::Str) if self.is_full() => build::unary(Unary::Show, term),
            (Type::Num, Type::Bool) => self.compare(term, size),
            (_, Type::Data(Datatype::List, of)) if of[0] == *type_ => {
                build::cons(term, self.term(goal, size))
            }
            (Type::Num, _) if self.recipe.fragment.has(&Operator::Ifz) => {
                self.branches(Operator::Ifz, term, goal, size)
            }
            _ => self.naming(term, type_, |this| this.term(goal, size)),
        }
    }

    /// `let x = term in body`
    pub(super) fn naming(&mut self, term: Term, type_: &Type, body: impl FnOnce(&mut Self) -> Term) -> Term {
        self.scoped(|this| {
            let name = this.declare(type_);
            build::bind(Operator::Let, name, term, body(this))
        })
    }

    /// The variable that was declared last.
    pub(super) fn newest(&mut self) -> Entry {
        let entry = self.scope.last_mut().expect("a variable was just declared");
        entry.used = true;
        entry.clone()
    }

    /// `let (x, y) = pair in e`
    fn destructure(&mut self, pair: Term, [left, right]: [&Type; 2], goal: &Type, size: usize) -> Term {
        let whole = build::fresh("both");
        let part = |side| build::project(side, build::variable(&whole));
        let body = self.naming(part(Field::FIRST), left, |this| {
            this.naming(part(Field::SECOND), right, |this| this.term(goal, size.saturating_sub(2)))
        });
        build::bind(Operator::Let, whole, pair, body)
    }

    fn let_value(&mut self, goal: &Type, size: usize) -> Term {
        let [bound_size, body_size] = self.dice.split(size);
        let (entry, bound) = self.value(bound_size);
        let is_lazy = self.is_full() && !self.has_effects() && self.dice.chance(20);
        let operator = if is_lazy { Operator::LetLazy } else { Operator::Let };
        let name = entry.variable.clone();
        let body = self.scoped(|this| {
            this.scope.push(entry);
            this.term(goal, body_size)
        });
        build::bind(operator, name, bound, body)
    }

    /// Something to bind. In a program that may fail it is sometimes a failure, which may never be needed.
    pub(super) fn value(&mut self, size: usize) -> (Entry, Term) {
        let type_ = self.some_type();
        let fails = self.recipe.fragment.has(&Operator::ERROR) && self.dice.chance(2 * self.failures);
        let bound = if fails { self.failure(&type_, size) } else { self.term(&type_, size) };
        (Entry::new(self.name(&type_), type_), bound)
    }

    fn conditional(&mut self, goal: &Type, size: usize) -> Term {
        let test = self.term(&Type::Bool, (size / 3).max(3));
        self.branches(Operator::If, test, goal, size * 2 / 3)
    }

    fn zero_test(&mut self, goal: &Type, size: usize) -> Term {
        let test = self.term(&Type::Num, size / 3);
        self.branches(Operator::Ifz, test, goal, size * 2 / 3)
    }

    fn branches(&mut self, operator: Operator, test: Term, goal: &Type, size: usize) -> Term {
        let [then, otherwise] = self.dice.split(size).map(|size| self.term(goal, size));
        build::operation(operator, [test, then, otherwise])
    }

    fn case_of_some_list(&mut self, goal: &Type, size: usize) -> Term {
        let element = self.some_type();
        let list = self.term(&Type::list(element.clone()), size / 2);
        self.case(list, &element, goal, size / 2)
    }

    fn case(&mut self, list: Term, element: &Type, goal: &Type, size: usize) -> Term {
        let if_nil = self.term(goal, size / 4);
        self.open_list(list, element, if_nil, |this, [head, _]| match this.dice.chance(70) {
            true => this.using(&Entry::new(head.clone(), element.clone()), goal, size * 2 / 3),
            false => this.term(goal, size * 2 / 3),
        })
    }

    /// A `case`, whose second arm is made with the head and the tail in scope.
    pub(super) fn open_list(
        &mut self,
        list: Term,
        element: &Type,
        if_nil: Term,
        if_cons: impl FnOnce(&mut Self, &[Variable; 2]) -> Term,
    ) -> Term {
        self.scoped(|this| {
            let parts = [this.declare(element), this.declare(&Type::list(element.clone()))];
            let if_cons = if_cons(this, &parts);
            build::case(list, if_nil, parts, if_cons)
        })
    }

    /// A call of a function that is computed on the spot.
    fn application(&mut self, goal: &Type, size: usize) -> Term {
        let from = self.some_type();
        let function = self.term(&Type::arrow(from.clone(), goal.clone()), size * 2 / 3);
        build::apply(function, self.term(&from, size / 3))
    }

    fn projection(&mut self, goal: &Type, size: usize) -> Term {
        let other = self.some_type();
        match self.dice.chance(50) {
            true => build::project(Field::FIRST, self.term(&Type::product(goal.clone(), other), size - 1)),
            false => build::project(Field::SECOND, self.term(&Type::product(other, goal.clone()), size - 1)),
        }
    }

    fn annotated(&mut self, goal: &Type, size: usize) -> Term {
        let term = self.term(goal, size - 1);
        match self.annotation(goal) {
            Some(annotation) => build::operation(Operator::Ascribe(annotation), [term]),
            None => term,
        }
    }
}
