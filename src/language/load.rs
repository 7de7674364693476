//! Loading: a file goes in, and its program comes out. That is reading, and then what the reader cannot do without
//! types or other files.

use super::abt::Program;
use super::source::{Diagnostic, FileId, Sources};
use super::syntax::{self, Notation, Scope, Unread};
use super::{plait, statics};

/// Without a `notation`, the file's name decides, or else its text. On success `scope` gains the program's
/// definitions.
pub fn load(
    sources: &mut Sources,
    file: FileId,
    notation: Option<Notation>,
    scope: &mut Scope,
) -> Result<(Program, Notation), Diagnostic> {
    if let Some(dialect) = syntax::dialect(sources, file, notation).filter(|_| !scope.is_open()) {
        return Ok((plait::load(sources, file, dialect, scope)?, Notation::Curly));
    }
    let stands_alone = !scope.is_open() && scope.is_empty();
    let is_typed = !scope.has_free_variables();
    let (program, notation) = syntax::read_all(sources, file, notation, scope).map_err(|unread| {
        // The items that could be read may have errors of their own.
        let Unread { errors, remains, notation } = *unread;
        errors.with(if stands_alone && is_typed {
            statics::check_remains(&remains, notation).err()
        } else {
            None
        })
    })?;
    // In `{fun {x: num} 1}`, `x:` is a name, and gets a warning. It is an annotation only if that leaves the program
    // without a type.
    if notation == Notation::Curly
        && stands_alone
        && !program.warnings.is_empty()
        && statics::check(program.clone(), notation).is_err()
        && let Some((respelled, later)) = syntax::read_respelled(sources, file)
        && statics::check(respelled.clone(), notation).is_ok()
    {
        *scope = later;
        return Ok((respelled, notation));
    }
    Ok((program, notation))
}
