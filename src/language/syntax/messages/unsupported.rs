//! What the books' later chapters and Racket have, and this language lacks. Each is refused by its name.

use crate::language::source::{Diagnostic, Span, cite};

const PURE: &str = "a function can return the new value instead; without a `#lang` line, there are boxes";
const INTEGERS: &str = "every number is an integer";
const CONTROL: &str = "without a `#lang` line, `{try a catch b}` handles a failure";

/// Words, what they are for, and what to say of that.
type Table = &'static [(&'static [&'static str], &'static str, &'static str)];

const RACKET: Table = &[
    (
        &["box", "unbox", "set-box!", "Boxof", "boxof", "newbox", "openbox", "setbox"],
        "boxes in a file of plait",
        PURE,
    ),
    (&["set!"], "assignments", PURE),
    (
        &["vector", "make-vector", "vector-ref", "vector-set!", "vector-length", "Vectorof", "vectorof"],
        "vectors",
        "a list can take the place of one that is never changed",
    ),
    (
        &["make-hash", "hash-set!", "hash-remove!"],
        "mutable hash tables",
        "`hash` and `hash-set` make immutable ones",
    ),
    (
        &["make-parameter", "parameter-ref", "parameter-set!", "parameterize", "Parameterof", "parameterof"],
        "parameters",
        PURE,
    ),
    (&["shared"], "cyclic data", "no value can hold itself"),
    (&["define-syntax", "define-syntax-rule"], "macros", "write a function, or write out each use"),
    (&["let/cc", "call/cc"], "continuations", CONTROL),
    (&["try", "with-handlers"], "handlers in a file of plait", CONTROL),
    (
        &["display", "read", "time", "trace"],
        "input and output",
        "an expression at the top level prints its value",
    ),
    (&["module", "include", "splice"], "nested and included modules", "write `(require \"other.rkt\")`"),
    (
        &["#:untyped", "#:lazy", "#:fuel"],
        "the options of `#lang plait`",
        "`--untyped` and `--by name` are flags of the command",
    ),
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

fn find(table: Table, word: &str, span: Span) -> Option<Diagnostic> {
    let (_, feature, help) = table.iter().find(|(words, ..)| words.contains(&word))?;
    Some(refuse(word, feature, span).help(*help))
}

fn refuse(written: &str, feature: &str, span: Span) -> Diagnostic {
    Diagnostic::rejected(
        format!("{} is not supported", cite(written)),
        span,
        format!("bigstep has no {feature}"),
    )
}

/// For a name that nothing binds in the curly notation.
pub fn racket_name(word: &str, span: Span) -> Option<Diagnostic> {
    find(RACKET, word, span).or_else(|| is_other_number(word).then(|| number(word, span)))
}

/// The same in the infix notation.
pub fn tapl_name(word: &str, span: Span) -> Option<Diagnostic> {
    find(TAPL, word, span)
}

/// For what Racket reads as neither a plain symbol nor an integer.
pub fn racket_atom(atom: &str, span: Span) -> Option<Diagnostic> {
    Some(match atom {
        _ if is_other_number(atom) => number(atom, span),
        "." => refuse(atom, "dotted pairs", span),
        "#" => refuse("#(", "vectors or syntax objects", span),
        _ if atom.starts_with('#') && !atom.starts_with("#%") => refuse(atom, "literals of this kind", span),
        _ if atom.contains(['|', '\\']) => {
            refuse(atom, "escapes in a symbol", span).help("`string->symbol` makes any symbol")
        }
        _ => return None,
    })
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

fn number(written: &str, span: Span) -> Diagnostic {
    refuse(written, if written.contains('/') { "fractions" } else { "decimals" }, span).help(INTEGERS)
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

/// For a `#lang` line.
pub fn language(line: &str, span: Span) -> Diagnostic {
    refuse(line, "such language", span).help(
        "the languages are `#lang plait` and `#lang plai-typed`; a file in the curly notation has no `#lang` line",
    )
}

/// For a header that DrRacket has written. `rest` follows its `#reader`.
pub fn reader(rest: &str, span: Span) -> Diagnostic {
    if rest.starts_with("(lib\"read.ss\"\"wxme\")") {
        return Diagnostic::rejected(
            "DrRacket's editor format is not supported",
            span,
            "the file holds a picture or a comment box",
        )
        .help("in DrRacket, choose File, Save Other, Save Definitions as Text");
    }
    Diagnostic::rejected(
        "DrRacket's teaching languages are not supported",
        span,
        "this `#reader` header chooses one",
    )
    .help("in DrRacket's Language menu choose The Racket Language, and start the file with `#lang plait`")
}
