//! What a message shows of a file: labelled spans go in, a few short lines with marks in them come out.

use std::ops::Range;

use super::{Place, Sources, Span};
use crate::runtime::host::visible;

/// Labels further apart than this many lines get an excerpt each.
const NEARBY: usize = 500;
/// A line of up to this many bytes is shown whole.
const WHOLE: usize = 160;
/// Of a longer line, this many bytes are shown on either side of each end of a mark.
const MARGIN: usize = 36;

/// A label's index, and the bytes that it marks.
type Mark = (usize, Range<usize>);

pub struct Excerpt {
    /// The place of its first label.
    pub place: Place,
    pub first_line: usize,
    pub text: String,
    pub marks: Vec<Mark>,
}

pub fn excerpts(labels: &[(Span, String)], sources: &Sources) -> Vec<Excerpt> {
    let mut groups: Vec<Vec<(usize, Place)>> = Vec::new();
    for (index, (span, _)) in labels.iter().enumerate() {
        let Some(place) = sources.place(*span) else { continue };
        let near = |first: Place| first.file == place.file && first.line.abs_diff(place.line) <= NEARBY;
        match groups.iter_mut().find(|group| near(group[0].1)) {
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
    let last_line = lines.fold(place.line, usize::max);
    let mut excerpt = Excerpt { place, first_line, text: String::new(), marks: Vec::new() };
    for number in first_line..=last_line {
        let range = sources.line(place.file, number);
        let line_start = sources.start(place.file) as usize + range.start;
        let line = &sources.text(place.file)[range];
        // A span that runs over several lines is marked on its first.
        let within = |offset: u32| line.floor_char_boundary((offset as usize).saturating_sub(line_start));
        let marks = group.iter().filter(|(_, place)| place.line == number).map(|&(index, _)| {
            let Span { start, end } = labels[index].0;
            (index, within(start)..within(end.max(start)))
        });
        excerpt.add_line(line, marks.collect());
    }
    excerpt
}

impl Excerpt {
    fn add_line(&mut self, line: &str, marks: Vec<Mark>) {
        // Each part that is shown, with where it lands in the excerpt.
        let mut parts = Vec::new();
        let mut shown = 0;
        for window in windows(line, &marks) {
            if window.start > shown {
                self.text.push_str("...");
            }
            parts.push((window.start, self.text.len()));
            shown = window.end;
            self.text.push_str(&visible(&line[window]));
        }
        self.text.push_str(if shown < line.len() { "...\n" } else { "\n" });
        let moved = |offset: usize| {
            let (from, to) = parts[parts.partition_point(|(from, _)| *from <= offset) - 1];
            to + visible(&line[from..offset]).len()
        };
        self.marks
            .extend(marks.into_iter().map(|(index, range)| (index, moved(range.start)..moved(range.end))));
    }
}

/// The parts of a line that are worth showing, in order and apart.
fn windows(line: &str, marks: &[Mark]) -> Vec<Range<usize>> {
    let margin = if line.len() <= WHOLE { WHOLE } else { MARGIN };
    let mut points: Vec<usize> = marks.iter().flat_map(|(_, range)| [range.start, range.end]).collect();
    if points.is_empty() {
        points.push(0);
    }
    points.sort_unstable();
    let mut windows: Vec<Range<usize>> = Vec::new();
    for point in points {
        let window =
            line.floor_char_boundary(point.saturating_sub(margin))..line.ceil_char_boundary(point + margin);
        match windows.last_mut() {
            Some(last) if window.start <= last.end => last.end = window.end,
            _ => windows.push(window),
        }
    }
    windows
}
