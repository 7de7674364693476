//! The runtime: what compiled code needs besides itself.
//!
//! This source is compiled twice. The compiler includes it for the JIT, and `build.rs` has `compile.rs`
//! compile it alone, from `standalone.rs`, to the object that is linked into executables. So it uses `core`,
//! `alloc` and the C library, but not `std`. Only `session` and `long` are left out of that object.
//!
//! A function that trusts a word to be a value is `unsafe`. Its caller promises that the word is a small number or
//! points to a live object, of the kind that the function is for. The compiler's types and counts keep that promise.

// Nearly every line of such a function rests on that one promise, so it is not repeated in blocks.
#![allow(unsafe_op_in_unsafe_fn)]

// What the code generator must know. It needs no operating system, so the playground has it too.
pub mod contract;
pub mod floats;
pub mod layout;
pub mod manifest;
pub mod packed;
pub mod routines;
mod visible;

#[cfg(unix)]
mod mapping;
#[cfg(unix)]
pub mod system;

#[cfg(unix)]
mod cycles;
#[cfg(unix)]
mod defaults;
#[cfg(unix)]
mod heap;
#[cfg(unix)]
mod pages;

#[cfg(unix)]
mod number;
#[cfg(unix)]
mod order;
#[cfg(unix)]
mod print;
#[cfg(unix)]
pub mod streams;
#[cfg(unix)]
mod text;

#[cfg(all(unix, not(standalone)))]
mod long;
#[cfg(unix)]
pub mod machine;
#[cfg(unix)]
mod operations;
#[cfg(all(unix, not(standalone)))]
mod session;

#[cfg(any(standalone, test))]
pub mod executable;
#[cfg(any(standalone, test))]
pub mod standard_streams;

/// What `bigstep` itself shares with its executables, since both must treat the machine and the terminal alike.
/// None of it bears on what a program means. Outside the compiler, nothing else of the runtime is used.
pub mod host {
    #[cfg(all(unix, not(standalone)))]
    pub use super::system::spare_address_space;
    pub use super::visible::visible;
    #[cfg(unix)]
    pub use super::{
        defaults::Defaults,
        system::{Allocator, address_space_limit},
    };
}
