//! The table of datatypes. Every type but the base types and `->` is one, and these are declared in advance:
//!
//! ```text
//! data prod 'a 'b = pair 'a 'b
//! data list 'a = nil | cons 'a (list 'a)
//! ```
//!
//! The type checker, the dynamics and the compiler know only what the table says: how many constructors a
//! datatype has, and the types of their fields. The books' spellings and rule names stand here too. The readers
//! know more, since each notation has its own syntax for these two types.

use std::sync::LazyLock;

use super::rule_names::{RuleNames, rule_names};
use super::types::{Datatype, Type};

/// One way to build a value of a datatype. The tags of a datatype's constructors count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Constructor {
    pub datatype: Datatype,
    pub tag: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Field {
    pub constructor: Constructor,
    pub index: usize,
}

pub struct DatatypeRow {
    pub name: &'static str,
    pub curly: &'static str,
    /// How many types it is applied to. In a field's type, `Type::Variable(0)` stands for the first of them.
    pub parameters: u32,
    pub constructors: Vec<ConstructorRow>,
    /// The abstract notation's name for a `case` on it, if the language has one.
    pub case: Option<&'static str>,
}

pub struct ConstructorRow {
    pub name: &'static str,
    pub curly: &'static str,
    /// What stands around its fields in the infix notation, and in a printed value. Commas separate them.
    pub brackets: [&'static str; 2],
    pub fields: Vec<Type>,
    pub typing_rule: &'static str,
    pub rules: &'static RuleNames,
    /// The rules by which a `case` takes its arm.
    pub case_rules: &'static RuleNames,
}

/// An operator that gives one field of a datatype's only constructor.
pub struct ProjectionRow {
    pub field: Field,
    /// It is the same in every notation.
    pub name: &'static str,
    pub typing_rule: &'static str,
    pub rules: &'static RuleNames,
    /// TAPL's name for the step that takes the field.
    pub instruction: &'static str,
}

macro_rules! constructor {
    ($name:literal, $curly:literal, $brackets:expr, $fields:expr, $rule:literal) => {
        ConstructorRow {
            name: $name,
            curly: $curly,
            brackets: $brackets,
            fields: $fields.into(),
            typing_rule: concat!("T-", $rule),
            rules: rule_names!(two $rule),
            case_rules: rule_names!(one concat!("Case", $rule)),
        }
    };
}

const A: Type = Type::Variable(0);
const B: Type = Type::Variable(1);

/// In the order of [`Datatype::ALL`].
static DATATYPES: LazyLock<Vec<DatatypeRow>> = LazyLock::new(|| {
    let pair = vec![constructor!("pair", "pair", ["(", ")"], [A, B], "Pair")];
    let list = vec![
        constructor!("nil", "empty", ["[", "]"], [], "Nil"),
        constructor!("cons", "cons", ["cons(", ")"], [A, Type::list(A)], "Cons"),
    ];
    vec![
        DatatypeRow { name: "prod", curly: "*", parameters: 2, constructors: pair, case: None },
        DatatypeRow { name: "list", curly: "listof", parameters: 1, constructors: list, case: Some("case") },
        #[cfg(test)]
        tree_row(),
        #[cfg(test)]
        triple_row(),
    ]
});

/// Tests have two more datatypes, to show that nothing depends on the shapes of the others.
#[cfg(test)]
fn tree_row() -> DatatypeRow {
    let tree = || Type::Data(Datatype::Tree, [A].into());
    let constructors = vec![
        constructor!("node", "node", ["node(", ")"], [tree(), A, tree()], "Node"),
        constructor!("leaf", "leaf", ["leaf", ""], [], "Leaf"),
        constructor!("twig", "twig", ["twig(", ")"], [tree(), A], "Twig"),
        constructor!("bud", "bud", ["bud", ""], [], "Bud"),
        constructor!("fork", "fork", ["fork(", ")"], [A, tree(), tree()], "Fork"),
    ];
    DatatypeRow { name: "tree", curly: "treeof", parameters: 1, constructors, case: Some("casetree") }
}

#[cfg(test)]
fn triple_row() -> DatatypeRow {
    let constructors = vec![constructor!("triple", "triple", ["<", ">"], [A, Type::Num, A], "Triple")];
    DatatypeRow { name: "triple", curly: "triple", parameters: 1, constructors, case: Some("casetriple") }
}

pub static PROJECTIONS: [ProjectionRow; 2] = [
    ProjectionRow {
        field: Field::FIRST,
        name: "fst",
        typing_rule: "T-Proj1",
        rules: rule_names!(one "Proj1"),
        instruction: "E-PairBeta1",
    },
    ProjectionRow {
        field: Field::SECOND,
        name: "snd",
        typing_rule: "T-Proj2",
        rules: rule_names!(one "Proj2"),
        instruction: "E-PairBeta2",
    },
];

impl Datatype {
    pub fn row(self) -> &'static DatatypeRow {
        &DATATYPES[self as usize]
    }

    pub fn constructors(self) -> impl ExactSizeIterator<Item = Constructor> {
        (0..self.row().constructors.len()).map(move |tag| Constructor { datatype: self, tag })
    }

    /// The datatype applied to its own parameters: `list 'a`.
    pub fn generic_type(self) -> Type {
        Type::Data(self, (0..self.row().parameters).map(Type::Variable).collect())
    }
}

impl Constructor {
    pub const PAIR: Constructor = Constructor { datatype: Datatype::Pair, tag: 0 };
    pub const NIL: Constructor = Constructor { datatype: Datatype::List, tag: 0 };
    pub const CONS: Constructor = Constructor { datatype: Datatype::List, tag: 1 };

    pub fn row(self) -> &'static ConstructorRow {
        &self.datatype.row().constructors[self.tag]
    }

    pub fn fields(self) -> impl ExactSizeIterator<Item = Field> {
        (0..self.row().fields.len()).map(move |index| Field { constructor: self, index })
    }

    /// Whether it has no fields, so that it is a value by itself.
    pub fn is_constant(self) -> bool {
        self.row().fields.is_empty()
    }

    /// Whether every value of its datatype is built by it.
    pub fn is_sole(self) -> bool {
        self.datatype.constructors().len() == 1
    }
}

impl Field {
    pub const FIRST: Field = Field { constructor: Constructor::PAIR, index: 0 };
    pub const SECOND: Field = Field { constructor: Constructor::PAIR, index: 1 };

    pub fn declared_type(self) -> &'static Type {
        &self.constructor.row().fields[self.index]
    }

    /// Whether it holds more of the same datatype, as the tail of a list does.
    pub fn is_recursive(self) -> bool {
        matches!(self.declared_type(), Type::Data(datatype, _) if *datatype == self.constructor.datatype)
    }

    pub fn projection(self) -> &'static ProjectionRow {
        PROJECTIONS.iter().find(|row| row.field == self).expect("only these fields are projected")
    }
}
