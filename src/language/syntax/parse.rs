//! Runs a generated parser over a file's tokens, and puts its errors into the user's own words.

use lalrpop_util::ParseError;

use super::lexer::{Lexed, Text, lex};
use super::token::Token;
use super::{Notation, slips};
use crate::language::source::{Diagnostic, Span, cite};

/// What a parser of `grammar/` reads, and how it fails.
type Tokens<'a> = &'a mut dyn Iterator<Item = Result<(u32, Token, u32), Diagnostic>>;
type Failure = ParseError<u32, Token, Diagnostic>;

pub fn parse<T>(
    text: Text<'_>,
    notation: Notation,
    parser: impl FnOnce(Tokens<'_>) -> Result<T, Failure>,
) -> Result<T, Diagnostic> {
    let lexed = lex(text, notation);
    // The lexer's fault comes after its tokens, so whichever error is first in the text is reported.
    let tokens = lexed.tokens.iter().map(|&(token, span)| Ok((span.start, token, span.end)));
    let (found, span, expected) = match parser(&mut tokens.chain(lexed.fault.clone().map(Err))) {
        Ok(tree) => return Ok(tree),
        Err(ParseError::User { error }) => return Err(error),
        Err(ParseError::UnrecognizedToken { token: (start, found, end), expected }) => {
            (Some(found), Span { start, end }, expected)
        }
        Err(ParseError::UnrecognizedEof { location, expected }) => {
            (None, Span { start: location, end: location }, expected)
        }
        Err(ParseError::ExtraToken { token: (start, _, end) }) => (None, Span { start, end }, Vec::new()),
        Err(ParseError::InvalidToken { location }) => {
            (None, Span { start: location, end: location }, Vec::new())
        }
    };
    let expected: Vec<&str> = expected.iter().map(|name| name.trim_matches('"')).collect();
    let wanted = describe(&expected, notation);
    let mut diagnostic = match found {
        Some(_) => {
            let message = format!("expected {wanted}, found {}", cite(text.at(span)));
            Diagnostic::rejected(message, span, "this cannot stand here")
        }
        None => unfinished(&lexed, &wanted, span),
    };
    if notation == Notation::Infix {
        diagnostic.help.extend(advice(text, &lexed, found, span, &expected));
    }
    Err(diagnostic)
}

fn unfinished(lexed: &Lexed, wanted: &str, end: Span) -> Diagnostic {
    let message = format!("expected {wanted}, found the end of the program");
    let unfinished = Diagnostic::rejected(message, end, "it ends here");
    match lexed.open.last() {
        Some((_, opened)) => unfinished.at(*opened, "this bracket is never closed"),
        None => unfinished,
    }
}

fn advice(
    text: Text<'_>,
    lexed: &Lexed,
    found: Option<Token>,
    span: Span,
    expected: &[&str],
) -> Option<String> {
    let (before, from_here) =
        lexed.tokens.split_at(lexed.tokens.partition_point(|(_, at)| at.start < span.start));
    // A keyword in capitals is read as a name, so the error may come well after it.
    let item = before.iter().rev().take_while(|(token, _)| *token != Token::Semicolon).take(200);
    let capitals = item.chain(from_here.first()).find_map(|(_, at)| slips::capitals(text.at(*at)));
    capitals
        .or_else(|| slips::misplaced(before, found.unwrap_or(Token::Semicolon), expected).map(String::from))
}

/// The grammar lists every token that could come next. A person wants the few that matter.
fn describe(expected: &[&str], notation: Notation) -> String {
    let has = |name| expected.contains(&name);
    let closers = ["then", "else", "in", ")", "]", "}", "|", "{", ",", ";"];
    let mut choices: Vec<&str> = match notation {
        Notation::Infix if has("or") => closers.into_iter().filter(|closer| has(closer)).collect(),
        Notation::Infix if has("fun") && has("case") => vec!["an expression"],
        Notation::Infix if has("a number") => vec!["an argument"],
        Notation::Infix if has("?") && !has("->") => vec!["a type"],
        Notation::Infix if has("->") => {
            expected.iter().copied().filter(|name| !["a name", "(", "?", "*", "->"].contains(name)).collect()
        }
        Notation::Abstract if has("a number") => vec!["a term"],
        Notation::Abstract | Notation::Curly => {
            [";", ")", "]", "}"].into_iter().filter(|closer| has(closer)).collect()
        }
        Notation::Infix => expected.to_vec(),
    };
    if choices.is_empty() {
        choices.push("a term");
    }
    let shown = |name: &&str| if name.contains(' ') { name.to_string() } else { format!("`{name}`") };
    let choices: Vec<String> = choices.iter().map(shown).collect();
    match choices.as_slice() {
        [most @ .., last] if !most.is_empty() => format!("{} or {last}", most.join(", ")),
        one => one.concat(),
    }
}
