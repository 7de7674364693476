//! Code generation: counted ANF in, machine code out, by way of Cranelift IR.
//!
//! `unit`, `define` and the files under `translate` are written once, over Cranelift's `Module`. `jit` runs what they
//! make, `object` writes it to a file, and `link` turns that into an executable.

mod settings;
mod target;

mod batch;
mod define;
mod disassemble;
mod listing;
mod translate;
mod unit;

mod object;

// The playground lists machine code, but cannot run it.
#[cfg(unix)]
#[allow(unsafe_code)]
mod isolated;
#[cfg(unix)]
#[allow(unsafe_code)]
mod jit;
#[cfg(unix)]
mod link;
#[cfg(unix)]
#[allow(unsafe_code)]
mod session;

pub use listing::Listing;
pub use object::{listing, object};
use settings::refused;
pub use settings::{Effort, Settings, Verification, Versions};
pub use target::{Processor, Target};
#[cfg(unix)]
pub use {
    isolated::{Crash, in_child, run_isolated},
    jit::{Finish, run},
    link::{RUNTIME, link},
    session::{Retention, Session},
};

pub use crate::runtime::contract::Allocation;
