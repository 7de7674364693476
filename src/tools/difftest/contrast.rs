//! Two outcomes go in, and come out in words, such that a reader can see what differs.

use super::outcome::{Ending, Outcome};
use crate::language::limits::{Cause, Fault};
use crate::language::source::{Sources, Span};

/// How much of an output is shown, from the first line that differs.
const LINES_SHOWN: usize = 8;
const CHARACTERS_SHOWN: usize = 300;

/// What each run printed, and how it ended.
pub fn contrast(outcomes: [&Outcome; 2], sources: Option<&Sources>) -> [String; 2] {
    let [one, other] = outcomes.map(lines);
    let common = one.iter().zip(&other).take_while(|(one, other)| one == other).count();
    // A few lines that agree are shown for context. More would crowd out the difference.
    let skipped = if common > LINES_SHOWN / 2 { common } else { 0 };
    let mut descriptions = outcomes.map(|outcome| describe(outcome, skipped, sources));
    if let (Some(one), Some(other)) = (one.get(common), other.get(common))
        && let Some((column, glyphs)) = hidden_difference([one, other])
    {
        for (description, glyph) in descriptions.iter_mut().zip(glyphs) {
            *description += &format!("\nhas {} at {}:{column} of its output", glyph.name(), common + 1);
        }
    }
    descriptions
}

/// What a run printed after its first `skipped` lines, and how it ended.
fn describe(outcome: &Outcome, skipped: usize, sources: Option<&Sources>) -> String {
    let mut sentences = Vec::new();
    if skipped > 0 {
        sentences.push(format!("prints {skipped} lines on which both agree"));
    }
    let mut printed = lines(outcome).into_iter().skip(skipped);
    sentences.extend(printed.by_ref().take(LINES_SHOWN).map(|line| format!("prints {}", visible(line))));
    let more = printed.count();
    if more > 0 {
        sentences.push(format!("prints {}", count(more, "more line")));
    }
    match &outcome.ending {
        Ending::Finished if outcome.output.is_empty() => {
            sentences.push("finishes, and prints nothing".into())
        }
        Ending::Finished => sentences.push("finishes".into()),
        Ending::Stopped(fault) => sentences.push(stop(fault, sources)),
        Ending::Stuck(needs, _) => {
            sentences.push(format!("gets stuck ({needs}), so the command should fail"))
        }
        Ending::Wrong(_, what) => sentences.extend(what.lines().map(|line| visible(line.as_bytes()))),
    }
    sentences.join("\n")
}

fn lines(outcome: &Outcome) -> Vec<&[u8]> {
    outcome.output.split_inclusive(|&byte| byte == b'\n').collect()
}

/// What stands at one place in a line of somebody's output.
#[derive(Clone, Copy, PartialEq)]
enum Glyph {
    Character(char),
    /// A byte that is no part of any character in UTF-8.
    Byte(u8),
    End,
}

impl Glyph {
    fn name(self) -> String {
        match self {
            Glyph::Character('\n') => "a line break".into(),
            Glyph::Character(character) if character.is_ascii_graphic() => format!("`{character}`"),
            Glyph::Character(character) => format!("U+{:04X}", u32::from(character)),
            Glyph::Byte(byte) => format!("the byte {byte:#04x}"),
            Glyph::End => "nothing".into(),
        }
    }

    /// Whether a reader will take it for what it is.
    fn is_obvious(self) -> bool {
        matches!(self, Glyph::Character(character) if character.is_ascii_graphic() || character == '\n')
    }
}

fn glyphs(line: &[u8]) -> impl Iterator<Item = Glyph> {
    let glyphs = line.utf8_chunks().flat_map(|chunk| {
        chunk.valid().chars().map(Glyph::Character).chain(chunk.invalid().iter().copied().map(Glyph::Byte))
    });
    glyphs.chain([Glyph::End])
}

/// Where two lines first differ and what each has there, if that is hard to see.
fn hidden_difference([one, other]: [&[u8]; 2]) -> Option<(usize, [Glyph; 2])> {
    let (before, (left, right)) =
        glyphs(one).zip(glyphs(other)).enumerate().find(|(_, (left, right))| left != right)?;
    let is_seen = before < CHARACTERS_SHOWN && left.is_obvious() && right.is_obvious();
    (!is_seen).then_some((before + 1, [left, right]))
}

/// A line cut short, and with nothing in it that a terminal would act on.
fn visible(line: &[u8]) -> String {
    let mut shown = String::new();
    for (before, glyph) in glyphs(line).enumerate() {
        match glyph {
            Glyph::Character('\n') | Glyph::End => break,
            _ if before == CHARACTERS_SHOWN => return shown + "...",
            Glyph::Character(character) if !character.is_control() => shown.push(character),
            Glyph::Character(_) => shown += &format!("<{}>", glyph.name()),
            Glyph::Byte(byte) => shown += &format!("<{byte:#04x}>"),
        }
    }
    shown
}

fn stop(fault: &Fault, sources: Option<&Sources>) -> String {
    let written = |words: &str, span: Span| {
        let place = sources?.place(span)?;
        Some(format!("{words} {}:{}", place.line, place.column))
    };
    let place = written(" at", fault.span).unwrap_or_default();
    let item = written(", in the item at", fault.item).filter(|_| !fault.item.contains(fault.span));
    format!("stops with {}{place}{}", cause(fault.cause), item.unwrap_or_default())
}

pub fn cause(cause: Cause) -> &'static str {
    match cause {
        Cause::DivisionByZero => "division by zero",
        Cause::Error => "`error`",
        Cause::Stack => "no stack left",
        Cause::Memory => "no memory left",
        Cause::Fuel => "no fuel left",
        Cause::Interrupted => "an interruption",
        Cause::Output => "too much output",
        Cause::Input => "an input that cannot be read",
    }
}

pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
