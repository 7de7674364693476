//! The ratios as a bar chart.

use super::{PEERS, Row};

const COLOURS: [&str; 3] = ["#2f6fb5", "#e08a1e", "#8a8f98"];
const LEFT: f64 = 130.0;
const TOP: f64 = 78.0;
/// The width of a ratio of 1.
const UNIT: f64 = 300.0;
/// A longer bar is cut here. Its label says how long it is.
const LONGEST: f64 = 1.8;

pub fn svg(rows: &[Row]) -> String {
    let text = |x: f64, y: f64, attributes: &str, text: &str| {
        format!("<text x='{x:.0}' y='{y:.0}' {attributes}>{text}</text>\n")
    };
    let mut shapes = text(
        16.0,
        24.0,
        "font-size='15' font-weight='bold'",
        "bigstep's time over each peer's (shorter is better)",
    );
    for (index, peer) in PEERS.iter().enumerate() {
        let x = LEFT + 130.0 * index as f64;
        shapes += &format!("<rect x='{x}' y='38' width='12' height='12' fill='{}'/>\n", COLOURS[index]);
        shapes += &text(x + 18.0, 49.0, "", peer.name);
    }
    let mut y = TOP;
    for (name, ratios) in rows {
        let middle = y + 5.0 * ratios.iter().flatten().count() as f64 + 4.0;
        shapes += &text(LEFT - 8.0, middle, "text-anchor='end'", name);
        for (ratio, colour) in
            ratios.iter().zip(COLOURS).filter_map(|(ratio, colour)| Some(((*ratio)?, colour)))
        {
            let width = ratio.min(LONGEST) * UNIT;
            shapes += &format!("<rect x='{LEFT}' y='{y}' width='{width:.0}' height='9' fill='{colour}'/>\n");
            shapes += &text(LEFT + width + 4.0, y + 8.0, "font-size='10'", &format!("{ratio:.2}"));
            y += 10.0;
        }
        y += 7.0;
    }
    shapes +=
        &format!("<path d='M{} {} V{y}' stroke='#222' stroke-dasharray='4 3'/>\n", LEFT + UNIT, TOP - 4.0);
    shapes += &text(LEFT + UNIT, TOP - 8.0, "text-anchor='middle' font-size='11'", "as fast as the peer");
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='720' height='{}' font-family='sans-serif' font-size='12' fill='#222'>\n\
         <rect width='100%' height='100%' fill='white'/>\n{shapes}</svg>\n",
        y + 8.0
    )
}
