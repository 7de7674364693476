//! What a program is: its text, its binding trees and its types. Nothing here runs one.

// Lowest first: a module imports only from the groups above its own.
pub mod source;

pub mod groups;
pub mod limits;
pub mod persistent;

pub mod stack;

pub mod abt;

pub mod syntax;

pub mod console;
pub mod derivation;

pub mod statics;

pub mod racket;

pub mod inputs;
pub mod link;
pub mod load;
