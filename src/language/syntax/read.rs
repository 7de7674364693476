//! Reading: a file goes in, and its program comes out with every name resolved. `choice.rs` looks at its tokens
//! to choose a notation. In that one it is then lexed once, parsed once and resolved once.

use super::choice::{by_tokens, choose, other_notation};
use super::lexer::lex;
use super::notation::Notation;
use super::resolve::resolver::{Resolution, Resolver};
use super::resolve::scope::Scope;
use super::text::Text;
use super::{abstracted, curly, infix};
use crate::language::abt::Program;
use crate::language::source::{Diagnostic, FileId, Sources, Span};

pub(super) fn read_text(text: Text<'_>, scope: &Scope) -> Resolution {
    let tokens = Vec::from_iter(lex(text));
    let mut resolver = Resolver::new(text, scope.clone());
    let outcome = match text.notation {
        Notation::Infix => infix::resolve(&infix::parse(&tokens, text, scope), &mut resolver),
        Notation::Abstract => {
            abstracted::parse(&tokens, text).and_then(|trees| abstracted::resolve(&trees, &mut resolver))
        }
        Notation::Curly => {
            curly::parse(&tokens, text).and_then(|trees| curly::resolve(&trees, &mut resolver))
        }
    };
    resolver.finish(outcome)
}

/// As much of the file as can be read, and the errors of the rest.
pub fn read_with_errors(
    sources: &Sources,
    file: FileId,
    notation: Option<Notation>,
    scope: &Scope,
) -> (Resolution, Notation) {
    let text = choose(sources, file, notation, scope);
    let mut resolution = read_text(text, scope);
    if let (Some(first), None) = (resolution.errors.first_mut(), notation) {
        first.help.extend(other_notation(sources, file, scope));
    }
    (resolution, text.notation)
}

/// On success `scope` gains the program's definitions.
pub fn read(
    sources: &Sources,
    file: FileId,
    notation: Option<Notation>,
    scope: &mut Scope,
) -> Result<(Program, Notation), Diagnostic> {
    let (resolution, notation) = read_with_errors(sources, file, notation, scope);
    Ok((resolution.into_program(scope)?, notation))
}

/// Reads what stands at `span` by itself. It may have free variables.
pub fn read_part(
    sources: &Sources,
    span: Span,
    notation: Option<Notation>,
    scope: &Scope,
) -> Result<(Program, Notation), Diagnostic> {
    let file = sources.file_of(span).expect("the span is in a file");
    let text = Text::of(sources, file, Notation::Infix).part(span);
    let notation = notation.unwrap_or_else(|| by_tokens(text, scope));
    let mut scope = scope.clone().with_free_variables(true);
    Ok((read_text(Text { notation, ..text }, &scope).into_program(&mut scope)?, notation))
}
