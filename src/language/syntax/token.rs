//! The tokens of all three notations. A token carries no text: its span says where that is.

use std::sync::LazyLock;

use logos::Logos;

use crate::language::abt::{Operator, PROJECTIONS, Unary};
use crate::language::source::{Diagnostic, Span};

/// A token, and where its text is.
pub type Lexeme = (Token, Span);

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
    #[token(":=")]
    Assign,
    #[token("!")]
    Bang,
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
    Name,
    String,
    /// `'a` or `''a`
    TypeVariable,
    /// `#;`, which makes a comment of the next S-expression.
    Skip,
    /// `'` and `` ` ``
    Quote,
    Backquote,
    Faulty(LexicalFault),

    // Only its neighbours tell one of these from a name, an `and`, a `/` or a `{`: see `infix/context.rs`.
    Data,
    Type,
    Test,
    Import,
    Prefix,
    AndDefine,
    Free,
    OpenArms,
    With,

    // See `infix/tapl.rs`.
    EndType,
    OpenVariant,
    CloseVariant,
}

/// Why a piece of text is no token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LexicalFault {
    StrayCharacter,
    MalformedNumber,
    UnclosedString,
    UnclosedComment,
    TooDeep,
}

/// Makes the enum of keywords, and the table of their spellings, from one list.
macro_rules! keywords {
    ($($keyword:ident $word:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Keyword { $($keyword),* }

        pub const KEYWORDS: &[(&str, Token)] = &[$(($word, Token::Keyword(Keyword::$keyword))),*];
    };
}

// The reserved words of the infix notation.
keywords! {
    Let "let"       Letrec "letrec"   Rec "rec"     Lazy "lazy"     Be "be"         In "in"
    If "if"         Ifz "ifz"         Then "then"   Else "else"     Case "case"
    Fun "fun"       Lambda "lambda"
    True "true"     False "false"     And "and"     Or "or"         Error "error"
    Input "input"   Print "print"     As "as"       Of "of"         Try "try"
}

/// These are keywords at the start of an item in the infix notation, and names anywhere else.
pub const ITEM_WORDS: [(&str, Token); 4] =
    [("data", Token::Data), ("type", Token::Type), ("test", Token::Test), ("import", Token::Import)];

/// The operators that the infix notation spells as a word before their operand. A program may hide such a word.
pub static PREFIXES: LazyLock<Vec<(&str, Operator)>> = LazyLock::new(|| {
    let own = Unary::ALL.iter().filter(|unary| !unary.row().is_in_prelude());
    let primitives = own.map(|&unary| (unary.row().infix, Operator::Unary(unary)));
    let projections = PROJECTIONS.iter().map(|row| (row.name, Operator::Project(row.field)));
    primitives.chain(projections).filter(|(word, _)| word.starts_with(char::is_alphabetic)).collect()
});

/// The words that have a meaning in an infix expression, without a definition.
pub fn infix_words() -> impl Iterator<Item = &'static str> {
    let keywords = KEYWORDS.iter().map(|(word, _)| *word);
    keywords.chain(PREFIXES.iter().map(|(word, _)| *word)).chain(["nil"])
}

/// The words of the infix notation that an editor should colour.
#[cfg(any(target_family = "wasm", test))]
pub fn keywords() -> Vec<&'static str> {
    infix_words().chain(ITEM_WORDS.map(|(word, _)| word)).collect()
}

/// What a parser of `grammar/` reads: each token between its two offsets.
pub fn for_parser(tokens: &[Lexeme]) -> impl Iterator<Item = Result<(u32, Token, u32), Diagnostic>> {
    tokens.iter().map(|&(token, span)| Ok((span.start, token, span.end)))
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
            Token::OpenCurly | Token::OpenArms => Some((Token::CloseCurly, '}')),
            Token::OpenVariant => Some((Token::CloseVariant, '>')),
            _ => None,
        }
    }

    pub fn closes(self) -> bool {
        matches!(self, Token::CloseRound | Token::CloseSquare | Token::CloseCurly | Token::CloseVariant)
    }

    /// How it changes the number of open brackets.
    pub fn nesting(self) -> isize {
        isize::from(self.closer().is_some()) - isize::from(self.closes())
    }
}
