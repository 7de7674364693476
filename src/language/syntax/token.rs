//! The tokens of all three notations. A token carries no text: its span says where that is.

use std::sync::LazyLock;

use logos::Logos;

use crate::language::abt::{Operator, PROJECTIONS, Unary};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    #[regex("[0-9]+")]
    Number,
    #[token("(")]
    OpenRound,
    #[token(")")]
    CloseRound,
    #[token("[")]
    OpenSquare,
    #[token("]")]
    CloseSquare,
    #[token("{")]
    OpenCurly,
    #[token("}")]
    CloseCurly,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token("::")]
    Cons,
    #[token(".")]
    Dot,
    #[token("|")]
    Bar,
    #[token("?")]
    Question,
    #[token("=")]
    Is,
    #[regex("[-−]>|→")]
    Arrow,
    #[regex("=>|⇒")]
    DoubleArrow,
    #[token("+")]
    Plus,
    #[regex("[-−]")]
    Minus,
    #[regex("[*∗×]")]
    Star,
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token("^")]
    Caret,
    #[token("==")]
    Equal,
    #[regex("!=|≠")]
    NotEqual,
    #[token("<")]
    Less,
    #[regex("<=|≤")]
    LessEqual,
    #[token(">")]
    Greater,
    #[regex(">=|≥")]
    GreaterEqual,
    #[regex(r"\\|λ", |_| Keyword::Lambda)]
    Keyword(Keyword),

    // What these look like depends on the notation, so the lexer finds them.
    Prefix,
    Name,
    String,
}

/// The reserved words of the infix notation, apart from its prefix operators.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    And,
    Be,
    Case,
    Else,
    Error,
    False,
    Fun,
    If,
    Ifz,
    In,
    Input,
    Lambda,
    Lazy,
    Let,
    Letrec,
    Nil,
    Or,
    Print,
    Rec,
    Then,
    True,
}

/// The operators that the infix notation spells as a word before their operand.
pub static PREFIXES: LazyLock<Vec<(&str, Operator)>> = LazyLock::new(|| {
    let primitives = Unary::ALL.iter().map(|&unary| (unary.row().infix, Operator::Unary(unary)));
    let projections = PROJECTIONS.iter().map(|row| (row.name, Operator::Project(row.field)));
    primitives.chain(projections).filter(|(word, _)| word.starts_with(char::is_alphabetic)).collect()
});

pub static RESERVED: LazyLock<Vec<(&str, Token)>> = LazyLock::new(|| {
    let prefixes = PREFIXES.iter().map(|(word, _)| (*word, Token::Prefix));
    KEYWORDS.iter().copied().chain(prefixes).collect()
});

const KEYWORDS: &[(&str, Token)] = &[
    ("and", Token::Keyword(Keyword::And)),
    ("be", Token::Keyword(Keyword::Be)),
    ("case", Token::Keyword(Keyword::Case)),
    ("else", Token::Keyword(Keyword::Else)),
    ("error", Token::Keyword(Keyword::Error)),
    ("false", Token::Keyword(Keyword::False)),
    ("fun", Token::Keyword(Keyword::Fun)),
    ("if", Token::Keyword(Keyword::If)),
    ("ifz", Token::Keyword(Keyword::Ifz)),
    ("in", Token::Keyword(Keyword::In)),
    ("input", Token::Keyword(Keyword::Input)),
    ("lambda", Token::Keyword(Keyword::Lambda)),
    ("lazy", Token::Keyword(Keyword::Lazy)),
    ("let", Token::Keyword(Keyword::Let)),
    ("letrec", Token::Keyword(Keyword::Letrec)),
    ("nil", Token::Keyword(Keyword::Nil)),
    ("or", Token::Keyword(Keyword::Or)),
    ("print", Token::Keyword(Keyword::Print)),
    ("rec", Token::Keyword(Keyword::Rec)),
    ("then", Token::Keyword(Keyword::Then)),
    ("true", Token::Keyword(Keyword::True)),
];

/// What a word stands for in a table of spellings.
pub fn meaning<T: Clone>(table: &[(&str, T)], word: &str) -> Option<T> {
    table.iter().find(|(spelling, _)| *spelling == word).map(|(_, meaning)| meaning.clone())
}

/// The first of a thing's spellings in a table, which is the one that is printed.
pub fn spelling<T: PartialEq>(table: &[(&'static str, T)], wanted: &T) -> &'static str {
    table.iter().find(|(_, meaning)| meaning == wanted).expect("every form has a spelling").0
}

impl Token {
    /// If this opens a bracket, the token that closes it and how that is written.
    pub fn closer(self) -> Option<(Token, char)> {
        match self {
            Token::OpenRound => Some((Token::CloseRound, ')')),
            Token::OpenSquare => Some((Token::CloseSquare, ']')),
            Token::OpenCurly => Some((Token::CloseCurly, '}')),
            _ => None,
        }
    }

    pub fn closes(self) -> bool {
        matches!(self, Token::CloseRound | Token::CloseSquare | Token::CloseCurly)
    }
}
