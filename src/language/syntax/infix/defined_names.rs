//! The tokens of an item go in, and the variables and constructors that it defines come out. They are wanted above all
//! if the item is faulty, so it may be in any shape, and in the habits of another language.

use crate::language::source::Span;
use crate::language::syntax::text::{LINE_ENDS, Text};
use crate::language::syntax::token::{Keyword, Lexeme, Token};

/// At the start of a line these are followed by the name that is defined, here or in another language.
const DEFINING: [&str; 9] = ["input", "fun", "val", "var", "const", "def", "function", "func", "fn"];

/// So many tokens are searched for the names of a pattern.
const LONGEST_PATTERN: usize = 200;

pub fn defined_by(item: &[Lexeme], text: Text<'_>) -> Vec<Span> {
    if !declares_type(item, text) {
        return variables(item, text);
    }
    let is_let = |(token, _): &Lexeme| *token == Token::Keyword(Keyword::Let);
    let (declaration, rest) = item.split_at(item.iter().position(is_let).unwrap_or(item.len()));
    let is_constructor = |[(sign, _), _]: &&[Lexeme; 2]| matches!(sign, Token::Is | Token::Bar);
    let constructors = declaration.array_windows().filter(is_constructor).map(|[_, (_, name)]| *name);
    constructors.filter(|_| item[0].0 != Token::Type).chain(variables(rest, text)).collect()
}

/// If a `;` is missing, the item has several definitions. A `let` that has its `in` is local.
fn variables(item: &[Lexeme], text: Text<'_>) -> Vec<Span> {
    let (mut defined, mut open_lets, mut depth) = (Vec::new(), Vec::new(), 0);
    for (index, &(token, span)) in item.iter().enumerate() {
        let after = &item[index + 1..];
        let is_first = index == 0 || depth == 0 && text.before(span).ends_with(LINE_ENDS);
        match token {
            Token::Keyword(Keyword::Let | Keyword::Letrec) => open_lets.push(binders(after)),
            Token::AndDefine if let Some(group) = open_lets.last_mut() => group.extend(binders(after)),
            Token::Keyword(Keyword::In) => _ = open_lets.pop(),
            Token::Name if is_first && leads_to_sign(after) && !DEFINING.contains(&text.at(span)) => {
                defined.push(span)
            }
            _ if is_first && DEFINING.contains(&text.at(span)) => defined.extend(binders(after)),
            _ => {}
        }
        depth += token.nesting();
    }
    [defined, open_lets.concat()].concat()
}

/// Whether it starts as a declaration does, perhaps after another language's comment.
pub fn declares_type(item: &[Lexeme], text: Text<'_>) -> bool {
    let is_declaring = |&(token, span): &Lexeme| {
        let is_first = span == item[0].1 || text.before(span).ends_with(LINE_ENDS);
        token == Token::Type || is_first && ["data", "datatype"].contains(&text.at(span))
    };
    item.iter().take_while(|(token, _)| *token != Token::Is).any(is_declaring)
}

/// As the rest of `x = e`, `f x = e`, `x : T` and `x/` does.
fn leads_to_sign(after: &[Lexeme]) -> bool {
    let mut depth = 0;
    after.iter().take(LONGEST_PATTERN).any(|(token, _)| {
        depth += token.nesting();
        depth == 0 && matches!(token, Token::Is | Token::Colon | Token::Free)
    })
}

/// The name that comes first; or those of a pattern, without its labels and annotations.
fn binders(tokens: &[Lexeme]) -> Vec<Span> {
    let is_marker = |(token, _): &&Lexeme| matches!(token, Token::Keyword(Keyword::Rec | Keyword::Lazy));
    let (mut names, mut depth, mut annotation) = (Vec::new(), 0, None);
    for &(token, span) in tokens.iter().skip_while(is_marker).take(LONGEST_PATTERN) {
        depth += token.nesting();
        annotation =
            annotation.filter(|around| depth >= *around).or((token == Token::Colon).then_some(depth));
        match token {
            Token::Name if annotation.is_none() => names.push(span),
            Token::Is => _ = names.pop(),
            _ => {}
        }
        if depth <= 0 {
            break;
        }
    }
    names
}
