//! The messages for text that is no token. Often a word processor or a PDF has put a character in.

use super::unsupported;
use crate::language::source::{Diagnostic, Span, cite};
use crate::language::syntax::nesting::too_deep;
use crate::language::syntax::text::{Text, is_invisible, look_alike};
use crate::language::syntax::token::LexicalFault;

pub fn explain(fault: LexicalFault, span: Span, text: Text<'_>) -> Diagnostic {
    let written = text.at(span);
    let opening = |length: usize| Span { end: span.start + length as u32, ..span };
    let unclosed = |what: &str, length| {
        Diagnostic::rejected(format!("this {what} is never closed"), opening(length), "it starts here")
    };
    match fault {
        LexicalFault::StrayCharacter => {
            let first = written.chars().next().expect("a token has text");
            stray_character(first, opening(first.len_utf8()))
        }
        LexicalFault::MalformedNumber => malformed_number(written, span),
        LexicalFault::UnclosedString if written.starts_with("str[") => {
            unclosed("string", "str[".len()).help("end it with `]`")
        }
        LexicalFault::UnclosedString if written.contains(['“', '”']) => unclosed("string", 1)
            .help("a curved quote does not end a string: replace it with a straight `\"`"),
        LexicalFault::UnclosedString => unclosed("string", 1).help("end it with `\"`"),
        LexicalFault::UnclosedComment => {
            let (opener, closer) = if written.starts_with('#') { ("#|", "|#") } else { ("/*", "*/") };
            unclosed("comment", opener.len())
                .help(format!("comments nest: each `{opener}` needs a `{closer}` of its own"))
        }
        LexicalFault::TooDeep => too_deep(span),
    }
}

fn stray_character(c: char, span: Span) -> Diagnostic {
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
    let stray = Diagnostic::rejected(format!("unexpected character `{c}`"), span, "not part of the notation");
    if c == '\'' {
        stray.help("a string stands in double quotes, and a type variable is written `'a`")
    } else {
        stray
    }
}

fn malformed_number(text: &str, span: Span) -> Diagnostic {
    if let Some(other) = unsupported::decimal(text, span) {
        return other;
    }
    Diagnostic::rejected(format!("{} is not a number", cite(text)), span, "expected decimal digits only")
        .help("numbers are integers; a name cannot start with a digit, and a product needs its `*`")
}
