//! Text that is safe to show on a terminal.

use alloc::string::String;

/// The text of a message, with nothing in it that a terminal would obey. A message may quote an argument or a
/// file's name, and those can hold anything.
pub fn visible(text: &str) -> String {
    /// Unicode has a picture of each control character below the space, in order from this one.
    const FIRST_PICTURE: u32 = '␀' as u32;
    let shown = |character: char| match character {
        '\n' | '\t' => Some(character),
        ..' ' => char::from_u32(FIRST_PICTURE + u32::from(character)),
        _ if character.is_control() => None,
        _ => Some(character),
    };
    text.chars().map(|character| shown(character).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}
