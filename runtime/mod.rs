//! The runtime.

pub mod system;
