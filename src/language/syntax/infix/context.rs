//! The tokens whose meaning depends on their neighbours. Tokens go in, and come out with those told apart, so that
//! the grammar needs only one token of lookahead.
//!
//! | Written | Is | Where |
//! |---|---|---|
//! | `data`, `type`, `test` | a keyword | at the start of an item, in a program that has no variable of that name |
//! | `and` | the start of another definition | before a name, its parameters and `=` |
//! | `/` | the sign of a free variable | in the item `x/;` |
//! | `{` | the start of the arms | at the end of the subject of a `case` |

use super::tapl::{close_arms, close_types, mark_variants};
use crate::language::source::Span;
use crate::language::syntax::Scope;
use crate::language::syntax::lexer::{Lexed, Text};
use crate::language::syntax::token::{ITEM_WORDS, Keyword, Lexicon, Token, meaning};

type Tokens = [(Token, Span)];

pub fn tell_apart(Lexed { tokens, fault, .. }: &mut Lexed, text: Text<'_>, scope: &Scope) {
    for (word, keyword) in ITEM_WORDS {
        if scope.has_data_syntax && scope.find(word).is_none() {
            mark_keyword(tokens, |span| text.at(span) == word, keyword);
        }
    }
    if let Lexicon::Keywords(words) = text.lexicon {
        for (token, span) in tokens.iter_mut().filter(|(token, _)| *token == Token::Name) {
            *token = meaning(words, text.at(*span)).unwrap_or(Token::Name);
        }
    }
    mark_free_variables(tokens);
    // Each of these relies on the brackets that those before it have found.
    mark_variants(tokens, text);
    mark_definitions(tokens);
    mark_arms(tokens);
    close_types(tokens, text);
    close_arms(tokens, fault.is_none());
}

fn mark_free_variables(tokens: &mut Tokens) {
    for item in tokens.split_inclusive_mut(|(token, _)| *token == Token::Semicolon) {
        if let [(Token::Name, _), (slash @ Token::Slash, _), (Token::Semicolon, _)] = item {
            *slash = Token::Free;
        }
    }
}

/// A program that has a variable of that name binds it somewhere: inside an item, or by `x = e` or `x : T`.
fn mark_keyword(tokens: &mut Tokens, is_word: impl Fn(Span) -> bool, keyword: Token) {
    let mut starts = Vec::new();
    for index in (0..tokens.len()).filter(|&index| tokens[index].0 == Token::Name && is_word(tokens[index].1))
    {
        let before = index.checked_sub(1).map(|before| tokens[before].0);
        let is_defined = matches!(tokens.get(index + 1), Some((Token::Is | Token::Colon, _)));
        match before {
            None | Some(Token::Semicolon) if !is_defined => starts.push(index),
            // These are the labels of fields.
            Some(Token::Dot) => {}
            Some(Token::OpenCurly | Token::Comma) if is_defined => {}
            _ => return,
        }
    }
    starts.into_iter().for_each(|index| tokens[index].0 = keyword);
}

/// No expression has a bare `=`, so an `and` that leads up to one joins no booleans.
fn mark_definitions(tokens: &mut Tokens) {
    // For each open bracket: the last `and` directly in it, if only parameters and types have followed that.
    let mut latest: Vec<Option<usize>> = vec![None];
    for index in 0..tokens.len() {
        let token = tokens[index].0;
        let Some(and) = latest.last_mut() else { return };
        match token {
            Token::Keyword(Keyword::And) => *and = Some(index),
            Token::Is | Token::Keyword(Keyword::Be) if let Some(at) = and.take() => {
                tokens[at].0 = Token::AndDefine
            }
            Token::Name
            | Token::TypeVariable
            | Token::Colon
            | Token::Arrow
            | Token::Star
            | Token::Question => {}
            _ if token.closer().is_some() => latest.push(None),
            _ if token.closes() => _ = latest.pop(),
            _ => *and = None,
        }
    }
}

/// The arms of a `case` start at the first `{` after an operand. A record that is an argument in the subject would be
/// taken for them, and so needs brackets.
fn mark_arms(tokens: &mut Tokens) {
    // For each open bracket: how many of the `case`s directly in it have not come to their arms.
    let mut unarmed = vec![0usize];
    let mut follows_operand = false;
    for (token, _) in tokens {
        let Some(cases) = unarmed.last_mut() else { return };
        let written = *token;
        if written == Token::Keyword(Keyword::Case) {
            *cases += 1;
        } else if written == Token::Of {
            *cases = cases.saturating_sub(1);
        } else if written == Token::OpenCurly && follows_operand && *cases > 0 {
            *cases -= 1;
            *token = Token::OpenArms;
        }
        if written.closer().is_some() {
            unarmed.push(0);
        } else if written.closes() {
            unarmed.pop();
        }
        follows_operand = may_end_operand(written);
    }
}

fn may_end_operand(token: Token) -> bool {
    use Keyword::{Error, False, Nil, True};
    token.closes()
        || matches!(token, Token::Name | Token::Number | Token::String | Token::Bar)
        || matches!(token, Token::Keyword(True | False | Nil | Error))
}
