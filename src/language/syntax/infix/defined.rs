//! The tokens of an item go in, and the names that it seems to define come out. They are wanted if it is faulty, so it
//! may be in any shape, and in the habits of another language.

use super::tree::Defines;
use crate::language::source::Span;
use crate::language::syntax::lexer::Text;
use crate::language::syntax::token::{Keyword, Token};

const DECLARING: [&str; 3] = ["data", "type", "datatype"];
const DEFINING: [&str; 9] = ["input", "fun", "val", "var", "const", "def", "function", "func", "fn"];

pub fn defined_by(item: &[(Token, Span)], text: Text<'_>) -> Defines {
    let Some(((_, first), rest)) = item.split_first() else { return Defines::Values(Vec::new()) };
    let names = |tokens: &[(Token, Span)]| {
        Vec::from_iter(tokens.iter().filter(|(token, _)| *token == Token::Name).map(|(_, span)| *span))
    };
    if DECLARING.contains(&text.at(*first)) {
        return Defines::Types(names(rest));
    }
    // A name, or those of a pattern.
    let binders = |tokens: &[(Token, Span)]| match tokens {
        [(Token::Name, name), ..] => vec![*name],
        [(Token::OpenRound | Token::OpenCurly, _), ..] => {
            names(&tokens[..outside_brackets(tokens).next().unwrap_or(tokens.len())])
        }
        _ => Vec::new(),
    };
    let has_sign =
        outside_brackets(item).any(|index| matches!(item[index].0, Token::Is | Token::Colon | Token::Arrow));
    let mut defined = match item[0].0 {
        _ if DEFINING.contains(&text.at(*first)) => binders(rest),
        Token::Name if has_sign => vec![*first],
        _ => Vec::new(),
    };
    // If a `;` is missing, the item has several definitions. One that has its `in` is local.
    let mut open = Vec::new();
    for (index, (token, _)) in item.iter().enumerate() {
        match token {
            Token::Keyword(Keyword::Let | Keyword::Letrec) => {
                let after = &item[index + 1..];
                let is_marked = matches!(after, [(Token::Keyword(Keyword::Rec | Keyword::Lazy), _), ..]);
                open.push(binders(&after[usize::from(is_marked)..]));
            }
            Token::AndDefine if let Some(group) = open.last_mut() => {
                group.extend(binders(&item[index + 1..]))
            }
            Token::Keyword(Keyword::In) => _ = open.pop(),
            _ => {}
        }
    }
    defined.extend(open.concat());
    Defines::Values(defined)
}

/// The indices of the tokens after which no bracket is open.
fn outside_brackets(tokens: &[(Token, Span)]) -> impl Iterator<Item = usize> {
    let mut depth = 0;
    (0..tokens.len()).filter(move |&index| {
        depth += tokens[index].0.nesting();
        depth <= 0
    })
}
