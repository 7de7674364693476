//! The tests that run the `bigstep` command. They are one executable, since each more would have to be linked.
//! `cargo test --test suite books::` runs those of one module.

#[path = "../support/mod.rs"]
pub mod support;

mod books;
mod build;
mod cases;
mod cliffs;
mod data;
mod difftest;
mod docs;
mod examples;
mod explore;
mod files;
mod large;
mod layout;
mod linking;
mod messages;
mod passes;
mod prompt;
mod racket;
mod untyped;
