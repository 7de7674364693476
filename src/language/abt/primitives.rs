//! The table of primitives: the operators that need the values of their operands, and bind nothing.
//!
//! The readers, the printers, the type checker, the rules' names and the tester all take what they need from
//! a primitive's row. `docs/extending.md` shows the four other places that give it a meaning.

use super::Type;
use super::rule_names::{RuleNames, rule_names};

pub struct PrimitiveRow {
    /// A word in the infix notation is a prefix operator. A symbol also needs its precedence, in the grammar.
    /// A primitive that has no spelling in the other notations is an ordinary name of the prelude.
    pub infix: &'static str,
    pub abstracted: &'static str,
    /// The first is the one that is printed.
    pub curly: &'static [&'static str],
    /// Each operand is of this sort.
    pub takes: Sort,
    pub gives: Sort,
    pub typing_rule: &'static str,
    pub rules: &'static RuleNames,
}

impl PrimitiveRow {
    pub fn is_in_prelude(&self) -> bool {
        self.curly.is_empty()
    }
}

/// What a primitive takes or gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Num,
    Str,
    Bool,
    /// A list of strings.
    Strs,
    /// Any type that holds no function, the same for both operands.
    Comparable,
    /// Any type at all: the result of `fail`, which never returns.
    Any,
}

impl Sort {
    /// The type of this sort, unless the sort is polymorphic.
    pub fn only_type(self) -> Option<Type> {
        match self {
            Sort::Num => Some(Type::Num),
            Sort::Str => Some(Type::Str),
            Sort::Bool => Some(Type::Bool),
            Sort::Strs => Some(Type::list(Type::Str)),
            Sort::Comparable | Sort::Any => None,
        }
    }
}

/// Makes an enum of a table's first column, with a list of its variants and the row of each.
macro_rules! table {
    ($(#[$doc:meta])* $enum:ident, $operands:ident operands:
     $($variant:ident $infix:literal $abstracted:literal $curly:tt
       $takes:ident -> $gives:ident $typing:literal $dynamics:literal)*) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $enum { $($variant),* }

        impl $enum {
            pub const ALL: &[$enum] = &[$($enum::$variant),*];

            pub fn row(self) -> &'static PrimitiveRow {
                match self {
                    $($enum::$variant => &PrimitiveRow {
                        infix: $infix,
                        abstracted: $abstracted,
                        curly: &$curly,
                        takes: Sort::$takes,
                        gives: Sort::$gives,
                        typing_rule: concat!("T-", $typing),
                        rules: rule_names!($operands $dynamics),
                    }),*
                }
            }
        }
    };
}

table! {
    /// An operator that needs the value of its one operand.
    Unary, one operands:
    //           infix     abstract  curly              type               statics    dynamics
    Succ         "succ"    "s"       ["succ"]           Num -> Num         "Succ"     "Succ"
    Pred         "pred"    "pred"    ["pred"]           Num -> Num         "Pred"     "Pred"
    IsZero       "iszero"  "iszero"  ["iszero"]         Num -> Bool        "IsZero"   "IsZero"
    Not          "not"     "not"     ["not"]            Bool -> Bool       "Not"      "Not"
    Len          "|...|"   "len"     ["len"]            Str -> Num         "Len"      "Len"
    Show         "show"    "show"    ["show"]           Num -> Str         "Show"     "Show"
    Explode      "explode" ""        []                 Str -> Strs        "Explode"  "Explode"
    Fail         "fail"    ""        []                 Str -> Any         "Fail"     "Fail"
    // `Ord` and `Chr` never fail. The prelude hides them behind functions that check their operands.
    Ord          "ord"     ""        []                 Str -> Num         "Ord"      "Ord"
    Chr          "chr"     ""        []                 Num -> Str         "Chr"      "Chr"
}

table! {
    /// An operator that needs the values of both operands, the left one first.
    Binary, two operands:
    //           infix     abstract  curly              type               statics    dynamics
    Plus         "+"       "plus"    ["+"]              Num -> Num         "Plus"     "Plus"
    Minus        "-"       "minus"   ["-", "−"]         Num -> Num         "Minus"    "Minus"
    Times        "*"       "times"   ["*", "∗", "×"]    Num -> Num         "Times"    "Times"
    Div          "/"       "div"     ["/"]              Num -> Num         "Div"      "Div"
    Rem          "%"       "rem"     ["%"]              Num -> Num         "Rem"      "Rem"
    Cat          "^"       "cat"     ["^"]              Str -> Str         "Cat"      "Cat"
    Equal        "=="      "eq"      ["=", "=="]        Comparable -> Bool "Equal"    "Equal"
    NotEqual     "!="      "ne"      ["!=", "≠"]        Comparable -> Bool "Equal"    "NotEqual"
    Less         "<"       "lt"      ["<"]              Num -> Bool        "Compare"  "Less"
    LessEqual    "<="      "le"      ["<=", "≤"]        Num -> Bool        "Compare"  "LessEqual"
    Greater      ">"       "gt"      [">"]              Num -> Bool        "Compare"  "Greater"
    GreaterEqual ">="      "ge"      [">=", "≥"]        Num -> Bool        "Compare"  "GreaterEqual"
    Compare      "compare" ""        []                 Comparable -> Num  "Order"    "Order"
}
