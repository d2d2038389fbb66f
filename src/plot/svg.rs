//! Draws a plot as SVG. Colours are attributes, so that a page's style sheet can replace them by class.

use std::fmt::Write;

use super::{Plot, Range};
use crate::syntax::rough_length;

pub const DEFAULT_WIDTH: u16 = 640;

const LEFT_MARGIN: f64 = 56.0;
const BOTTOM_MARGIN: f64 = 28.0;
const MARGIN: f64 = 12.0;
const PIXELS_PER_TICK: [f64; 2] = [70.0, 45.0];
const LONGEST_TITLE: u64 = 300;

impl Plot {
    pub fn to_svg(&self, width: u16) -> String {
        let (width, height) = (f64::from(width), (f64::from(width) * 0.56).clamp(240.0, 400.0).round());
        let (left, right, top, bottom) = (LEFT_MARGIN, width - MARGIN, MARGIN, height - BOTTOM_MARGIN);
        let x = |value| scaled(value, self.across, [left, right]);
        // Far outside the frame, coordinates would be more than a renderer can hold.
        let y = |value| scaled(value, self.up, [bottom, top]).clamp(-1e4, 1e4);

        let (mut grid, mut axes, mut labels) = (String::new(), String::new(), String::new());
        for (value, label) in ticks(self.across, (right - left) / PIXELS_PER_TICK[0]) {
            let _ = write!(if value == 0.0 { &mut axes } else { &mut grid }, "M{:.1} {top}V{bottom}", x(value));
            let _ = write!(
                labels,
                r#"<text x="{:.1}" y="{}" text-anchor="middle">{label}</text>"#,
                x(value),
                bottom + 18.0
            );
        }
        for (value, label) in ticks(self.up, (bottom - top) / PIXELS_PER_TICK[1]) {
            let _ = write!(if value == 0.0 { &mut axes } else { &mut grid }, "M{left} {:.1}H{right}", y(value));
            let _ = write!(
                labels,
                r#"<text x="{}" y="{:.1}" text-anchor="end">{label}</text>"#,
                left - 8.0,
                y(value) + 4.0
            );
        }
        let mut curve = String::new();
        for (index, [across, up]) in self.pieces.iter().flat_map(|piece| piece.iter().enumerate()) {
            let _ = write!(curve, "{}{:.2} {:.1}", if index == 0 { 'M' } else { 'L' }, x(*across), y(*up));
        }
        let (variable, mut roots) = (escaped(&self.variable), String::new());
        for root in &self.roots {
            let (cx, cy, label) = (x(*root), y(0.0), self.root_label(*root));
            let _ = write!(
                roots,
                r#"<circle cx="{cx:.1}" cy="{cy:.1}" r="4.5"><title>{variable} ≈ {label}</title></circle>"#
            );
        }
        let title =
            if rough_length(&self.formula) > LONGEST_TITLE { "a formula".into() } else { self.formula.to_string() };
        let (title, inner_width, inner_height) = (escaped(&title), right - left, bottom - top);
        let frame = format!(r#"x="{left}" y="{top}" width="{inner_width}" height="{inner_height}""#);
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" font-family="sans-serif" font-size="12">
<title>The graph of {title}</title>
<clipPath id="plot-frame"><rect {frame}/></clipPath>
<rect class="paper" width="{width}" height="{height}" fill="#fff"/>
<path class="grid" d="{grid}M{left} {top}H{right}V{bottom}H{left}Z" fill="none" stroke="#e3e1da"/>
<path class="axes" d="{axes}" stroke="#77746b"/>
<g class="labels" fill="#5f5c55">{labels}</g>
<path class="curve" d="{curve}" clip-path="url(#plot-frame)" fill="none" stroke="#0f6b62" stroke-width="2" stroke-linejoin="round"/>
<g class="roots" fill="#c2571a" stroke="#fff" stroke-width="1.5">{roots}</g>
</svg>
"##
        )
    }

    /// A root, to a millionth of the range.
    pub fn root_label(&self, root: f64) -> String {
        label(root, (self.across[1] - self.across[0]).log10().floor() as i32 - 6)
    }
}

fn scaled(value: f64, from: Range, to: Range) -> f64 {
    to[0] + (value - from[0]) / (from[1] - from[0]) * (to[1] - to[0])
}

/// At most about `most` round values, with their labels.
fn ticks([from, to]: Range, most: f64) -> impl Iterator<Item = (f64, String)> {
    let least_step = (to - from) / most;
    let place = least_step.log10().floor() as i32;
    let steps = [1.0, 2.0, 5.0, 10.0].map(|digit| digit * 10f64.powi(place));
    let step = steps.into_iter().find(|step| *step >= least_step * 0.8).unwrap_or(steps[3]);
    let values = ((from / step).ceil() as i64..=(to / step).floor() as i64).map(move |count| count as f64 * step);
    values.map(move |value| (value, label(value, place)))
}

/// The value, rounded to a multiple of `10^place`.
fn label(value: f64, place: i32) -> String {
    let rounded: f64 = format!("{}e{place}", (value / 10f64.powi(place)).round()).parse().unwrap_or(value);
    let text = match rounded.abs() {
        0.0 => "0".into(),
        1e-4..1e6 => rounded.to_string(),
        _ => format!("{rounded:e}"),
    };
    text.replace('-', "−")
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
