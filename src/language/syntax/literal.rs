//! Numerals and strings: from how they are written to what they mean, and back.

use num_bigint::BigInt;

use super::text::Text;
use crate::language::abt::Literal;
use crate::language::source::{Diagnostic, Span, cite};

/// The value of an optional `-` and decimal digits.
pub fn number(text: &str) -> Option<BigInt> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    decimal(digits).map(|magnitude| if digits.len() < text.len() { -magnitude } else { magnitude })
}

/// Reading digit by digit is quadratic, so a long numeral is read in halves.
fn decimal(digits: &str) -> Option<BigInt> {
    const SHORT: usize = 4096;
    if digits.len() <= SHORT {
        return digits.parse().ok();
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    Some(decimal(high)? * BigInt::from(10).pow(low.len() as u32) + decimal(low)?)
}

/// A constant as the infix notation writes it, which is also how it prints as a value.
pub fn print_literal(literal: &Literal) -> String {
    match literal {
        Literal::Num(number) => number.to_string(),
        Literal::Str(text) => quote(text),
        Literal::Bool(truth) => truth.to_string(),
    }
}

/// The letter after a backslash, and the character that the two stand for.
const ESCAPES: [(char, char); 5] = [('"', '"'), ('\\', '\\'), ('n', '\n'), ('t', '\t'), ('r', '\r')];

pub fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for c in text.chars() {
        match ESCAPES.iter().find(|(_, meant)| *meant == c) {
            Some((letter, _)) => quoted.extend(['\\', *letter]),
            None if c.is_control() => quoted.extend(c.escape_unicode()),
            None => quoted.push(c),
        }
    }
    quoted + "\""
}

/// The value of the quoted string at `span`.
pub fn unescape(text: Text<'_>, span: Span) -> Result<String, Diagnostic> {
    let written = text.at(span);
    let (mut value, mut rest) = (String::new(), &written[1..written.len() - 1]);
    while let Some((plain, after)) = rest.split_once('\\') {
        value.push_str(plain);
        let Some((meant, length)) = escape(after) else {
            let letter = span.end - 1 - after.len() as u32;
            let wrong = Span { start: letter - 1, end: letter + after.ceil_char_boundary(1) as u32 };
            let message = format!("{} is not a valid escape", cite(text.at(wrong)));
            return Err(Diagnostic::rejected(message, wrong, "in this string")
                .help(r#"the escapes are \" \\ \n \t \r and a Unicode scalar value, as in \u{1F600}"#));
        };
        value.push(meant);
        rest = &after[length..];
    }
    Ok(value + rest)
}

/// What the text after a backslash stands for, and how much of it does.
fn escape(text: &str) -> Option<(char, usize)> {
    if let Some((_, meant)) = ESCAPES.iter().find(|(letter, _)| text.starts_with(*letter)) {
        return Some((*meant, 1));
    }
    let (digits, _) = text.strip_prefix("u{")?.split_once('}')?;
    let code = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
    Some((char::from_u32(code)?, digits.len() + "u{}".len()))
}
