//! What uses both the semantics and the compiler: the tester, the explorer's page, and the prompt.

pub mod difftest;
pub mod entries;
pub mod explore;
pub mod prompt;
pub mod testing;
