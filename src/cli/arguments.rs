//! The arguments that name a program, its inputs and its limits.
