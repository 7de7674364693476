//! The dynamics.
