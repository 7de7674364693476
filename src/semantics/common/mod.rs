//! What every dynamics needs beside its rules: the meanings of the primitives, the names of the rules, the
//! limits, and the running and printing of items.

pub mod cost;
pub mod items;
pub mod meter;
pub mod names;
pub mod order;
pub mod presenter;
pub mod primitives;
pub mod recorder;
pub mod settings;
pub mod sizes;
pub mod stop;
pub mod store_text;
pub mod streams;
