//! What the notations share of resolution, which ties each name to its binder. Each notation walks its own syntax tree
//! with a `Resolver`, and these files give that its methods.

mod imports;
pub mod patterns;
pub mod records;
mod recovery;
pub mod resolver;
pub mod scope;
pub mod types;
mod variants;
