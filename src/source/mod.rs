//! Program text, places in it, and the messages that point at those places.

mod diagnostic;
mod files;

pub use diagnostic::{Colour, Diagnostic, Status};
pub use files::{FileId, Place, Sources, Span};
