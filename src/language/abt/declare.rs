//! Adding rows to the table of datatypes: a declaration or a record's labels go in, and a datatype comes out.
//!
//! What has been added before is found again. So a record type is its labels, two files that declare a type in the
//! same words can be linked, and reading a program many times does not make the table grow.

use std::sync::{LazyLock, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::data::{
    ConstructorRow, DECLARED, DECLARED_RULES, DataKind, DatatypeRow, RECORD_RULES, VARIANT_RULES,
};
use super::{Constructor, Datatype, Label, Type, Variable};
use crate::language::source::Span;

/// The name of the type of untyped values. It is no name in any notation, so no program can declare that type.
pub const DYNAMIC: &str = "dynamic value";

/// One type of a `data` item. In its fields, the types of that item are [`Datatype::Sibling`]s.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Declaration {
    pub name: String,
    /// The number of earlier types of this name that the declaration shadows. This makes a second `data t` a new type.
    pub hides: usize,
    pub parameters: u32,
    pub alternatives: Vec<Alternative>,
}

/// The declaration of a constructor.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Alternative {
    pub name: String,
    pub fields: Vec<Type>,
    /// A label for each field, or empty if the fields have no names.
    pub labels: Vec<Label>,
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Record(Vec<Label>),
    Variant(Vec<Label>),
    Data(Vec<Declaration>),
}

/// The index of the first row for a key. `rows` makes them if the key is new, and is told that index.
fn find_or_add(key: Key, rows: impl FnOnce(usize) -> Vec<DatatypeRow>) -> usize {
    static FIRST_ROWS: LazyLock<Mutex<FxHashMap<Key, usize>>> = LazyLock::new(Mutex::default);
    let mut first_rows = FIRST_ROWS.lock().unwrap_or_else(PoisonError::into_inner);
    *first_rows.entry(key).or_insert_with(|| {
        let first = DECLARED.count();
        for row in rows(first) {
            DECLARED.push(row);
        }
        first
    })
}

/// Declares types that may mention each other.
pub fn declare(group: &[Declaration]) -> Vec<Datatype> {
    let first = find_or_add(Key::Data(group.to_vec()), |first| {
        let row = |(declaration, is_incomparable): (&Declaration, bool)| DatatypeRow {
            name: declaration.name.clone(),
            kind: DataKind::Declared,
            parameters: declaration.parameters,
            constructors: declaration.alternatives.iter().map(|one| constructor_row(one, first)).collect(),
            is_incomparable,
            is_dynamic: declaration.name == DYNAMIC,
        };
        group.iter().zip(are_incomparable(group)).map(row).collect()
    });
    (first..first + group.len()).map(Datatype::Declared).collect()
}

fn constructor_row(Alternative { name, fields, labels }: &Alternative, first: usize) -> ConstructorRow {
    let mut texts = vec![" ".to_owned(); fields.len()];
    texts.push(String::new());
    texts[0].insert_str(0, name);
    ConstructorRow {
        variable: Variable::fresh(name, Span::NOWHERE),
        fields: fields.iter().map(|field| without_siblings(field, first)).collect(),
        labels: labels.clone(),
        texts,
        rules: DECLARED_RULES,
    }
}

fn without_siblings(field: &Type, first: usize) -> Type {
    match field.map_parts(|part| without_siblings(part, first)) {
        Type::Data(Datatype::Sibling(index), arguments) => {
            Type::Data(Datatype::Declared(first + index), arguments)
        }
        other => other,
    }
}

/// For each type of a group: whether it mentions `->`, `ref` or `array`, or a type that does.
fn are_incomparable(group: &[Declaration]) -> Vec<bool> {
    let mut mentioned_by = vec![Vec::new(); group.len()];
    let mut found = Vec::new();
    for (index, declaration) in group.iter().enumerate() {
        let fields = declaration.alternatives.iter().flat_map(|alternative| &alternative.fields);
        for part in fields.flat_map(Type::all_parts) {
            match part {
                Type::Data(Datatype::Sibling(sibling), _) => mentioned_by[*sibling].push(index),
                Type::Data(datatype, _) if datatype.row().is_incomparable => found.push(index),
                Type::Arrow(..) => found.push(index),
                _ => {}
            }
        }
    }
    let mut holds = vec![false; group.len()];
    while let Some(index) = found.pop() {
        holds[index] = true;
        found.append(&mut mentioned_by[index]);
    }
    holds
}

impl Constructor {
    /// The constructor of the records with these labels, which are distinct and sorted.
    pub fn record(labels: &[Label]) -> Constructor {
        let index = find_or_add(Key::Record(labels.to_vec()), |_| vec![record_row(labels)]);
        Constructor { datatype: Datatype::Declared(index), tag: 0 }
    }

    /// The constructor of a tuple such as `{a, b, c}`, whose labels are positions. With no fields, it is the unit `()`.
    pub fn tuple(fields: usize) -> Constructor {
        Constructor::record(&Vec::from_iter((1..=fields).map(Label::Position)))
    }
}

impl Datatype {
    /// The variant type with these labels, which are distinct.
    pub fn variant(labels: &[Label]) -> Datatype {
        Datatype::Declared(find_or_add(Key::Variant(labels.to_vec()), |_| vec![variant_row(labels)]))
    }

    /// One of TAPL's base types, which have no values.
    pub fn base(name: &str) -> Datatype {
        declare(&[Declaration { name: name.to_owned(), hides: 0, parameters: 0, alternatives: Vec::new() }])
            [0]
    }
}

fn variant_row(labels: &[Label]) -> DatatypeRow {
    let constructor = |(parameter, label): (u32, &Label)| ConstructorRow {
        variable: Variable::fresh(&label.to_string(), Span::NOWHERE),
        fields: vec![Type::Variable(parameter)],
        labels: vec![label.clone()],
        texts: vec![format!("<{label} = "), ">".to_owned()],
        rules: VARIANT_RULES,
    };
    DatatypeRow {
        name: "variant".to_owned(),
        kind: DataKind::Variant,
        parameters: labels.len() as u32,
        constructors: (0..).zip(labels).map(constructor).collect(),
        is_incomparable: false,
        is_dynamic: false,
    }
}

fn record_row(labels: &[Label]) -> DatatypeRow {
    let mut texts = Vec::new();
    for (index, label) in labels.iter().enumerate() {
        let before = if index == 0 { "{" } else { ", " };
        texts.push(if label.is_implied_at(index) {
            before.to_owned()
        } else {
            format!("{before}{label} = ")
        });
    }
    texts.push(if labels.is_empty() { "()" } else { "}" }.to_owned());
    let parameters = labels.len() as u32;
    let constructor = ConstructorRow {
        variable: Variable::fresh("record", Span::NOWHERE),
        fields: (0..parameters).map(Type::Variable).collect(),
        labels: labels.to_vec(),
        texts,
        rules: RECORD_RULES,
    };
    let name = if labels.is_empty() { "unit" } else { "record" }.to_owned();
    DatatypeRow {
        name,
        kind: DataKind::Record,
        parameters,
        constructors: vec![constructor],
        is_incomparable: false,
        is_dynamic: false,
    }
}

impl Datatype {
    /// The prelude's `option`. A type is known by the words of its declaration, so this finds the same row.
    pub fn option() -> Datatype {
        static OPTION: LazyLock<Datatype> = LazyLock::new(|| {
            let alternative =
                |name: &str, fields| Alternative { name: name.into(), fields, labels: Vec::new() };
            let alternatives =
                vec![alternative("None", Vec::new()), alternative("Some", vec![Type::Variable(0)])];
            declare(&[Declaration { name: "option".into(), hides: 0, parameters: 1, alternatives }])[0]
        });
        *OPTION
    }
}

impl Constructor {
    pub fn unit() -> Constructor {
        static UNIT: LazyLock<Constructor> = LazyLock::new(|| Constructor::tuple(0));
        *UNIT
    }

    pub fn none() -> Constructor {
        Constructor { datatype: Datatype::option(), tag: 0 }
    }

    pub fn some() -> Constructor {
        Constructor { datatype: Datatype::option(), tag: 1 }
    }
}

impl Type {
    pub fn unit() -> Type {
        Constructor::unit().datatype.generic_type()
    }
}
