//! The built-in names of the curly notation, and the shape that each one's form has.

use std::sync::LazyLock;

use crate::language::abt::{Literal, Operator};

#[derive(Clone, Debug, PartialEq)]
pub enum BuiltIn {
    /// A core operator that binds nothing, with just its arguments.
    Core(Operator),
    And,
    Or,
    List,
    First,
    Rest,
    IsEmpty,
    Call,
    Case,
    Fun,
    With,
    WithInTurn,
    WithLazy,
    Rec,
    Fix,
    Define,
    DefineLazy,
    Input,
    Print,
}

pub static FORMS: LazyLock<Vec<(&str, BuiltIn)>> = LazyLock::new(|| {
    let mut forms = Vec::new();
    for (operator, row) in Operator::primitives() {
        forms.extend(row.curly.iter().map(|&word| (word, BuiltIn::Core(operator.clone()))));
    }
    for (name, operator) in Operator::on_data() {
        match operator {
            Operator::Construct(constructor) => {
                forms.push((constructor.row().curly, BuiltIn::Core(operator)))
            }
            Operator::Project(_) => forms.push((name, BuiltIn::Core(operator))),
            _ => {}
        }
    }
    for (words, form) in OTHER_FORMS {
        forms.extend(words.iter().map(|&word| (word, form.clone())));
    }
    forms
});

/// The first of a form's words is the one that is printed.
static OTHER_FORMS: &[(&[&str], BuiltIn)] = &[
    (&["true", "#t"], BuiltIn::Core(Operator::Literal(Literal::Bool(true)))),
    (&["false", "#f"], BuiltIn::Core(Operator::Literal(Literal::Bool(false)))),
    (&["error"], BuiltIn::Core(Operator::Error)),
    (&["if"], BuiltIn::Core(Operator::If)),
    (&["if0"], BuiltIn::Core(Operator::Ifz)),
    (&["and"], BuiltIn::And),
    (&["or"], BuiltIn::Or),
    (&["list"], BuiltIn::List),
    (&["first"], BuiltIn::First),
    (&["rest"], BuiltIn::Rest),
    (&["empty?"], BuiltIn::IsEmpty),
    (&["call"], BuiltIn::Call),
    (&["case"], BuiltIn::Case),
    (&["fun", "lambda", "λ"], BuiltIn::Fun),
    (&["with", "let"], BuiltIn::With),
    (&["with*", "with∗", "let*", "let∗"], BuiltIn::WithInTurn),
    (&["with-lazy"], BuiltIn::WithLazy),
    (&["rec", "letrec"], BuiltIn::Rec),
    (&["fix"], BuiltIn::Fix),
    (&["define"], BuiltIn::Define),
    (&["define-lazy"], BuiltIn::DefineLazy),
    (&["input"], BuiltIn::Input),
    (&["print"], BuiltIn::Print),
];

impl BuiltIn {
    /// How the form is written, with `word` at its head.
    pub fn pattern(&self, word: &str) -> String {
        let parts = match self {
            BuiltIn::Core(operator) if operator.arity().is_empty() => return word.to_owned(),
            BuiltIn::Core(operator) => &" e".repeat(operator.arity().len()),
            BuiltIn::And | BuiltIn::Or => " e e",
            BuiltIn::List => " e ...",
            BuiltIn::First | BuiltIn::Rest | BuiltIn::IsEmpty | BuiltIn::Print => " e",
            BuiltIn::Call => " f a ...",
            BuiltIn::Case => " e {empty e} {{cons x xs} e}",
            BuiltIn::Fun => " {x ...} body",
            BuiltIn::With | BuiltIn::WithInTurn | BuiltIn::WithLazy => " {x e} body",
            BuiltIn::Rec => " {f {fun {x} e}} body",
            BuiltIn::Fix => " {f {fun {x} e}}",
            BuiltIn::Define | BuiltIn::DefineLazy => " x e",
            BuiltIn::Input => " x : T",
        };
        format!("{{{word}{parts}}}")
    }
}
