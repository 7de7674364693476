//! The first two stages as lines to look at: a file's tokens, and its syntax tree. Each line has its span.

use super::guess::likely_notation;
use super::lexer::{Text, lex};
use super::outline::{Outline, SpannedLines, one_line};
use super::token::Token;
use super::{Notation, Scope, abstracted, curly, infix, read};
use crate::language::source::{Diagnostic, FileId, Sources, Span};

/// One line for each token: its kind and its text.
pub fn tokens(
    sources: &Sources,
    file: FileId,
    notation: Option<Notation>,
) -> Result<SpannedLines, Diagnostic> {
    let text = Text::of(sources, file);
    let lexed = lex(text, notation.unwrap_or_else(|| detect(sources, file)));
    let line = |&(token, span): &(Token, Span)| {
        let kind = match token {
            Token::Name => "name",
            Token::Number => "number",
            Token::String => "string",
            Token::Keyword(_) | Token::Prefix => "keyword",
            _ => "symbol",
        };
        (format!("{kind} {}", one_line(text.at(span))), span)
    };
    lexed.fault.map_or_else(|| Ok(lexed.tokens.iter().map(line).collect()), Err)
}

/// One line for each node, indented under its parent.
pub fn tree(sources: &Sources, file: FileId, notation: Option<Notation>) -> Result<SpannedLines, Diagnostic> {
    let text = Text::of(sources, file);
    let mut outline = Outline::new(text);
    match notation.unwrap_or_else(|| detect(sources, file)) {
        Notation::Infix => infix::parse(text)?.iter().for_each(|tree| outline.statement(tree)),
        Notation::Abstract => abstracted::parse(text)?.iter().for_each(|tree| outline.abstracted(tree)),
        Notation::Curly => curly::parse(text)?.iter().for_each(|tree| outline.curly(tree)),
    }
    Ok(outline.lines)
}

/// These stages come before names and types, so they work on a program that is rejected later.
fn detect(sources: &Sources, file: FileId) -> Notation {
    match likely_notation(sources, file) {
        Notation::Abstract => {
            read(sources, file, None, &mut Scope::open()).map_or(Notation::Abstract, |(_, notation)| notation)
        }
        certain => certain,
    }
}
