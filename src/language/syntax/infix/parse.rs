//! Parsing the infix notation: tokens go in, and a syntax tree or an error comes out for each item.
//!
//! The parser is run on each item by itself, so that a fault in one does not hide the next. That is panic-mode recovery
//! at `;`. LALRPOP has its own, but searches its whole stack for each token that it skips, which takes quadratic time.

use rustc_hash::FxHashSet;

use super::context::tell_apart;
use super::defined_names::{declares_type, defined_by};
use super::tree::Parsed;
use crate::language::limits::ERRORS;
use crate::language::source::Span;
use crate::language::syntax::messages::syntax_errors::explain;
use crate::language::syntax::resolve::scope::Scope;
use crate::language::syntax::text::Text;
use crate::language::syntax::token::{Lexeme, Token, for_parser};

// LALRPOP repeats the grammar's imports in each module that it writes, and only one of them needs `Keyword`.
lalrpop_util::lalrpop_mod!(
    #[allow(unused_imports)]
    grammar,
    "/infix.rs"
);

pub fn parse(tokens: &[Lexeme], text: Text<'_>, scope: &Scope) -> Vec<Parsed> {
    let (mut parsed, mut faults, mut start) = (Vec::new(), 0, text.start);
    for (item, defined) in items(tokens, text, scope) {
        let statement = grammar::ItemParser::new().parse(for_parser(&item));
        let statement = statement.map_err(|failure| explain(failure, &item, text));
        // The comments before an item belong to it, and those at the end of the text to the last.
        let end = match item[..] {
            [.., (Token::Semicolon, last)] => last.end,
            _ => text.span().end,
        };
        faults += usize::from(statement.is_err());
        let names = item.iter().filter(|(token, _)| *token == Token::Name).map(|(_, name)| *name);
        let declared = if declares_type(&item, text) { names.collect() } else { Vec::new() };
        parsed.push(Parsed { statement, span: Span { start, end }, defined, declared });
        start = end;
        if faults == ERRORS {
            break;
        }
    }
    parsed
}

/// The tokens of each item as the grammar wants them, and the variables that it seems to define. An item ends with a `;`
/// that is in no bracket.
pub fn items<'a>(
    tokens: &'a [Lexeme],
    text: Text<'a>,
    scope: &'a Scope,
) -> impl Iterator<Item = (Vec<Lexeme>, Vec<Span>)> {
    let (mut depth, mut variables) = (0usize, FxHashSet::default());
    let ends_item = move |(token, _): &Lexeme| {
        depth = depth.saturating_add_signed(token.nesting());
        depth == 0 && *token == Token::Semicolon
    };
    tokens.split_inclusive(ends_item).map(move |item| {
        let item = tell_apart(item, text, |name| variables.contains(name) || scope.may_be_variable(name));
        let defined = defined_by(&item, text);
        variables.extend(defined.iter().map(|name| text.at(*name)));
        (item, defined)
    })
}
