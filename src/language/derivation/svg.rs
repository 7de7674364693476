//! Derivations as one SVG picture, each tree under the one before it.

use std::fmt::Write;

use super::layout::Grid;
use super::{Derivation, UNKNOWN};

/// The size of a column of the layout, of one of its levels, and of the margin, in pixels.
const COLUMN: usize = 9;
const LEVEL: usize = 30;
const MARGIN: usize = 15;
/// How far a rule's name is from the end of its bar, and how far under the bar the conclusion stands.
const RULE_OFFSET: usize = 5;
const BASELINE: usize = 20;

pub fn render(trees: &[Derivation]) -> String {
    let mut body = String::new();
    let mut width = 2 * MARGIN;
    let mut bottom = 0;
    for layout in trees.iter().map(Grid::of) {
        width = width.max(layout.width * COLUMN + 2 * MARGIN);
        bottom += layout.height * LEVEL + 2 * MARGIN;
        draw(&layout, bottom - MARGIN, &mut body).expect("a string takes any text");
    }
    let height = bottom.max(MARGIN);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\" \
         font-size=\"15\" xml:space=\"preserve\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n{body}</svg>\n"
    )
}

fn draw(layout: &Grid<'_>, bottom: usize, svg: &mut String) -> std::fmt::Result {
    let x = |column: usize| MARGIN + column * COLUMN;
    for inference in &layout.inferences {
        let Derivation { rule, conclusion, .. } = inference.derivation;
        let bar = bottom - (inference.level + 1) * LEVEL;
        let (left, right) = (x(inference.bar.start), x(inference.bar.end));
        let colour = if *rule == UNKNOWN { "#b00020" } else { "#1a4f9c" };
        writeln!(svg, r#"<path d="M{left} {bar}.5H{right}" stroke="black"/>"#)?;
        let (x_rule, y) = (right + RULE_OFFSET, bar + RULE_OFFSET);
        writeln!(svg, r#"<text x="{x_rule}" y="{y}" font-size="12" fill="{colour}">{rule}</text>"#)?;
        // With its length given, the text fits its bar in whichever font the viewer has.
        let (start, y) = (x(inference.conclusion.start), bar + BASELINE);
        let length = inference.conclusion.len() * COLUMN;
        writeln!(svg, r#"<text x="{start}" y="{y}" textLength="{length}">{}</text>"#, escape(conclusion))?;
    }
    Ok(())
}

fn escape(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    // XML has no way to write these two.
    text.replace('\u{fffe}', "\\u{fffe}").replace('\u{ffff}', "\\u{ffff}")
}
