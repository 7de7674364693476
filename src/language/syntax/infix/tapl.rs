//! TAPL's forms that have no closing bracket, or one that is also an operator. Tokens go in, and come out with such a
//! form between two brackets, so that the grammar stays unambiguous. A token that is added has no text.
//!
//! ```text
//! <l = a> < b                   ⟨l = a⟩ < b
//! x as Nat -> Nat               x as Nat -> Nat ⟩
//! case x of p ==> a | q ==> b   case x { p ==> a | q ==> b }
//! ```

use crate::language::source::Span;
use crate::language::syntax::text::Text;
use crate::language::syntax::token::{Keyword, Lexeme, Token};

type Tokens = Vec<Lexeme>;

/// A `<` before `l =` or `l :` opens a variant or its type, if a `>` follows within the same brackets.
/// No comparison is written so.
pub fn mark_variants(mut rest: &[Lexeme], text: Text<'_>) -> Tokens {
    let mut marked = Tokens::new();
    // For each bracket that is open: the index of its `<`, if it may be a variant's.
    let mut open: Vec<Option<usize>> = Vec::new();
    while let Some(&(token, span)) = rest.split_off_first() {
        let innermost = open.last().copied().flatten();
        match (token, innermost) {
            (Token::Less, _)
                if matches!(rest, [(Token::Name | Token::Number, _), (Token::Is | Token::Colon, _), ..]) =>
            {
                open.push(Some(marked.len()))
            }
            (Token::Greater | Token::GreaterEqual, Some(opener)) if text.at(span).starts_with('>') => {
                open.pop();
                marked[opener].0 = Token::OpenVariant;
                marked.push((Token::CloseVariant, Span { end: span.start + 1, ..span }));
                if token == Token::GreaterEqual {
                    marked.push(after_closer(span, &mut rest));
                }
                continue;
            }
            _ if token.closer().is_some() => open.push(None),
            _ if token.closes() || token == Token::Semicolon => {
                while open.pop_if(|opener| opener.is_some()).is_some() {}
                open.pop_if(|_| token.closes());
            }
            _ => {}
        }
        marked.push((token, span));
    }
    marked
}

/// The lexer has made one token of a variant's `>` and a `=`. Gives the token that this `=` starts, as in `<a=n>=> n`.
fn after_closer(both: Span, rest: &mut &[Lexeme]) -> Lexeme {
    let sign = Span { start: both.start + 1, ..both };
    let (token, last) = match rest.first().filter(|(_, next)| next.start == both.end) {
        Some(&(Token::Greater | Token::DoubleArrow, next)) => (Token::DoubleArrow, next),
        Some(&(Token::Is, next)) => (Token::Equal, next),
        _ => return (Token::Is, sign),
    };
    *rest = &rest[1..];
    (token, sign.to(last))
}

/// Ends the type after each `as`.
pub fn close_types(mut rest: &[Lexeme], text: Text<'_>) -> Tokens {
    let mut closed = Vec::new();
    while let Some(&(token, span)) = rest.split_off_first() {
        closed.push((token, span));
        if token == Token::Keyword(Keyword::As) {
            closed.extend(rest.split_off(..type_length(rest, text)).unwrap_or_default());
            push_silent(&mut closed, Token::EndType);
        }
    }
    closed
}

/// How many tokens the type at the start has. As in the book, a name with a capital takes no arguments.
fn type_length(tokens: &[Lexeme], text: Text<'_>) -> usize {
    let mut length = 0;
    loop {
        let takes_arguments = matches!(tokens.get(length), Some((Token::Name, name)) if text.at(*name).starts_with(char::is_lowercase));
        length += atom_length(&tokens[length..]);
        while takes_arguments && let argument @ 1.. = atom_length(&tokens[length..]) {
            length += argument;
        }
        match &tokens[length..] {
            [(Token::Arrow | Token::Star, _), rest @ ..] if atom_length(rest) > 0 => length += 1,
            _ => return length,
        }
    }
}

fn atom_length(tokens: &[Lexeme]) -> usize {
    match tokens.first() {
        Some((Token::Name | Token::TypeVariable | Token::Question, _)) => 1,
        Some((Token::OpenRound | Token::OpenCurly | Token::OpenVariant, _)) => {
            let mut depth = 0;
            let closer = tokens.iter().position(|(token, _)| {
                depth += token.nesting();
                depth == 0
            });
            closer.map_or(tokens.len(), |last| last + 1)
        }
        _ => 0,
    }
}

/// A form that has begun and not ended.
#[derive(Clone, Copy, PartialEq)]
enum Unfinished {
    Bracket,
    /// An `if` before its `else`, a `let` before its `in`, a `try` before its `with`, or a `case` before its arms.
    Keyword,
    Arms,
}

/// Puts braces around the arms after each `of`. They reach as far as the form around the `case` lets them.
pub fn close_arms(tokens: &[Lexeme]) -> Tokens {
    use Keyword::{Case, Else, If, Ifz, In, Let, Letrec, Of, Then, Try};
    let mut closed = Vec::new();
    // The forms around the current token, the innermost last.
    let mut open = Vec::new();
    for &(token, span) in tokens {
        let ends_keyword = matches!(token, Token::Keyword(Else | In | Of) | Token::OpenArms | Token::With);
        let ends_all = token.closes() || matches!(token, Token::Semicolon | Token::Comma);
        let ends_arms = ends_keyword || ends_all || matches!(token, Token::Keyword(Then) | Token::AndDefine);
        loop {
            match open.last() {
                Some(Unfinished::Arms) if ends_arms => push_silent(&mut closed, Token::CloseCurly),
                Some(Unfinished::Keyword) if ends_all => {}
                _ => break,
            }
            open.pop();
        }
        // The token itself ends the form that it belongs to.
        if token.closes() || (ends_keyword && open.last() == Some(&Unfinished::Keyword)) {
            open.pop();
        }
        open.extend(match token {
            Token::Keyword(Of) => Some(Unfinished::Arms),
            Token::Keyword(If | Ifz | Let | Letrec | Case | Try) => Some(Unfinished::Keyword),
            _ => token.closer().is_some().then_some(Unfinished::Bracket),
        });
        closed.push((if token == Token::Keyword(Of) { Token::OpenArms } else { token }, span));
    }
    for _ in open.iter().filter(|form| **form == Unfinished::Arms) {
        push_silent(&mut closed, Token::CloseCurly);
    }
    closed
}

fn push_silent(tokens: &mut Tokens, token: Token) {
    let end = tokens.last().map_or(0, |(_, span)| span.end);
    tokens.push((token, Span { start: end, end }));
}
