//! The types that a program declares, and the record types that it uses.
//!
//! A declaration stays in the table of datatypes for good. So they are drawn from a catalogue, and a campaign of any
//! length adds only so many rows.

use super::dice::{Dice, when};
use super::state::ring;
use super::{Draw, Generator};
use crate::language::abt::{Alternative, Constructor, Datatype, Declaration, Label, Type, declare};

/// How many different `data` items there are for each set of names.
const CATALOGUE: usize = 1500;
/// The names of the types in a program's first `data` item, and in its second. A constructor is named after its type.
const TYPE_NAMES: [[&str; 2]; 2] = [["tree", "bush"], ["shape", "part"]];
/// A type with this many constructors makes a `case` that names a few of them compare tags, and not use a switch.
const VERY_MANY: u32 = 75;
const LABELS: [&str; 5] = ["a", "b", "key", "x", "y"];

impl Generator {
    /// Draws the program's `data` items. Each is a list of types that may mention each other.
    pub(super) fn declare_types(&mut self) -> Vec<Vec<Datatype>> {
        let count = if self.has_data() { *self.dice.pick(&[1, 1, 1, 2]) } else { 0 };
        let has_rings = self.has_data() && self.effects.cells > 0;
        let items = TYPE_NAMES[..count].iter().map(|names| catalogued(self.dice.index(CATALOGUE), names));
        let items = Vec::from_iter(items.chain(has_rings.then(|| vec![ring()])));
        self.datatypes = items.concat();
        items
    }

    /// A declared type or a record type. `part` draws the types inside it.
    pub(super) fn data_type(&mut self, part: Draw<Type>) -> Type {
        let is_declared = !self.datatypes.is_empty() && self.dice.chance(70);
        let datatype = if is_declared { *self.dice.pick(&self.datatypes) } else { self.record().datatype };
        self.applied(datatype, part)
    }

    /// The datatype applied to arguments. The arguments are mostly `num`, so that the types in one program often fit
    /// each other.
    pub(super) fn applied(&mut self, datatype: Datatype, part: Draw<Type>) -> Type {
        let argument = |_| if self.dice.chance(60) { Type::Num } else { part(self) };
        Type::Data(datatype, (0..datatype.row().parameters).map(argument).collect())
    }

    pub(super) fn record(&mut self) -> Constructor {
        if self.dice.chance(30) {
            return Constructor::tuple(self.dice.index(5));
        }
        let mut labels = Vec::from_iter(self.dice.chance(10).then_some(Label::Position(1)));
        labels
            .extend(LABELS.into_iter().filter(|_| self.dice.chance(45)).map(|name| Label::Name(name.into())));
        Constructor::record(&labels)
    }
}

/// The `data` item that has this number.
fn catalogued(number: usize, names: &[&str; 2]) -> Vec<Datatype> {
    let mut dice = Dice::new(0, number as u64);
    let (types, parameters) = (*dice.pick(&[1, 1, 1, 2]), *dice.pick(&[0, 0, 1, 1, 2]));
    let mut author = Author { dice, types, parameters };
    declare(&Vec::from_iter(
        names[..types].iter().enumerate().map(|(index, name)| author.declaration(index, name)),
    ))
}

/// Writes one `data` item, whose types all have the same parameters.
struct Author {
    dice: Dice,
    types: usize,
    parameters: u32,
}

impl Author {
    fn declaration(&mut self, index: usize, name: &str) -> Declaration {
        let count = self.dice.weighted(&[(6, 1), (30, 2), (35, 3), (15, 4), (8, 6), (6, VERY_MANY)]) as usize;
        let is_recursive = self.types > 1 || self.dice.chance(80);
        // One constructor has no recursive field, so that there are finite values. The next is sure to have one.
        let base = self.dice.index(count);
        let usual_width = self.dice.between(1, 4);
        let mut alternatives = Vec::new();
        for tag in 0..count {
            let is_base = tag == base || !is_recursive;
            let is_link = !is_base && tag == (base + 1) % count;
            let constants = if count == VERY_MANY as usize {
                600
            } else if is_base {
                90
            } else {
                15
            };
            // Constructors of one size can take each other's cells.
            let widths =
                [(when(!is_link, constants), 0), (50, usual_width), (12, 1), (12, 2), (8, 3), (4, 4)];
            let width = self.dice.weighted(&widths) as usize;
            let mut fields = Vec::from_iter((0..width).map(|_| self.field(if is_base { 0 } else { 40 })));
            if is_link {
                fields[self.dice.index(width)] = self.sibling((index + 1) % self.types);
            }
            let name = format!("{}{tag}", name[..1].to_uppercase());
            alternatives.push(Alternative { name, fields, labels: Vec::new() });
        }
        Declaration { name: name.to_owned(), hides: 0, parameters: self.parameters, alternatives }
    }

    /// `recursive` is the weight of the item's own types, against about 60 for all others.
    fn field(&mut self, recursive: u32) -> Type {
        let sibling = self.dice.index(self.types);
        let sibling = self.sibling(sibling);
        let parameter = Type::Variable(self.dice.between(0, self.parameters.saturating_sub(1)));
        self.dice.weighted(&[
            (recursive, sibling.clone()),
            (recursive / 20, Type::list(sibling.clone())),
            (recursive / 40, Type::arrow(Type::Num, sibling)),
            (when(self.parameters > 0, 25), parameter),
            (25, Type::Num),
            (8, Type::Str),
            (7, Type::Bool),
            (3, Type::list(Type::Num)),
            (2, Type::product(Type::Num, Type::Bool)),
            (2, Type::arrow(Type::Num, Type::Num)),
        ])
    }

    fn sibling(&self, index: usize) -> Type {
        Type::Data(Datatype::Sibling(index), (0..self.parameters).map(Type::Variable).collect())
    }
}
