//! Which language a file is in. That is chosen once, before it is read: by a `#lang` line; else by the user's flag; else
//! by the suffix; else from the first tokens. Whether the text then reads well plays no part.

use super::abstracted;
use super::curly::FORMS;
use super::lexer::lex;
use super::messages::unsupported;
use super::notation::Notation;
use super::text::Text;
use super::token::{Keyword, Lexeme, PREFIXES, Token, meaning};
use crate::language::abt::Dialect;
use crate::language::source::{Diagnostic, FileId, Sources};

pub fn choose(sources: &Sources, file: FileId, given: Option<Notation>) -> Result<Text<'_>, Diagnostic> {
    let curly = Text::of(sources, file, Notation::Curly);
    if let Some(dialect) = header(curly)? {
        return Ok(Text { dialect: Some(dialect), ..curly });
    }
    let notation = given.or(by_suffix(sources.name(file)));
    Ok(Text::of(sources, file, notation.unwrap_or_else(|| by_tokens(curly))))
}

/// The language that the file's `#lang` line names, if we have it.
pub fn dialect(sources: &Sources, file: FileId) -> Option<Dialect> {
    header(Text::of(sources, file, Notation::Curly)).ok().flatten()
}

#[cfg(any(target_family = "wasm", test))]
pub fn notation_of(sources: &Sources, file: FileId, given: Option<Notation>) -> Notation {
    choose(sources, file, given).map_or(Notation::Curly, |text| text.notation)
}

/// Only comments may stand before a `#lang` line, or before the `#reader` that DrRacket writes in its place.
fn header(text: Text<'_>) -> Result<Option<Dialect>, Diagnostic> {
    let (mut tokens, mut depth, mut commented) = (lex(text), 0, 0);
    let first = tokens.find(|(token, _)| {
        let is_code = commented == 0 && *token != Token::Skip;
        depth += token.nesting();
        // Each `#;` makes a comment of one datum, which ends where no bracket is open.
        if depth == 0 {
            commented += if *token == Token::Skip { 1 } else { -1 };
        }
        is_code
    });
    match first.map(|(_, span)| (text.at(span), span)) {
        Some(("#lang", keyword)) => {
            let name = tokens.next().map_or(keyword, |(_, name)| name);
            let line = keyword.to(name);
            Dialect::named(text.at(name)).map(Some).ok_or_else(|| unsupported::language(text.at(line), line))
        }
        Some(("#reader", keyword)) => Err(unsupported::reader(text.after(keyword), keyword)),
        _ => Ok(None),
    }
}

fn by_suffix(name: &str) -> Option<Notation> {
    match name.rsplit_once('.')?.1.to_ascii_lowercase().as_str() {
        "e" | "f" => Some(Notation::Infix),
        "abt" => Some(Notation::Abstract),
        "plai" => Some(Notation::Curly),
        _ => None,
    }
}

/// The tokens are those of the infix notation, which has the most kinds.
pub fn by_tokens(text: Text<'_>) -> Notation {
    let text = Text { notation: Notation::Infix, ..text };
    let Some((first, span)) = lex(text).next() else { return Notation::Infix };
    match text.at(span).as_bytes() {
        // This is a comment or a character of another language, and the infix notation has advice for it.
        [b'#', b' ', ..] | [b'\'', .., b'\''] => Notation::Infix,
        [b';' | b'\'' | b'`', ..] => Notation::Curly,
        b"#" if text.after(span).starts_with(['|', ';']) => Notation::Curly,
        _ if first.nesting() > 0 => curly_or_infix(text),
        _ if is_abstract(text) => Notation::Abstract,
        _ => Notation::Infix,
    }
}

/// For a text that starts with a bracket: the first bracketed group that has a sign of either notation decides.
fn curly_or_infix(text: Text<'_>) -> Notation {
    let mut tokens = lex(text).peekable();
    while let Some(opener) = tokens.next_if(|(token, _)| token.nesting() > 0) {
        let (mut group, mut depth) = (vec![opener], 1);
        // What follows a `;` or a `#` may be a curly comment, and says nothing.
        let is_code = |&(token, span): &Lexeme| token != Token::Semicolon && text.at(span) != "#";
        while let Some(next) = tokens.next_if(|next| depth > 0 && is_code(next)) {
            depth += next.0.nesting();
            group.push(next);
        }
        let next = tokens.peek().map(|&(token, span)| (token, text.at(span)));
        let is_operand = matches!(next, Some((Token::Dot | Token::Equal | Token::Keyword(Keyword::As), _)));
        if is_operand || has_infix_sign(&group, text) {
            return Notation::Infix;
        }
        if opener.0 == Token::OpenCurly || has_curly_sign(&group, text) || matches!(next, Some((_, "#"))) {
            return Notation::Curly;
        }
    }
    Notation::Infix
}

fn has_infix_sign(group: &[Lexeme], text: Text<'_>) -> bool {
    use Keyword::{Be, Then};
    let is_other_comment =
        |(opener, closer)| text.after(group[0].1).starts_with(opener) && text.all.contains(closer);
    let has_sign = |[(before, _), (token, _), (after, _)]: &[Lexeme; 3]| match token {
        Token::Comma | Token::Dot | Token::DoubleArrow | Token::Keyword(Be | Then) => true,
        // In `{= a b}`, `{f =}` and `string=?` it is a name, or a part of one.
        Token::Is => before.nesting() <= 0 && !after.closes() && *after != Token::Question,
        _ => false,
    };
    matches!(group, [_, (closer, _)] if closer.closes())
        || group.array_windows().any(has_sign)
        || group.len() > 1 && [("*", "*)"), ("-", "-}")].into_iter().any(is_other_comment)
}

fn has_curly_sign(group: &[Lexeme], text: Text<'_>) -> bool {
    let is_form = |word| meaning(&FORMS, word).is_some() && meaning(&PREFIXES, word).is_none();
    (1..group.len()).any(|index| match (group[index - 1].0.nesting() > 0, &group[index..]) {
        (_, [(Token::Question, _), ..]) | (true, [(Token::Name, _), (Token::Faulty(_), _), ..]) => true,
        (is_head, [(Token::Name, word), ..]) if is_form(text.at(*word)) => {
            is_head || text.at(*word) != "list"
        }
        (true, [(Token::Name, word), ..]) if text.at(*word) == "defun" => true,
        // `(add-one 2)` and `(- 5 2)`, unlike `(a - b)` and `(- 5)`.
        (true, [(Token::Name, first), (Token::Minus, _), (_, last), (next, _), ..]) => {
            first.end + 1 == last.start && !next.closes()
        }
        (true, [(Token::Minus, _), (Token::Number, _), (Token::Number | Token::OpenRound, _), ..]) => true,
        (true, [(Token::Minus | Token::Keyword(Keyword::True | Keyword::False | Keyword::Error), _), ..]) => {
            false
        }
        // An operator or a keyword stands first in its brackets.
        (true, [(head, word), (next, _), ..]) => {
            *head != Token::Name && is_form(text.at(*word)) && !next.closes()
        }
        _ => false,
    })
}

/// Whether the first item is a name with its brackets and nothing else, and has something that an infix call would not.
/// So `pred(z)` is abstract, and `pred(0)` is not.
fn is_abstract(text: Text<'_>) -> bool {
    let (mut item, mut depth) = (Vec::new(), 0);
    for (token, span) in lex(text) {
        match token {
            Token::Semicolon if depth == 0 => break,
            _ if depth == 0 && !item.is_empty() && token.nesting() <= 0 => return false,
            _ => item.push((token, span)),
        }
        depth += token.nesting();
    }
    let is_called = |span| text.after(span).starts_with(['(', '[', '{']);
    let Some(&(_, head)) = item.first().filter(|(_, head)| is_called(*head) || text.at(*head) == "triv")
    else {
        return false;
    };
    let is_operator = abstracted::is_operator(text.at(head)) || text.at(head).starts_with(char::is_uppercase);
    item.iter().any(|&(token, span)| match text.at(span) {
        "num" | "str" => text.after(span).starts_with('['),
        ";" | "z" | "triv" => is_operator,
        word => {
            let is_infix_too = token != Token::Name || meaning(&PREFIXES, word).is_some() || word == "fix";
            is_operator && is_called(span) && abstracted::is_operator(word) && !is_infix_too
        }
    })
}
