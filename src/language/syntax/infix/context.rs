//! The tokens whose meaning depends on their neighbours. An item's tokens go in, and come out with those told apart, so
//! that the grammar needs only one token of lookahead.
//!
//! | Written | Is | Where |
//! |---|---|---|
//! | `data`, `type`, `test`, `import` | a keyword | at the start of the item |
//! | `T` | the name of an abbreviation, as TAPL writes one | in the item `T = X`, unless `X` starts as an expression |
//! | `/` | the sign of a free variable | in the item `x/;` |
//! | `succ`, `not`, ... | a prefix operator, and not only a function | before an open form, as in `succ if a then b else c` |
//! | `and` | the start of another definition | before a name, its parameters and `=` |
//! | `{` | the start of the arms | at the end of the subject of a `case` |
//! | `with` | a keyword | at the end of the body of a `try` |

use super::tapl::{close_arms, close_types, mark_variants};
use crate::language::source::Span;
use crate::language::syntax::text::Text;
use crate::language::syntax::token::{ITEM_WORDS, Keyword, Lexeme, PREFIXES, Token, infix_words, meaning};

type Tokens = [Lexeme];

pub fn tell_apart(item: &Tokens, text: Text<'_>, is_variable: impl Fn(&str) -> bool) -> Vec<Lexeme> {
    // Each of these steps relies on the brackets that those before it have found.
    let mut tokens = mark_variants(item, text);
    match &mut tokens[..] {
        [(first @ Token::Name, word), ..] if let Some(keyword) = meaning(&ITEM_WORDS, text.at(*word)) => {
            *first = keyword
        }
        [(Token::Name, _), (slash @ Token::Slash, _), (Token::Semicolon, _)] => *slash = Token::Free,
        &mut [(Token::Name, name), (Token::Is, _), ref right @ ..]
            if text.at(name).starts_with(char::is_uppercase) && starts_type(right, text, is_variable) =>
        {
            tokens.insert(0, (Token::Type, Span { end: name.start, ..name }))
        }
        _ => {}
    }
    mark_handlers(&mut tokens, text);
    mark_prefixes(&mut tokens, text);
    mark_definitions(&mut tokens);
    mark_arms(&mut tokens);
    close_arms(&close_types(&tokens, text))
}

/// The first sign of a type or of an expression decides: an arrow, a label with its `:` or `=`, or a name. Brackets and
/// `unit` may be either.
fn starts_type(right: &Tokens, text: Text<'_>, is_variable: impl Fn(&str) -> bool) -> bool {
    let is_neutral = |&&(token, span): &&Lexeme| {
        token.nesting() != 0 && token != Token::OpenSquare
            || matches!(token, Token::Comma | Token::Star)
            || text.at(span) == "unit" && !is_variable("unit")
    };
    let (neutral, rest) = right.split_at(right.iter().take_while(is_neutral).count());
    match rest {
        [(Token::Arrow, _), ..] | [(Token::Name, _), (Token::Arrow, _), ..] => true,
        [_, (Token::Colon, _), ..] => neutral.last().is_some_and(|(before, _)| *before != Token::OpenRound),
        [_, (Token::Is, _), ..] => false,
        [(Token::Name, name), ..] => {
            let word = text.at(*name);
            !is_variable(word) && !infix_words().chain(["fix"]).any(|built_in| built_in == word)
        }
        _ => false,
    }
}

/// The body of a `try` ends at the first `with` in the same brackets that is no label.
fn mark_handlers(tokens: &mut Tokens, text: Text<'_>) {
    // For each `try` that has not come to its `with`: how many brackets are open around it.
    let (mut waiting, mut depth, mut is_label) = (Vec::new(), 0, false);
    for (token, span) in tokens {
        depth += token.nesting();
        waiting.pop_if(|around| *around > depth);
        if *token == Token::Keyword(Keyword::Try) {
            waiting.push(depth);
        } else if text.at(*span) == "with" && !is_label && waiting.pop_if(|around| *around == depth).is_some()
        {
            *token = Token::With;
        }
        is_label = *token == Token::Dot;
    }
}

fn mark_prefixes(tokens: &mut Tokens, text: Text<'_>) {
    use Keyword::{Fun, If, Ifz, Lambda, Let, Letrec, Print, Rec, Try};
    let is_prefix =
        |&(token, span): &Lexeme| token == Token::Name && meaning(&PREFIXES, text.at(span)).is_some();
    for index in 0..tokens.len() {
        if let Token::Keyword(Let | Letrec | If | Ifz | Fun | Rec | Lambda | Print | Try) = tokens[index].0 {
            let first =
                tokens[..index].iter().rposition(|token| !is_prefix(token)).map_or(0, |other| other + 1);
            // After a function, the word is an argument.
            if !matches!(tokens[..first], [.., (before, _)] if before != Token::Bar && may_end_operand(before))
            {
                tokens[first..index].iter_mut().for_each(|(token, _)| *token = Token::Prefix);
            }
        }
    }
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
        } else if written == Token::Keyword(Keyword::Of) {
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

pub fn may_end_operand(token: Token) -> bool {
    use Keyword::{Error, False, True};
    token.closes()
        || matches!(token, Token::Name | Token::Number | Token::String | Token::Bar)
        || matches!(token, Token::Keyword(True | False | Error))
}
