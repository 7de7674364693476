//! Syntax errors: a generated parser's failure goes in, and a message in the user's own words comes out.

use lalrpop_util::ParseError;

use super::lexer::{Lexed, Text};
use super::token::{ITEM_WORDS, Keyword, Token, meaning};
use super::{Notation, slips, unsupported};
use crate::language::source::{Diagnostic, Span, cite};

pub type ParseFailure = ParseError<u32, Token, Diagnostic>;

/// A keyword in capitals is read as a name, so the error may come well after it: up to this many tokens.
const LOOK_BACK: usize = 200;

/// Tokens that a message does not offer.
const RARE: [&str; 4] = ["the / of a free variable", "as", "the end of the type", "the < of a variant"];

pub fn explain(failure: ParseFailure, text: Text<'_>, lexed: &Lexed, notation: Notation) -> Diagnostic {
    let (found, start, end, expected) = match failure {
        ParseError::User { error } => return error,
        ParseError::UnrecognizedToken { token: (start, found, end), expected } => {
            (Some(found), start, end, expected)
        }
        ParseError::UnrecognizedEof { location, expected } => (None, location, location, expected),
        ParseError::ExtraToken { token: (start, _, end) } => (None, start, end, Vec::new()),
        ParseError::InvalidToken { location } => (None, location, location, Vec::new()),
    };
    let span = Span { start, end };
    let expected: Vec<&str> = expected
        .iter()
        .map(|name| as_written(name.trim_matches('"')))
        .filter(|name| !RARE.contains(name))
        .collect();
    let (met, label) = match found {
        // Such a token was added, where a form of TAPL's ends.
        Some(_) if start == end => ("nothing more".to_owned(), "it ends here"),
        Some(_) => (cite(text.at(span)), "this cannot stand here"),
        None => ("the end of the program".to_owned(), "it ends here"),
    };
    let message = format!("expected {}, found {met}", describe(&expected, notation));
    let mut diagnostic = Diagnostic::rejected(message, span, label);
    // If the lexer stopped early, a bracket may yet be closed.
    let is_whole = found.is_none() || lexed.fault.is_none();
    if let Some((_, opened)) = lexed.open.iter().rfind(|(_, opened)| is_whole && opened.start < start) {
        diagnostic = diagnostic.at(*opened, "this bracket is never closed");
    }
    if notation == Notation::Infix {
        let (before, from_here) =
            lexed.tokens.split_at(lexed.tokens.partition_point(|(_, at)| at.start < start));
        let item = before.iter().rev().take_while(|(token, _)| *token != Token::Semicolon).take(LOOK_BACK);
        let capitals = item
            .chain(from_here.first())
            .find_map(|(_, at)| slips::capitals(text.at(*at)).filter(|_| !is_bound(*at, lexed, text)));
        let start_of_item = before.rsplit(|(token, _)| *token == Token::Semicolon).next().unwrap_or_default();
        let unmade_keyword = match start_of_item {
            [(Token::Name, word), (Token::Name, _), ..] if meaning(&ITEM_WORDS, text.at(*word)).is_some() => {
                Some(slips::item_word(text.at(*word)))
            }
            _ => None,
        };
        if let Some(unsupported) = later_chapter(start_of_item, from_here, text)
            .filter(|refusal| !is_bound(refusal.labels[0].0, lexed, text))
        {
            return unsupported;
        }
        let misplaced = misplaced(before, found.unwrap_or(Token::Semicolon), &expected);
        diagnostic.help.extend(capitals.or(unmade_keyword).or(misplaced.map(String::from)));
    }
    diagnostic
}

/// Whether the program seems to define the word at `span`.
fn is_bound(span: Span, lexed: &Lexed, text: Text<'_>) -> bool {
    let is_word = |at: Span| text.at(at) == text.at(span);
    let items = lexed.tokens.split(|(token, _)| *token == Token::Semicolon);
    let declarations = items.filter(|item| matches!(item, [(Token::Data, _), ..]));
    let is_declared = declarations.flat_map(<[_]>::array_windows).any(|pair| match *pair {
        [(Token::Is | Token::Bar, _), (_, constructor)] => is_word(constructor),
        _ => false,
    });
    is_declared
        || lexed.tokens.array_windows().any(|pair| match *pair {
            [
                (
                    Token::Keyword(Keyword::Let | Keyword::Rec | Keyword::Fun | Keyword::Lambda)
                    | Token::Data
                    | Token::Type,
                    _,
                ),
                (_, name),
            ] => is_word(name),
            [(_, name), (Token::Is, _)] => is_word(name),
            _ => false,
        })
}

/// The first sign of what TAPL has after its chapter 11, in an item that could not be read on `from_here`.
fn later_chapter(
    before: &[(Token, Span)],
    from_here: &[(Token, Span)],
    text: Text<'_>,
) -> Option<Diagnostic> {
    let tokens =
        [&before[before.len().saturating_sub(LOOK_BACK)..], &from_here[..from_here.len().min(2)]].concat();
    let sign = |index: usize| match tokens[index..] {
        [(Token::Less | Token::Colon, first), (_, second), ..] if first.end == second.start => {
            Some(first.to(second))
        }
        [(Token::Name, word), ..]
            if text.at(word).starts_with(char::is_uppercase) || text.at(word) == "try" =>
        {
            Some(word)
        }
        _ => None,
    };
    let is_type_argument = matches!(
        (before, from_here),
        ([.., (Token::OpenSquare, _), (Token::Name, name)], [(Token::Arrow, _), ..]) if text.at(*name).starts_with(char::is_uppercase)
    );
    let by_word =
        (0..tokens.len()).filter_map(sign).find_map(|span| unsupported::tapl_name(text.at(span), span));
    by_word.or_else(|| is_type_argument.then(|| unsupported::type_argument(before[before.len() - 1].1)))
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
        Notation::Infix if has("=>") && has("nil") => vec!["=>"],
        Notation::Infix if has("nil") && !has("error") => vec!["a pattern"],
        Notation::Infix if has("nil") => vec!["an argument"],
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
fn misplaced(before: &[(Token, Span)], found: Token, expected: &[&str]) -> Option<&'static str> {
    use Token::{Equal, Greater, GreaterEqual, Less, LessEqual, NotEqual};
    let previous = before.last().map(|(token, _)| *token);
    // By the time it fails, the parser may have finished the operand and expect only what closes it.
    let after_operand =
        expected.contains(&"or") || !expected.contains(&"a name") && !expected.contains(&"=>");
    let wants_name = expected.contains(&"a name") && !expected.contains(&"a number");
    // If such a `let` wants an `in`, a bracket above it is still open.
    let up_to_let = before.rsplitn(2, |(token, _)| *token == Token::Keyword(Keyword::Let)).nth(1);
    let is_let_an_item = matches!(up_to_let, Some([.., (Token::Semicolon, _)]));
    Some(match found {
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
        Token::Keyword(Keyword::In) if expected.contains(&";") || previous == Some(Token::Semicolon) => {
            "this `in` has no `let`; is there a `;` too many?"
        }
        Token::Keyword(Keyword::Let | Keyword::Letrec | Keyword::Print | Keyword::Input) if after_operand => {
            "a `;` or an `in` may be missing before it"
        }
        Token::Keyword(Keyword::Fun | Keyword::Lambda | Keyword::If | Keyword::Ifz | Keyword::Case)
            if after_operand =>
        {
            "as an argument, this form needs brackets around it; as a new item, it needs a `;` before it"
        }
        Token::Prefix if after_operand => {
            "this is an operator, so an argument is written as `(succ n)` or `(fun n => succ n)`; or is a `;` missing?"
        }
        Token::CloseRound | Token::Comma if previous == Some(Token::Prefix) => {
            "this operator needs its operand; as a function, it is written as in `fun n => succ n`"
        }
        Token::Bar if expected.contains(&"=>") && expected.contains(&"::") => {
            "an arm has one pattern; write an arm for each"
        }
        Token::Comma | Token::Semicolon if expected.contains(&"|") && expected.contains(&"}") => {
            "`|` separates the arms of a `case`, and `}` ends them"
        }
        Token::Keyword(Keyword::Print | Keyword::Input) if !wants_name => {
            "`print` and `input` start an item of the program; they cannot be part of an expression"
        }
        Token::Keyword(_) | Token::Prefix if wants_name => "this word is reserved, so it cannot be a name",
        Token::Minus | Token::Bar if matches!(previous, Some(Token::Prefix)) => {
            "as an argument, this needs brackets: `succ (-1)`, `show (|s|)`"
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
