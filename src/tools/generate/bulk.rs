//! Programs that carry a value of a kilobyte or so through a deep recursion.
//!
//! A pass may keep a value alive for too long, or make the runtime copy one that it could have changed in place. With
//! small values that costs nothing that could be measured. So a few programs have one type whose values are *bulky*.
//! Each function that counts gets a parameter of that type, and its steps do one of these with it:
//!
//! - compute something from it on both sides of a recursive call;
//! - look at it, and then add a little to it;
//! - pass it on in some calls, and replace it by a new one in others.

use super::Generator;
use super::generator::Bulk;
use super::literals::LONG_STRING;
use super::steps::Recursion;
use crate::language::abt::build;
use crate::language::abt::{Binary, Item, Operator, Term, Type, Unary};

/// A number of two bits has two kilobytes once it has been squared this often.
const SQUARINGS: u32 = 13;
/// [`LONG_STRING`] has nearly two kilobytes once it has been doubled this often.
const DOUBLINGS: u32 = 5;

impl Bulk {
    pub fn type_(&self) -> Type {
        match self {
            Bulk::Number(_) => Type::Num,
            Bulk::Text(_) => Type::Str,
            Bulk::List => Type::list(Type::Str),
        }
    }
}

impl Generator {
    /// Chooses what is bulky, and gives the definition that it needs, if any.
    pub(super) fn choose_bulk(&mut self) -> Option<Item> {
        let name = build::fresh("bulk");
        let bulk = self.dice.weighted(&[
            (65, Bulk::Number(name.clone())),
            (10, Bulk::Text(name.clone())),
            (25, Bulk::List),
        ]);
        let term = match self.bulk.insert(bulk) {
            // Base 2 gives a power of two, and subtracting 1 from that borrows from every digit.
            Bulk::Number(_) => doubled(Binary::Times, SQUARINGS, build::number(*self.dice.pick(&[2, 3, 3]))),
            Bulk::Text(_) => doubled(Binary::Cat, DOUBLINGS, build::string(LONG_STRING)),
            Bulk::List => return None,
        };
        Some(Item::Let(name, term))
    }

    /// A new bulky value, if those have this type.
    pub(super) fn new_bulky(&mut self, goal: &Type) -> Option<Term> {
        Some(match self.bulk.clone().filter(|bulk| bulk.type_() == *goal)? {
            Bulk::Number(defined) | Bulk::Text(defined) => self.nudge(build::variable(&defined), goal),
            Bulk::List => build::unary(Unary::Explode, self.long_string()),
        })
    }

    /// One step of a recursion, if that counts and has a bulky parameter.
    pub(super) fn bulky_step(&mut self, recursion: &Recursion, calls: u32, size: usize) -> Option<Term> {
        let type_ = self.bulk.as_ref()?.type_();
        let position = recursion.parameters.len() - 1;
        let is_beside_counter = recursion.parameters[recursion.measured].1 == Type::Num
            && position >= recursion.measured + recursion.descents[0].len();
        if !is_beside_counter || recursion.parameters[position].1 != type_ || size < 8 || self.dice.chance(10)
        {
            return None;
        }
        Some(match self.dice.between(1, 10) {
            1..=4 => self.look_on_both_sides(recursion, position, size),
            5..=7 => self.look_and_extend(recursion, position, calls, size),
            _ => self.keep_or_replace(recursion, position, size),
        })
    }

    /// `let a = look e in let r = f ... in if a < look e then r else ...`, where `e` is made from the parameter. Nothing
    /// bulky need be alive during the call, other than what is passed on.
    fn look_on_both_sides(&mut self, recursion: &Recursion, position: usize, size: usize) -> Term {
        let (parameter, type_) = &recursion.parameters[position];
        let made = match self.dice.chance(70) {
            true => self.nudge(build::variable(parameter), type_),
            false => self.evolve(build::variable(parameter), type_, 2),
        };
        let (before, after) = (self.look(made.clone(), type_), self.look(made, type_));
        self.naming(before, &Type::Num, |this| {
            let test = build::binary(Binary::Less, build::variable(&this.newest().variable), after);
            let call = this.call_with(recursion, position, build::variable(parameter), size / 2);
            this.naming(call, &recursion.result, |this| {
                let result = build::variable(&this.newest().variable);
                let changed =
                    this.without_calls(|this| this.evolve(result.clone(), &recursion.result, size / 3));
                build::operation(Operator::If, [test, result, changed])
            })
        })
    }

    /// `ifz n % 2 then f ... NEW else if look x < e then ... f ... x ... else ... f ... x ...`. Each value is dead once
    /// the next has been made.
    fn keep_or_replace(&mut self, recursion: &Recursion, position: usize, size: usize) -> Term {
        let (parameter, type_) = &recursion.parameters[position];
        let new = self.new_bulky(type_).expect("the parameter is bulky");
        let replacing = self.call_with(recursion, position, new, size / 4);
        let [one, other] = [(); 2].map(|()| {
            let call = self.call_with(recursion, position, build::variable(parameter), size / 4);
            self.without_calls(|this| this.evolve(call, &recursion.result, size / 4))
        });
        let seen = self.look(build::variable(parameter), type_);
        let keeping = build::operation(Operator::If, [self.compare(seen, 1), one, other]);
        let period = build::number(self.dice.between(2, 3));
        let turn = build::binary(Binary::Rem, recursion.measured_parameter(0), period);
        build::operation(Operator::Ifz, [turn, replacing, keeping])
    }

    /// A small number that depends on a value.
    pub(super) fn look(&mut self, term: Term, type_: &Type) -> Term {
        match type_ {
            Type::Num => build::binary(Binary::Rem, term, build::number(self.dice.between(2, 30))),
            Type::Str => build::unary(Unary::Len, term),
            _ => {
                let [head, tail] = ["x", "rs"].map(build::fresh);
                let length = build::unary(Unary::Len, build::variable(&head));
                build::case(term, build::number(0), [head, tail], length)
            }
        }
    }

    /// A number, a string or a list of strings, with a little added.
    pub(super) fn nudge(&mut self, term: Term, type_: &Type) -> Term {
        match type_ {
            Type::Num => {
                let (operator, addend) =
                    (*self.dice.pick(&[Binary::Plus, Binary::Minus]), self.dice.between(1, 9));
                self.either_order(operator, term, build::number(addend))
            }
            Type::Str => {
                let added = self.long_string();
                let (left, right) = if self.dice.chance(70) { (term, added) } else { (added, term) };
                build::binary(Binary::Cat, left, right)
            }
            _ => build::cons(self.constant(&Type::Str), term),
        }
    }
}

/// `(rec twice n x => ifz n then x else twice (pred n) (x OPERATOR x)) times start`
fn doubled(operator: Binary, times: u32, start: Term) -> Term {
    let [twice, count, value] = ["twice", "n", "x"].map(build::fresh);
    let next = [
        build::unary(Unary::Pred, build::variable(&count)),
        build::binary(operator, build::variable(&value), build::variable(&value)),
    ];
    let again = next.into_iter().fold(build::variable(&twice), build::apply);
    let body = build::operation(Operator::Ifz, [build::variable(&count), build::variable(&value), again]);
    let function = build::rec(None, twice, build::lambda(None, count, build::lambda(None, value, body)));
    build::apply(build::apply(function, build::number(times)), start)
}
