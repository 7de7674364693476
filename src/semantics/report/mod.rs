//! What the dynamics did, for a reader: derivations and traces.

pub mod derive;
pub mod exercise;
pub mod foreign;
pub mod trace;
pub mod transcript;
