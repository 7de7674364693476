//! The built-in names of the curly notation, and the shape that each one's form has.

use std::sync::LazyLock;

use crate::language::abt::{Constructor, Field, Literal, Operator, Procedure, Unary};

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
    Sequence,
    Try,
    Record,
    Get,
    Variant,
    TypeCase,
    Cond,
    Local,
    DefineRec,
    DefineType,
    DefineAlias,
    Test,
}

pub static FORMS: LazyLock<Vec<(&str, BuiltIn)>> = LazyLock::new(|| {
    let mut forms = Vec::new();
    for (operator, row) in Operator::primitives() {
        forms.extend(row.curly.iter().map(|&word| (word, BuiltIn::Core(operator.clone()))));
    }
    for &procedure in Procedure::ALL {
        forms.extend(
            procedure.row().curly.iter().map(|&word| (word, BuiltIn::Core(Operator::Procedure(procedure)))),
        );
    }
    for (words, form) in OTHER_FORMS {
        forms.extend(words.iter().map(|&word| (word, form.clone())));
    }
    forms
});

/// The first of a form's words is the one that is printed.
static OTHER_FORMS: &[(&[&str], BuiltIn)] = &[
    (&["true", "#t", "True"], BuiltIn::Core(Operator::Literal(Literal::Bool(true)))),
    (&["false", "#f", "False"], BuiltIn::Core(Operator::Literal(Literal::Bool(false)))),
    (&["error"], BuiltIn::Core(Operator::ERROR)),
    (&["fst"], BuiltIn::Core(Operator::Project(Field::FIRST))),
    (&["snd"], BuiltIn::Core(Operator::Project(Field::SECOND))),
    (&["pair"], BuiltIn::Core(Operator::Construct(Constructor::PAIR))),
    (&["empty"], BuiltIn::Core(Operator::Construct(Constructor::NIL))),
    (&["cons"], BuiltIn::Core(Operator::Construct(Constructor::CONS))),
    (&["if"], BuiltIn::Core(Operator::If)),
    (&["if0"], BuiltIn::Core(Operator::Ifz)),
    (&["and"], BuiltIn::And),
    (&["or"], BuiltIn::Or),
    (&["list"], BuiltIn::List),
    (&["first", "car"], BuiltIn::First),
    (&["rest", "cdr"], BuiltIn::Rest),
    (&["empty?", "null?"], BuiltIn::IsEmpty),
    (&["call"], BuiltIn::Call),
    (&["case"], BuiltIn::Case),
    (&["fun", "lambda", "λ"], BuiltIn::Fun),
    (&["with", "let", "bind"], BuiltIn::With),
    (&["with*", "with∗", "let*", "let∗", "bind*"], BuiltIn::WithInTurn),
    (&["with-lazy"], BuiltIn::WithLazy),
    (&["rec", "letrec"], BuiltIn::Rec),
    (&["fix"], BuiltIn::Fix),
    (&["define", "deffun"], BuiltIn::Define),
    (&["define-lazy"], BuiltIn::DefineLazy),
    (&["input"], BuiltIn::Input),
    (&["seqn", "begin"], BuiltIn::Sequence),
    (&["try"], BuiltIn::Try),
    (&["record"], BuiltIn::Record),
    (&["get"], BuiltIn::Get),
    (&["type-case"], BuiltIn::TypeCase),
    (&["cond"], BuiltIn::Cond),
    (&["local"], BuiltIn::Local),
    (&["define-rec"], BuiltIn::DefineRec),
    (&["define-type"], BuiltIn::DefineType),
    (&["define-type-alias"], BuiltIn::DefineAlias),
    (&["test"], BuiltIn::Test),
    (&["zero?"], BuiltIn::Core(Operator::Unary(Unary::IsZero))),
    (&["variant"], BuiltIn::Variant),
];

impl BuiltIn {
    pub const PRINT: BuiltIn = BuiltIn::Core(Operator::Procedure(Procedure::Print));

    pub fn is_definition(&self) -> bool {
        matches!(self, BuiltIn::Define | BuiltIn::DefineLazy | BuiltIn::DefineRec)
    }

    pub fn is_item(&self) -> bool {
        use BuiltIn::{Define, DefineAlias, DefineLazy, DefineRec, DefineType, Input, Test};
        matches!(self, Define | DefineLazy | DefineRec | DefineType | DefineAlias | Input | Test)
            || *self == BuiltIn::PRINT
    }

    /// Whether it is one of the forms for state and handlers.
    pub fn is_for_effects(&self) -> bool {
        matches!(self, BuiltIn::Core(Operator::Procedure(_)) | BuiltIn::Sequence | BuiltIn::Try)
            && *self != BuiltIn::PRINT
    }

    pub fn named(word: &str) -> Option<&'static BuiltIn> {
        FORMS.iter().find(|(own, _)| *own == word).map(|(_, form)| form)
    }

    /// How the form is written, with `word` at its head.
    pub fn pattern(&self, word: &str) -> String {
        let parts = match self {
            BuiltIn::Core(operator) if operator.arity().is_empty() => return word.to_owned(),
            BuiltIn::Core(operator) => &" e".repeat(operator.arity().len()),
            BuiltIn::And | BuiltIn::Or => " e e",
            BuiltIn::List | BuiltIn::Sequence => " e ...",
            BuiltIn::First | BuiltIn::Rest | BuiltIn::IsEmpty => " e",
            BuiltIn::Try => " e catch e}` or `{try e catch x e",
            BuiltIn::Call => " f a ...",
            BuiltIn::Case => " e {pattern e} ...",
            BuiltIn::Fun => " {x ...} body",
            BuiltIn::With | BuiltIn::WithInTurn | BuiltIn::WithLazy => " {x e} body",
            BuiltIn::Rec => " {f {fun {x} e}} body",
            BuiltIn::Fix => " {f {fun {x} e}}",
            BuiltIn::Define | BuiltIn::DefineLazy => " x e",
            BuiltIn::Input => " x : T",
            BuiltIn::Record => " {x e} ...",
            BuiltIn::Get => " e x",
            BuiltIn::TypeCase => " T e {{V x ...} e} ... {else e}",
            BuiltIn::Cond => " {test e} ... {else e}",
            BuiltIn::Local => " {{define x e} ...} body",
            BuiltIn::DefineRec => " {f {fun {x} e}} {g {fun {y} e}} ...",
            BuiltIn::DefineType => " T {V {field : T} ...} ...",
            BuiltIn::DefineAlias => " T T",
            BuiltIn::Variant => " label e",
            BuiltIn::Test => " actual expected",
        };
        format!("{{{word}{parts}}}")
    }
}
