//! Precise reference counting, after Perceus (Reinking, Xie, de Moura and Leijen, 2021) and Lean's
//! "Counting Immutable Beans" (Ullrich and de Moura, 2019).
//!
//! Data has no cycles, so counts reclaim all of it, each object at its last use. `insert` is all that is
//! needed. `plain` and `borrow` run before it, to spare it work; `fuse` and `reuse` improve what it wrote.

mod uses;

pub mod borrow;
pub mod fuse;
pub mod insert;
mod lend;
pub mod plain;
pub mod reuse;
