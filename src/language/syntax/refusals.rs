//! The messages for text that parses, but is no program: a name without a binder, or a form that is misused.

use super::slips;
use crate::language::source::{Diagnostic, Span, cite, nearest};

/// `candidates` are the names that could have been meant.
pub fn unbound(name: &str, span: Span, candidates: Vec<&str>) -> Diagnostic {
    if name == "_" {
        return Diagnostic::rejected("`_` has no value", span, "used here")
            .help("`_` binds nothing; give the binder a name in order to use it");
    }
    let unbound = Diagnostic::rejected(format!("{} is not defined", cite(name)), span, "not in scope here");
    match nearest(name, candidates) {
        Some(meant) => {
            unbound.help(slips::capitals(name).unwrap_or(format!("did you mean {}?", cite(meant))))
        }
        None => unbound,
    }
}

/// For a `fault` at a use of the very name that is being defined, where a `rec` or a `;` was probably
/// forgotten.
pub fn own_use(mut fault: Diagnostic, name: &str, is_function: bool) -> Diagnostic {
    fault.help =
        vec![format!("this is still the definition of {}; is a `;` or an `in` missing?", cite(name))];
    if is_function { fault.help("for a function that calls itself, write `let rec`") } else { fault }
}

pub fn no_parameter(span: Span) -> Diagnostic {
    Diagnostic::rejected("a function needs a parameter", span, "this has none")
        .help("write `fun _ => ...` for one that ignores its argument")
}

pub fn recursive_value(span: Span) -> Diagnostic {
    Diagnostic::rejected("`rec` binds only functions", span, "this is not a function")
        .help("give it a parameter; an endless list comes from a function, evaluated with `--by name`")
}

pub fn computed_default(span: Span) -> Diagnostic {
    Diagnostic::rejected("the default of an input must be a literal", span, "this is not one")
        .help("write a number, a string, `true` or `false`")
}

/// `compound` shows how the notation writes the types that are not `known` by a name.
pub fn unknown_type(name: &str, span: Span, known: &[&str], compound: &str) -> Diagnostic {
    let unknown = Diagnostic::rejected(format!("{} is not a type", cite(name)), span, "expected a type");
    match nearest(name, known.iter().copied()) {
        Some(meant) => unknown.help(format!("did you mean `{meant}`?")),
        None => unknown.help(format!("the types are `num`, `str`, `bool`, {compound}")),
    }
}
