//! The infix notation: `let x be 3 in x + x`. Its grammar is `grammar/infix.lalrpop`.

mod context;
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
use super::{Notation, Scope};
use crate::language::source::{Diagnostic, Span};
use tree::{LetClause, Statement, TypeClause};

// LALRPOP repeats the grammar's imports in each module that it writes, and only one of them needs `Keyword`.
lalrpop_util::lalrpop_mod!(
    #[allow(unused_imports)]
    grammar,
    "/infix.rs"
);

pub fn parse(text: Text<'_>, scope: &Scope) -> Result<Vec<Statement>, Diagnostic> {
    let mut lexed = tokens(text, scope);
    let mut aliases = mark_aliases(&mut lexed.tokens, text);
    let with_alias = |statement: Statement| match statement {
        Statement::Definition(clause)
            if let LetClause::Plain(name, _) = *clause
                && let Some(alias) = aliases.remove(&name) =>
        {
            Statement::DefinitionOrAlias(clause, alias)
        }
        other => other,
    };
    let statements = super::parse::parse(text, lexed, Notation::Infix, |tokens| {
        grammar::ProgramParser::new().parse(tokens)
    })?;
    Ok(statements.into_iter().map(with_alias).collect())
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
