//! A type goes in, and the patterns of a `case` come out. They may nest, overlap and repeat, and they cover the type.

use super::Generator;
use super::data::constructors;
use super::dice::when;
use super::types::field_types;
use crate::language::abt::build;
use crate::language::abt::{Constructor, Datatype, Literal, Pattern, PatternForm, Type};

/// A type with more constructors than this is covered by a name.
const MOST_LISTED: usize = 6;
/// The numbers in patterns are mostly nearer to 0 than this, and so is a subject that is made for them.
pub const NEAR: u32 = 7;

impl Generator {
    /// The patterns of a `case`: first some random ones, and then, in any order, some that cover the type.
    pub(super) fn patterns(&mut self, type_: &Type, size: usize) -> Vec<Pattern> {
        let depth = if size > 6 { 2 } else { 1 };
        let mut covering =
            if self.dice.chance(60) { self.covering(type_, depth) } else { vec![build::name()] };
        let count = match (type_, covering.len()) {
            (Type::Num, _) if size > 6 => self.dice.between(2, 9),
            (_, 1) => self.dice.between(1, 2 * depth),
            _ => *self.dice.pick(&[0, 0, 0, 1, depth]),
        };
        let mut patterns = Vec::from_iter((0..count).map(|_| self.pattern(type_, depth + 1)));
        if self.dice.chance(30) {
            self.dice.shuffle(&mut covering);
        }
        patterns.append(&mut covering);
        if self.dice.chance(5) {
            patterns.push(self.pattern(type_, 1));
        }
        patterns
    }

    /// A random pattern. It tests the value, unless the type has no patterns but names.
    pub(super) fn pattern(&mut self, type_: &Type, depth: u32) -> Pattern {
        match type_ {
            _ if depth == 0 => build::name(),
            Type::Num if self.dice.chance(70) => {
                let number = i64::from(self.dice.between(0, NEAR + 1)) - 2;
                build::pattern(PatternForm::Literal(Literal::Num(number.into())))
            }
            Type::Num | Type::Str | Type::Bool => build::pattern(PatternForm::Literal(self.literal(type_))),
            Type::Data(Datatype::Ref | Datatype::Array, _) => build::name(),
            Type::Data(..) => {
                let weighed = |one: Constructor| (if one.is_constant() { 1 } else { 3 }, one);
                let constructor =
                    self.dice.weighted(&Vec::from_iter(constructors(type_).into_iter().map(weighed)));
                let part = |field: &Type| {
                    let is_tested = self.dice.chance(if constructor.is_sole() { 60 } else { 35 });
                    self.pattern(field, when(is_tested, depth - 1))
                };
                let parts = field_types(constructor, type_).iter().map(part).collect();
                build::pattern(PatternForm::Construct(constructor, parts))
            }
            Type::Arrow(..) | Type::Variable(_) | Type::Comparable(_) | Type::Hole => build::name(),
        }
    }

    /// Patterns of which each value matches just one. One field of one constructor is split further.
    fn covering(&mut self, type_: &Type, depth: u32) -> Vec<Pattern> {
        let all = constructors(type_);
        if depth > 0 && *type_ == Type::Bool {
            return [true, false]
                .map(|truth| build::pattern(PatternForm::Literal(Literal::Bool(truth))))
                .into();
        }
        if depth == 0 || !(1..=MOST_LISTED).contains(&all.len()) {
            return vec![build::name()];
        }
        let split = *self.dice.pick(&all);
        let mut patterns = Vec::new();
        for constructor in all {
            let fields = field_types(constructor, type_);
            let mut parts = vec![build::name(); fields.len()];
            if constructor != split || fields.is_empty() {
                patterns.push(build::pattern(PatternForm::Construct(constructor, parts)));
                continue;
            }
            let index = self.dice.index(fields.len());
            for part in self.covering(&fields[index], depth - 1) {
                parts[index] = part;
                patterns.push(build::pattern(PatternForm::Construct(constructor, parts.clone())));
            }
        }
        patterns
    }

    /// Rows that each test a few columns of a wide tuple. A decision tree for them has to copy most rows many times.
    pub(super) fn sparse_rows(&mut self, columns: &[Type]) -> Vec<Pattern> {
        let mut rows = Vec::new();
        for _ in 0..columns.len() + self.dice.index(4) {
            let mut parts = vec![build::name(); columns.len()];
            for _ in 0..self.dice.between(2, 4) {
                let index = self.dice.index(columns.len());
                parts[index] = self.pattern(&columns[index], 1);
            }
            rows.push(build::pattern(PatternForm::Construct(Constructor::tuple(columns.len()), parts)));
        }
        rows.push(build::name());
        rows
    }
}

/// The type of each name in a pattern for values of this type, from left to right.
pub fn types_of_names(pattern: &Pattern, type_: &Type) -> Vec<Type> {
    match &pattern.form {
        PatternForm::Name => vec![type_.clone()],
        PatternForm::Literal(_) => Vec::new(),
        PatternForm::Construct(constructor, parts) => {
            let fields = parts.iter().zip(field_types(*constructor, type_));
            fields.flat_map(|(part, field)| types_of_names(part, &field)).collect()
        }
    }
}
