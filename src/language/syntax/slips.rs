//! Likely slips, and what to say about them: characters that a word processor or a PDF put in, and habits
//! from other languages.

use super::token::{Keyword, RESERVED, Token, meaning};
use crate::language::source::{Diagnostic, Span, cite};

pub fn is_invisible(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{115f}' | '\u{1160}' | '\u{180e}' | '\u{3164}')
        || matches!(c, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}')
        || matches!(c, '\u{fe00}'..='\u{fe0f}' | '\u{feff}' | '\u{ffa0}' | '\u{e0000}'..='\u{e01ef}')
}

pub fn is_look_alike(c: char) -> bool {
    look_alike(c).is_some()
}

/// What the character is, and the ASCII one that was probably meant.
fn look_alike(c: char) -> Option<(&'static str, char)> {
    match c {
        '“' | '”' | '„' | '«' | '»' => Some(("a curved quote", '"')),
        '‘' | '’' | '‚' => Some(("a curved quote", '\'')),
        '‐'..='―' => Some(("a typographic dash", '-')),
        'ˆ' | '∧' => Some(("a typographic caret", '^')),
        '∣' => Some(("a mathematical bar", '|')),
        '÷' => Some(("a division sign", '/')),
        '！'..='～' => {
            Some(("a full-width character", char::from_u32(c as u32 - '！' as u32 + '!' as u32)?))
        }
        _ => None,
    }
}

pub fn stray_character(c: char, span: Span) -> Diagnostic {
    let code = format!("U+{:04X}", c as u32);
    if is_invisible(c) {
        let stray = Diagnostic::rejected(format!("an invisible character, {code}"), span, "it is here");
        return stray.help(match c {
            '\0' => "if this is a program, it may be UTF-16 without a byte-order mark: save it as UTF-8",
            '\u{1b}' => {
                "it starts a terminal's colour code: delete the code, or save the text without colours"
            }
            _ => "delete it, or type the line again; it may have been pasted from a PDF or a web page",
        });
    }
    if let Some((kind, meant)) = look_alike(c) {
        return Diagnostic::rejected(format!("`{c}` ({code}) is {kind}"), span, "not part of the language")
            .help(format!("replace it with the plain, straight `{meant}` of the keyboard"));
    }
    let mut stray =
        Diagnostic::rejected(format!("unexpected character `{c}`"), span, "not part of the notation");
    stray.help.extend(
        match c {
            '\'' | '`' => Some("strings stand in double quotes, and a type that is left open is written `?`"),
            '&' => Some("write `a and b`"),
            '!' => Some("write `not a`, or `a != b`"),
            '#' => Some("a comment starts with `//`"),
            _ => None,
        }
        .map(String::from),
    );
    stray
}

pub fn malformed_number(text: &str, span: Span) -> Diagnostic {
    Diagnostic::rejected(format!("{} is not a number", cite(text)), span, "expected decimal digits only")
        .help("numbers are integers; a name cannot start with a digit, and a product needs its `*`")
}

/// Advice if `word` is a reserved word of the infix notation but for its capitals.
pub fn capitals(word: &str) -> Option<String> {
    let lowercase = word.to_lowercase();
    (lowercase != word && meaning(&RESERVED, &lowercase).is_some())
        .then(|| format!("keywords are in lower case: write `{lowercase}`, not `{word}`"))
}

/// Advice on an infix token that cannot stand where it does. `before` are the tokens that lead up to it, and
/// `expected` the grammar's names for those that could.
pub fn misplaced(before: &[(Token, Span)], found: Token, expected: &[&str]) -> Option<&'static str> {
    use Token::{Equal, Greater, GreaterEqual, Less, LessEqual, NotEqual};
    let previous = before.last().map(|(token, _)| *token);
    // By the time it fails, the parser may have finished the operand and expect only what closes it.
    let after_operand =
        expected.contains(&"or") || !expected.contains(&"a name") && !expected.contains(&"=>");
    let wants_name = expected.contains(&"a name") && !expected.contains(&"a number");
    Some(match found {
        Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual if after_operand => {
            "comparisons do not chain: write `a < b and b < c`"
        }
        Equal if expected.contains(&"=") => "a definition has a single `=`",
        Token::Is if after_operand => {
            "`==` compares. A definition needs a `;` before it, and `let` if it has parameters: `let f x = x`"
        }
        Token::Arrow | Token::Is | Token::Dot if expected.contains(&"=>") => "write `=>` before the body",
        Token::Keyword(Keyword::In) if expected.contains(&";") || previous == Some(Token::Semicolon) => {
            "this `in` has no `let`; is there a `;` too many?"
        }
        Token::Keyword(Keyword::Let | Keyword::Letrec | Keyword::Print | Keyword::Input) if after_operand => {
            "a `;` or an `in` may be missing before it"
        }
        Token::Keyword(Keyword::Fun | Keyword::Lambda | Keyword::If | Keyword::Ifz | Keyword::Case)
        | Token::Prefix
            if after_operand =>
        {
            "as an argument, this form needs brackets around it; as a new item, it needs a `;` before it"
        }
        Token::Keyword(Keyword::Print | Keyword::Input) if !wants_name => {
            "`print` and `input` start an item of the program; they cannot be part of an expression"
        }
        Token::Keyword(_) | Token::Prefix if wants_name => "this word is reserved, so it cannot be a name",
        Token::Minus | Token::Bar if matches!(previous, Some(Token::Prefix)) => {
            "as an argument, this needs brackets: `succ (-1)`, `show (|s|)`"
        }
        Token::Bar if previous == Some(Token::Bar) => "write `a or b`",
        Token::Bar if after_operand => {
            "as an argument, a length needs brackets: `f (|s|)`; for `||`, write `or`"
        }
        Token::CloseCurly if expected.contains(&"|") => {
            "a `case` has two arms: `case xs { [] => a | x :: rest => b }`"
        }
        Token::Plus if previous == Some(Token::Plus) => "`^` joins strings",
        Token::Comma if expected.contains(&")") => "a pair has two parts; for three, write `(a, (b, c))`",
        Token::Semicolon if expected.contains(&"]") && after_operand => {
            "commas separate the elements of a list"
        }
        _ if expected.contains(&"else") => {
            "every `if` needs an `else`, because it must have a value either way"
        }
        _ => return None,
    })
}
