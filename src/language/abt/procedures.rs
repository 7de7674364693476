//! The table of procedures: the operators for cells, arrays, input and output, strings and floats. Like a primitive,
//! a procedure needs the values of all its operands, from left to right. Unlike one, it has a signature of its own.

use super::rule_names::{RuleNames, rule_names};
use super::{Datatype, Type};

pub struct ProcedureRow {
    /// A word here, other than `print`, is a name of the prelude, which every notation has.
    pub infix: &'static str,
    /// The spellings in the other notations, if the procedure has any there. The first is the one that is printed.
    pub abstracted: &'static [&'static str],
    pub curly: &'static [&'static str],
    pub operands: usize,
    pub typing_rule: &'static str,
    pub rules: &'static RuleNames,
}

macro_rules! procedures {
    ($($variant:ident $infix:literal $abstracted:tt $curly:tt $operands:tt $rules:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Procedure { $($variant),* }

        impl Procedure {
            pub const ALL: &[Procedure] = &[$(Procedure::$variant),*];

            pub fn row(self) -> &'static ProcedureRow {
                match self {
                    $(Procedure::$variant => &const { ProcedureRow {
                        infix: $infix,
                        abstracted: &$abstracted,
                        curly: &$curly,
                        operands: $operands,
                        typing_rule: concat!("T-", $rules),
                        rules: if $operands == 1 { rule_names!(one $rules) } else { rule_names!(two $rules) },
                    } }),*
                }
            }
        }
    };
}

procedures! {
    //        infix        abstract              curly                    operands, and the name of the rules
    Ref       "ref"        ["newref"]            ["newbox", "box"]        1  "Ref"
    Deref     "!"          ["getref"]            ["openbox", "unbox"]     1  "Deref"
    Assign    ":="         ["setref"]            ["assign!"]              2  "Assign"
    // PLAI's assignment, which gives the value that it stores.
    SetBox    "setbox"     []                    ["setbox", "set-box!"]   2  "SetBox"
    Same      "same"       []                    []                       2  "Same"
    Array     "array"      []                    []                       2  "Array"
    ToArray   "to_array"   []                    []                       1  "ToArray"
    Size      "size"       []                    []                       1  "Size"
    Index     ".[...]"     ["getelt"]            ["array-ref"]            2  "Index"
    Update    ".[...] :="  ["setelt"]            ["array-set!"]           3  "Update"
    // A `print` that starts an item is that item, so the abstract notation needs a second word.
    Print     "print"      ["println", "print"]  ["print"]                1  "Print"
    Write     "write"      []                    []                       1  "Write"
    WriteError "write_error" []                   []                       1  "WriteError"
    ReadLine  "read_line"  []                    []                       1  "ReadLine"
    ToNum     "to_num"     []                    []                       1  "ToNum"
    Split     "split"      []                    []                       2  "Split"
    Substring "substring"  []                    []                       3  "Substring"
    // A float is the number that has its 64 bits. No pass knows what these two do, so none rewrites them.
    OnFloats  "on_floats"  []                    []                       3  "OnFloats"
    FloatText "float_text" []                    []                       1  "FloatText"
}

impl Procedure {
    pub fn is_in_prelude(self) -> bool {
        !matches!(
            self,
            Procedure::Deref | Procedure::Assign | Procedure::Index | Procedure::Update | Procedure::Print
        )
    }

    pub fn is_effect(self) -> bool {
        use Procedure::{FloatText, OnFloats, Split, Substring, ToNum};
        !matches!(self, ToNum | Split | Substring | OnFloats | FloatText)
    }

    pub fn makes_cells(self) -> bool {
        matches!(self, Procedure::Ref | Procedure::Array | Procedure::ToArray)
    }

    /// The types of the operands, and that of the result.
    pub fn signature(self) -> (Vec<Type>, Type) {
        use Type::{Bool, Num, Str};
        const A: Type = Type::Variable(0);
        let (cell, array) = (Datatype::Ref.of(A), Datatype::Array.of(A));
        match self {
            Procedure::Ref => (vec![A], cell),
            Procedure::Deref => (vec![cell], A),
            Procedure::Assign => (vec![cell, A], Type::unit()),
            Procedure::SetBox => (vec![cell, A], A),
            Procedure::Same => (vec![cell.clone(), cell], Bool),
            Procedure::Array => (vec![Num, A], array),
            Procedure::ToArray => (vec![Type::list(A)], array),
            Procedure::Size => (vec![array], Num),
            Procedure::Index => (vec![array, Num], A),
            Procedure::Update => (vec![array, Num, A], Type::unit()),
            Procedure::Print | Procedure::Write | Procedure::WriteError => (vec![Str], Type::unit()),
            Procedure::ReadLine => (vec![Type::unit()], Datatype::option().of(Str)),
            Procedure::ToNum => (vec![Str], Datatype::option().of(Num)),
            Procedure::Split => (vec![Str, Str], Type::list(Str)),
            Procedure::Substring => (vec![Str, Num, Num], Str),
            Procedure::OnFloats => (vec![Str, Num, Num], Num),
            Procedure::FloatText => (vec![Num], Str),
        }
    }

    /// The text of the procedure's failure. Each can fail in one way at most.
    pub fn complaint(self) -> &'static str {
        match self {
            Procedure::Array => "`array` needs a size that is not negative",
            Procedure::Index | Procedure::Update => "the index is outside the array",
            Procedure::ReadLine => "the line of input is not UTF-8",
            Procedure::Split => "`split` needs a separator that is not empty",
            Procedure::Substring => "`substring` is outside the string",
            _ => unreachable!("{self:?} cannot fail"),
        }
    }
}

/// TAPL's `l`: a place in the store. No program can write one, but `ref v` steps to one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    /// Locations are numbered from 0, in the order in which a run makes them.
    pub number: usize,
    /// `Ref` or `Array`.
    pub datatype: Datatype,
}
