//! The built-in names of the curly notation, and the shape that each one's form has.

use std::sync::LazyLock;

use crate::language::abt::{Literal, Operator};

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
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

pub static FORMS: LazyLock<Vec<(&str, Form)>> = LazyLock::new(|| {
    let mut forms = Vec::new();
    for (operator, row) in Operator::primitives() {
        forms.extend(row.curly.iter().map(|&word| (word, Form::Core(operator.clone()))));
    }
    for (name, operator) in Operator::on_data() {
        match operator {
            Operator::Construct(constructor) => forms.push((constructor.row().curly, Form::Core(operator))),
            Operator::Project(_) => forms.push((name, Form::Core(operator))),
            _ => {}
        }
    }
    forms.extend_from_slice(OTHER_FORMS);
    forms
});

static OTHER_FORMS: &[(&str, Form)] = &[
    ("true", Form::Core(Operator::Literal(Literal::Bool(true)))),
    ("#t", Form::Core(Operator::Literal(Literal::Bool(true)))),
    ("false", Form::Core(Operator::Literal(Literal::Bool(false)))),
    ("#f", Form::Core(Operator::Literal(Literal::Bool(false)))),
    ("error", Form::Core(Operator::Error)),
    ("if", Form::Core(Operator::If)),
    ("if0", Form::Core(Operator::Ifz)),
    ("and", Form::And),
    ("or", Form::Or),
    ("list", Form::List),
    ("first", Form::First),
    ("rest", Form::Rest),
    ("empty?", Form::IsEmpty),
    ("call", Form::Call),
    ("case", Form::Case),
    ("fun", Form::Fun),
    ("lambda", Form::Fun),
    ("λ", Form::Fun),
    ("with", Form::With),
    ("let", Form::With),
    ("with*", Form::WithInTurn),
    ("with∗", Form::WithInTurn),
    ("let*", Form::WithInTurn),
    ("let∗", Form::WithInTurn),
    ("with-lazy", Form::WithLazy),
    ("rec", Form::Rec),
    ("letrec", Form::Rec),
    ("fix", Form::Fix),
    ("define", Form::Define),
    ("define-lazy", Form::DefineLazy),
    ("input", Form::Input),
    ("print", Form::Print),
];

impl Form {
    /// How the form is written, with `word` at its head.
    pub fn pattern(&self, word: &str) -> String {
        let parts = match self {
            Form::Core(operator) if operator.arity().is_empty() => return word.to_owned(),
            Form::Core(operator) => &" e".repeat(operator.arity().len()),
            Form::And | Form::Or => " e e",
            Form::List => " e ...",
            Form::First | Form::Rest | Form::IsEmpty | Form::Print => " e",
            Form::Call => " f a ...",
            Form::Case => " e {empty e} {{cons x xs} e}",
            Form::Fun => " {x ...} body",
            Form::With | Form::WithInTurn | Form::WithLazy => " {x e} body",
            Form::Rec => " {f {fun {x} e}} body",
            Form::Fix => " {f {fun {x} e}}",
            Form::Define | Form::DefineLazy => " x e",
            Form::Input => " x : T",
        };
        format!("{{{word}{parts}}}")
    }
}
