//! Random and exhaustive programs.
