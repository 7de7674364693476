//! The values of run-time inputs.
