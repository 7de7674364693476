//! Whether a text that starts with a name is abstract or infix. `pred(z)` is abstract, and `pred(0)` is not.

use super::signature::is_operator;
use crate::language::syntax::lexer::lex;
use crate::language::syntax::notation::Notation;
use crate::language::syntax::resolve::scope::Scope;
use crate::language::syntax::text::Text;
use crate::language::syntax::token::{Lexeme, PREFIXES, Token, meaning};

/// It must start as an operator with its brackets does, and have something that an infix call would not.
pub fn is_abstract(text: Text<'_>, scope: &Scope) -> bool {
    let tokens = Vec::from_iter(lex(Text { notation: Notation::Abstract, ..text }));
    let is_called = |span| text.after(span).starts_with(['(', '[', '{']);
    let is_literal = |&(_, span): &Lexeme| {
        text.at(span).starts_with("str[")
            || ["num", "str"].contains(&text.at(span)) && text.after(span).starts_with('[')
    };
    let is_abstract_only = |&(token, span): &Lexeme| {
        let word = text.at(span);
        let is_infix_call = text.after(span).starts_with('(')
            && (meaning(&PREFIXES, word).is_some() || ["print", "test", "fix", "error"].contains(&word));
        let is_operator = token == Token::Name && is_operator(word) && !scope.is_own_variable(word);
        is_operator && (["z", "triv"].contains(&word) || is_called(span) && !is_infix_call)
    };
    let mut depth = 0;
    let mut items = tokens.split(|(token, _)| {
        depth += token.nesting();
        depth == 0 && *token == Token::Semicolon
    });
    let Some(first @ [head @ (_, name), ..]) = items.next() else { return false };
    if !(is_called(*name) || is_literal(head) || text.at(*name) == "triv") {
        return false;
    }
    let has = |tokens: &[Lexeme], wanted| tokens.iter().any(|(token, _)| *token == wanted);
    let has_bare_numeral = tokens.array_windows().any(|[(before, _), (token, _)]| {
        *token == Token::Number && !matches!(before, Token::OpenSquare | Token::Minus)
    });
    let starts_well = is_operator(text.at(*name)) || scope.find_operator(text.at(*name)).is_some();
    // As `plus(x; y)` has.
    let has_abstract_arguments = has(first, Token::Semicolon) && has_abstract_shape(first);
    // As `pred(z)` has.
    let has_abstract_word = has_abstract_shape(&tokens)
        && !has_bare_numeral
        && tokens.iter().any(|token| is_literal(token) || is_abstract_only(token));
    first.iter().any(is_literal) || starts_well && (has_abstract_arguments || has_abstract_word)
}

/// Whether each token may follow the one before it in an abstract term.
fn has_abstract_shape(tokens: &[Lexeme]) -> bool {
    tokens.array_windows().all(|[(before, _), (token, _)]| match token {
        Token::Name
        | Token::String
        | Token::Number
        | Token::TypeVariable
        | Token::Question
        | Token::Minus => {
            before.nesting() > 0
                || matches!(before, Token::Semicolon | Token::Comma | Token::Dot | Token::Minus)
        }
        Token::OpenSquare | Token::OpenCurly | Token::Dot => *before == Token::Name,
        Token::OpenRound => matches!(before, Token::Name | Token::CloseSquare | Token::CloseCurly),
        _ => token.closes() || matches!(token, Token::Semicolon | Token::Comma),
    })
}
