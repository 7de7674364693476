//! Syntax errors: a generated parser's failure goes in, and a message in the user's own words comes out.

use lalrpop_util::ParseError;

use super::lexical_errors;
use super::other_languages::ITEM_WORD;
use crate::language::source::{Diagnostic, Span, cite};
use crate::language::syntax::notation::Notation;
use crate::language::syntax::text::Text;
use crate::language::syntax::token::{Keyword, Lexeme, Token};

/// Tokens that a message does not offer.
const RARE: [&str; 4] = ["the / of a free variable", "as", "the end of the type", "the < of a variant"];

/// `tokens` are all that the parser was given.
pub fn explain(failure: ParseError<u32, Token, Diagnostic>, tokens: &[Lexeme], text: Text<'_>) -> Diagnostic {
    let (found, start, end, expected) = match failure {
        ParseError::User { error } => return error,
        ParseError::UnrecognizedToken { token: (start, found, end), expected } => {
            (Some(found), start, end, expected)
        }
        ParseError::UnrecognizedEof { location, expected } => (None, location, location, expected),
        ParseError::ExtraToken { token: (start, found, end) } => (Some(found), start, end, Vec::new()),
        ParseError::InvalidToken { .. } => unreachable!("only a lexer of LALRPOP's own gives this"),
    };
    let span = Span { start, end };
    let before = &tokens[..tokens.partition_point(|(_, at)| at.start < start)];
    let (met, label) = match found {
        Some(Token::Faulty(fault)) => return lexical_errors::explain(fault, span, text),
        // Such a token was added, where a form of TAPL's ends.
        Some(_) if start == end => ("nothing more".to_owned(), "it ends here"),
        Some(closer) if let Some(unmatched) = unmatched(closer, span, before, text) => return unmatched,
        Some(_) => (cite(text.at(span)), "this cannot stand here"),
        None => ("the end of the program".to_owned(), "it ends here"),
    };
    let expected = expected.iter().map(|name| as_written(name.trim_matches('"')));
    let expected = Vec::from_iter(expected.filter(|name| !RARE.contains(name)));
    let message = format!("expected {}, found {met}", describe(&expected, text.notation));
    let mut diagnostic = Diagnostic::rejected(message, span, label);
    // A bracket may have been closed within a faulty token.
    let is_whole = !matches!(tokens.last(), Some((Token::Faulty(_), _)));
    if let Some((_, opened)) =
        open_brackets(tokens, text).iter().rfind(|(_, at)| is_whole && at.start < start)
    {
        diagnostic = diagnostic.at(*opened, "this bracket is never closed");
    }
    if text.notation == Notation::Infix {
        // The grammar gets an `of` as the `{` of the arms.
        let found = if text.at(span) == "of" {
            Token::Keyword(Keyword::Of)
        } else {
            found.unwrap_or(Token::Semicolon)
        };
        diagnostic.help.extend(misplaced(before, found, &expected).map(String::from));
    }
    diagnostic
}

/// The written brackets that are still open after these tokens, the innermost last.
fn open_brackets(tokens: &[Lexeme], text: Text<'_>) -> Vec<Lexeme> {
    let mut open = Vec::new();
    for &(token, span) in tokens {
        match text.at(span) {
            "(" | "[" | "{" => open.push((token, span)),
            ")" | "]" | "}" => _ = open.pop(),
            _ => {}
        }
    }
    open
}

/// The message for a token that is a closing bracket, and does not close the innermost one that is open.
fn unmatched(found: Token, span: Span, before: &[Lexeme], text: Text<'_>) -> Option<Diagnostic> {
    let written = Some(text.at(span)).filter(|written| [")", "]", "}"].contains(written))?;
    let Some((opener, opened)) = open_brackets(before, text).pop() else {
        return Some(Diagnostic::rejected(
            format!("unexpected `{written}`"),
            span,
            "no bracket is open here",
        ));
    };
    let (_, wanted) = opener.closer().filter(|(closer, _)| *closer != found)?;
    let message = format!("expected `{wanted}`, found `{written}`");
    Some(Diagnostic::rejected(message, span, "this does not match").at(opened, "opened here"))
}

/// The grammar has names of its own for the tokens that only their neighbours tell apart.
fn as_written(terminal: &str) -> &str {
    match terminal {
        "the arms" => "case {",
        "another definition" => "and",
        "the > of a variant" => ">",
        _ => terminal,
    }
}

/// The grammar lists every token that could come next. A person wants the few that matter.
fn describe(expected: &[&str], notation: Notation) -> String {
    let has = |name| expected.contains(&name);
    let closers = ["then", "else", "in", ")", "]", "}", "|", "case {", ",", ";"];
    let mut choices: Vec<&str> = match notation {
        Notation::Infix if has("or") => closers.into_iter().filter(|closer| has(closer)).collect(),
        Notation::Infix if has("fun") && has("case") => vec!["an expression"],
        Notation::Infix if has("=>") && has("true") => vec!["=>"],
        Notation::Infix if has("true") && !has("error") => vec!["a pattern"],
        Notation::Infix if has("true") => vec!["an argument"],
        Notation::Infix if has("?") && !has("->") => vec!["a type"],
        Notation::Infix if has("->") => expected
            .iter()
            .copied()
            .filter(|name| !["a name", "a type variable", "(", "{", "?", "*", "->"].contains(name))
            .collect(),
        Notation::Abstract if has("a number") => vec!["a term"],
        Notation::Abstract | Notation::Curly => {
            [";", ")", "]", "}"].into_iter().filter(|closer| has(closer)).collect()
        }
        Notation::Infix => expected.to_vec(),
    };
    if choices.is_empty() {
        choices.push("a term");
    }
    let shown = |name: &&str| match *name {
        "case {" => "`{`".to_owned(),
        _ if name.contains(' ') => name.to_string(),
        _ => format!("`{name}`"),
    };
    let choices: Vec<String> = choices.iter().map(shown).collect();
    match choices.as_slice() {
        [most @ .., last] if !most.is_empty() => format!("{} or {last}", most.join(", ")),
        one => one.concat(),
    }
}

/// Advice on an infix token that cannot stand where it does. `before` are the tokens that lead up to it, and
/// `expected` the grammar's names for those that could.
fn misplaced(before: &[Lexeme], found: Token, expected: &[&str]) -> Option<&'static str> {
    use Token::{Equal, Greater, GreaterEqual, Less, LessEqual, NotEqual};
    // By the time it fails, the parser may have finished the operand and expect only what closes it.
    let after_operand =
        expected.contains(&"or") || !expected.contains(&"a name") && !expected.contains(&"=>");
    let wants_name = expected.contains(&"a name") && !expected.contains(&"a number");
    // If such a `let` wants an `in`, a bracket above it is still open.
    let up_to_let = before.rsplitn(2, |(token, _)| *token == Token::Keyword(Keyword::Let)).nth(1);
    let is_let_an_item = matches!(up_to_let, Some([.., (Token::Semicolon, _)]));
    Some(match found {
        _ if matches!(before, [(Token::Data | Token::Type, _)]) => ITEM_WORD,
        Token::Is if matches!(before, [(Token::Test, _)]) => ITEM_WORD,
        _ if matches!(before, [(Token::Type, added), ..] if added.start == added.end) => {
            "this is read as a type, since the first name on its right is no variable; a value is defined by `let`"
        }
        Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual if after_operand => {
            "comparisons do not chain: write `a < b and b < c`"
        }
        Equal if expected.contains(&"=") => "a definition has a single `=`",
        Token::Is if after_operand && ["then", ")", ","].iter().any(|closer| expected.contains(closer)) => {
            "`=` defines; `==` compares"
        }
        Token::Is if after_operand => {
            "`==` compares. A definition needs a `;` before it, and `let` if it has parameters: `let f x = x`"
        }
        Token::Is if matches!(before, [.., (Token::OpenArms, _), (Token::Name, _)]) => {
            "in the subject of a `case`, a record that is an argument needs brackets"
        }
        Token::Arrow | Token::Is | Token::Dot if expected.contains(&"=>") => "write `=>` before the body",
        Token::Keyword(Keyword::In) if expected.contains(&";") || before.is_empty() => {
            "this `in` has no `let`; is there a `;` too many?"
        }
        Token::Keyword(Keyword::Let | Keyword::Letrec | Keyword::Print | Keyword::Input) if after_operand => {
            "a `;` or an `in` may be missing before it"
        }
        Token::Keyword(Keyword::Let) if matches!(before, [(Token::Data | Token::Type, _), ..]) => {
            "a `;` may be missing before it"
        }
        Token::Keyword(
            Keyword::Fun | Keyword::Lambda | Keyword::If | Keyword::Ifz | Keyword::Case | Keyword::Try,
        ) if after_operand => {
            "as an argument, this form needs brackets around it; as a new item, it needs a `;` before it"
        }
        Token::Minus if expected.contains(&"=>") => {
            "a negative number needs brackets here, as in `Some (-1)`"
        }
        Token::Bar if expected.contains(&"=>") && expected.contains(&"::") => {
            "an arm has one pattern; write an arm for each"
        }
        Token::Comma | Token::Semicolon if expected.contains(&"|") && expected.contains(&"}") => {
            "`|` separates the arms of a `case`, and `}` ends them"
        }
        Token::Keyword(Keyword::Input) if !wants_name => {
            "`input` starts an item of the program; an expression reads a line by `read_line ()`"
        }
        Token::Assign if before.iter().any(|(token, _)| *token == Token::Assign) => {
            "`:=` does not chain; one after another is `(a := 1; b := 2)`"
        }
        Token::Keyword(word)
            if wants_name || matches!(word, Keyword::As | Keyword::Of) && !expected.contains(&"?") =>
        {
            "this word is reserved, so it cannot be a name: choose another"
        }
        Token::Bar if after_operand => "as an argument, a length needs brackets: `f (|s|)`",
        Token::AndDefine => "`and` joins the definitions of one `let rec` or `data`",
        Token::Semicolon if expected.contains(&"in") && !expected.contains(&";") && !is_let_an_item => {
            "a `let` inside an expression ends with `in`; only an item ends with `;`"
        }
        Token::Semicolon if expected.contains(&"]") && after_operand => {
            "commas separate the elements of a list"
        }
        _ if expected.contains(&"else") => {
            "every `if` needs an `else`, because it must have a value either way"
        }
        _ => return None,
    })
}
