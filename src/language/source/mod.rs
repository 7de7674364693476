//! Program text, places in it, and the messages that point at those places.

mod decode;
mod diagnostic;
mod excerpt;
mod files;
mod lines;

pub use diagnostic::{Colour, Diagnostic, Status, Topic, cannot_write, cite, nearest, usage};
pub use files::{FileId, Place, Sources, Span};
