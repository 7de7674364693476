//! Types to aim at. A `Type::Variable` here is rigid: the unknown type inside a polymorphic definition.

use std::iter::zip;

use rustc_hash::FxHashMap;

use super::dice::when;
use super::{Draw, Fragment, Generator};
use crate::language::abt::{Constructor, DataKind, Datatype, Type};

/// A type with more nodes than this is not used again, since its terms would be huge.
const LARGEST_REUSED: usize = 28;

pub type Instances = FxHashMap<u32, Type>;

/// Makes a compound type of up to two parts.
type Compound = fn(Type, Type) -> Type;

impl Generator {
    pub(super) fn base_type(&mut self) -> Type {
        let (strings, booleans) = match self.recipe.fragment {
            Fragment::E => (3, 0),
            Fragment::Arith => (0, 5),
            Fragment::Fae | Fragment::Bcfae => (0, 0),
            Fragment::Full | Fragment::All => (2, 1),
        };
        self.dice.weighted(&[(8, Type::Num), (strings, Type::Str), (booleans, Type::Bool)])
    }

    /// A type whose values show all that they hold when printed.
    pub(super) fn printable_type(&mut self) -> Type {
        let choices: [(u32, Draw<Type>); 4] = [
            (6, Self::base_type),
            (when(self.is_full(), 3), |this| Type::list(this.base_type())),
            (when(self.is_full(), 2), |this| Type::product(this.printable_type(), this.base_type())),
            (3 * self.data, |this| this.data_type(Self::base_type)),
        ];
        self.dice.weighted(&choices)(self)
    }

    /// A type for a binding or a parameter: often that of something in scope, which can then be passed on.
    pub(super) fn some_type(&mut self) -> Type {
        if !self.scope.is_empty() && self.dice.chance(30) {
            let entry = self.dice.pick(&self.scope);
            if entry.quantified.is_empty() && entry.type_.all_parts().count() <= LARGEST_REUSED {
                return entry.type_.clone();
            }
        }
        self.type_of_depth(2)
    }

    pub(super) fn type_of_depth(&mut self, depth: u32) -> Type {
        if depth > 0 && self.has_data() && self.dice.chance(10 * self.data) {
            return self.data_type(if depth > 1 { |this| this.type_of_depth(1) } else { Self::base_type });
        }
        if depth > 0 && self.effects.cells > 0 && self.dice.chance(8 * self.effects.cells) {
            let contents = self.type_of_depth(depth - 1);
            return self.mutable_type(contents);
        }
        let compound = match self.recipe.fragment {
            Fragment::Full | Fragment::All | Fragment::Fae | Fragment::Bcfae if depth > 0 => {
                self.dice.chance(if depth > 1 { 50 } else { 23 })
            }
            _ => false,
        };
        if !compound {
            return self.base_type();
        }
        let data = self.is_full();
        let compounds: [(u32, Compound); 3] = [
            (when(data, 4), |element, _| Type::list(element)),
            (when(data, 2), Type::product),
            (3, Type::arrow),
        ];
        self.dice.weighted(&compounds)(self.type_of_depth(depth - 1), self.type_of_depth(depth - 1))
    }

    /// A type that `==` takes.
    pub(super) fn comparable_type(&mut self) -> Type {
        let type_ = if self.dice.chance(50) { self.some_type() } else { self.printable_type() };
        if is_comparable(&type_) { type_ } else { self.base_type() }
    }

    /// A new type variable, noted in `quantified`.
    pub(super) fn type_variable(&mut self, quantified: &mut Vec<u32>) -> Type {
        self.type_variables += 1;
        quantified.push(self.type_variables);
        Type::Variable(self.type_variables)
    }

    /// Whether a term of this type can be made here without resorting to `error`.
    pub(super) fn is_inhabited(&self, goal: &Type) -> bool {
        match goal {
            Type::Variable(_) | Type::Comparable(_) => {
                self.scope.iter().any(|entry| result_of(&entry.type_) == goal)
            }
            Type::Data(Datatype::Pair | Datatype::Declared(_) | Datatype::Ref | Datatype::Array, parts) => {
                parts.iter().all(|part| self.is_inhabited(part))
            }
            Type::Arrow(from, to) => from == to || self.is_inhabited(to),
            _ => true,
        }
    }

    /// The type of the elements, if this is a type of lists and one can be made here.
    pub(super) fn element_of<'a>(&self, list: &'a Type) -> Option<&'a Type> {
        list.arguments(Datatype::List)?.first().filter(|element| self.is_inhabited(element))
    }

    /// The type, if this place is to be annotated. An annotation cannot name a type variable.
    pub(super) fn annotation(&mut self, type_: &Type) -> Option<Type> {
        let wanted = self.dice.chance(self.annotations);
        (wanted && !type_.has_variables()).then(|| type_.clone())
    }
}

pub fn is_comparable(type_: &Type) -> bool {
    !type_.is_incomparable() && !type_.all_parts().any(|part| matches!(part, Type::Variable(_)))
}

pub fn is_record(type_: &Type) -> bool {
    matches!(type_, Type::Data(datatype, _) if datatype.row().kind == DataKind::Record)
}

pub fn is_declared(type_: &Type) -> bool {
    matches!(type_, Type::Data(datatype, _) if datatype.row().kind == DataKind::Declared)
}

pub fn holds_declared(type_: &Type) -> bool {
    type_.all_parts().any(is_declared)
}

/// Whether the type is a declared one with a field of a declared type, as a recursive type is.
pub fn is_tree(type_: &Type) -> bool {
    let Type::Data(datatype, _) = type_ else { return false };
    datatype.row().constructors.iter().any(|row| row.fields.iter().any(is_declared))
}

/// The types of a constructor's fields in a value of this type.
pub fn field_types(constructor: Constructor, type_: &Type) -> Vec<Type> {
    let arguments = type_.arguments(constructor.datatype).expect("the constructor is one of this type");
    constructor.row().fields.iter().map(|field| field.with_arguments(arguments)).collect()
}

pub fn is_list(type_: &Type) -> bool {
    matches!(type_, Type::Data(Datatype::List, _))
}

pub fn is_function(type_: &Type) -> bool {
    matches!(type_, Type::Arrow(..))
}

/// The type itself, and what is left of it after each argument.
pub fn results(type_: &Type) -> impl Iterator<Item = &Type> {
    std::iter::successors(Some(type_), |type_| match type_ {
        Type::Arrow(_, to) => Some(to),
        _ => None,
    })
}

/// What is left after all arguments.
pub fn result_of(type_: &Type) -> &Type {
    results(type_).last().unwrap_or(type_)
}

pub fn function_type(parameters: &[Type], result: &Type) -> Type {
    parameters.iter().rfold(result.clone(), |result, parameter| Type::arrow(parameter.clone(), result))
}

pub fn substitute(type_: &Type, variable: u32, replacement: &Type) -> Type {
    match type_ {
        Type::Variable(other) | Type::Comparable(other) if *other == variable => replacement.clone(),
        _ => type_.map_parts(|part| substitute(part, variable, replacement)),
    }
}

/// Whether some `instances` of the generic variables make `general` the same as `goal`. Notes them.
pub fn fit(general: &Type, goal: &Type, is_generic: &dyn Fn(u32) -> bool, instances: &mut Instances) -> bool {
    match (general, goal) {
        (Type::Comparable(variable), _) if is_generic(*variable) && !is_comparable(goal) => false,
        (Type::Variable(variable) | Type::Comparable(variable), _) if is_generic(*variable) => {
            instances.entry(*variable).or_insert_with(|| goal.clone()) == goal
        }
        // The undecided type of a cell.
        (Type::Hole, _) => true,
        (Type::Data(first, _), Type::Data(second, _)) if first != second => false,
        (Type::Arrow(..), Type::Arrow(..)) | (Type::Data(..), Type::Data(..)) => {
            zip(general.parts(), goal.parts()).all(|(part, goal)| fit(part, goal, is_generic, instances))
        }
        _ => general == goal,
    }
}
