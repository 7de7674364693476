//! TAPL's forms that have no closing bracket, or one that is also an operator. Tokens go in, and come out with such a
//! form between two brackets, so that the grammar stays unambiguous. A token that is added has no text.
//!
//! ```text
//! <l = a> < b                   ⟨l = a⟩ < b
//! x as Nat -> Nat               x as Nat -> Nat ⟩
//! case x of p ==> a | q ==> b   case x { p ==> a | q ==> b }
//! ```

use crate::language::source::Span;
use crate::language::syntax::lexer::Text;
use crate::language::syntax::token::{Keyword, Token};

type Tokens = Vec<(Token, Span)>;

/// A `<` opens a variant before `l =`, and its type before `l :` where no comparison could stand. The next `>` closes it.
pub fn mark_variants(tokens: &mut Tokens) {
    let mut open = Vec::new();
    for index in 0..tokens.len() {
        let follows_operand = index > 0 && may_end_operand(tokens[index - 1].0);
        match tokens[index..] {
            [(Token::Less, _), (Token::Name | Token::Number, _), (Token::Is, _), ..] => {
                tokens[index].0 = Token::OpenVariant
            }
            [(Token::Less, _), (Token::Name | Token::Number, _), (Token::Colon, _), ..]
                if !follows_operand =>
            {
                tokens[index].0 = Token::OpenVariant
            }
            [(Token::Greater, _), ..] if open.last() == Some(&Token::OpenVariant) => {
                tokens[index].0 = Token::CloseVariant
            }
            _ => {}
        }
        let token = tokens[index].0;
        if token.closer().is_some() {
            open.push(token);
        } else if token.closes() {
            open.pop();
        }
    }
}

/// Ends the type after each `as`.
pub fn close_types(tokens: &mut Tokens, text: Text<'_>) {
    let mut closed = Vec::new();
    let mut rest = &tokens[..];
    while let Some(&(token, span)) = rest.split_off_first() {
        closed.push((token, span));
        if token == Token::As {
            closed.extend(rest.split_off(..type_length(rest, text)).unwrap_or_default());
            push_silent(&mut closed, Token::EndType);
        }
    }
    *tokens = closed;
}

/// How many tokens the type at the start has. As in the book, a name with a capital takes no arguments.
fn type_length(tokens: &[(Token, Span)], text: Text<'_>) -> usize {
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

fn atom_length(tokens: &[(Token, Span)]) -> usize {
    match tokens.first() {
        Some((Token::Name | Token::TypeVariable | Token::Question, _)) => 1,
        Some((Token::OpenRound | Token::OpenCurly | Token::OpenVariant, _)) => {
            let mut depth = 0;
            let closer = tokens.iter().position(|(token, _)| {
                depth += i64::from(token.closer().is_some()) - i64::from(token.closes());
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
    /// An `if` before its `else`, a `let` before its `in`, or a `case` before its arms.
    Keyword,
    Arms,
}

/// Puts braces around the arms after each `of`. They reach as far as the form around the `case` lets them.
pub fn close_arms(tokens: &mut Tokens, is_whole: bool) {
    use Keyword::{Case, Else, If, Ifz, In, Let, Letrec, Then};
    let (mut closed, mut open) = (Vec::new(), Vec::new());
    for &(token, span) in tokens.iter() {
        let ends_keyword = matches!(token, Token::Keyword(Else | In) | Token::Of | Token::OpenArms);
        let ends_all = token.closes() || matches!(token, Token::Semicolon | Token::Comma);
        if ends_keyword || ends_all || matches!(token, Token::Keyword(Then) | Token::AndDefine) {
            while let Some(form) =
                open.pop_if(|form| *form == Unfinished::Arms || ends_all && *form == Unfinished::Keyword)
            {
                if form == Unfinished::Arms {
                    push_silent(&mut closed, Token::CloseCurly);
                }
            }
        }
        open.pop_if(|form| token.closes() || ends_keyword && *form == Unfinished::Keyword);
        open.extend(match token {
            Token::Of => Some(Unfinished::Arms),
            Token::Keyword(If | Ifz | Let | Letrec | Case) => Some(Unfinished::Keyword),
            _ => (token == Token::OpenArms || token.closer().is_some()).then_some(Unfinished::Bracket),
        });
        closed.push((if token == Token::Of { Token::OpenArms } else { token }, span));
    }
    // After a fault of the lexer, the arms may not have ended.
    for _ in open.iter().filter(|form| is_whole && **form == Unfinished::Arms) {
        push_silent(&mut closed, Token::CloseCurly);
    }
    *tokens = closed;
}

fn push_silent(tokens: &mut Tokens, token: Token) {
    let end = tokens.last().map_or(0, |(_, span)| span.end);
    tokens.push((token, Span { start: end, end }));
}

pub fn may_end_operand(token: Token) -> bool {
    use Keyword::{Error, False, Nil, True};
    token.closes()
        || matches!(token, Token::Name | Token::Number | Token::String | Token::Bar)
        || matches!(token, Token::Keyword(True | False | Nil | Error))
}
