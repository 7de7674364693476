//! Types, as annotations write them and as inference reports them.

use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Num,
    Str,
    Bool,
    Arrow(Arc<Type>, Arc<Type>),
    /// A datatype, with a type for each of its parameters.
    Data(Datatype, Arc<[Type]>),
    /// In an annotation, a part that is left to inference: `?`.
    Hole,
    /// `'a` is 0, `'b` is 1. In an inferred type it is any type, in an annotation one unknown type, and in a
    /// declaration a parameter.
    Variable(u32),
    /// `''a`: the same, for a type that holds no function, cell or array.
    Comparable(u32),
}

/// The name of a datatype. `data.rs` has the row of each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Datatype {
    Pair,
    List,
    Ref,
    Array,
    /// A record type, or one that a program has declared: its place in the table.
    Declared(usize),
    /// A reference to one of the types of the same `data` item. It occurs only before the declaration is in the table.
    Sibling(usize),
}

impl Datatype {
    /// The datatype applied to its one argument.
    pub fn of(self, argument: Type) -> Type {
        Type::Data(self, [argument].into())
    }
}

impl Type {
    pub fn arrow(from: Type, to: Type) -> Type {
        Type::Arrow(Arc::new(from), Arc::new(to))
    }

    pub fn product(first: Type, second: Type) -> Type {
        Type::Data(Datatype::Pair, [first, second].into())
    }

    pub fn list(element: Type) -> Type {
        Datatype::List.of(element)
    }

    /// The type's arguments, if it is an application of this datatype.
    pub fn arguments(&self, datatype: Datatype) -> Option<&[Type]> {
        match self {
            Type::Data(own, arguments) if *own == datatype => Some(arguments),
            _ => None,
        }
    }

    /// The type with these for its variables.
    pub fn with_arguments(&self, arguments: &[Type]) -> Type {
        match self {
            Type::Variable(parameter) => arguments[*parameter as usize].clone(),
            _ => self.map_parts(|part| part.with_arguments(arguments)),
        }
    }

    /// The type, and all the types inside it.
    pub fn all_parts(&self) -> impl Iterator<Item = &Type> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|next| pending.extend(next.parts())))
    }

    pub fn has_variables(&self) -> bool {
        self.all_parts().any(|part| matches!(part, Type::Variable(_) | Type::Comparable(_)))
    }

    /// The types directly inside it.
    pub fn parts(&self) -> Vec<&Type> {
        match self {
            Type::Arrow(from, to) => vec![from, to],
            Type::Data(_, arguments) => arguments.iter().collect(),
            Type::Num | Type::Str | Type::Bool | Type::Hole | Type::Variable(_) | Type::Comparable(_) => {
                Vec::new()
            }
        }
    }

    /// The type with `change` applied to each type directly inside it.
    pub fn map_parts(&self, mut change: impl FnMut(&Type) -> Type) -> Type {
        match self {
            Type::Arrow(from, to) => Type::arrow(change(from), change(to)),
            Type::Data(datatype, arguments) => Type::Data(*datatype, arguments.iter().map(change).collect()),
            Type::Num | Type::Str | Type::Bool | Type::Hole | Type::Variable(_) | Type::Comparable(_) => {
                self.clone()
            }
        }
    }
}
