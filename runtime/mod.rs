//! The runtime: what compiled code needs besides itself.
//!
//! This source is compiled twice. The compiler includes it for the JIT, and `build.rs` has `compile.rs`
//! compile it alone, from `standalone.rs`, to the object that is linked into executables. So it uses `core`,
//! `alloc` and the C library, but not `std`.

pub mod defaults;
pub mod layout;
pub mod system;

mod heap;
mod pages;

mod number;
mod print;
mod text;

pub mod machine;
pub mod routines;

#[cfg(any(standalone, test))]
pub mod executable;
pub mod manifest;

pub use heap::Allocation;
pub use pages::{LARGEST_CELL, PAGE_BYTES};
pub use print::{Output, visible};
