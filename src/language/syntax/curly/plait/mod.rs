//! What the curly notation gains in a file that says `#lang plait` or `#lang plai-typed`. All of it is sugar, over a
//! library that is written in the curly notation. `src/language/plait/` does the rest, which needs types.

pub mod forms;
mod library;
pub mod module;
pub mod quote;
