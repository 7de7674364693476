//! The warnings of the curly notation: what Racket would refuse or read in another way, and here has a meaning.

use super::BuiltIn;
use super::tree::Tree;
use super::usage::{Usage, word};
use crate::language::abt::Variable;
use crate::language::source::{Diagnostic, Span, cite};
use crate::language::syntax::lexer::Text;
use crate::language::syntax::resolver::Resolver;
use crate::language::syntax::types::BUILT_IN_TYPES;
use crate::language::syntax::{atoms, refusals};

/// If the tree is a `fun`: how many parameters it is written with.
pub fn arity(resolver: &Resolver<'_>, tree: &Tree) -> Option<usize> {
    let function = Usage::of(resolver, tree).filter(|usage| usage.form == BuiltIn::Fun)?;
    count_parameters(resolver.text, function.parts.first()?.list()?)
}

/// In `x : T`, only `x` is a parameter.
pub fn count_parameters(text: Text<'_>, written: &[Tree]) -> Option<usize> {
    let colons = written.iter().filter(|part| word(text, part) == ":").count();
    written.len().checked_sub(2 * colons)
}

/// In plait a call has all the arguments. Elsewhere functions are curried, but `{f}` passes 0, and a function without
/// parameters ignores what it is given.
pub fn of_call(resolver: &mut Resolver<'_>, function: Span, arity: Option<usize>, given: usize, call: Span) {
    let text = resolver.text;
    let name = Some(text.at(function)).filter(|name| !name.starts_with(['(', '[', '{'])).unwrap_or("fun");
    let wrong = |wanted| refusals::wrong_arguments(name, wanted, given, call);
    const PASSES_ZERO: &str =
        "a call without arguments passes 0; the function itself is written without brackets";
    resolver.warn(match arity {
        Some(wanted) if wanted == given => None,
        Some(wanted) if text.dialect().is_some() => Some(wrong(wanted)),
        Some(wanted) if given == 0 => Some(wrong(wanted).help(PASSES_ZERO)),
        Some(0) => Some(wrong(0).help("it ignores the first argument that it is given")),
        // Each of the prelude's functions has a parameter.
        None if given == 0 && text.dialect().is_none() && resolver.scope.is_of_prelude(name) => Some(
            Diagnostic::rejected(format!("{} needs an argument", cite(name)), call, "").help(PASSES_ZERO),
        ),
        _ => None,
    });
}

/// For a parameter without an annotation, whose name may be meant as one, or as a comment.
pub fn of_parameter(resolver: &mut Resolver<'_>, parameter: &Variable, is_first: bool) {
    let name = parameter.name();
    let warning = |help: &str| {
        Diagnostic::rejected(
            format!("{} is read as a name", cite(name)),
            parameter.span(),
            "this is a parameter",
        )
        .help(help)
    };
    if name.starts_with("#|") || name == "#" {
        resolver.warn(Some(warning("a comment that starts with `;` is one everywhere")));
    } else if name.contains(':') {
        resolver.warn(Some(warning("for an annotation, put spaces around the colon")));
    } else if !is_first && name != "list" && BUILT_IN_TYPES.contains(&name) {
        resolver.warn_unless_used(parameter, warning(&format!("an annotation has a colon: `x : {name}`")));
    }
}

/// Outside plait the lexer skips quotes, since PLAI quotes its programs.
#[inline(never)]
pub fn of_quote(resolver: &mut Resolver<'_>, quoted: Span) {
    let Some(before) = resolver.text.before(quoted).strip_suffix(['\'', '`']) else { return };
    // A name may end in a prime.
    let is_quote =
        resolver.text.dialect().is_none() && !before.trim_end_matches('\'').ends_with(atoms::is_in_atom);
    resolver.warn(is_quote.then(|| {
        Diagnostic::rejected("this quote is skipped", quoted, "this is evaluated")
            .help("symbols and quoted lists need `#lang plait` at the top of the file")
    }));
}
