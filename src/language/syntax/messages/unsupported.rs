//! What the books' later chapters and Racket have, and this language lacks. Each is refused by its name.

use crate::language::source::{Diagnostic, Span, cite};

const INTEGERS: &str = "every number is an integer";

/// Words, what they are for, and what to say of that.
type Table = &'static [(&'static [&'static str], &'static str, &'static str)];

/// Names of plait's that the curly notation lacks.
const IN_PLAIT: [&str; 26] = [
    "set!",
    "vector",
    "make-vector",
    "vector-ref",
    "vector-set!",
    "vector-length",
    "Vectorof",
    "vectorof",
    "Boxof",
    "boxof",
    "make-hash",
    "hash-set!",
    "hash-remove!",
    "make-parameter",
    "parameter-ref",
    "parameter-set!",
    "parameterize",
    "Parameterof",
    "parameterof",
    "shared",
    "define-syntax",
    "define-syntax-rule",
    "let/cc",
    "call/cc",
    "display",
    "read",
];

const TAPL: Table = &[
    (
        &["raise"],
        "exceptions that carry any value",
        "`fail \"why\"` fails, and `try a with m => b` gets its text",
    ),
    (
        &["Top", "Bot", "<:", "Source", "Sink"],
        "subtypes",
        "the types here are those of TAPL's chapters 11 and 13",
    ),
    (&["Rec", "unfold"], "recursive type expressions", "declare the type with `data`"),
    (&["inl", "inr"], "sums without labels", "write a variant, as in `<left=3> as <left:Nat, right:Bool>`"),
    (&["All"], "quantified types", "a `let` is polymorphic without them"),
    (&["Float", "timesfloat"], "decimals", INTEGERS),
];

/// For a name that nothing binds in the curly notation.
pub fn racket_name(word: &str, span: Span) -> Option<Diagnostic> {
    if word == "#lang" {
        return Some(
            Diagnostic::rejected("a `#lang` line cannot stand here", span, "")
                .help("only comments may come before it, and only in a whole file"),
        );
    }
    let message = format!("{} is not supported in the curly notation", cite(word));
    (IN_PLAIT.contains(&word) || is_other_number(word)).then(|| {
        Diagnostic::rejected(message, span, "").help("a file that starts with `#lang plait` has this")
    })
}

/// The same in the infix notation.
pub fn tapl_name(word: &str, span: Span) -> Option<Diagnostic> {
    let (_, feature, help) = TAPL.iter().find(|(words, ..)| words.contains(&word))?;
    Some(refuse(word, feature, span).help(*help))
}

/// For a malformed number in the other notations, if it is one that another language has.
pub fn decimal(word: &str, span: Span) -> Option<Diagnostic> {
    is_other_number(word).then(|| refuse(word, "decimals", span).help(INTEGERS))
}

fn refuse(written: &str, feature: &str, span: Span) -> Diagnostic {
    Diagnostic::rejected(
        format!("{} is not supported", cite(written)),
        span,
        format!("bigstep has no {feature}"),
    )
}

/// Such as `1.5`, `.5`, `1/2`, `1e3` and `+inf.0`.
fn is_other_number(atom: &str) -> bool {
    let unsigned = atom.strip_prefix(['+', '-']).unwrap_or(atom);
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let is_decimal = unsigned.starts_with(|first: char| first.is_ascii_digit() || first == '.')
        && unsigned.parse::<f64>().is_ok()
        && !is_digits(unsigned);
    let is_fraction =
        unsigned.split_once('/').is_some_and(|(above, below)| is_digits(above) && is_digits(below));
    is_decimal || is_fraction || unsigned != atom && ["inf.0", "nan.0"].contains(&unsigned)
}

/// For `X` in `lambda X. lambda x:X. x`.
pub fn type_abstraction(name: &str, span: Span, binder: Span) -> Diagnostic {
    Diagnostic::rejected(
        "a function of a type is not supported",
        span,
        format!("{} is used as a type", cite(name)),
    )
    .at(binder, "but this binds a variable")
    .help("a `let` is polymorphic without one, and a type variable is written `'a`")
}

/// For `Nat` in `id [Nat]`.
pub fn type_argument(span: Span) -> Diagnostic {
    Diagnostic::rejected("a type as an argument is not supported", span, "this is a type")
        .help("a `let` is polymorphic without one")
}
