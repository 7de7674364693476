//! What uses both the semantics and the compiler: the tester, the explorer's page, and the prompt.

pub mod explore;
pub mod testing;

// These run machine code, so the playground does without them.
#[cfg(unix)]
pub mod difftest;
#[cfg(unix)]
pub mod entries;
#[cfg(unix)]
pub mod prompt;

#[cfg(all(test, unix))]
mod tests;
