//! Loading: a file goes in, and its program comes out. This alone knows that a `#lang` line chooses another reader.

use super::abt::Program;
use super::source::{Diagnostic, FileId, Sources, Span, Status, cite};
use super::syntax::{self, Notation, Scope};
use super::{racket, statics};

pub use racket::{has_header as is_foreign, with_dynamic_types};

/// Without a `notation`, the file's name decides, or else its text. On success `scope` gains the program's
/// definitions.
pub fn load(
    sources: &mut Sources,
    file: FileId,
    notation: Option<Notation>,
    scope: &mut Scope,
) -> Result<(Program, Notation), Diagnostic> {
    if is_foreign(sources, file) {
        if scope.is_open {
            let message = format!("{} is a file of Racket's, and not a term", cite(sources.name(file)));
            return Err(Diagnostic::new(Status::Rejected, message)
                .help("only the infix, abstract and curly notations have terms with free variables"));
        }
        return Ok((racket::load(sources, file)?, Notation::Curly));
    }
    let (mut resolution, notation) = syntax::read_with_errors(sources, file, notation, scope);
    // A program with errors never gets to the type checker, so the items that could be read are checked here.
    if !resolution.errors.is_empty() && scope.is_empty() && !scope.has_free_variables {
        resolution.errors.extend(statics::check_remains(&resolution.program, notation).err());
    }
    Ok((resolution.into_program(scope)?, notation))
}

/// The two stages of reading that can be looked at.
#[derive(Clone, Copy, PartialEq)]
pub enum Stage {
    Tokens,
    Tree,
}

/// A line for each token, or for each node of the syntax tree. Racket's reader has no tokens but the atoms of its tree.
pub fn outline(
    stage: Stage,
    sources: &Sources,
    file: FileId,
    notation: Option<Notation>,
    scope: &Scope,
) -> Result<Vec<(String, Span)>, Diagnostic> {
    if !is_foreign(sources, file) {
        return if stage == Stage::Tokens {
            syntax::tokens(sources, file, notation, scope)
        } else {
            syntax::tree(sources, file, notation, scope)
        };
    }
    let line = |node: racket::Node| match stage {
        Stage::Tokens => node.is_atom.then(|| (syntax::indented(0, &node.label), node.span)),
        Stage::Tree => Some((syntax::indented(node.depth, &node.label), node.span)),
    };
    Ok(racket::outline(sources, file)?.into_iter().filter_map(line).collect())
}
