//! Derivations as one SVG picture, each tree or part under the one before it.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::layout::Grid;
use super::parts::{Part, cut};
use super::{Derivation, NO_RULE, UNKNOWN};

/// The size of a column of the layout, of a line of text, of what a level has besides, and of the margin, in pixels.
const COLUMN: usize = 9;
const LINE: usize = 20;
const PADDING: usize = 10;
const MARGIN: usize = 15;
/// How far a rule's name is from the end of its bar.
const RULE_OFFSET: usize = 5;

pub fn render(trees: &[Derivation]) -> String {
    let mut body = String::new();
    let mut width = 2 * MARGIN;
    let mut bottom = 0;
    for Part { name, tree } in cut(trees) {
        let layout = Grid::of(&tree);
        let label = name.map(|name| format!("{name} = ")).unwrap_or_default();
        width = width.max((label.width() + layout.width) * COLUMN + 2 * MARGIN);
        bottom += depths(&layout)[layout.height] + 2 * MARGIN;
        draw(&layout, &label, bottom - MARGIN, &mut body).expect("a string takes any text");
    }
    let height = bottom.max(MARGIN);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\" \
         font-size=\"15\" xml:space=\"preserve\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n{body}</svg>\n"
    )
}

/// For each level, and for the top: how far it is above the bottom of the tree.
fn depths(layout: &Grid<'_>) -> Vec<usize> {
    let mut lines = vec![1; layout.height];
    for inference in &layout.inferences {
        lines[inference.level] = lines[inference.level].max(inference.derivation.conclusion.lines().count());
    }
    let mut depths = vec![0];
    for (level, lines) in lines.into_iter().enumerate() {
        depths.push(depths[level] + lines * LINE + PADDING);
    }
    depths
}

/// The `label` stands to the left of the root.
fn draw(layout: &Grid<'_>, label: &str, bottom: usize, svg: &mut String) -> std::fmt::Result {
    let x = |column: usize| MARGIN + (label.width() + column) * COLUMN;
    let depths = depths(layout);
    if !label.is_empty() {
        let y = bottom - depths[1] + RULE_OFFSET;
        writeln!(svg, r#"<text x="{MARGIN}" y="{y}">{label}</text>"#)?;
    }
    for inference in &layout.inferences {
        let Derivation { rule, conclusion, .. } = inference.derivation;
        let bar = bottom - depths[inference.level + 1];
        if *rule != NO_RULE {
            let (left, right) = (x(inference.bar.start), x(inference.bar.end));
            let colour = if *rule == UNKNOWN { "#b00020" } else { "#1a4f9c" };
            writeln!(svg, r#"<path d="M{left} {bar}.5H{right}" stroke="black"/>"#)?;
            let (x_rule, y) = (right + RULE_OFFSET, bar + RULE_OFFSET);
            writeln!(svg, r#"<text x="{x_rule}" y="{y}" font-size="12" fill="{colour}">{rule}</text>"#)?;
        }
        for (number, line) in (1..).zip(conclusion.lines()) {
            // With its length given, the text fits its bar in whichever font the viewer has.
            let (start, y, length) =
                (x(inference.conclusion.start), bar + number * LINE, line.width() * COLUMN);
            writeln!(svg, r#"<text x="{start}" y="{y}" textLength="{length}">{}</text>"#, escape(line))?;
        }
    }
    Ok(())
}

fn escape(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    // XML has no way to write these two.
    text.replace('\u{fffe}', "\\u{fffe}").replace('\u{ffff}', "\\u{ffff}")
}
