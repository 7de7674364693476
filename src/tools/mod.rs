//! What is built on the semantics and the compiler: the testers, the explorer's page, and the prompt.

pub mod explore;
pub mod testing;

// The playground does without these. Most of them run machine code.
#[cfg(unix)]
pub mod difftest;
#[cfg(unix)]
pub mod entries;
#[cfg(unix)]
pub mod generate;
#[cfg(unix)]
pub mod laws;
#[cfg(unix)]
pub mod prompt;

#[cfg(all(test, unix))]
mod tests;
