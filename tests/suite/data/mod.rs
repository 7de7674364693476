//! Datatypes, patterns and the prelude, beyond what one program with one result can show: `tests/cases/` has those.

mod dynamics;
mod large;
mod notations;
mod prelude;
mod testing;
