//! Draws a plot as SVG. Colours are attributes, so that a page's style sheet can replace them by class.

use std::fmt::Write;

use super::axis::{self, Tick, scaled};
use super::{MOST_CURVES, Plot};

pub const DEFAULT_WIDTH: u16 = 640;

const BOTTOM_MARGIN: f64 = 28.0;
const MARGIN: f64 = 12.0;
const PIXELS_PER_TICK: [f64; 2] = [70.0, 45.0];
/// Enough for a digit of the widest common font.
const CHARACTER_WIDTH: f64 = 7.8;
const LINE_HEIGHT: f64 = 18.0;
/// Of the stroke that stands for a curve in the legend.
const SWATCH_WIDTH: f64 = 30.0;
/// Each curve's colour and dashes. The dashes tell them apart in print, and for those who see few colours.
const STROKES: [(&str, &str); MOST_CURVES] = [
    ("#0f6b62", "none"),
    ("#7a3fb0", "8 4"),
    ("#1f66c1", "2 3"),
    ("#b3261e", "10 3 2 3"),
    ("#8a6d00", "4 4"),
    ("#444444", "14 5"),
];

impl Plot {
    pub fn to_svg(&self, width: u16) -> String {
        let width = f64::from(width);
        let (top, bottom) = (MARGIN, (width * 0.6).clamp(240.0, 400.0).round() - BOTTOM_MARGIN);
        let rows = axis::ticks(self.up, (bottom - top) / PIXELS_PER_TICK[1]);
        let (left, right) = ((axis::widest(&rows) as f64 * CHARACTER_WIDTH).ceil() + MARGIN, width - MARGIN);
        let columns =
            axis::ticks_in_line(self.across, (right - left) / PIXELS_PER_TICK[0], (right - left) / CHARACTER_WIDTH);
        let x = |value| scaled(value, self.across, [left, right]);
        // Dashes are counted along all of a path, so it must not stray far outside the frame.
        let y = |value| scaled(value, self.up, [bottom, top]).clamp(-1e3, 1e3);

        let (mut grid, mut axes, mut labels) = (String::new(), String::new(), String::new());
        for Tick { value, label } in columns {
            let _ = write!(if value == 0.0 { &mut axes } else { &mut grid }, "M{:.1} {top}V{bottom}", x(value));
            let half = label.chars().count() as f64 * CHARACTER_WIDTH / 2.0;
            labels += &text([x(value).min(width - half).max(half), bottom + LINE_HEIGHT], "middle", &label);
        }
        for Tick { value, label } in rows {
            let _ = write!(if value == 0.0 { &mut axes } else { &mut grid }, "M{left} {:.1}H{right}", y(value));
            labels += &text([left - 8.0, y(value) + 4.0], "end", &label);
        }
        let (variable, mut curves, mut roots) = (escaped(&self.variable), String::new(), String::new());
        for (number, graph) in self.graphs.iter().enumerate() {
            let mut path = String::new();
            for (index, [across, up]) in graph.pieces.iter().flat_map(|piece| piece.iter().enumerate()) {
                let _ = write!(path, "{}{:.2} {:.1}", if index == 0 { 'M' } else { 'L' }, x(*across), y(*up));
            }
            curves += &stroke(number, &path);
            for root in &graph.roots {
                let (cx, cy, label) = (x(*root), y(0.0), self.root_label(*root));
                let _ = write!(
                    roots,
                    r#"<circle cx="{cx:.1}" cy="{cy:.1}" r="4.5"><title>{variable} ≈ {label}</title></circle>"#
                );
            }
        }
        let (legend, height) = self.legend(width, bottom + BOTTOM_MARGIN);
        let title = escaped(&Vec::from_iter(self.names()).join(", "));
        let frame = format!(r#"x="{left}" y="{top}" width="{}" height="{}""#, right - left, bottom - top);
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" font-family="sans-serif" font-size="12">
<title>The graph of {title}</title>
<clipPath id="plot-frame"><rect {frame}/></clipPath>
<rect class="paper" width="{width}" height="{height}" fill="#fff"/>
<path class="grid" d="{grid}M{left} {top}H{right}V{bottom}H{left}Z" fill="none" stroke="#e3e1da"/>
<path class="axes" d="{axes}" stroke="#77746b"/>
<g class="labels" fill="#5f5c55">{labels}</g>
<g clip-path="url(#plot-frame)">{curves}</g>
<g class="roots" fill="#c2571a" stroke="#fff" stroke-width="1.5">{roots}</g>
<g class="legend" fill="#21201c">{legend}</g>
</svg>
"##
        )
    }

    /// The legend, which starts at `top`, and where it ends. One curve needs none.
    fn legend(&self, width: f64, top: f64) -> (String, f64) {
        if self.graphs.len() == 1 {
            return (String::new(), top);
        }
        let (mut legend, mut baseline, indent) = (String::new(), top, MARGIN + SWATCH_WIDTH + 8.0);
        for (number, name) in self.names().enumerate() {
            legend += &stroke(number, &format!("M{MARGIN} {}h{SWATCH_WIDTH}", baseline + LINE_HEIGHT - 4.0));
            for line in axis::wrapped(&name, ((width - indent - MARGIN) / CHARACTER_WIDTH) as usize) {
                baseline += LINE_HEIGHT;
                legend += &text([indent, baseline], "start", line);
            }
        }
        (legend, baseline + MARGIN)
    }
}

fn stroke(number: usize, path: &str) -> String {
    let (colour, dashes) = STROKES[number];
    format!(
        r#"<path class="curve curve-{number}" d="{path}" fill="none" stroke="{colour}" stroke-dasharray="{dashes}" stroke-width="2" stroke-linejoin="round"/>"#
    )
}

fn text([x, y]: [f64; 2], anchor: &str, content: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{}</text>"#, escaped(content))
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
