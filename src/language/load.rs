//! Loading: a file goes in, and its program comes out. That is reading, and then what the reader cannot do without
//! types or other files.

use super::abt::Program;
use super::source::{Diagnostic, FileId, Sources};
use super::syntax::{self, Notation, Scope};
use super::{plait, statics};

/// Without a `notation`, the file's name decides, or else its text. On success `scope` gains the program's
/// definitions.
pub fn load(
    sources: &mut Sources,
    file: FileId,
    notation: Option<Notation>,
    scope: &mut Scope,
) -> Result<(Program, Notation), Diagnostic> {
    if let Some(dialect) = syntax::dialect(sources, file).filter(|_| !scope.is_open) {
        return Ok((plait::load(sources, file, dialect, scope)?, Notation::Curly));
    }
    let (mut resolution, notation) = syntax::read_with_errors(sources, file, notation, scope)?;
    // A program with errors never gets to the type checker, so the items that could be read are checked here.
    if !resolution.errors.is_empty() && scope.is_empty() && !scope.has_free_variables {
        resolution.errors.extend(statics::check_remains(&resolution.program, notation).err());
    }
    Ok((resolution.into_program(scope)?, notation))
}
