//! What the reader says of a faulty or a doubtful text. Nothing here decides what a text means.

pub mod forgotten_rec;
pub mod lexical_errors;
pub mod other_languages;
pub mod scope_errors;
pub mod syntax_errors;
pub mod unsupported;
pub mod warnings;
