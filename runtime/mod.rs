//! The runtime: what compiled code needs besides itself.
//!
//! This source is compiled twice. The compiler includes it for the JIT, and `build.rs` has `compile.rs`
//! compile it alone, from `standalone.rs`, to the object that is linked into executables. So it uses `core`,
//! `alloc` and the C library, but not `std`.
//!
//! A function that trusts a word to be a value is `unsafe`. Its caller promises that the word is a small number or
//! points to a live object, of the kind that the function is for. The compiler's types and counts keep that promise.

// Nearly every line of such a function rests on that one promise, so it is not repeated in blocks.
#![allow(unsafe_op_in_unsafe_fn)]

pub mod layout;
mod mapping;
pub mod packed;
pub mod system;

mod defaults;
mod heap;
mod pages;

mod number;
mod order;
mod print;
mod text;

pub mod machine;
pub mod routines;
#[cfg(not(standalone))]
mod session;

#[cfg(any(standalone, test))]
pub mod executable;
pub mod manifest;

pub use heap::Allocation;
pub use pages::{LARGEST_CELL, PAGE_BYTES};
pub use print::{AS_TEXT, Output};

/// What `bigstep` itself shares with its executables, since both must treat the machine and the terminal alike.
/// None of it bears on what a program means. Outside the compiler, nothing else of the runtime is used.
pub mod host {
    pub use super::defaults::Defaults;
    #[cfg(not(standalone))]
    pub use super::system::spare_address_space;
    pub use super::system::{Allocator, address_space_limit, visible};
}
