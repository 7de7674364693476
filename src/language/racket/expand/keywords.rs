//! The forms that the expander itself knows. All others are macros in `languages/`.

use crate::language::racket::language::Language;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Define,
    DefineValues,
    DefineSyntax,
    DefineSyntaxRule,
    DefineType,
    DefineAlias,
    Struct,
    DefineStruct,
    Require,
    Submodule,
    Splice,
    Lambda,
    Let,
    LetStar,
    Letrec,
    Local,
    Shared,
    Begin,
    If,
    Cond,
    Case,
    And,
    Or,
    Set,
    Quote,
    Quasiquote,
    TypeCase,
    Match,
    HasType,
    /// plait's `....`
    Placeholder,
    /// A word such as `else`, which has a meaning only inside another form.
    Auxiliary,
    Unsupported,
}

const IN_ALL: &[(&str, Form)] = &[
    ("define", Form::Define),
    ("define-values", Form::DefineValues),
    ("define-syntax", Form::DefineSyntax),
    ("define-syntax-rule", Form::DefineSyntaxRule),
    ("define-type", Form::DefineType),
    ("require", Form::Require),
    ("module+", Form::Submodule),
    ("lambda", Form::Lambda),
    ("λ", Form::Lambda),
    ("let", Form::Let),
    ("let*", Form::LetStar),
    ("letrec", Form::Letrec),
    ("local", Form::Local),
    ("shared", Form::Shared),
    ("begin", Form::Begin),
    ("if", Form::If),
    ("cond", Form::Cond),
    ("case", Form::Case),
    ("and", Form::And),
    ("or", Form::Or),
    ("set!", Form::Set),
    ("quote", Form::Quote),
    ("quasiquote", Form::Quasiquote),
    ("type-case", Form::TypeCase),
    ("else", Form::Auxiliary),
    ("unquote", Form::Auxiliary),
    ("unquote-splicing", Form::Auxiliary),
];

const IN_PLAI: &[(&str, Form)] = &[
    ("struct", Form::Struct),
    ("define-struct", Form::DefineStruct),
    ("match", Form::Match),
    ("=>", Form::Auxiliary),
    ("_", Form::Auxiliary),
    ("...", Form::Auxiliary),
    ("any", Form::Auxiliary),
];

const IN_TYPED: &[(&str, Form)] = &[
    ("define-type-alias", Form::DefineAlias),
    ("has-type", Form::HasType),
    ("splice", Form::Splice),
    (":", Form::Auxiliary),
    ("->", Form::Auxiliary),
    ("module", Form::Unsupported),
    ("include", Form::Unsupported),
    ("trace", Form::Unsupported),
];

pub fn forms(language: Language) -> impl Iterator<Item = &'static (&'static str, Form)> {
    let own = if language == Language::Plai { IN_PLAI } else { IN_TYPED };
    IN_ALL.iter().chain(own).chain(language.is_plait().then_some(&("....", Form::Placeholder)))
}

impl Form {
    /// How the form is written.
    pub fn shape(self, language: Language) -> &'static str {
        let by_language = |in_plai, in_typed| if language == Language::Plai { in_plai } else { in_typed };
        match self {
            Form::Define => by_language(
                "(define name value)` or `(define (name parameter ...) body ...)",
                "(define name value)` or `(define (name [parameter : type] ...) : type body)",
            ),
            Form::DefineValues => "(define-values (name ...) value)",
            Form::DefineSyntax => "(define-syntax name (syntax-rules (literal ...) [pattern template] ...))",
            Form::DefineSyntaxRule => "(define-syntax-rule (name pattern ...) template)",
            Form::DefineType => by_language(
                "(define-type Name [variant (field contract) ...] ...)",
                "(define-type Name (variant [field : type] ...) ...)",
            ),
            Form::DefineAlias => "(define-type-alias Name type)",
            Form::Struct => "(struct name (field ...) option ...)",
            Form::DefineStruct => "(define-struct name (field ...) option ...)",
            Form::Require => "(require \"file.rkt\")",
            Form::Submodule => "(module+ test form ...)",
            Form::Splice => "(splice form ...)",
            Form::Lambda => by_language("(lambda (parameter ...) body ...)", "(lambda (parameter ...) body)"),
            Form::Let => by_language("(let ([name value] ...) body ...)", "(let ([name value] ...) body)"),
            Form::LetStar => {
                by_language("(let* ([name value] ...) body ...)", "(let* ([name value] ...) body)")
            }
            Form::Letrec => {
                by_language("(letrec ([name value] ...) body ...)", "(letrec ([name value] ...) body)")
            }
            Form::Local => by_language("(local [definition ...] body ...)", "(local [definition ...] body)"),
            Form::Shared => "(shared ([name value] ...) body)",
            Form::Begin => "(begin expression ...)",
            Form::If => "(if test then otherwise)",
            Form::Cond => "(cond [test result] ... [else result])",
            Form::Case => "(case subject [(key ...) result] ... [else result])",
            Form::And => "(and expression ...)",
            Form::Or => "(or expression ...)",
            Form::Set => "(set! name value)",
            Form::Quote => "(quote datum)",
            Form::Quasiquote => "(quasiquote datum)",
            Form::TypeCase if language.is_plait() => {
                "(type-case Type subject [(variant field ...) result] ... [else result])"
            }
            Form::TypeCase => "(type-case Type subject [variant (field ...) result] ... [else result])",
            Form::Match => "(match subject [pattern body ...] ...)",
            Form::HasType => "(has-type expression : type)",
            Form::Placeholder | Form::Auxiliary | Form::Unsupported => "(.... expression ...)",
        }
    }
}
