//! What a message shows of a file: labelled spans go in, and a few lines with marks in them come out.

use std::ops::Range;

use super::{Place, Sources, Span};
use crate::runtime::host::visible;

/// A line of up to this many characters is shown whole. The renderer cuts a longer line around its marks.
pub const WIDTH: usize = 160;
/// Labels further apart than this many lines, or than `WIDTH` columns, get an excerpt each.
const NEARBY_LINES: usize = 500;
/// The renderer's time grows with the whole line, so it gets only this many bytes on either side of the first mark.
const REACH: usize = 16 * WIDTH;

pub struct Excerpt {
    /// The place of the first label.
    pub place: Place,
    pub first_line: usize,
    pub text: String,
    /// Each label's index, and the bytes of `text` that it marks.
    pub marks: Vec<(usize, Range<usize>)>,
}

pub fn excerpts(labels: &[(Span, String)], sources: &Sources) -> Vec<Excerpt> {
    let mut groups: Vec<Vec<(usize, Place)>> = Vec::new();
    for (index, (span, _)) in labels.iter().enumerate() {
        let Some(place) = sources.place(*span) else { continue };
        let is_near = |first: Place| {
            first.file == place.file
                && first.line.abs_diff(place.line) <= NEARBY_LINES
                && first.column.abs_diff(place.column) <= WIDTH
        };
        match groups.iter_mut().find(|group| is_near(group[0].1)) {
            Some(group) => group.push((index, place)),
            None => groups.push(vec![(index, place)]),
        }
    }
    groups.iter().map(|group| excerpt(group, labels, sources)).collect()
}

fn excerpt(group: &[(usize, Place)], labels: &[(Span, String)], sources: &Sources) -> Excerpt {
    let place = group[0].1;
    let lines = group.iter().map(|(_, place)| place.line);
    let first_line = lines.clone().fold(place.line, usize::min);
    let mut excerpt = Excerpt { place, first_line, text: String::new(), marks: Vec::new() };
    for number in first_line..=lines.fold(place.line, usize::max) {
        let range = sources.line(place.file, number);
        let line_start = sources.start(place.file) as usize + range.start;
        let line = &sources.text(place.file)[range];
        let in_line = |offset: u32| (offset as usize).saturating_sub(line_start);
        let marked = Vec::from_iter(group.iter().filter(|(_, place)| place.line == number));
        let centre = marked.first().map_or(0, |(index, _)| in_line(labels[*index].0.start));
        let from = line.floor_char_boundary(centre.saturating_sub(REACH));
        let shown = &line[from..line.floor_char_boundary(centre + REACH)];
        let in_shown = |offset: u32| shown.floor_char_boundary(in_line(offset).saturating_sub(from));
        for &(index, _) in marked {
            // A span is marked on its first line only, and for at most `WIDTH` characters.
            let Span { start, end } = labels[index].0;
            let text = &shown[in_shown(start)..in_shown(end.max(start))];
            let start = excerpt.text.len() + visible(&shown[..in_shown(start)]).len();
            let length: usize = visible(text).chars().take(WIDTH).map(char::len_utf8).sum();
            excerpt.marks.push((index, start..start + length));
        }
        excerpt.text += &visible(shown);
        excerpt.text.push('\n');
    }
    excerpt
}
