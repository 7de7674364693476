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
    /// In an inferred type, any type: `'a` is 0, `'b` is 1.
    Variable(u32),
}

/// The name of a datatype. `data.rs` declares each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Datatype {
    Pair,
    List,
    #[cfg(test)]
    Tree,
    #[cfg(test)]
    Triple,
}

impl Datatype {
    pub const ALL: &[Datatype] = &[
        Datatype::Pair,
        Datatype::List,
        #[cfg(test)]
        Datatype::Tree,
        #[cfg(test)]
        Datatype::Triple,
    ];
}

impl Type {
    pub fn arrow(from: Type, to: Type) -> Type {
        Type::Arrow(Arc::new(from), Arc::new(to))
    }

    pub fn product(first: Type, second: Type) -> Type {
        Type::Data(Datatype::Pair, [first, second].into())
    }

    pub fn list(element: Type) -> Type {
        Type::Data(Datatype::List, [element].into())
    }

    /// Its arguments, if it is this datatype.
    pub fn arguments(&self, datatype: Datatype) -> Option<&[Type]> {
        match self {
            Type::Data(own, arguments) if *own == datatype => Some(arguments),
            _ => None,
        }
    }

    /// The types directly inside it.
    pub fn parts(&self) -> Vec<&Type> {
        match self {
            Type::Arrow(from, to) => vec![from, to],
            Type::Data(_, arguments) => arguments.iter().collect(),
            Type::Num | Type::Str | Type::Bool | Type::Hole | Type::Variable(_) => Vec::new(),
        }
    }

    /// The same type with each of those changed.
    pub fn map_parts(&self, mut change: impl FnMut(&Type) -> Type) -> Type {
        match self {
            Type::Arrow(from, to) => Type::arrow(change(from), change(to)),
            Type::Data(datatype, arguments) => Type::Data(*datatype, arguments.iter().map(change).collect()),
            Type::Num | Type::Str | Type::Bool | Type::Hole | Type::Variable(_) => self.clone(),
        }
    }
}
