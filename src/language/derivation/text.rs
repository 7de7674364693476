//! A derivation as text: a tree if that fits the width, and otherwise an outline with the root first.
//!
//! ```text
//!       ────────── E-PredZero           [E-Succ] succ (pred 0) → succ 0
//!       pred 0 → 0                      └─ [E-PredZero] pred 0 → 0
//! ────────────────────── E-Succ
//! succ (pred 0) → succ 0
//! ```

use unicode_width::UnicodeWidthStr;

use super::Derivation;
use super::layout::Grid;

/// Every line ends with a newline.
pub fn render(tree: &Derivation, width: usize) -> String {
    let layout = Grid::of(tree);
    if layout.width <= width {
        return draw(&layout);
    }
    let mut text = String::new();
    outline(tree, "", "", width, &mut text);
    text
}

fn draw(layout: &Grid<'_>) -> String {
    // From the bottom up, each level has a row of conclusions and a row of bars.
    let mut rows = vec![String::new(); 2 * layout.height];
    let mut put = |row: usize, column: usize, text: &str| {
        let gap = " ".repeat(column.saturating_sub(rows[row].width()));
        rows[row].extend([&gap, text]);
    };
    for inference in &layout.inferences {
        let Derivation { rule, conclusion, .. } = inference.derivation;
        put(2 * inference.level, inference.conclusion.start, conclusion);
        let bar = "─".repeat(inference.bar.len());
        put(2 * inference.level + 1, inference.bar.start, &format!("{bar} {rule}"));
    }
    rows.into_iter().rev().map(|row| row + "\n").collect()
}

/// `first` goes before the judgement's first line, and `rest` before all lines under it.
fn outline(tree: &Derivation, first: &str, rest: &str, width: usize, text: &mut String) {
    const NARROWEST: usize = 40;
    let hanging = format!("{rest}{}    ", if tree.premises.is_empty() { ' ' } else { '│' });
    let judgement = format!("[{}] {}", tree.rule, tree.conclusion);
    let room = width.saturating_sub(hanging.width()).max(NARROWEST);
    for (index, line) in wrap(&judgement, room).into_iter().enumerate() {
        text.extend([if index == 0 { first } else { &hanging }, line.trim_end(), "\n"]);
    }
    // Indentation stops at half the width: from there on, a level starts again at the margin.
    let rest = if rest.width() > width / 2 { "… " } else { rest };
    for (index, premise) in tree.premises.iter().enumerate() {
        let (branch, under) =
            if index + 1 == tree.premises.len() { ("└─ ", "   ") } else { ("├─ ", "│  ") };
        outline(premise, &format!("{rest}{branch}"), &format!("{rest}{under}"), width, text);
    }
}

/// Cuts text into pieces of at most `width` columns, after a space where there is one.
pub fn wrap(mut text: &str, width: usize) -> Vec<&str> {
    let mut lines = Vec::new();
    while !text.is_empty() {
        let mut columns = 0;
        let overflow = text.char_indices().find(|&(index, character)| {
            columns += text[index..index + character.len_utf8()].width();
            columns > width && index > 0
        });
        let end =
            overflow.map_or(text.len(), |(end, _)| text[..end].rfind(' ').map_or(end, |space| space + 1));
        lines.push(&text[..end]);
        text = &text[end..];
    }
    lines
}
