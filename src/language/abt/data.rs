//! The table of datatypes. Every type but the base types and `->` is one. These are declared in advance:
//!
//! ```text
//! data prod 'a 'b = pair 'a 'b
//! data list 'a = nil | cons 'a (list 'a)
//! ```
//!
//! So are `ref 'a` and `array 'a`, which have no constructors, since only procedures make and read their values.
//!
//! `declare.rs` adds a program's own, and record types. The type checker, the dynamics and the compiler know only
//! what the table says: how many constructors a datatype has, and the types of their fields. The books' spellings
//! and rule names stand here too.

use std::sync::LazyLock;

use super::rule_names::{RuleNames, rule_names};
use super::types::{Datatype, Type};
use super::{Label, Variable};
use crate::language::source::Span;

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
    pub name: String,
    pub kind: DataKind,
    /// The number of type parameters. In a field's type, `Type::Variable(0)` stands for the first parameter.
    pub parameters: u32,
    pub constructors: Vec<ConstructorRow>,
    /// Whether a value may be or hold something that cannot be compared, whatever the arguments are: a function, a cell
    /// or an array.
    pub is_incomparable: bool,
    /// Whether it is the one type of all untyped values. Its first constructor holds an integer, which compiled code
    /// stores as itself.
    pub is_dynamic: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DataKind {
    /// Pairs, lists, cells and arrays, which each notation spells in its own way.
    BuiltIn,
    /// A record type has one constructor, and a type parameter for each field.
    Record,
    /// TAPL's `<l : T, m : U>`. It has a parameter and a constructor for each label.
    Variant,
    /// A type that a `data` item declares. Its constructors are written before their fields, as functions are.
    Declared,
}

pub struct ConstructorRow {
    /// The constructor's name, which has a scope as a variable does.
    pub variable: Variable,
    pub fields: Vec<Type>,
    /// A label for each field of a record, of a variant, or of a declaration that names its fields. Otherwise this is
    /// empty.
    pub labels: Vec<Label>,
    /// The text that is printed before each field, and after the last field.
    pub texts: Vec<String>,
    pub rules: &'static ConstructorRules,
}

pub struct ConstructorRules {
    pub typing: &'static str,
    pub building: &'static RuleNames,
    /// The rules by which a `case` takes an arm for it.
    pub matching: &'static RuleNames,
}

/// An operator that gives one field of a datatype's only constructor.
pub struct ProjectionRow {
    pub field: Field,
    /// The operator's name, which is the same in every notation.
    pub name: &'static str,
    pub typing_rule: &'static str,
    pub rules: &'static RuleNames,
    /// TAPL's name for the step that takes the field.
    pub instruction: &'static str,
}

/// The rules for a constructor. With `two`, the rules for its fields are numbered, as E-Pair1 and E-Pair2 are. With `one`
/// they share a name.
macro_rules! constructor_rules {
    ($fields:ident $name:literal) => {
        &ConstructorRules {
            typing: concat!("T-", $name),
            building: rule_names!($fields $name),
            matching: rule_names!(one concat!("Case", $name)),
        }
    };
}

pub const RECORD_RULES: &ConstructorRules = constructor_rules!(one "Rcd");
pub const VARIANT_RULES: &ConstructorRules = constructor_rules!(one "Variant");
pub const DECLARED_RULES: &ConstructorRules = constructor_rules!(one "Data");

static BUILT_IN: LazyLock<[DatatypeRow; 4]> = LazyLock::new(|| {
    const A: Type = Type::Variable(0);
    const B: Type = Type::Variable(1);
    let constructor = |name: &str, fields: &[Type], texts: &[&str], rules| ConstructorRow {
        variable: Variable::fresh(name, Span::NOWHERE),
        fields: fields.to_vec(),
        labels: Vec::new(),
        texts: texts.iter().map(|text| text.to_string()).collect(),
        rules,
    };
    let pair = constructor("pair", &[A, B], &["(", ", ", ")"], constructor_rules!(two "Pair"));
    let nil = constructor("nil", &[], &["[]"], constructor_rules!(two "Nil"));
    let cons = constructor("cons", &[A, Type::list(A)], &["(", " :: ", ")"], constructor_rules!(two "Cons"));
    let datatype = |name: &str, parameters, constructors| DatatypeRow {
        name: name.to_owned(),
        kind: DataKind::BuiltIn,
        parameters,
        constructors,
        is_incomparable: false,
        is_dynamic: false,
    };
    let mutable = |name| DatatypeRow { is_incomparable: true, ..datatype(name, 1, Vec::new()) };
    [datatype("prod", 2, vec![pair]), datatype("list", 1, vec![nil, cons]), mutable("ref"), mutable("array")]
});

/// Rows are added and never removed, so that a datatype is only a number, and reading its row takes no lock.
pub(super) static DECLARED: boxcar::Vec<DatatypeRow> = boxcar::Vec::new();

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
        match self {
            Datatype::Pair => &BUILT_IN[0],
            Datatype::List => &BUILT_IN[1],
            Datatype::Ref => &BUILT_IN[2],
            Datatype::Array => &BUILT_IN[3],
            Datatype::Declared(index) => &DECLARED[index],
            Datatype::Sibling(_) => unreachable!("`declare` replaces it"),
        }
    }

    /// The field with this label, if it is a record type that has one.
    pub fn labelled(self, label: &Label) -> Option<Field> {
        let constructor = self.constructors().next().filter(|_| self.row().kind == DataKind::Record)?;
        constructor.row().labels.binary_search(label).ok().map(|index| Field { constructor, index })
    }

    /// The constructor with this label, if it is a variant type that has one.
    pub fn tagged(self, label: &Label) -> Option<Constructor> {
        let mut constructors = self.constructors().filter(|_| self.row().kind == DataKind::Variant);
        constructors.find(|constructor| constructor.label() == label)
    }

    pub fn constructors(self) -> impl ExactSizeIterator<Item = Constructor> {
        (0..self.row().constructors.len()).map(move |tag| Constructor { datatype: self, tag })
    }

    /// Whether any of its constructors has no fields.
    pub fn has_constants(self) -> bool {
        self.row().constructors.iter().any(|constructor| constructor.fields.is_empty())
    }

    /// The datatype applied to its own parameters: `list 'a`.
    pub fn generic_type(self) -> Type {
        Type::Data(self, (0..self.row().parameters).map(Type::Variable).collect())
    }
}

impl Type {
    /// Whether a value of this type may hold a function, a cell or an array, whatever its variables stand for.
    pub fn is_incomparable(&self) -> bool {
        self.all_parts().any(|part| match part {
            Type::Data(datatype, _) => datatype.row().is_incomparable,
            _ => matches!(part, Type::Arrow(..)),
        })
    }
}

impl Constructor {
    pub const PAIR: Constructor = Constructor { datatype: Datatype::Pair, tag: 0 };
    pub const NIL: Constructor = Constructor { datatype: Datatype::List, tag: 0 };
    pub const CONS: Constructor = Constructor { datatype: Datatype::List, tag: 1 };

    pub fn row(self) -> &'static ConstructorRow {
        &self.datatype.row().constructors[self.tag]
    }

    pub fn name(self) -> &'static str {
        self.row().variable.name()
    }

    /// The label of a variant's constructor.
    pub fn label(self) -> &'static Label {
        &self.row().labels[0]
    }

    pub fn kind(self) -> DataKind {
        self.datatype.row().kind
    }

    /// Whether the constructor is written like a function call, and so needs brackets when it is an argument itself.
    pub fn is_applied(self) -> bool {
        self.kind() == DataKind::Declared && !self.is_constant()
    }

    pub fn fields(self) -> impl ExactSizeIterator<Item = Field> {
        (0..self.row().fields.len()).map(move |index| Field { constructor: self, index })
    }

    /// Whether the constructor has no fields, and so is a value by itself.
    pub fn is_constant(self) -> bool {
        self.row().fields.is_empty()
    }

    pub fn is_dynamic_integer(self) -> bool {
        self.tag == 0 && self.datatype.row().is_dynamic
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

    /// Whether the field has the constructor's own datatype, as the tail of a list does.
    pub fn is_recursive(self) -> bool {
        matches!(self.declared_type(), Type::Data(datatype, _) if *datatype == self.constructor.datatype)
    }

    /// Whether the field's type mentions the constructor's own datatype anywhere, as in `Node (list tree)`.
    pub fn holds_subtrees(self) -> bool {
        self.declared_type().all_parts().any(|part| part.arguments(self.constructor.datatype).is_some())
    }

    pub fn projection(self) -> &'static ProjectionRow {
        PROJECTIONS.iter().find(|row| row.field == self).expect("only these fields are projected")
    }
}
