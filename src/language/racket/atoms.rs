//! What the text of a number, a character or a string stands for in Racket.

use num_bigint::BigInt;
use num_traits::Zero;

use super::errors::unsupported;
use super::syntax::{Fallible, Number};
use crate::language::source::{Diagnostic, Span, cite};
use crate::language::syntax;

/// The number, or `None` if the word is a symbol.
pub fn number(word: &str, span: Span) -> Fallible<Option<Number>> {
    let lowered = word.to_ascii_lowercase();
    let (radix, digits) = match lowered.split_at_checked("#x".len()) {
        Some(("#b", digits)) => (2, digits),
        Some(("#o", digits)) => (8, digits),
        Some(("#d", digits)) => (10, digits),
        Some(("#x", digits)) => (16, digits),
        _ => (10, &lowered[..]),
    };
    match exact(digits, radix).or_else(|| float(digits).filter(|_| radix == 10)) {
        Some(Number::Fraction(_, below)) if below.is_zero() => {
            Err(Diagnostic::rejected(format!("{} divides by zero", cite(word)), span, ""))
        }
        None if word.starts_with('#') || is_real(digits) || is_complex(digits) => {
            Err(unsupported(&format!("the number {}", cite(word)), span))
        }
        number => Ok(number),
    }
}

fn natural(digits: &str, radix: u32) -> Option<BigInt> {
    match radix {
        _ if !digits.chars().all(|digit| digit.is_digit(radix)) => None,
        10 => syntax::number(digits),
        _ => BigInt::parse_bytes(digits.as_bytes(), radix),
    }
}

fn exact(text: &str, radix: u32) -> Option<Number> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let signed = |digits| natural(digits, radix).map(|size| if text.starts_with('-') { -size } else { size });
    match unsigned.split_once('/') {
        Some((above, below)) => Some(Number::Fraction(signed(above)?, natural(below, radix)?)),
        None => signed(unsigned).map(Number::Integer),
    }
}

fn float(text: &str) -> Option<Number> {
    let starts_as_number =
        text.trim_start_matches(['+', '-', '.']).starts_with(|first: char| first.is_ascii_digit());
    Some(Number::Float(match text {
        "+inf.0" | "+inf.f" => f64::INFINITY,
        "-inf.0" | "-inf.f" => f64::NEG_INFINITY,
        "+nan.0" | "-nan.0" | "+nan.f" | "-nan.f" => f64::NAN,
        _ if starts_as_number => text.replace(['d', 'f', 's', 'l'], "e").parse().ok()?,
        _ => return None,
    }))
}

/// Also for the rare spellings that we refuse, such as `1/2e3` and `12#`.
fn is_real(text: &str) -> bool {
    let plain = if text.starts_with('#') { text.to_owned() } else { text.replace('#', "0") };
    float(&plain).is_some()
        || plain.split_once('/').is_some_and(|(above, below)| {
            exact(above, 10).is_some()
                && below.starts_with(|first: char| first.is_ascii_digit())
                && !below.contains('.')
                && float(below).is_some()
        })
}

/// Such as `1+2i`, `-i` and `1@2`.
fn is_complex(text: &str) -> bool {
    /// The sign of the imaginary part is the last, or the one before that of its exponent.
    const SIGNS: usize = 2;
    if let Some((length, angle)) = text.split_once('@') {
        return is_real(length) && is_real(angle);
    }
    let Some(parts) = text.strip_suffix('i') else { return false };
    parts.rmatch_indices(['+', '-']).take(SIGNS).any(|(sign, _)| {
        let (real, imaginary) = parts.split_at(sign);
        (real.is_empty() || is_real(real)) && (imaginary.len() == 1 || is_real(imaginary))
    })
}

/// The character whose code the text starts with, in at most so many digits; and how many those are.
fn code(text: &str, radix: u32, most: usize) -> Option<(char, usize)> {
    let digits = text.chars().take(most).take_while(|digit| digit.is_digit(radix)).count();
    Some((char::from_u32(u32::from_str_radix(&text[..digits], radix).ok()?)?, digits))
}

/// The character that the text after a `#\` starts with, and the length of its spelling.
pub fn character(text: &str) -> Option<(char, usize)> {
    let first = text.chars().next()?;
    let letters = text.find(|c: char| !c.is_alphabetic()).unwrap_or(text.len());
    let after_letter = |most| code(&text[1..], 16, most).map(|(character, digits)| (character, 1 + digits));
    let is_hexadecimal = text[first.len_utf8()..].starts_with(|digit: char| digit.is_ascii_hexdigit());
    let named = match &text[..letters].to_ascii_lowercase()[..] {
        _ if first == 'u' && is_hexadecimal => return after_letter(4),
        _ if first == 'U' && is_hexadecimal => return after_letter(8),
        _ if let Some(octal @ (_, 3)) = code(text, 8, 3) => return Some(octal),
        _ if letters <= first.len_utf8() => return Some((first, first.len_utf8())),
        "nul" | "null" => '\0',
        "backspace" => '\x08',
        "tab" => '\t',
        "newline" | "linefeed" => '\n',
        "vtab" => '\x0b',
        "page" => '\x0c',
        "return" => '\r',
        "space" => ' ',
        "rubout" | "delete" => '\x7f',
        _ => return None,
    };
    Some((named, letters))
}

/// What the text after a backslash in a string stands for, and how much of it does. A line's end stands for nothing.
pub fn escape(text: &str) -> Option<(Option<char>, usize)> {
    let after_letter =
        |most| code(&text[1..], 16, most).map(|(character, digits)| (Some(character), 1 + digits));
    let character = match text.chars().next()? {
        '\r' if text.starts_with("\r\n") => return Some((None, 2)),
        '\r' | '\n' => return Some((None, 1)),
        'x' => return after_letter(2),
        'u' => return after_letter(4).or_else(|| surrogate_pair(text)),
        'U' => return after_letter(8),
        '0'..='7' => return code(text, 8, 3).map(|(character, digits)| (Some(character), digits)),
        same @ ('"' | '\'' | '\\') => same,
        'a' => '\x07',
        'b' => '\x08',
        't' => '\t',
        'n' => '\n',
        'v' => '\x0b',
        'f' => '\x0c',
        'r' => '\r',
        'e' => '\x1b',
        _ => return None,
    };
    Some((Some(character), 1))
}

/// Such as `ud83d\ude00`, which is one character in two halves.
fn surrogate_pair(text: &str) -> Option<(Option<char>, usize)> {
    let both = text.get(.."ud83d\\ude00".len())?;
    let (high, low) = both[1..].split_once("\\u")?;
    let halves = [u16::from_str_radix(high, 16).ok()?, u16::from_str_radix(low, 16).ok()?];
    Some((Some(char::decode_utf16(halves).next()?.ok()?), both.len()))
}
