//! The commands that run the books' judgements.

pub mod derive;
pub mod equiv;
pub mod eval;
mod evaluation;
pub mod laws;
pub mod terms;
pub mod trace;
