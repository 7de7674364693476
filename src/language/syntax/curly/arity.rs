//! How many parameters a function is written with. Functions are curried, so that matters in few calls.

use super::BuiltIn;
use super::tree::Tree;
use super::usage::{Usage, word};
use crate::language::source::Span;
use crate::language::syntax::messages::scope_errors;
use crate::language::syntax::resolve::resolver::Resolver;
use crate::language::syntax::text::Text;

/// If the tree is a `fun`: how many parameters it is written with.
pub fn of_function(resolver: &Resolver<'_>, tree: &Tree) -> Option<usize> {
    let function = Usage::of(resolver, tree).filter(|usage| usage.form == BuiltIn::Fun)?;
    count_parameters(resolver.text, function.parts.first()?.list()?)
}

/// In `x : T`, only `x` is a parameter.
pub fn count_parameters(text: Text<'_>, written: &[Tree]) -> Option<usize> {
    let colons = written.iter().filter(|part| word(text, part) == ":").count();
    written.len().checked_sub(2 * colons)
}

/// A call may have too few arguments, but with none it passes `()`.
pub fn check_call(
    resolver: &mut Resolver<'_>,
    function: Span,
    arity: Option<usize>,
    given: usize,
    call: Span,
) {
    if let Some(wanted) = arity.filter(|wanted| given == 0 && *wanted != 0) {
        let name = Some(resolver.text.at(function)).filter(|name| !name.starts_with(['(', '[', '{']));
        resolver.program.warnings.push(scope_errors::wrong_arguments(
            name.unwrap_or("fun"),
            wanted,
            given,
            call,
        ));
    }
}
