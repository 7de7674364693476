//! Types, as annotations write them and as inference reports them.

use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Num,
    Str,
    Bool,
    Arrow(Arc<Type>, Arc<Type>),
    Product(Arc<Type>, Arc<Type>),
    List(Arc<Type>),
    /// In an annotation, a part that is left to inference: `?`.
    Hole,
    /// In an inferred type, any type: `'a` is 0, `'b` is 1.
    Variable(u32),
}

impl Type {
    pub fn arrow(from: Type, to: Type) -> Type {
        Type::Arrow(Arc::new(from), Arc::new(to))
    }

    pub fn product(first: Type, second: Type) -> Type {
        Type::Product(Arc::new(first), Arc::new(second))
    }

    pub fn list(element: Type) -> Type {
        Type::List(Arc::new(element))
    }
}
