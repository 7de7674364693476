//! The infix notation: `let x be 3 in x + x`. Its grammar is `grammar/infix.lalrpop`.

mod context;
mod defined;
mod doubts;
mod patterns;
mod resolve;
mod tapl;
pub mod tree;
mod types;

pub use resolve::resolve;

use rustc_hash::FxHashMap;

use super::lexer::{Lexed, Text, lex};
use super::parse::Tokens;
use super::token::Token;
use super::unexpected::explain;
use super::words::{outside_brackets, words};
use super::{Notation, Scope};
use crate::language::limits::ERRORS;
use crate::language::source::{Span, Status};
use tree::{LetClause, Parsed, Statement, TypeClause};

// LALRPOP repeats the grammar's imports in each module that it writes, and only one of them needs `Keyword`.
lalrpop_util::lalrpop_mod!(
    #[allow(unused_imports)]
    grammar,
    "/infix.rs"
);

/// Each item is parsed by itself, so that a fault in one does not hide the next. After a fault that stops the lexer,
/// it starts again at the next item.
pub fn parse(mut text: Text<'_>, scope: &Scope) -> Vec<Parsed> {
    let mut items = Vec::new();
    loop {
        let mut lexed = tokens(text, scope);
        let Span { start, end } = text.span();
        let fault = lexed.fault.as_ref().filter(|fault| fault.status == Status::Rejected);
        let next = fault.and_then(|fault| {
            // The fault may be inside a string, so the words are read from the start.
            let words = words(text, text.span(), Notation::Infix);
            let mut semicolons = outside_brackets(&words).filter(|word| word.text == ";");
            Some(semicolons.find(|word| word.span.end > fault.place().start)?.span.end)
        });
        let before = Span { start, end: next.unwrap_or(end) };
        items.extend(parse_items(text.part(before), &mut lexed));
        let faults = items.iter().filter(|item: &&Parsed| item.statement.is_err()).count();
        match next {
            Some(start) if faults < ERRORS => text = text.part(Span { start, end }),
            _ => return items,
        }
    }
}

fn parse_items(text: Text<'_>, lexed: &mut Lexed) -> Vec<Parsed> {
    let mut aliases = mark_aliases(&mut lexed.tokens, text);
    let mut with_alias = |statement: Statement| match statement {
        Statement::Definition(clause)
            if let LetClause::Plain(name, _) = *clause
                && let Some(alias) = aliases.remove(&name) =>
        {
            Statement::DefinitionOrAlias(clause, alias)
        }
        other => other,
    };
    let (mut items, mut faults, mut start) = (Vec::new(), 0, text.span().start);
    let pieces = split_items(&lexed.tokens);
    for (index, piece) in pieces.iter().enumerate() {
        // What stopped the lexer is in the last item, and so is all the text after it.
        let is_last = index + 1 == pieces.len();
        let end = if is_last { text.span().end } else { piece[piece.len() - 1].1.end };
        let tokens = piece.iter().map(|&(token, span)| Ok((span.start, token, span.end)));
        let tokens = &mut tokens.chain(lexed.fault.clone().filter(|_| is_last).map(Err));
        let statement = match grammar::ProgramParser::new().parse(tokens as Tokens<'_>) {
            Ok(mut statements) => statements.pop().map(&mut with_alias).map(Ok),
            Err(failure) => Some(Err(explain(failure, text, lexed, Notation::Infix))),
        };
        faults += usize::from(matches!(statement, Some(Err(_))));
        items.extend(statement.map(|statement| Parsed { statement, span: Span { start, end } }));
        start = end;
        if faults == ERRORS {
            break;
        }
    }
    items
}

/// Cuts after each `;` that is in no bracket. The last piece has none, and may be empty.
fn split_items(mut tokens: &[(Token, Span)]) -> Vec<&[(Token, Span)]> {
    let (mut pieces, mut depth) = (Vec::new(), 0);
    let mut ends_item = |(token, _): &(Token, Span)| {
        depth += token.nesting();
        depth <= 0 && *token == Token::Semicolon
    };
    while let Some(last) = tokens.iter().position(&mut ends_item) {
        pieces.extend(tokens.split_off(..=last));
    }
    pieces.push(tokens);
    pieces
}

/// TAPL writes `T = Nat -> Nat` for `type T = Nat -> Nat`. Adds that keyword where the right side can only be a type.
/// Where it can be an expression too, gives the abbreviation that the item may be, by the place of its name.
fn mark_aliases(tokens: &mut Vec<(Token, Span)>, text: Text<'_>) -> FxHashMap<Span, TypeClause> {
    let parse = |tokens: &[(Token, Span)]| {
        let tokens = &mut tokens.iter().map(|&(token, span)| Ok((span.start, token, span.end)));
        grammar::ProgramParser::new().parse(tokens as Tokens<'_>).ok()?.pop()
    };
    let (mut marked, mut aliases) = (Vec::new(), FxHashMap::default());
    for item in tokens.split_inclusive(|(token, _)| *token == Token::Semicolon) {
        if let [(Token::Name, name), (Token::Is, _), ..] = *item
            && text.at(name).starts_with(char::is_uppercase)
        {
            let keyword = (Token::Type, Span { end: name.start, ..name });
            match (parse(&[&[keyword], item].concat()), parse(item)) {
                (Some(Statement::Alias(_)), None) => marked.push(keyword),
                (Some(Statement::Alias(alias)), Some(_)) => aliases.extend([(name, alias)]),
                _ => {}
            }
        }
        marked.extend(item);
    }
    *tokens = marked;
    aliases
}

pub fn tokens(text: Text<'_>, scope: &Scope) -> Lexed {
    let mut lexed = lex(text, Notation::Infix);
    context::tell_apart(&mut lexed, text, scope);
    lexed
}
