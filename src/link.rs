//! Linking by substitution.
