//! The reference interpreter, against which every other engine is compared.

pub mod environment;
mod heap;
mod values;

pub use environment::run;
