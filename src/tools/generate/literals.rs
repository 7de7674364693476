//! Numbers and strings, drawn from where mistakes live: around zero, and at the edges of words and tags.

use num_bigint::BigInt;
use num_traits::Zero;

use super::dice::when;
use super::generator::Magnitude;
use super::{Draw, Fragment, Generator};
use crate::language::abt::build;
use crate::language::abt::{Literal, Term, Type, Unary};

/// A tagged word holds the numbers from -2^62 to 2^62 - 1.
const TAGGED_BITS: u32 = 62;
/// The largest random numbers have three words.
const MOST_BITS: u32 = 192;

#[rustfmt::skip]
const STRINGS: &[&str] = &[
    "", "", "a", "b", "ab", "0", "-1", " ",
    // Two to four bytes a character, and a combining accent.
    "é", "语言", "😀", "e\u{301}", "añ😀b",
    // Every escape.
    "\"", "\\", "\n", "\t\r", "\u{0}", "\u{1b}", "\u{7f}\u{85}",
    // Lengths around a word.
    "seven 7", "eight  8", "eight  9", "seven 7\u{0}", "语言语", "just sixteen   b", LONG_STRING, LONG_STRING,
];
pub const LONG_STRING: &str = "a string that is longer than the smallest few cells";

impl Generator {
    /// A literal of `num`, `str` or `bool`.
    pub(super) fn literal(&mut self, goal: &Type) -> Literal {
        match goal {
            Type::Str => Literal::Str((*self.dice.pick(STRINGS)).into()),
            Type::Bool => Literal::Bool(self.dice.chance(50)),
            _ => Literal::Num(self.number()),
        }
    }

    /// A literal of the goal's type, as a term. TAPL's only numeral is `0`, so there a number is a chain of `succ`.
    pub(super) fn constant(&mut self, goal: &Type) -> Term {
        if self.recipe.fragment == Fragment::Arith && *goal == Type::Num {
            let successors = *self.dice.pick(&[0, 0, 1, 2]);
            return (0..successors).fold(build::number(0), |term, _| build::unary(Unary::Succ, term));
        }
        build::literal(self.literal(goal))
    }

    /// A string that is long enough for its copies to count.
    pub(super) fn long_string(&mut self) -> Term {
        build::literal(Literal::Str(LONG_STRING.into()))
    }

    pub(super) fn number(&mut self) -> BigInt {
        let (edges, big) = (self.numbers != Magnitude::Modest, self.numbers == Magnitude::Big);
        let choices: [(u32, Draw<BigInt>); 6] = [
            (30, |this| (*this.dice.pick(&[0, 0, 1, 1, -1, 2])).into()),
            (25, |this| this.signed(|this| this.dice.between(2, 12).into())),
            (10, |this| this.signed(|this| this.dice.between(13, 1100).into())),
            (when(edges, 30), |this| {
                this.near_power(&[8, 16, 30, 31, 31, 32, 53, 60, 61, 62, 62, 62, 62, 62])
            }),
            (when(big, 20), |this| this.near_power(&[62, 63, 63, 64, 64, 127, 128, 192])),
            (when(edges, 5), |this| this.signed(Self::random_bits)),
        ];
        let number = self.dice.weighted(&choices)(self);
        let bound = BigInt::from(1) << TAGGED_BITS;
        if big { number } else { number.clamp(-&bound, bound - 1) }
    }

    /// A number to divide by. Compilers treat powers of two and -1 specially.
    pub(super) fn divisor(&mut self) -> BigInt {
        let number = self.number();
        if number.is_zero() || self.dice.chance(50) {
            return (*self.dice.pick(&[2, 2, 3, 4, 7, 8, 10, 256, 1009, 1_000_000_007, -1, -2, -3])).into();
        }
        number
    }

    fn signed(&mut self, magnitude: Draw<BigInt>) -> BigInt {
        let magnitude = magnitude(self);
        if self.dice.chance(30) { -magnitude } else { magnitude }
    }

    fn near_power(&mut self, exponents: &[u32]) -> BigInt {
        let power = BigInt::from(*self.dice.pick(&[1, 1, -1])) << *self.dice.pick(exponents);
        power + *self.dice.pick(&[0, 0, -1, -1, 1, -2, 2, -9])
    }

    fn random_bits(&mut self) -> BigInt {
        let most = if self.numbers == Magnitude::Big { MOST_BITS } else { TAGGED_BITS };
        let bits = (0..MOST_BITS / 64).fold(BigInt::ZERO, |bits, _| (bits << 64) + self.dice.word());
        bits >> (MOST_BITS - self.dice.between(20, most))
    }
}
