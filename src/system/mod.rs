//! What bigstep needs of the operating system: processor time, child processes, temporary files and signals.
//!
//! Nothing here knows of programs or of the compiler.

pub mod alarm;
pub mod child;
pub mod leftovers;
pub mod signals;
pub mod timed;
