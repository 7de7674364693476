//! Loading: a file goes in, and its program comes out. A file of plait needs more than reading, since it may require
//! other files, and some of its forms go by their types.

use super::abt::Program;
use super::plait;
use super::source::{Diagnostic, FileId, Sources};
use super::syntax::{self, Notation, Scope};

/// Without a `notation`, the file's name decides, or else its text. On success `scope` gains the program's
/// definitions.
pub fn load(
    sources: &mut Sources,
    file: FileId,
    notation: Option<Notation>,
    scope: &mut Scope,
) -> Result<(Program, Notation), Diagnostic> {
    match syntax::dialect(sources, file, notation).filter(|_| !scope.is_open()) {
        Some(dialect) => Ok((plait::load(sources, file, dialect, scope)?, Notation::Curly)),
        None => syntax::read(sources, file, notation, scope),
    }
}
