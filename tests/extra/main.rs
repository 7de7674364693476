//! The tests that take minutes, or need more than Rust and a C compiler. Plain `cargo test` leaves them out.
//! `cargo test --test extra latex::` runs those of one module.

#[path = "../support/mod.rs"]
pub mod support;

mod cargo_settings;
mod extending;
mod latex;
mod racket;
mod valgrind;
