//! Runs a generated parser over a file's tokens.

use super::Notation;
use super::lexer::{Lexed, Text};
use super::token::Token;
use super::unexpected::{ParseFailure, explain};
use crate::language::source::Diagnostic;

/// What a parser of `grammar/` reads: each token between its two offsets.
pub type Tokens<'a> = &'a mut dyn Iterator<Item = Result<(u32, Token, u32), Diagnostic>>;

pub fn parse<T>(
    text: Text<'_>,
    lexed: Lexed,
    notation: Notation,
    parser: impl FnOnce(Tokens<'_>) -> Result<T, ParseFailure>,
) -> Result<T, Diagnostic> {
    // The lexer's fault comes after its tokens, so whichever error is first in the text is reported.
    let tokens = lexed.tokens.iter().map(|&(token, span)| Ok((span.start, token, span.end)));
    let mut tokens = tokens.chain(lexed.fault.clone().map(Err));
    parser(&mut tokens).map_err(|failure| explain(failure, text, &lexed, notation))
}
