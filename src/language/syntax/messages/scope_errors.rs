//! The messages for text that parses, but is no program: a name without a binder, or a form that is misused.

use super::other_languages::{capitals, of_word};
use crate::language::abt::{Constructor, Variable};
use crate::language::limits::CONSTRUCTORS;
use crate::language::source::{Diagnostic, Span, Status, Topic, cite, nearest};
use crate::language::syntax::text::Text;

/// `own` are the names that the program has in scope, and `built_in` the others that could have been meant.
pub fn unbound(name: &str, span: Span, own: Vec<&str>, mut built_in: Vec<&str>) -> Diagnostic {
    if name == "_" {
        return Diagnostic::rejected("`_` has no value", span, "used here")
            .help("`_` binds nothing; give the binder a name in order to use it");
    }
    let unbound = Diagnostic::rejected(format!("{} is not defined", cite(name)), span, "not in scope here")
        .about(Topic::UnboundName);
    // `add` is one letter from `and`, and `sqrt` from `sort`, but neither is a slip.
    const SHORT: usize = 4;
    let times = |word: &str, letter: char| word.to_lowercase().matches(letter).count();
    let has_its_letters =
        |word: &str| name.to_lowercase().chars().all(|letter| times(name, letter) <= times(word, letter));
    built_in.retain(|word| name.len() > SHORT || has_its_letters(word));
    match nearest(name, own.into_iter().chain(built_in)) {
        Some(meant) => unbound.help(capitals(name).unwrap_or(format!("did you mean {}?", cite(meant)))),
        None => unbound,
    }
}

/// For an `unbound` name that has a definition further down.
pub fn defined_later(unbound: Diagnostic) -> Diagnostic {
    let advice = "it is defined further down: move that up, or join two functions that call each other by \
                  `let rec f x = ... and g y = ...`";
    Diagnostic { help: vec![advice.to_owned()], ..unbound }
}

pub fn type_as_value(name: &str, span: Span) -> Diagnostic {
    Diagnostic::rejected(format!("{} is a type, and not a value", cite(name)), span, "expected an expression")
}

pub fn free_variable(span: Span) -> Diagnostic {
    Diagnostic::rejected("this declares a free variable, which is for `--untyped`", span, "")
        .help("if it is a division, its divisor is missing")
        .about(Topic::DeclaredFree)
}

/// For a `fault` in the definition of `name`, which is not recursive. If it is at a use of that very name, the
/// `advice` replaces its own.
pub fn own_use(fault: Diagnostic, text: Text<'_>, name: &str, advice: &str) -> Diagnostic {
    if fault.topic == Topic::UnboundName && text.holds(fault.place()) && text.at(fault.place()) == name {
        Diagnostic { help: vec![advice.to_owned()], ..fault }
    } else {
        fault
    }
}

pub fn no_parameter(span: Span) -> Diagnostic {
    Diagnostic::rejected("a function needs a parameter", span, "this has none")
        .help("write `fun _ => ...` for one that ignores its argument")
}

pub fn recursive_value(span: Span) -> Diagnostic {
    Diagnostic::rejected(
        "only functions can be defined in terms of each other",
        span,
        "this is not a function",
    )
    .help("give it a parameter, or keep it from needing itself")
}

/// `what` is the second of two things that have the same `name`.
pub fn repeated(what: &str, name: &str, first: Span, second: Span) -> Diagnostic {
    Diagnostic::rejected(format!("{} comes twice", cite(name)), second, format!("{what} is a repeat"))
        .at(first, "it comes here first")
}

pub fn no_constructor<'a>(name: &str, span: Span, constructors: impl Iterator<Item = &'a str>) -> Diagnostic {
    let message = format!("{} is not a constructor", cite(name));
    let mut unknown = Diagnostic::rejected(message, span, "only a constructor has arguments in a pattern");
    unknown.help.extend(nearest(name, constructors).map(|meant| format!("did you mean {}?", cite(meant))));
    unknown
}

pub fn wrong_fields(constructor: Constructor, given: usize, span: Span) -> Diagnostic {
    let message =
        format!("{} has {}", cite(constructor.name()), counted(constructor.fields().len(), "field"));
    Diagnostic::rejected(message, span, format!("here it has {given}"))
        .help("a pattern has a part for every field; `_` matches anything")
}

/// A name with a capital is meant as a constructor. If it were a variable, it would match everything.
pub fn capital_in_pattern<'a>(
    name: &str,
    span: Span,
    constructors: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    let meant = nearest(name, constructors).map(|meant| format!("did you mean {}?", cite(meant)));
    let help = meant.or(capitals(name)).or(of_word(name).map(String::from));
    Diagnostic::rejected(
        format!("{} is not a constructor", cite(name)),
        span,
        "a capital starts a constructor here",
    )
    .help(help.unwrap_or("a variable in an arm starts with a small letter, and `_` matches anything".into()))
}

/// `with Overflow => e` looks as if it handled one kind of failure, but would handle all.
pub fn capital_in_handler(name: &str, span: Span) -> Diagnostic {
    Diagnostic::rejected(format!("{} cannot name a failure's text", cite(name)), span, "this has a capital")
        .help("a handler takes every failure; give its text a name with a small letter, and test that with `if`")
}

pub fn repeated_in_pattern(repeat: Diagnostic) -> Diagnostic {
    repeat
        .help("a pattern cannot ask for two parts to be equal; give each a name of its own, and compare them with `==`")
}

pub fn refutable(written: &str, span: Span) -> Diagnostic {
    let message = format!("the pattern {} may not match", cite(written));
    Diagnostic::rejected(message, span, "only a pattern that cannot fail may stand here").help(
        "take the value apart with `case`; if a variable is meant, give it a name that no constructor has",
    )
}

pub fn item_word(variable: &Variable) -> Diagnostic {
    let message = format!("a definition cannot be called {}", cite(variable.name()));
    Diagnostic::rejected(message, variable.span(), "this word starts an item")
        .help("give it another name; a local variable may have this one")
}

pub fn built_in_or_later(later: &Variable, span: Span) -> Diagnostic {
    Diagnostic::rejected(format!("{} is ambiguous here", cite(later.name())), span, "it is built in")
        .at(later.span(), "but this defines it too")
        .help(
            "to use your own, define it above this, as in `{define {f x} ...}`; or else give it another name",
        )
}

pub fn quote(span: Span) -> Diagnostic {
    Diagnostic::rejected("a quote cannot stand inside a term", span, "")
        .help("delete the quote; symbols and quoted lists need `#lang plait` at the top of the file")
}

pub fn annotated_pattern(span: Span) -> Diagnostic {
    Diagnostic::rejected("the pattern of an arm cannot have an annotation", span, "")
        .help("annotate the subject; the first element of a list and its rest are `x :: xs`")
}

pub fn computed_default(span: Span) -> Diagnostic {
    Diagnostic::rejected("the default of an input must be a literal", span, "this is not one")
        .help("write a number, a string, `true` or `false`")
}

pub fn unknown_type<'a>(name: &str, span: Span, known: impl Iterator<Item = &'a str>) -> Diagnostic {
    let unknown = Diagnostic::rejected(format!("{} is not a type", cite(name)), span, "expected a type");
    match nearest(name, known) {
        Some(meant) => unknown.help(format!("did you mean {}?", cite(meant))),
        None => {
            unknown.help("the base types are `num`, `str` and `bool`; any other name must be declared first")
        }
    }
}

pub fn wrong_type_arguments(name: &str, parameters: usize, span: Span) -> Diagnostic {
    let message = format!("the type {} takes {}", cite(name), counted(parameters, "argument"));
    let wrong = Diagnostic::rejected(message, span, "");
    if parameters == 0 {
        wrong
    } else {
        wrong.help("as a constructor's field, a type with its arguments needs brackets")
    }
}

pub fn no_parameter_of_type(name: &str, span: Span) -> Diagnostic {
    let open = Diagnostic::rejected(format!("{} is not a parameter of this type", cite(name)), span, "");
    open.help(
        "a declaration leaves nothing open but its parameters, which follow its name: `data tree 'a = ...`",
    )
}

pub fn number_of_constructors(count: usize, span: Span) -> Diagnostic {
    if count == 0 {
        return Diagnostic::rejected("a datatype needs a constructor", span, "this has none");
    }
    let message = format!("the type has too many constructors (the limit is {CONSTRUCTORS})");
    Diagnostic::new(Status::Limit, message).at(span, format!("this has {count}"))
}

/// For a call that gives a function or a constructor the wrong number of arguments.
pub fn wrong_arguments(name: &str, wanted: usize, given: usize, span: Span) -> Diagnostic {
    let message = format!("{} takes {}", cite(name), counted(wanted, "argument"));
    Diagnostic::rejected(message, span, format!("here it has {}", counted(given, "argument")))
}

pub fn counted(count: usize, thing: &str) -> String {
    match count {
        0 => format!("no {thing}s"),
        1 => format!("1 {thing}"),
        _ => format!("{count} {thing}s"),
    }
}
