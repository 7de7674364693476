//! Reading: a file goes in, and its program comes out with every name resolved.

use super::guess::guess_notation;
use super::lexer::Text;
use super::scope::Resolver;
use super::{Notation, Scope, abstracted, curly, infix};
use crate::language::abt::Program;
use crate::language::source::{Diagnostic, FileId, Sources};

/// Without a `notation`, the file's name decides, or else its text. On success `scope` gains the program's
/// definitions.
pub fn read(
    sources: &Sources,
    file: FileId,
    notation: Option<Notation>,
    scope: &mut Scope,
) -> Result<(Program, Notation), Diagnostic> {
    let notation = notation.unwrap_or_else(|| guess_notation(sources, file, scope));
    let text = Text::of(sources, file);
    let mut resolver = Resolver { text, scope: scope.clone() };
    let program = match notation {
        Notation::Infix => infix::resolve(infix::parse(text)?, &mut resolver)?,
        Notation::Abstract => abstracted::resolve(abstracted::parse(text)?, &mut resolver)?,
        Notation::Curly => curly::resolve(curly::parse(text)?, &mut resolver)?,
    };
    *scope = resolver.scope;
    Ok((program, notation))
}
