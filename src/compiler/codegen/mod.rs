//! Code generation: counted ANF in, machine code out, by way of Cranelift IR.
//!
//! `unit`, `define` and the files under `translate` are written once, over Cranelift's `Module`. `jit` runs what they
//! make, `object` writes it to a file, and `link` turns that into an executable.

mod settings;
mod target;

mod define;
mod disassemble;
mod listing;
mod translate;
mod unit;

#[allow(unsafe_code)]
mod isolated;
#[allow(unsafe_code)]
mod jit;
mod link;
mod object;
#[allow(unsafe_code)]
mod session;

pub use isolated::{Crash, in_child, run_isolated};
pub use jit::{Finish, run};
pub use link::{RUNTIME, link};
pub use listing::Listing;
pub use object::{listing, object};
pub use session::Session;
use settings::refused;
pub use settings::{Effort, Scrutiny, Settings, Versions};
pub use target::{Processor, Target};

pub use crate::runtime::Allocation;
