//! Derivations as one SVG picture, each tree under the one before it.

use std::fmt::Write;

use super::layout::Layout;
use super::{Derivation, UNKNOWN};

/// The size of a column of the layout, of one of its levels, and of the margin, in pixels.
const COLUMN: usize = 9;
const LEVEL: usize = 30;
const MARGIN: usize = 15;

pub fn render(trees: &[Derivation]) -> String {
    let (mut body, mut width, mut bottom) = (String::new(), 2 * MARGIN, 0);
    for layout in trees.iter().map(Layout::of) {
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

fn draw(layout: &Layout<'_>, bottom: usize, svg: &mut String) -> std::fmt::Result {
    let x = |column: usize| MARGIN + column * COLUMN;
    for inference in &layout.inferences {
        let Derivation { rule, conclusion, .. } = inference.derivation;
        let bar = bottom - (inference.level + 1) * LEVEL;
        let (left, right) = (x(inference.bar.start), x(inference.bar.end));
        let colour = if *rule == UNKNOWN { "#b00020" } else { "#1a4f9c" };
        writeln!(svg, r#"<path d="M{left} {bar}.5H{right}" stroke="black"/>"#)?;
        writeln!(
            svg,
            r#"<text x="{}" y="{}" font-size="12" fill="{colour}">{rule}</text>"#,
            right + 5,
            bar + 5
        )?;
        // With its length given, the text fits its bar in whichever font the viewer has.
        let (start, length) = (x(inference.conclusion.start), inference.conclusion.len() * COLUMN);
        writeln!(
            svg,
            r#"<text x="{start}" y="{}" textLength="{length}">{}</text>"#,
            bar + 20,
            escape(conclusion)
        )?;
    }
    Ok(())
}

fn escape(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    // XML has no way to write these two.
    text.replace('\u{fffe}', "\\u{fffe}").replace('\u{ffff}', "\\u{ffff}")
}
