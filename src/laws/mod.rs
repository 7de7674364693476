//! The books' theorems as checks.
