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
    if let Some(dialect) = syntax::dialect(sources, file, notation).filter(|_| !scope.is_open()) {
        return Ok((plait::load(sources, file, dialect, scope)?, Notation::Curly));
    }
    let stands_alone = !scope.is_open() && scope.own_names().is_empty();
    let (program, notation) = syntax::read(sources, file, notation, scope)?;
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
        return Ok((statics::with_variants_settled(respelled), notation));
    }
    Ok((statics::with_variants_settled(program), notation))
}
