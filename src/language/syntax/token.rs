//! The tokens of all three notations. A token carries no text: its span says where that is.

use std::sync::LazyLock;

use logos::Logos;

use crate::language::abt::{Dialect, Operator, PROJECTIONS, Unary};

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
    #[regex("==?>|⇒")]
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
    /// `'a` or `''a`
    TypeVariable,
    /// `#\a`
    Character,
    /// `#;`, which makes a comment of the next S-expression.
    Skip,
    /// `'`, `` ` ``, `,` and `,@`, in a file of plait.
    Quote,
    Backquote,
    Unquote,
    Splice,

    // What stands around them tells these from a name, an `and` and a `{`: see `infix/context.rs`.
    Data,
    Type,
    Test,
    AndDefine,
    OpenArms,

    // See `infix/tapl.rs`.
    /// The `/` of `x/;`.
    Free,
    As,
    EndType,
    Of,
    OpenVariant,
    CloseVariant,
}

/// Which spellings a text is read with. A program may use any of the optional ones as a name, so it is first read
/// without them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexicon {
    Plain,
    /// In the infix notation, these of TAPL's words are keywords.
    Keywords(&'static [(&'static str, Token)]),
    /// In the curly notation, `#|` and `#;` start comments.
    Comments,
    /// With those, a colon needs no spaces around it.
    Colons,
    /// With those comments, a quote is not skipped, and `#\a` is a character.
    Racket(Dialect),
}

/// Makes the enum of keywords, and the table of their spellings, from one list.
macro_rules! keywords {
    ($($keyword:ident $word:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Keyword { $($keyword),* }

        pub const KEYWORDS: &[(&str, Token)] = &[$(($word, Token::Keyword(Keyword::$keyword))),*];
    };
}

// The reserved words of the infix notation, apart from its prefix operators.
keywords! {
    Let "let"       Letrec "letrec"   Rec "rec"     Lazy "lazy"     Be "be"         In "in"
    If "if"         Ifz "ifz"         Then "then"   Else "else"     Case "case"
    Fun "fun"       Lambda "lambda"
    True "true"     False "false"     And "and"     Or "or"         Nil "nil"       Error "error"
    Input "input"   Print "print"
}

/// These start an item in the infix notation, but are not reserved.
pub const ITEM_WORDS: [(&str, Token); 3] =
    [("data", Token::Data), ("type", Token::Type), ("test", Token::Test)];

/// These are keywords of the infix notation in a program that cannot be read with them as names.
pub const TAPL_WORDS: [(&str, Token); 2] = [("as", Token::As), ("of", Token::Of)];

/// The operators that the infix notation spells as a word before their operand.
pub static PREFIXES: LazyLock<Vec<(&str, Operator)>> = LazyLock::new(|| {
    let reserved = Unary::ALL.iter().filter(|unary| !unary.row().is_in_prelude());
    let primitives = reserved.map(|&unary| (unary.row().infix, Operator::Unary(unary)));
    let projections = PROJECTIONS.iter().map(|row| (row.name, Operator::Project(row.field)));
    primitives.chain(projections).filter(|(word, _)| word.starts_with(char::is_alphabetic)).collect()
});

pub static RESERVED: LazyLock<Vec<(&str, Token)>> = LazyLock::new(|| {
    let prefixes = PREFIXES.iter().map(|(word, _)| (*word, Token::Prefix));
    KEYWORDS.iter().copied().chain(prefixes).collect()
});

/// The words of the infix notation that an editor should colour.
#[cfg(any(target_family = "wasm", test))]
pub fn keywords() -> Vec<&'static str> {
    RESERVED.iter().chain(&ITEM_WORDS).map(|(word, _)| *word).collect()
}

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
            Token::OpenVariant => Some((Token::CloseVariant, '>')),
            _ => None,
        }
    }

    pub fn closes(self) -> bool {
        matches!(self, Token::CloseRound | Token::CloseSquare | Token::CloseCurly | Token::CloseVariant)
    }

    /// How it changes the number of open brackets.
    pub fn nesting(self) -> i64 {
        i64::from(self.closer().is_some() || self == Token::OpenArms) - i64::from(self.closes())
    }
}
