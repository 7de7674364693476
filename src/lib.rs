//! bigstep compiles the languages of PFPL, TAPL and PLAI to native code, and checks the result against
//! a reference interpreter.
//!
//! ```
//! use bigstep::{Options, Program, Status};
//!
//! let text = "input n : num; let rec fact n = ifz n then 1 else n * fact (n - 1); fact n";
//! let program = Program::read("fact.e", text, None)?;
//! assert_eq!(program.types(), ["num"]);
//!
//! let mut options = Options::default();
//! options.inputs.push("n=25".into());
//! let mut output = Vec::new();
//! program.verify(&options, &mut output)?; // runs native code and the interpreter, and compares
//! assert_eq!(output, b"15511210043330985984000000\n");
//!
//! let error = Program::read("wrong.e", "1 + true", None).unwrap_err();
//! assert_eq!(error.status(), Status::Rejected);
//! # Ok::<(), bigstep::Error>(())
//! ```
//!
//! This page is all that the library promises. To read how the compiler works, start at
//! `docs/architecture.md`, or run `cargo doc --document-private-items`.

#![deny(unsafe_code)]
#![warn(missing_docs, clippy::wildcard_imports)]
// The playground uses only a part of each wing.
#![cfg_attr(target_family = "wasm", allow(dead_code, unused_imports))]

extern crate alloc;

// Lowest first. `semantics` and `compiler` do not import each other, which is why comparing them means something.
#[allow(unsafe_code)]
#[path = "../runtime/mod.rs"]
mod runtime;
#[cfg(unix)]
#[allow(unsafe_code)]
mod system;

mod language;

mod compiler;
mod semantics;

mod tools;

#[cfg(unix)]
mod cli;
#[cfg(unix)]
mod library;
#[cfg(any(target_family = "wasm", test))]
mod playground;

pub use compiler::pipeline::Level;
pub use language::abt::Strategy;
pub use language::source::Status;
pub use language::syntax::Notation;
#[cfg(unix)]
pub use library::{Error, Options, Program};

/// What the `bigstep` command needs. It is no part of the library's promise.
#[cfg(unix)]
#[doc(hidden)]
pub mod internal {
    pub use crate::cli::main as command_line;
    pub use crate::runtime::host::Allocator;
}
