//! The three spellings of the language.

/// One of the ways to write the one core language.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// PFPL's concrete syntax and TAPL's: `let x be 3 in x + x`.
    #[default]
    Infix,
    /// PFPL's abstract binding trees: `let(num[3]; x.plus(x; x))`.
    Abstract,
    /// PLAI's: `{with {x 3} {+ x x}}`.
    Curly,
}
